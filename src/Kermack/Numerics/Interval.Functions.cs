using Kermack.Algebra;
using Kermack.Algebra.Expressions;

namespace Kermack.Numerics;

// Powers and elementary functions. They assume that the platform's own are correct to within four units in the last place.
internal readonly partial record struct Interval
{
    public static readonly Interval Pi = new(Math.PI, Math.BitIncrement(Math.PI));

    private const double LibraryError = 1e-15;

    private static readonly Interval NonNegative = new(0, double.PositiveInfinity);
    private static readonly Interval WithinOne = new(-1, 1);

    /// <summary>The nearest doubles around an exact number.</summary>
    public static Interval Of(Rational value)
    {
        double nearest = value.Approximation;
        if (value.Numerator.GetBitLength() <= 53 && value.Denominator.GetBitLength() <= 53)
        {
            return Quotient((double)value.Numerator, (double)value.Denominator);
        }

        return Around(nearest, double.IsFinite(nearest) ? value.CompareTo(Rationals.FromDouble(nearest)) : double.NaN);
    }

    public static Interval Abs(Interval x) =>
        x.Lower >= 0 ? x
        : x.Upper <= 0 ? -x
        : Result(0, x.Magnitude, x, x);

    public static Interval Min(Interval x, Interval y) => Result(Math.Min(x.Lower, y.Lower), Math.Min(x.Upper, y.Upper), x, y);

    public static Interval Max(Interval x, Interval y) => -Min(-x, -y);

    public static Interval Floor(Interval x) => Result(Math.Floor(x.Lower), Math.Floor(x.Upper), x, x);

    public static Interval Ceil(Interval x) => -Floor(-x);

    public static Interval Exp(Interval x) => Intersect(Rising(x, Math.Exp, exactAt: 0), NonNegative);

    public static Interval Log(Interval x) => Rising(Positive(x), Math.Log, exactAt: 1);

    public static Interval Log10(Interval x) => Rising(Positive(x), Math.Log10, exactAt: 1);

    public static Interval Sinh(Interval x) => Rising(x, Math.Sinh, exactAt: 0);

    public static Interval Cosh(Interval x) => Max(Rising(Abs(x), Math.Cosh, exactAt: 0), 1);

    public static Interval Tanh(Interval x) => Intersect(Rising(x, Math.Tanh, exactAt: 0), WithinOne);

    public static Interval Atan(Interval x) => Rising(x, Math.Atan, exactAt: 0);

    public static Interval Sin(Interval x) => Wave(x, Math.Sin, crest: 0.25);

    public static Interval Cos(Interval x) => Wave(x, Math.Cos, crest: 0);

    public static Interval Tan(Interval x) =>
        HoldsWholeNumber(x / Pi - 0.5) ? Entire with { MayBeUndefined = true } : Rising(x, Math.Tan, exactAt: 0);

    public static Interval PrincipalLambertW(Interval x)
    {
        x = x.Within(new(Math.BitDecrement(-1 / Math.E), double.PositiveInfinity), safeAbove: -1 / Math.E);
        return Max(
            Result(LambertEnd(x.Lower, LambertW.Principal).Lower, LambertEnd(x.Upper, LambertW.Principal).Upper, x, x),
            -1
        );
    }

    public static Interval LowerLambertW(Interval x)
    {
        x = -Positive(-x.Within(new(Math.BitDecrement(-1 / Math.E), double.PositiveInfinity), safeAbove: -1 / Math.E));
        double lower = x.Upper == 0 ? double.NegativeInfinity : LambertEnd(x.Upper, LambertW.Lower).Lower;
        return Min(Result(lower, LambertEnd(x.Lower, LambertW.Lower).Upper, x, x), -1);
    }

    public static Interval Pow(Interval x, int exponent)
    {
        if (exponent < 0)
        {
            return 1 / Pow(x, -exponent);
        }

        x = exponent % 2 == 0 ? Abs(x) : x;
        return Result(RaiseEnd(x.Lower).Lower, RaiseEnd(x.Upper).Upper, x, x);

        Interval RaiseEnd(double end)
        {
            Interval power = 1,
                square = end;
            for (int rest = exponent; rest > 0; rest /= 2)
            {
                power = rest % 2 == 1 ? power * square : power;
                square = rest > 1 ? square * square : square;
            }

            return power;
        }
    }

    /// <summary>A negative base has a power only where the exponent is a whole number.</summary>
    public static Interval Pow(Interval x, Interval y)
    {
        if (y.IsPoint && double.IsInteger(y.Lower) && y.Magnitude < 1e9)
        {
            var whole = Pow(x, (int)y.Lower);
            return Result(whole.Lower, whole.Upper, whole, y);
        }

        if (x.Lower < 0 && HoldsWholeNumber(y))
        {
            var size = Pow(Abs(x), y);
            return Hull(-size, size) with { MayBeUndefined = true };
        }

        // The power is monotone in each argument, so its extremes lie at the corners.
        x = y.Lower < 0 ? x.Within(NonNegative, safeAbove: 0) : x.Within(NonNegative, safeAbove: -double.Epsilon);
        var corners = Hull(
            Hull(Corner(x.Lower, y.Lower), Corner(x.Lower, y.Upper)),
            Hull(Corner(x.Upper, y.Lower), Corner(x.Upper, y.Upper))
        );
        return x.Upper == 0 && y.Upper < 0 ? Empty : Result(Math.Max(corners.Lower, 0), corners.Upper, x, y);

        static Interval Corner(double a, double b) =>
            a == 1 || b == 0 ? 1
            : a == 0 && b > 0 ? 0
            : Widen(Math.Pow(Math.Abs(a), b));
    }

    private static Interval Positive(Interval x) => x.Upper > 0 ? x.Within(NonNegative, safeAbove: 0) : Empty;

    private static bool HoldsWholeNumber(Interval x) => Math.Ceiling(x.Lower) <= x.Upper;

    private static Interval Widen(double value, double error = LibraryError)
    {
        double margin = double.IsFinite(value) ? Math.Abs(value) * error + 4 * double.Epsilon : 0;
        return new(Math.Min(value - margin, double.MaxValue), Math.Max(value + margin, double.MinValue));
    }

    private static Interval At(double x, Func<double, double> function, double exactAt) =>
        x == exactAt ? function(x) : Widen(function(x));

    private static Interval Rising(Interval x, Func<double, double> function, double exactAt) =>
        Result(At(x.Lower, function, exactAt).Lower, At(x.Upper, function, exactAt).Upper, x, x);

    /// <summary>A sine wave, whose crest comes after the given fraction of a turn.</summary>
    private static Interval Wave(Interval x, Func<double, double> function, double crest)
    {
        var turns = x / (2 * Pi) - crest;
        var ends = Intersect(Hull(At(x.Lower, function, exactAt: 0), At(x.Upper, function, exactAt: 0)), WithinOne);
        return Result(HoldsWholeNumber(turns - 0.5) ? -1 : ends.Lower, HoldsWholeNumber(turns) ? 1 : ends.Upper, x, x);
    }

    /// <summary>Near the branch point, where W is −1, an error in x is magnified by 1/|1 + W|, up to its square root.</summary>
    private static Interval LambertEnd(double x, Func<double, double> branch)
    {
        double w = branch(x);
        return x == 0 ? w : Widen(w, Math.Min(4 * LibraryError * (1 + 1 / Math.Abs(1 + w)), 1e-7));
    }

    /// <summary>
    /// The part inside a function's domain. Only what lies above <paramref name="safeAbove"/> is sure to have a value.
    /// </summary>
    private Interval Within(Interval domain, double safeAbove) =>
        Intersect(this, domain with { MayBeUndefined = Lower <= safeAbove });
}
