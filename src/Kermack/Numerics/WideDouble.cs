namespace Kermack.Numerics;

/// <summary>Mantissa · 2^Exponent: the precision of a double, without its underflow at 1e-308.</summary>
internal readonly record struct WideDouble(double Mantissa, int Exponent)
{
    /// <summary>Mantissas stay between this and its reciprocal, so that their products are ordinary doubles.</summary>
    private const double LargestMantissa = 1e100;

    public static implicit operator WideDouble(double value) => Of(value, 0);

    public static WideDouble operator -(WideDouble x) => new(-x.Mantissa, x.Exponent);

    public static WideDouble operator +(WideDouble x, WideDouble y) =>
        x.Exponent == y.Exponent ? Of(x.Mantissa + y.Mantissa, x.Exponent)
        : x.Mantissa == 0 ? y
        : y.Mantissa == 0 ? x
        : x.Exponent > y.Exponent ? Of(x.Mantissa + y.InUnitsOf(x.Exponent), x.Exponent)
        : Of(x.InUnitsOf(y.Exponent) + y.Mantissa, y.Exponent);

    public static WideDouble operator -(WideDouble x, WideDouble y) => x + -y;

    public static WideDouble operator *(WideDouble x, WideDouble y) => Of(x.Mantissa * y.Mantissa, x.Exponent + y.Exponent);

    public static WideDouble operator /(WideDouble x, WideDouble y) => Of(x.Mantissa / y.Mantissa, x.Exponent - y.Exponent);

    public static WideDouble Of(double mantissa, int exponent)
    {
        if (Math.Abs(mantissa) is < LargestMantissa and > 1 / LargestMantissa || mantissa == 0 || !double.IsFinite(mantissa))
        {
            return new(mantissa, exponent);
        }

        int shift = Math.ILogB(mantissa);
        return new(Math.ScaleB(mantissa, -shift), exponent + shift);
    }

    public static WideDouble Pow(WideDouble x, double power)
    {
        double logarithm = power * (Math.Log2(x.Mantissa) + x.Exponent);
        return x.Exponent != 0 && Math.Abs(logarithm) < 1e8
            ? new WideDouble(Math.Pow(2, logarithm - Math.Floor(logarithm)), (int)Math.Floor(logarithm))
            : Math.Pow(x.InUnitsOf(0), power);
    }

    /// <summary>The number divided by 2^<paramref name="exponent"/>, as a double.</summary>
    public double InUnitsOf(int exponent) => exponent == Exponent ? Mantissa : Math.ScaleB(Mantissa, Exponent - exponent);
}
