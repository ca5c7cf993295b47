using System.Runtime.CompilerServices;
using Kermack.Numerics;

namespace Kermack.Simulation;

/// <summary>
/// The solution within one step: y₀ + θ(y₁ − y₀ + (1 − θ)(b₀ + θ(b₁ + θb₂))), with θ from 0 to 1.
/// It is kept in the units of <see cref="StateScale"/>, and read in true ones.
/// </summary>
internal sealed class StepPolynomial(int[] exponents)
{
    public double Start { get; set; }

    public double End { get; set; }

    public double[] First { get; private init; } = new double[exponents.Length];

    public double[] Last { get; private init; } = new double[exponents.Length];

    /// <summary>The coefficients b, which bend the chord.</summary>
    public double[][] Bends { get; private init; } =
    [new double[exponents.Length], new double[exponents.Length], new double[exponents.Length]];

    public double Held(int i, double time) =>
        time == End ? Last[i] : Blend((time - Start) / (End - Start), First[i], Last[i], Bends[0][i], Bends[1][i], Bends[2][i]);

    public double Value(int i, double time) => StateScale.Unscale(Held(i, time), exponents[i]);

    /// <summary>The state at a time, with no population below zero by the interpolation's error.</summary>
    public void Read(double time, ReadOnlySpan<bool> isSigned, Span<double> state)
    {
        double theta = (time - Start) / (End - Start);
        double[] b0 = Bends[0],
            b1 = Bends[1],
            b2 = Bends[2];
        for (int i = 0; i < exponents.Length; i++)
        {
            double held = time == End ? Last[i] : Blend(theta, First[i], Last[i], b0[i], b1[i], b2[i]);
            state[i] = held > 0 || isSigned[i] || double.IsNaN(held) ? StateScale.Unscale(held, exponents[i]) : 0;
        }
    }

    /// <summary>A quick lower bound on every state throughout the step, as it is held.</summary>
    public double Lowest()
    {
        int whole = Many.Whole(First.Length);
        return -double.MaxNative(Depth<Many>(0, whole), Depth<One>(whole, First.Length));
    }

    /// <summary>A quick test that a state is nowhere negative; false proves nothing.</summary>
    public bool StaysPositive(int i) =>
        Math.Min(First[i], Last[i]) >= (Math.Abs(Bends[0][i]) + Math.Abs(Bends[1][i]) + Math.Abs(Bends[2][i])) / 4;

    /// <summary>A state's range between two times, from its Taylor coefficients at their middle.</summary>
    public Interval Enclose(int i, double from, double to)
    {
        double b0 = Bends[0][i],
            b1 = Bends[1][i],
            b2 = Bends[2][i];
        Span<double> taylor = [First[i], Last[i] - First[i] + b0, b1 - b0, b2 - b1, -b2];
        double radius = (to - from) / (End - Start) / 2,
            middle = (from - Start) / (End - Start) + radius;
        for (int order = 0; order < 4; order++)
        {
            for (int k = 3; k >= order; k--)
            {
                taylor[k] += middle * taylor[k + 1];
            }
        }

        double curvature = 2 * Math.Abs(taylor[2]) + radius * (3 * Math.Abs(taylor[3]) + 4 * radius * Math.Abs(taylor[4]));
        if (Math.Abs(taylor[1]) >= radius * curvature)
        {
            // The slope keeps its sign.
            return Interval.Hull(Value(i, from), Value(i, to));
        }

        double reach = radius * (Math.Abs(taylor[1]) + radius * curvature / 2);
        return new(StateScale.Unscale(taylor[0] - reach, exponents[i]), StateScale.Unscale(taylor[0] + reach, exponents[i]));
    }

    public StepPolynomial Copy() =>
        new([.. exponents])
        {
            Start = Start,
            End = End,
            First = [.. First],
            Last = [.. Last],
            Bends =
            [
                [.. Bends[0]],
                [.. Bends[1]],
                [.. Bends[2]],
            ],
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Blend(double theta, double first, double last, double b0, double b1, double b2) =>
        first + theta * (last - first + (1 - theta) * (b0 + theta * (b1 + theta * b2)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Depth<T>(int from, int to)
        where T : struct, IPack<T>
    {
        T depth = double.NegativeInfinity;
        for (int i = from; i < to; i += T.Count)
        {
            var sag = 0.25 * (T.Abs(T.At(Bends[0], i)) + T.Abs(T.At(Bends[1], i)) + T.Abs(T.At(Bends[2], i)));
            depth = T.Max(depth, T.Max(sag - T.At(First, i), sag - T.At(Last, i)));
        }

        return depth.Largest;
    }
}
