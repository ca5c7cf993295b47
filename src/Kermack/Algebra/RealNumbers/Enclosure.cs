using System.Numerics;

namespace Kermack.Algebra.RealNumbers;

/// <summary>
/// An interval of about 150 digits that is certain to hold a number. It settles almost every sign far more cheaply than
/// exact arithmetic does, and never settles one wrongly.
/// </summary>
internal sealed class Enclosure : IRealField<Enclosure>
{
    public const int Precision = 512;

    // The ends are lower · 2^exponent and upper · 2^exponent.
    private readonly BigInteger lower;
    private readonly BigInteger upper;
    private readonly int exponent;
    private readonly bool isUnbounded;

    private Enclosure(BigInteger lower, BigInteger upper, int exponent, bool isUnbounded = false)
    {
        int excess = (int)Math.Max(0, Math.Max(lower.GetBitLength(), upper.GetBitLength()) - Precision);
        (this.lower, this.upper, this.exponent) = (lower >> excess, -(-upper >> excess), exponent + excess);
        this.isUnbounded = isUnbounded;
    }

    public static Enclosure Zero { get; } = new(0, 0, 0);

    public static Enclosure One { get; } = new(1, 1, 0);

    /// <summary>What dividing by a possible zero gives.</summary>
    public static Enclosure Unbounded { get; } = new(-1, 1, 0, isUnbounded: true);

    public bool IsZero => lower.IsZero && upper.IsZero;

    public int? Sign => lower.Sign == upper.Sign ? lower.Sign : null;

    public Rational Midpoint => Rationals.Dyadic(lower + upper, exponent - 1);

    /// <summary>The middle, to double precision.</summary>
    public double Approximation
    {
        get
        {
            int excess = (int)Math.Max(0, (lower + upper).GetBitLength() - 62);
            return Math.ScaleB((long)((lower + upper) >> excess), exponent + excess - 1);
        }
    }

    /// <summary>Whether the ends agree to well beyond double precision.</summary>
    public bool IsNarrow => !isUnbounded && (upper - lower) << 100 <= BigInteger.Abs(lower);

    public static Enclosure From(Rational value)
    {
        if (value.IsInteger)
        {
            return new Enclosure(value.Numerator, value.Numerator, 0);
        }

        int shift = Math.Max(0, (int)(Precision + value.Denominator.GetBitLength() - value.Numerator.GetBitLength()));
        var (quotient, remainder) = BigInteger.DivRem(value.Numerator << shift, value.Denominator);
        return new Enclosure(quotient - (remainder.Sign < 0 ? 1 : 0), quotient + (remainder.Sign > 0 ? 1 : 0), -shift);
    }

    public static Enclosure Between(Rational lower, Rational upper)
    {
        var (low, high) = (From(lower), From(upper));
        int exponent = Math.Min(low.exponent, high.exponent);
        return new Enclosure(low.lower << (low.exponent - exponent), high.upper << (high.exponent - exponent), exponent);
    }

    public static Enclosure operator +(Enclosure left, Enclosure right)
    {
        if (left.IsZero || right.IsZero || left.isUnbounded || right.isUnbounded)
        {
            return left.IsZero ? right
                : right.IsZero ? left
                : Unbounded;
        }

        WorkBudget.Spend(2);
        int exponent = Math.Min(left.exponent, right.exponent);
        var (leftShift, rightShift) = (left.exponent - exponent, right.exponent - exponent);
        return new Enclosure(
            (left.lower << leftShift) + (right.lower << rightShift),
            (left.upper << leftShift) + (right.upper << rightShift),
            exponent
        );
    }

    public static Enclosure operator -(Enclosure operand) =>
        new(-operand.upper, -operand.lower, operand.exponent, operand.isUnbounded);

    public static Enclosure operator -(Enclosure left, Enclosure right) => left + -right;

    public static Enclosure operator *(Enclosure left, Enclosure right)
    {
        if (left.isUnbounded || right.isUnbounded || left.IsZero || right.IsZero)
        {
            return left.isUnbounded || right.isUnbounded ? Unbounded : Zero;
        }

        WorkBudget.Spend(8);
        var (a, b, c, d) = (
            left.lower * right.lower,
            left.lower * right.upper,
            left.upper * right.lower,
            left.upper * right.upper
        );
        return new Enclosure(
            BigInteger.Min(BigInteger.Min(a, b), BigInteger.Min(c, d)),
            BigInteger.Max(BigInteger.Max(a, b), BigInteger.Max(c, d)),
            left.exponent + right.exponent
        );
    }

    public static Enclosure operator /(Enclosure left, Enclosure right)
    {
        if (right.Sign is not (1 or -1))
        {
            return Unbounded;
        }

        var unit = BigInteger.One << (2 * Precision);
        return left * new Enclosure(unit / right.upper - 1, unit / right.lower + 1, -2 * Precision - right.exponent);
    }
}
