using System.Globalization;
using System.Numerics;

namespace Kermack.Algebra;

/// <summary>Conversions and roots that the big-rational type lacks.</summary>
internal static class Rationals
{
    extension(Rational value)
    {
        public int Sign => value.Numerator.Sign;

        public bool IsOne => value.Numerator.IsOne && value.Denominator.IsOne;

        public bool IsInteger => value.Denominator.IsOne;

        /// <summary>The bits in the numerator and denominator together: the cost of computing with the number.</summary>
        public long Bits => value.Numerator.GetBitLength() + value.Denominator.GetBitLength();

        /// <summary>The nearest double, also where numerator and denominator each overflow one.</summary>
        public double Approximation => Quotient(value.Numerator, value.Denominator);
    }

    /// <summary>The exact value of a decimal such as <c>1.25e-3</c>. The caller bounds the exponent.</summary>
    public static Rational ParseDecimal(string text)
    {
        int marker = text.AsSpan().IndexOfAny('e', 'E');
        int exponent = marker < 0 ? 0 : int.Parse(text.AsSpan(marker + 1), CultureInfo.InvariantCulture);
        string digits = marker < 0 ? text : text[..marker];
        int point = digits.IndexOf('.');
        if (point >= 0)
        {
            exponent -= digits.Length - point - 1;
            digits = digits.Remove(point, 1);
        }

        var whole = BigInteger.Parse(digits, CultureInfo.InvariantCulture);
        var scale = BigInteger.Pow(10, Math.Abs(exponent));
        return exponent >= 0 ? new Rational(whole * scale) : new Rational(whole, scale);
    }

    /// <summary>The shortest decimal that rounds to <paramref name="value"/>, so that 0.1 becomes 1/10.</summary>
    public static Rational FromShortestDecimal(double value) => ParseDecimal(value.ToString("R", CultureInfo.InvariantCulture));

    /// <summary>The binary fraction that a finite double is, exactly.</summary>
    public static Rational FromDouble(double value)
    {
        if (value == 0)
        {
            return Rational.Zero;
        }

        int exponent = Math.ILogB(value) - 52;
        return Dyadic(new BigInteger(Math.ScaleB(value, -exponent)), exponent);
    }

    /// <summary>mantissa · 2^exponent.</summary>
    public static Rational Dyadic(BigInteger mantissa, int exponent) =>
        exponent >= 0 ? new Rational(mantissa << exponent) : new Rational(mantissa, BigInteger.One << -exponent);

    public static BigInteger Floor(Rational value)
    {
        var quotient = BigInteger.DivRem(value.Numerator, value.Denominator, out var remainder);
        return remainder.Sign < 0 ? quotient - 1 : quotient;
    }

    public static Rational Power(Rational value, int exponent) =>
        exponent >= 0
            ? new Rational(BigInteger.Pow(value.Numerator, exponent), BigInteger.Pow(value.Denominator, exponent))
            : new Rational(BigInteger.Pow(value.Denominator, -exponent), BigInteger.Pow(value.Numerator, -exponent));

    /// <summary>The root of a non-negative number, where it is rational.</summary>
    public static Rational? Root(Rational value, int degree) =>
        ExactRoot(value.Numerator, degree) is { } top && ExactRoot(value.Denominator, degree) is { } bottom
            ? new Rational(top, bottom)
            : null;

    public static BigInteger? ExactRoot(BigInteger value, int degree)
    {
        if (value.Sign <= 0)
        {
            return value.IsZero ? value : null;
        }

        // Newton's iteration falls to the floor of the root from any start above it.
        var root = BigInteger.One << (int)(value.GetBitLength() / degree + 1);
        while (((degree - 1) * root + value / BigInteger.Pow(root, degree - 1)) / degree is var next && next < root)
        {
            root = next;
        }

        return BigInteger.Pow(root, degree) == value ? root : null;
    }

    /// <summary>The double nearest to a quotient whose denominator is positive.</summary>
    public static double Quotient(BigInteger numerator, BigInteger denominator)
    {
        var magnitude = BigInteger.Abs(numerator);
        if (magnitude.GetBitLength() <= 53 && denominator.GetBitLength() <= 53)
        {
            return (double)numerator / (double)denominator;
        }

        // Take 61 or 62 bits of the quotient; a sticky last bit makes the one rounding to 53 correct.
        int shift = (int)(61 - magnitude.GetBitLength() + denominator.GetBitLength());
        var (bits, remainder) =
            shift >= 0 ? BigInteger.DivRem(magnitude << shift, denominator) : BigInteger.DivRem(magnitude, denominator << -shift);
        return numerator.Sign * Math.ScaleB((long)bits | (remainder.IsZero ? 0L : 1L), -shift);
    }
}
