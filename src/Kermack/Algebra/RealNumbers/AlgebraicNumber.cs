using Kermack.Algebra.Polynomials;

namespace Kermack.Algebra.RealNumbers;

/// <summary>
/// An exact real number: a rational, or a polynomial with rational coefficients in one <see cref="RealRoot"/>. Numbers
/// that meet in one calculation must share their root.
/// </summary>
internal sealed class AlgebraicNumber : IRealField<AlgebraicNumber>
{
    private readonly RealRoot? generator;

    // In variable 0, which stands for the generator; the denominator is a number.
    private readonly RationalFunction value;
    private int? sign;

    private AlgebraicNumber(RationalFunction value, RealRoot? generator)
    {
        if (generator is not null && value.Numerator.TotalDegree >= generator.Polynomial.TotalDegree)
        {
            var (multiplier, _, remainder) = value.Numerator.PseudoDivide(generator.Polynomial, 0);
            value = RationalFunction.Of(remainder, multiplier * value.Denominator);
        }

        this.value = value;
        this.generator = value.Numerator.IsConstant ? null : generator;
    }

    public static AlgebraicNumber Zero { get; } = From(Rational.Zero);

    public static AlgebraicNumber One { get; } = From(Rational.One);

    public bool IsZero => Sign == 0;

    /// <summary>Never null.</summary>
    public int? Sign =>
        sign ??= generator is null
            ? value.Numerator.Leading.Sign
            : Enclosure.Sign ?? (generator.IsRootOf(value.Numerator) ? 0 : generator.Approximate(value.Numerator, 1).Sign);

    /// <summary>The number, where it is held as a rational.</summary>
    public Rational? Exact => value.Constant;

    /// <summary>The root that the number is written in; null for a rational.</summary>
    public RealRoot? Generator => generator;

    /// <summary>The number as a polynomial in variable 0, which stands for the <see cref="Generator"/>.</summary>
    public RationalFunction InGenerator => value;

    public Rational Midpoint =>
        Exact
        ?? (
            Enclosure.IsNarrow ? Enclosure.Midpoint
            : IsZero ? Rational.Zero
            : generator!.Approximate(value.Numerator, 300) / new Rational(value.Denominator.Leading)
        );

    public Enclosure Enclosure => field ??= Enclose();

    public static AlgebraicNumber From(Rational value) => new(RationalFunction.From(value), null);

    public static AlgebraicNumber From(RealRoot root) => new(Polynomial.Variable(0), root);

    public static AlgebraicNumber operator +(AlgebraicNumber left, AlgebraicNumber right) =>
        new(left.value + right.value, Shared(left, right));

    public static AlgebraicNumber operator -(AlgebraicNumber left, AlgebraicNumber right) =>
        new(left.value - right.value, Shared(left, right));

    public static AlgebraicNumber operator -(AlgebraicNumber operand) => new(-operand.value, operand.generator);

    public static AlgebraicNumber operator *(AlgebraicNumber left, AlgebraicNumber right) =>
        new(left.value * right.value, Shared(left, right));

    public static AlgebraicNumber operator /(AlgebraicNumber left, AlgebraicNumber right) => left * right.Inverse();

    private static RealRoot? Shared(AlgebraicNumber left, AlgebraicNumber right) =>
        left.generator is null || right.generator is null || left.generator == right.generator
            ? left.generator ?? right.generator
            : throw new InvalidOperationException("The numbers belong to different fields.");

    private Enclosure Enclose()
    {
        generator?.NarrowTo(Enclosure.Precision);
        return value.Evaluate(_ => Enclosure.Between(generator!.Lower, generator.Upper));
    }

    /// <summary>The extended Euclidean algorithm, which keeps cofactor · numerator = remainder at the root.</summary>
    private AlgebraicNumber Inverse()
    {
        if (generator is null)
        {
            return new AlgebraicNumber(value.Pow(-1), null);
        }

        if (generator.IsRootOf(value.Numerator))
        {
            throw new DivideByZeroException();
        }

        var previous = (Remainder: generator.Polynomial, Cofactor: Polynomial.Zero);
        var current = (Remainder: value.Numerator, Cofactor: Polynomial.One);
        while (!current.Remainder.IsConstant)
        {
            var (multiplier, quotient, remainder) = previous.Remainder.PseudoDivide(current.Remainder, 0);
            var cofactor = multiplier * previous.Cofactor - quotient * current.Cofactor;
            var common = PolynomialGcd.Of(remainder.Content, cofactor.Content);
            (previous, current) = (current, (remainder / common, cofactor / common));
        }

        return new AlgebraicNumber(RationalFunction.Of(current.Cofactor * value.Denominator, current.Remainder), generator);
    }
}
