using System.Runtime.CompilerServices;
using Kermack.Numerics;

namespace Kermack.Simulation;

/// <summary>
/// The unit, a power of two, in which each state is held. It is 1 unless the state is too small for a double:
/// between epidemics of a short infection in long-lived hosts, prevalence can pass 1e-700.
/// </summary>
internal sealed class StateScale(int size)
{
    private readonly WideDouble[] wide = new WideDouble[size];
    private int scaledCount;

    public int[] Exponents { get; } = new int[size];

    public bool IsActive => scaledCount > 0;

    /// <summary>The nearest double that has the right sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Unscale(double value, int exponent) =>
        exponent == 0 || value == 0
            ? value
            : Math.CopySign(Math.Max(Math.Abs(Math.ScaleB(value, exponent)), double.Epsilon), value);

    public double TrueValue(int index, double held) => Unscale(held, Exponents[index]);

    public void SetExponent(int index, int exponent)
    {
        scaledCount += (exponent == 0 ? 0 : 1) - (Exponents[index] == 0 ? 0 : 1);
        Exponents[index] = exponent;
    }

    /// <summary>Stores a value in the unit that suits it.</summary>
    public void Store(double[] held, int index, WideDouble value)
    {
        bool fits = value.Mantissa == 0 || Math.Abs(value.InUnitsOf(0)) is not < 1e-250;
        SetExponent(index, fits ? 0 : value.Exponent + Math.ILogB(value.Mantissa));
        held[index] = value.InUnitsOf(Exponents[index]);
    }

    public ReadOnlySpan<WideDouble> Widen(double[] held)
    {
        for (int i = 0; i < held.Length; i++)
        {
            wide[i] = WideDouble.Of(held[i], Exponents[i]);
        }

        return wide;
    }
}
