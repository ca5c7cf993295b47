using Kermack.Numerics;

namespace Kermack.Simulation.Methods;

/// <summary>
/// Rodas5P (Steinebach, 2023): a stiffly accurate Rosenbrock method, with one factoring a step and no iteration.
/// </summary>
internal sealed class Rodas(RateFunction rates, NewtonMatrix matrix) : IStepMethod
{
    private const double Gamma = 0.21193756319429014;

    private static readonly double[] Nodes =
    [
        0,
        0.6358126895828704,
        0.4095798393397535,
        0.9769306725060716,
        0.4288403609558664,
        1,
        1,
        1,
    ];

    private static readonly double[] TimeWeights =
    [
        Gamma,
        -0.42387512638858027,
        -0.3384627126235924,
        1.8046452872882734,
        2.325825639765069,
        0,
        0,
        0,
    ];

    // Each later stage, and then the result, adds the increment before it with weight 1.
    private static readonly double[][] StateWeights =
    [
        [],
        [3],
        [2.849394379747939, 0.45842242204463923],
        [-6.954028509809101, 2.489845061869568, -10.358996098473584],
        [2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641],
        [-7.502846399306121, 2.561846144803919, -11.627539656261098, -0.18268767659942256, 0.030198172008377946],
    ];

    private static readonly double[][] SlopeWeights =
    [
        [],
        [-14.155112264123755],
        [-17.97296035885952, -2.859693295451294],
        [147.12150275711716, -1.41221402718213, 71.68940251302358],
        [165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306],
        [24.854864614690072, -3.0009227002832186, 47.4931110020768, 5.5814197821558125, -0.6610691825249471],
        [30.91273214028599, -3.1208243349937974, 77.79954646070892, 34.28646028294783, -19.097331116725623, -28.087943162872662],
        [
            37.80277123390563,
            -3.2571969029072276,
            112.26918849496327,
            66.9347231244047,
            -40.06618937091002,
            -54.66780262877968,
            -9.48861652309627,
        ],
    ];

    private static readonly double[][] DenseWeights =
    [
        [
            25.948786856663858,
            -2.5579724845846235,
            10.433815404888879,
            -2.3679251022685204,
            0.524948541321073,
            1.1241088310450404,
            0.4272876194431874,
            -0.17202221070155493,
        ],
        [
            -9.91568850695171,
            -0.9689944594115154,
            3.0438037242978453,
            -24.495224566215796,
            20.176138334709044,
            15.98066361424651,
            -6.789040303419874,
            -6.710236069923372,
        ],
        [
            11.419903575922262,
            2.8879645146136994,
            72.92137995996029,
            80.12511834622643,
            -52.072871366152654,
            -59.78993625266729,
            -0.15582684282751913,
            4.883087185713722,
        ],
    ];

    private readonly double[][] increments = [.. Nodes.Select(_ => new double[rates.Size])];
    private readonly double[] firstSlope = new double[rates.Size],
        slope = new double[rates.Size];
    private readonly double[] middle = new double[rates.Size],
        zero = new double[rates.Size];

    public int Order => 5;

    public void Prepare(StepPolynomial step, bool continues)
    {
        rates.Evaluate(step.Start, step.First, firstSlope);
        matrix.Linearise(step.Start, step.First);
    }

    public void Attempt(StepPolynomial step, double[] errors)
    {
        double h = step.End - step.Start;
        if (!matrix.Factor(1 / (h * Gamma)))
        {
            Array.Fill(errors, double.NaN);
            return;
        }

        var byTime = matrix.ByTime;
        for (int s = 0; s < Nodes.Length; s++)
        {
            if (s < StateWeights.Length)
            {
                Vectors.Combine(step.Last, step.First, 1, StateWeights[s], increments);
            }
            else
            {
                Vectors.AddMultiple(step.Last, 1, increments[s - 1]);
            }

            if (s > 0)
            {
                rates.Evaluate(s < 5 ? step.Start + Nodes[s] * h : step.End, step.Last, slope);
            }

            Vectors.Combine(increments[s], s > 0 ? slope : firstSlope, 1 / h, SlopeWeights[s], increments);
            Vectors.AddMultiple(increments[s], h * TimeWeights[s], byTime);
            matrix.Solve(increments[s]);
        }

        Vectors.AddMultiple(step.Last, 1, increments[^1]);
        for (int k = 0; k < DenseWeights.Length; k++)
        {
            Vectors.Combine(step.Bends[k], zero, 1, DenseWeights[k], increments);
        }

        EstimateErrors(step, errors);
    }

    /// <summary>
    /// A stiff state can be right at both ends of a long step and wrong in between. So beside the embedded estimate,
    /// the dense output's defect at the middle is turned into an error by the step's own matrix.
    /// </summary>
    private void EstimateErrors(StepPolynomial step, double[] errors)
    {
        double h = step.End - step.Start;
        double[] first = step.First,
            last = step.Last,
            embedded = increments[^1];
        double[] b0 = step.Bends[0],
            b1 = step.Bends[1],
            b2 = step.Bends[2];
        for (int i = 0; i < errors.Length; i++)
        {
            middle[i] = (first[i] + last[i]) / 2 + b0[i] / 4 + b1[i] / 8 + b2[i] / 16;
        }

        rates.Evaluate(step.Start + h / 2, middle, errors);
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i] -= (last[i] - first[i] + (b1[i] + b2[i]) / 4) / h;
        }

        matrix.Solve(errors);
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i] = Math.Max(Math.Abs(errors[i]), Math.Abs(embedded[i]));
        }
    }
}
