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

    private readonly double[] noise = new double[size];
    private readonly bool[] isNewborn = new bool[size];
    private double newbornShare;
    private double previousError = 1e-4;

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
        newbornShare = 1e-6 * options.RelativeTolerance;
        for (int i = 0; i < size; i++)
        {
            isNewborn[i] = state[i] == 0;
        }
    }

    /// <summary>Lets a state that more than doubles in the shortest possible step take it.</summary>
    public void Excuse(int state) => (isNewborn[state], newbornShare) = (true, 1);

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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Measure(StepPolynomial step, double[] errors)
    {
        double[] first = step.First,
            last = step.Last;
        double allowance = 0,
            worst = 0,
            length = step.End - step.Start;
        for (int i = 0; newbornShare > 0 && i < size; i++)
        {
            allowance = isNewborn[i] ? Math.Max(allowance, newbornShare * Math.Abs(last[i])) : allowance;
        }

        for (int i = 0; i < size; i++)
        {
            Tolerances[i] =
                options.RelativeTolerance * Math.Max(Math.Abs(first[i]), Math.Abs(last[i]))
                + options.AbsoluteTolerance
                + Negligible
                + noise[i] * length
                + (isNewborn[i] ? allowance : 0);
            worst = Math.Max(worst, double.IsFinite(last[i]) ? Math.Abs(errors[i]) / Tolerances[i] : double.NaN);
        }

        return worst;
    }

    /// <summary>The factor on the size of an accepted step, by the proportional-integral rule of Gustafsson (1991).</summary>
    public double GrowthAfter(double error)
    {
        newbornShare = newbornShare > Negligible ? newbornShare / 100 : 0;
        double growth = 0.9 * Math.Exp(0.04 * Math.Log(previousError) - 0.17 * Math.Log(error));
        previousError = Math.Max(error, 1e-4);
        return Math.Min(growth, 5);
    }

    public static double ShrinkageAfter(double error) => error < 1e4 ? Math.Min(0.9 * Math.Pow(error, -0.2), 0.9) : 0.15;
}
