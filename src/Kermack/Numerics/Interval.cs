namespace Kermack.Numerics;

/// <summary>
/// A closed range of real numbers, whose ends may be infinite. An operation gives a range that holds its exact result
/// wherever that exists. Ends are rounded outward only when they are inexact, so that an exact zero stays zero.
/// </summary>
internal readonly partial record struct Interval(double Lower, double Upper)
{
    public static readonly Interval Entire = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The result of an operation that has no value anywhere in its arguments.</summary>
    public static readonly Interval Empty = new(double.NaN, double.NaN) { MayBeUndefined = true };

    /// <summary>Below this, the rounding error of a product or quotient can itself underflow.</summary>
    private const double SmallestWithExactError = 1e-290;

    /// <summary>Whether some step on the way here may have had no value: a division by zero, a negative radicand.</summary>
    public bool MayBeUndefined { get; init; }

    public bool IsEmpty => !(Lower <= Upper);

    public bool IsPoint => Lower == Upper;

    public bool IsBounded => double.IsFinite(Lower) && double.IsFinite(Upper);

    public double Width => Upper - Lower;

    /// <summary>A finite point inside: the centre of a bounded range.</summary>
    public double Middle =>
        IsBounded ? Math.Clamp(Lower / 2 + Upper / 2, Lower, Upper)
        : IsEmpty ? double.NaN
        : Math.Clamp(0, Lower, Upper);

    /// <summary>The largest absolute value inside.</summary>
    public double Magnitude => Math.Max(-Lower, Upper);

    public static implicit operator Interval(double point) => double.IsNaN(point) ? Empty : new(point, point);

    public static Interval operator -(Interval x) => x with { Lower = -x.Upper, Upper = -x.Lower };

    public static Interval operator +(Interval x, Interval y) =>
        Result(Sum(x.Lower, y.Lower).Lower, Sum(x.Upper, y.Upper).Upper, x, y);

    public static Interval operator -(Interval x, Interval y) => x + -y;

    public static Interval operator *(Interval x, Interval y)
    {
        if (x.Lower >= 0 && y.Lower >= 0)
        {
            return Result(Product(x.Lower, y.Lower).Lower, Product(x.Upper, y.Upper).Upper, x, y);
        }

        var corners = Hull(
            Hull(Product(x.Lower, y.Lower), Product(x.Lower, y.Upper)),
            Hull(Product(x.Upper, y.Lower), Product(x.Upper, y.Upper))
        );
        return Result(corners.Lower, corners.Upper, x, y);
    }

    public static Interval operator /(Interval x, Interval y)
    {
        if (x.IsEmpty || y.IsEmpty || y is { Lower: 0, Upper: 0 })
        {
            return Empty;
        }

        if (y.Upper <= 0)
        {
            return -x / -y;
        }

        var quotient =
            y.Lower < 0
                ? (x is { Lower: 0, Upper: 0 } ? x : Entire)
                : new(
                    Quotient(x.Lower, x.Lower < 0 ? y.Lower : y.Upper).Lower,
                    Quotient(x.Upper, x.Upper > 0 ? y.Lower : y.Upper).Upper
                );
        return quotient with { MayBeUndefined = x.MayBeUndefined || y.MayBeUndefined || y.Lower <= 0 };
    }

    /// <summary>The smallest range that holds both.</summary>
    public static Interval Hull(Interval x, Interval y)
    {
        var hull =
            x.IsEmpty ? y
            : y.IsEmpty ? x
            : new(Math.Min(x.Lower, y.Lower), Math.Max(x.Upper, y.Upper));
        return hull with { MayBeUndefined = x.MayBeUndefined || y.MayBeUndefined };
    }

    public static Interval Intersect(Interval x, Interval y) =>
        Result(Math.Max(x.Lower, y.Lower), Math.Min(x.Upper, y.Upper), x, y);

    public bool Contains(double point) => Lower <= point && point <= Upper;

    public override string ToString() => IsEmpty ? "empty" : FormattableString.Invariant($"[{Lower:R}, {Upper:R}]");

    private static Interval Result(double lower, double upper, Interval x, Interval y) =>
        x.IsEmpty || y.IsEmpty || lower > upper
            ? Empty
            : new(lower, upper) { MayBeUndefined = x.MayBeUndefined || y.MayBeUndefined };

    /// <summary>The doubles on either side of value + error. An error that is NaN is unknown.</summary>
    private static Interval Around(double value, double error) =>
        new(error >= 0 ? value : Math.BitDecrement(value), error <= 0 ? value : Math.BitIncrement(value));

    private static Interval Sum(double a, double b)
    {
        // Knuth's two-sum gives the rounding error exactly.
        double sum = a + b,
            part = sum - a;
        return double.IsNaN(sum) ? Entire : Around(sum, a - (sum - part) + (b - part));
    }

    private static Interval Product(double a, double b)
    {
        double product = a * b;
        return a == 0 || b == 0 ? 0
            : Math.Abs(product) < SmallestWithExactError ? Tiny(product)
            : Around(product, Math.FusedMultiplyAdd(a, b, -product));
    }

    /// <summary>The divisor is not negative; zero and infinity stand for their limits.</summary>
    private static Interval Quotient(double a, double b)
    {
        double quotient = a / Math.Abs(b);
        return a == 0 || double.IsInfinity(b) ? 0
            : Math.Min(Math.Abs(a), Math.Abs(quotient)) < SmallestWithExactError ? Tiny(quotient)
            : Around(quotient, Math.FusedMultiplyAdd(-quotient, b, a));
    }

    /// <summary>Around a result that may have underflowed, whose sign is still right.</summary>
    private static Interval Tiny(double value) =>
        Around(
            value,
            value != 0 ? double.NaN
                : double.IsNegative(value) ? -1
                : 1
        );
}
