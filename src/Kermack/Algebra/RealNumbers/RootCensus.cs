namespace Kermack.Algebra.RealNumbers;

/// <summary>Where the roots of a real polynomial lie, counted with multiplicity and without finding them.</summary>
/// <param name="Left">Roots with a negative real part.</param>
/// <param name="Right">Roots with a positive real part.</param>
/// <param name="Zero">Roots at zero.</param>
/// <param name="Imaginary">The other roots on the imaginary axis.</param>
internal sealed record RootCensus(int Left, int Right, int Zero, int Imaginary)
{
    public static RootCensus operator +(RootCensus first, RootCensus second) =>
        new(first.Left + second.Left, first.Right + second.Right, first.Zero + second.Zero, first.Imaginary + second.Imaginary);

    /// <summary>
    /// Routh's count as a Cauchy index, which needs no special cases (Gantmacher, The Theory of Matrices, chapter 15).
    /// The coefficients run from the power 0 up. Null if they are known too roughly.
    /// </summary>
    public static RootCensus? Of<T>(T[] coefficients)
        where T : IRealField<T>
    {
        int zero = Array.FindIndex(coefficients, coefficient => coefficient.Sign != 0);
        var rest = coefficients[zero..];
        int degree = rest.Length - 1;

        // Up to a constant, the real and imaginary parts of the polynomial along the imaginary axis.
        T[] Part(int parity) =>
            [
                .. rest.Select(
                    (c, k) =>
                        (degree - k) % 2 != parity ? T.Zero
                        : (degree - k) / 2 % 2 == 0 ? c
                        : -c
                ),
            ];

        if (
            rest[0].Sign is null
            || CauchyIndex(Part(0), Part(1)) is not var (index, common)
            || CountReal(common) is not { } imaginary
        )
        {
            return null;
        }

        int right = (degree - imaginary - index) / 2;
        return new RootCensus(degree - imaginary - right, right, zero, imaginary);
    }

    /// <summary>The number of real roots, by Sturm's theorem; null if the coefficients are known too roughly.</summary>
    public static int? CountReal<T>(T[] coefficients)
        where T : IRealField<T>
    {
        if (coefficients.Length < 2)
        {
            return 0;
        }

        T[] slope = [.. coefficients.Skip(1).Select((coefficient, k) => coefficient * T.From(k + 1))];
        return CauchyIndex(coefficients, slope) is var (distinct, repeated) ? distinct + CountReal(repeated) : null;
    }

    /// <summary>The Cauchy index of above/below over the whole line, and the greatest common divisor of the two.</summary>
    private static (int Index, T[] Common)? CauchyIndex<T>(T[] below, T[] above)
        where T : IRealField<T>
    {
        int index = 0;
        while (true)
        {
            above = above[..(Array.FindLastIndex(above, coefficient => coefficient.Sign != 0) + 1)];
            if (above.Length == 0)
            {
                return (index, below);
            }

            if (above[^1].Sign * below[^1].Sign is not { } sign)
            {
                return null;
            }

            index += (below.Length - above.Length) % 2 * sign;
            (below, above) = (above, NegatedRemainder(below, above));
        }
    }

    private static T[] NegatedRemainder<T>(T[] dividend, T[] divisor)
        where T : IRealField<T>
    {
        T[] rest = [.. dividend];
        var inverse = T.One / divisor[^1];
        for (int shift = dividend.Length - divisor.Length; shift >= 0; shift--)
        {
            var factor = rest[shift + divisor.Length - 1] * inverse;
            for (int k = 0; k < divisor.Length - 1; k++)
            {
                rest[shift + k] -= factor * divisor[k];
            }
        }

        return [.. rest.Take(divisor.Length - 1).Select(coefficient => -coefficient)];
    }
}
