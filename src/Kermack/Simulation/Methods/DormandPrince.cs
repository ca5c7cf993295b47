using System.Runtime.CompilerServices;
using Kermack.Numerics;

namespace Kermack.Simulation.Methods;

/// <summary>The explicit 5(4) pair of Dormand and Prince (1980), with the dense output of Shampine (1986).</summary>
internal sealed class DormandPrince(RateFunction rates) : IStepMethod
{
    private static readonly double[] Nodes = [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    private static readonly double[][] Weights =
    [
        [],
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    private static readonly double[] ErrorWeights =
    [
        71.0 / 57600,
        0,
        -71.0 / 16695,
        71.0 / 1920,
        -17253.0 / 339200,
        22.0 / 525,
        -1.0 / 40,
    ];

    private static readonly double[] DenseWeights =
    [
        -12715105075.0 / 11282082432,
        0,
        87487479700.0 / 32700410799,
        -10690763975.0 / 1880347072,
        701980252875.0 / 199316789632,
        -1453857185.0 / 822651844,
        69997945.0 / 29380423,
    ];

    private readonly double[][] slopes = [.. Nodes.Select(_ => new double[rates.Size])];
    private readonly double[] stage = new double[rates.Size],
        zero = new double[rates.Size];
    private readonly double[] previousBend = new double[rates.Size];
    private double length,
        previousLength;

    public int Order => 5;

    public void Prepare(StepPolynomial step, bool continues)
    {
        previousLength = continues ? length : 0;
        if (continues)
        {
            step.Bends[2].CopyTo(previousBend, 0);
            (slopes[0], slopes[6]) = (slopes[6], slopes[0]);
        }
        else
        {
            rates.Evaluate(step.Start, step.First, slopes[0]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Attempt(StepPolynomial step, double[] errors)
    {
        double h = length = step.End - step.Start;
        for (int s = 1; s < 7; s++)
        {
            var point = s < 6 ? stage : step.Last;
            Vectors.Combine(point, step.First, h, Weights[s], slopes);
            rates.Evaluate(s < 5 ? step.Start + Nodes[s] * h : step.End, point, slopes[s]);
        }

        Vectors.Combine(errors, zero, h, ErrorWeights, slopes);
        Vectors.Combine(step.Bends[2], zero, -h, DenseWeights, slopes);
        for (int i = 0; i < errors.Length; i++)
        {
            double change = step.Last[i] - step.First[i];
            step.Bends[0][i] = h * slopes[0][i] - change;
            step.Bends[1][i] = change - h * slopes[6][i] - step.Bends[0][i] - step.Bends[2][i];
        }

        // The embedded estimate can pass through zero where the dense output's error does not. That error goes with
        // the fifth derivative, which shows in how the quartic's leading coefficient changes from step to step.
        double ratio = h / previousLength,
            rescaled = ratio * ratio * ratio * ratio,
            weight = 0.02 * h / (h + previousLength);
        for (int i = 0; ratio < 6 && i < errors.Length; i++)
        {
            errors[i] = Math.Max(Math.Abs(errors[i]), weight * Math.Abs(step.Bends[2][i] - rescaled * previousBend[i]));
        }
    }

    /// <summary>
    /// The step times the fastest rate of the system, from the last two stages, which share a time (Hairer and Wanner, IV.2).
    /// </summary>
    public double Stiffness(StepPolynomial step, double[] tolerances)
    {
        double slopeGap = 0,
            stateGap = 0;
        for (int i = 0; i < stage.Length; i++)
        {
            slopeGap = Math.Max(slopeGap, Math.Abs(slopes[6][i] - slopes[5][i]) / tolerances[i]);
            stateGap = Math.Max(stateGap, Math.Abs(step.Last[i] - stage[i]) / tolerances[i]);
        }

        return stateGap > 0 ? (step.End - step.Start) * slopeGap / stateGap : 0;
    }
}
