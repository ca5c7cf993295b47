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
    private readonly double[] stage = new double[rates.Size];
    private readonly double[] previousBend = new double[rates.Size];
    private double length,
        previousLength;

    public int Order => 5;

    public void Prepare(StepPolynomial step, bool continues)
    {
        previousLength = continues ? length : 0;
        if (continues)
        {
            step.Bends[2].AsSpan().CopyTo(previousBend);
            (slopes[0], slopes[6]) = (slopes[6], slopes[0]);
        }
        else
        {
            rates.Evaluate(step.Start, step.First, slopes[0]);
        }
    }

    public void Attempt(StepPolynomial step, double[] errors)
    {
        double h = length = step.End - step.Start;
        for (int s = 1; s < 7; s++)
        {
            var point = s < 6 ? stage : step.Last;
            Vectors.Combine(point, step.First, h, Weights[s], slopes);
            rates.Evaluate(s < 5 ? step.Start + Nodes[s] * h : step.End, point, slopes[s]);
        }

        int whole = Many.Whole(errors.Length);
        Conclude<Many>(0, whole, step, errors);
        Conclude<One>(whole, errors.Length, step, errors);
    }

    /// <summary>
    /// The step times the fastest rate of the system, from the last two stages, which share a time (Hairer and Wanner, IV.2).
    /// </summary>
    public double Stiffness(StepPolynomial step, double[] tolerances)
    {
        int whole = Many.Whole(stage.Length);
        var (most, rest) = (Gaps<Many>(0, whole, step, tolerances), Gaps<One>(whole, stage.Length, step, tolerances));
        double stateGap = double.MaxNative(most.State, rest.State);
        return stateGap > 0 ? (step.End - step.Start) * double.MaxNative(most.Slope, rest.Slope) / stateGap : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Slope, double State) Gaps<T>(int from, int to, StepPolynomial step, double[] tolerances)
        where T : struct, IPack<T>
    {
        T slopeGap = 0,
            stateGap = 0;
        for (int i = from; i < to; i += T.Count)
        {
            var weight = 1 / T.At(tolerances, i);
            slopeGap = T.Max(slopeGap, T.Abs(T.At(slopes[6], i) - T.At(slopes[5], i)) * weight);
            stateGap = T.Max(stateGap, T.Abs(T.At(step.Last, i) - T.At(stage, i)) * weight);
        }

        return (slopeGap.Largest, stateGap.Largest);
    }

    /// <summary>The dense output and the errors.</summary>
    private void Conclude<T>(int from, int to, StepPolynomial step, double[] errors)
        where T : struct, IPack<T>
    {
        // The embedded estimate can pass through zero where the dense output's error does not. That error goes with
        // the fifth derivative, which shows in how the quartic's leading coefficient changes from step to step.
        double h = length,
            ratio = h / previousLength;
        var (rescaled, weight) = ratio < 6 ? (ratio * ratio * ratio * ratio, 0.02 * h / (h + previousLength)) : (0, 0);
        for (int i = from; i < to; i += T.Count)
        {
            T error = 0,
                bend = 0;
            for (int s = 0; s < slopes.Length; s++)
            {
                var slope = T.At(slopes[s], i);
                error += ErrorWeights[s] * slope;
                bend += DenseWeights[s] * slope;
            }

            bend *= -h;
            var change = T.At(step.Last, i) - T.At(step.First, i);
            var opening = h * T.At(slopes[0], i) - change;
            opening.Put(step.Bends[0], i);
            (change - h * T.At(slopes[6], i) - opening - bend).Put(step.Bends[1], i);
            bend.Put(step.Bends[2], i);

            // The last term keeps a NaN.
            (T.Max(T.Abs(h * error), weight * T.Abs(bend - rescaled * T.At(previousBend, i))) + 0 * error).Put(errors, i);
        }
    }
}
