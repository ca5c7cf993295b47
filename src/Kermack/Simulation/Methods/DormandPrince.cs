using System.Runtime.CompilerServices;
using Kermack.Numerics;

namespace Kermack.Simulation.Methods;

/// <summary>The explicit 5(4) pair of Dormand and Prince (1980), with the dense output of Shampine (1986).</summary>
internal sealed class DormandPrince(RateFunction rates) : IStepMethod
{
    public static readonly double[] Nodes = [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    public static readonly double[][] Weights =
    [
        [],
        [1.0 / 5],
        [3.0 / 40, 9.0 / 40],
        [44.0 / 45, -56.0 / 15, 32.0 / 9],
        [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
        [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
        [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
    ];

    /// <summary>The first slope, and then the rows that <see cref="FusedStages"/> gives.</summary>
    private readonly double[] rows = new double[9 * rates.Size + 1];

    private readonly double[] given = new double[2 * rates.Size + 1],
        slope = new double[rates.Size],
        previousBend = new double[rates.Size];
    private readonly int size = rates.Size;
    private double length,
        previousLength;

    public int Order => 5;

    public void Prepare(StepPolynomial step, bool continues)
    {
        previousLength = continues ? length : 0;
        if (continues)
        {
            Vectors.Copy(step.Bends[2], 0, previousBend, 0, size);
            Vectors.Copy(rows, 6 * size, rows, 0, size);
        }
        else
        {
            rates.Evaluate(step.Start, step.First, slope);
            slope.CopyTo(rows, 0);
        }
    }

    public void Attempt(StepPolynomial step, double[] errors)
    {
        int whole = Many.Whole(size);
        length = step.End - step.Start;
        for (int s = MakeStagesAtOnce(step) ? 7 : 1; s < 7; s++)
        {
            Combine<Many>(0, whole, step, Weights[s]);
            Combine<One>(whole, size, step, Weights[s]);
            rates.Evaluate(s < 5 ? step.Start + Nodes[s] * length : step.End, step.Last, slope);
            Vectors.Copy(slope, 0, rows, s * size, size);
            Vectors.Copy(step.Last, 0, rows, 7 * size, s == 5 ? size : 0);
        }

        if (whole > 0)
        {
            Conclude<Many>(0, whole, step, errors);
        }

        if (whole < size)
        {
            Conclude<One>(whole, size, step, errors);
        }
    }

    /// <summary>
    /// The step times the fastest rate of the system, from the last two stages, which share a time (Hairer and Wanner, IV.2).
    /// </summary>
    public double Stiffness(StepPolynomial step, double[] tolerances)
    {
        int whole = Many.Whole(size);
        var (most, rest) = (Gaps<Many>(0, whole, step, tolerances), Gaps<One>(whole, size, step, tolerances));
        double stateGap = double.MaxNative(most.State, rest.State);
        return stateGap > 0 ? (step.End - step.Start) * double.MaxNative(most.Slope, rest.Slope) / stateGap : 0;
    }

    /// <summary>False if that cannot be done, or meets a rate with no value, which the stages may mend one by one.</summary>
    private bool MakeStagesAtOnce(StepPolynomial step)
    {
        if (rates.StagesForStep() is not { } stages)
        {
            return false;
        }

        Vectors.Copy(step.First, 0, given, 0, size);
        Vectors.Copy(rows, 0, given, size, size);
        given[^1] = step.End;
        stages.Evaluate(step.Start, given, rows.AsSpan(size));
        Vectors.Copy(rows, 8 * size, step.Last, 0, size);
        return double.IsFinite(rows[^1]);
    }

    private void Combine<T>(int from, int to, StepPolynomial step, double[] weights)
        where T : struct, IPack<T>
    {
        for (int i = from; i < to; i += T.Count)
        {
            T sum = 0;
            for (int s = 0; s < weights.Length; s++)
            {
                sum += weights[s] * T.At(rows, s * size + i);
            }

            (T.At(step.First, i) + length * sum).Put(step.Last, i);
        }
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
            slopeGap = T.Max(slopeGap, T.Abs(T.At(rows, 6 * size + i) - T.At(rows, 5 * size + i)) * weight);
            stateGap = T.Max(stateGap, T.Abs(T.At(step.Last, i) - T.At(rows, 7 * size + i)) * weight);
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
            T k1 = T.At(rows, i),
                k3 = T.At(rows, 2 * size + i),
                k4 = T.At(rows, 3 * size + i),
                k5 = T.At(rows, 4 * size + i),
                k6 = T.At(rows, 5 * size + i),
                k7 = T.At(rows, 6 * size + i);
            var error =
                71.0 / 57600 * k1
                - 71.0 / 16695 * k3
                + 71.0 / 1920 * k4
                - 17253.0 / 339200 * k5
                + 22.0 / 525 * k6
                - 1.0 / 40 * k7;
            var bend =
                h
                * (
                    12715105075.0 / 11282082432 * k1
                    - 87487479700.0 / 32700410799 * k3
                    + 10690763975.0 / 1880347072 * k4
                    - 701980252875.0 / 199316789632 * k5
                    + 1453857185.0 / 822651844 * k6
                    - 69997945.0 / 29380423 * k7
                );
            var change = T.At(step.Last, i) - T.At(step.First, i);
            var opening = h * k1 - change;
            opening.Put(step.Bends[0], i);
            (change - h * k7 - opening - bend).Put(step.Bends[1], i);
            bend.Put(step.Bends[2], i);

            // The last term keeps a NaN.
            (T.Max(T.Abs(h * error), weight * T.Abs(bend - rescaled * T.At(previousBend, i))) + 0 * error).Put(errors, i);
        }
    }
}
