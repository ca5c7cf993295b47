using System.Runtime.CompilerServices;
using Kermack.Numerics;

namespace Kermack.Simulation;

/// <summary>
/// How much error each state may take in a step, and the next step's size. The test is relative and on the worst state, so that a
/// tiny population is not drowned by large ones. Two allowances cover the places where no relative accuracy is to be had.
/// </summary>
internal sealed class ErrorControl(int size, SolverOptions options)
{
    /// <summary>An error that never matters.</summary>
    public const double Negligible = 1e-280;

    /// <summary>The bias of a double's exponent, less the mean gap between a logarithm and its chord.</summary>
    private const double Centre = 1023 - 0.043;

    private readonly double[] noise = new double[size],
        allowances = new double[size];
    private readonly List<int> newborn = [];
    private double newbornShare;
    private double previousLevel = Level(1e-4);

    /// <summary>Those of the step last measured.</summary>
    public double[] Tolerances { get; } = new double[size];

    /// <summary>Whether rounding in some rate is close to the accuracy asked for.</summary>
    public bool IsNoisy { get; private set; }

    /// <summary>
    /// A state that starts from zero grows like a high power of t, so at first it is measured against the largest of its
    /// kind.
    /// </summary>
    public void Restart(double[] state)
    {
        newborn.Clear();
        Array.Clear(allowances);
        for (int i = 0; i < size; i++)
        {
            if (state[i] == 0)
            {
                newborn.Add(i);
            }
        }

        newbornShare = newborn.Count > 0 ? 1e-6 * options.RelativeTolerance : 0;
    }

    /// <summary>Lets a state that more than doubles in the shortest possible step take it.</summary>
    public void Excuse(int state)
    {
        newborn.Add(state);
        newbornShare = 1;
    }

    /// <summary>A rate that is a small difference of large terms is known only to their rounding error.</summary>
    public void MeasureNoise(RateFunction function, double time, double[] state, double step)
    {
        Interval[] rates = function.Enclose(time, state);
        Interval[]? ahead = null;
        IsNoisy = false;
        for (int i = 0; i < size; i++)
        {
            bool matters =
                rates[i].IsBounded && rates[i].Width * step > 0.01 * options.RelativeTolerance * Math.Abs(state[i]) + Negligible;

            // Rounding is also large beside a pole, but is no excuse to step over one.
            noise[i] = matters && (ahead ??= function.EncloseAhead(time, state, rates, step))[i].IsBounded ? rates[i].Width : 0;
            IsNoisy |= matters;
        }
    }

    /// <summary>
    /// The worst error as a share of its tolerance: at most 1 for a good step, and NaN for one that has no value.
    /// </summary>
    public double Measure(StepPolynomial step, double[] errors)
    {
        if (newbornShare > 0)
        {
            AllowForNewborn(step.Last);
        }

        int whole = Many.Whole(size);
        return Math.Max(Measure<Many>(0, whole, step, errors), Measure<One>(whole, size, step, errors));
    }

    /// <summary>The factor on the size of an accepted step, by the proportional-integral rule of Gustafsson (1991).</summary>
    public double GrowthAfter(double error)
    {
        if (newbornShare > 0 && (newbornShare /= 100) < Negligible)
        {
            newbornShare = 0;
            Array.Clear(allowances);
        }

        double level = Level(error),
            exponent = double.MinNative(0.04 * previousLevel - 0.17 * level, 3);
        previousLevel = double.MaxNative(level, Level(1e-4));
        return double.MinNative(0.9 * BitConverter.Int64BitsToDouble((long)((exponent + Centre) * (1L << 52))), 5);
    }

    public static double ShrinkageAfter(double error) => error < 1e4 ? Math.Min(0.9 * Math.Pow(error, -0.2), 0.9) : 0.15;

    /// <summary>The binary logarithm to within 0.05, read off the bits. A step size needs no better.</summary>
    private static double Level(double error) => BitConverter.DoubleToInt64Bits(error) * (1.0 / (1L << 52)) - Centre;

    private void AllowForNewborn(double[] last)
    {
        double largest = 0;
        foreach (int i in newborn)
        {
            largest = double.MaxNative(largest, Math.Abs(last[i]));
        }

        foreach (int i in newborn)
        {
            allowances[i] = newbornShare * largest;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Measure<T>(int from, int to, StepPolynomial step, double[] errors)
        where T : struct, IPack<T>
    {
        T worst = 0,
            undefined = 0,
            relative = options.RelativeTolerance,
            absolute = options.AbsoluteTolerance + Negligible,
            length = step.End - step.Start;
        for (int i = from; i < to; i += T.Count)
        {
            T last = T.Abs(T.At(step.Last, i)),
                error = T.Abs(T.At(errors, i));
            var tolerance =
                relative * T.Max(T.Abs(T.At(step.First, i)), last) + (absolute + T.At(noise, i) * length + T.At(allowances, i));
            tolerance.Put(Tolerances, i);
            worst = T.Max(worst, error / tolerance);
            undefined += 0 * last + 0 * error;
        }

        return worst.Largest + undefined.Total;
    }
}
