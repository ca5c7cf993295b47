namespace Kermack.Algebra.Polynomials;

/// <summary>
/// A quotient of polynomials in lowest terms, with a positive leading coefficient below. Equal values are equal.
/// </summary>
internal sealed record RationalFunction : IField<RationalFunction>
{
    private RationalFunction(Polynomial numerator, Polynomial denominator) =>
        (Numerator, Denominator) = denominator.Leading.Sign switch
        {
            0 => throw new DivideByZeroException(),
            < 0 => (-numerator, -denominator),
            _ => (numerator, numerator.IsZero ? Polynomial.One : denominator),
        };

    public static RationalFunction Zero { get; } = Polynomial.Zero;

    public static RationalFunction One { get; } = Polynomial.One;

    public Polynomial Numerator { get; }

    public Polynomial Denominator { get; }

    public bool IsZero => Numerator.IsZero;

    /// <summary>The value, if no variable occurs.</summary>
    public Rational? Constant =>
        Numerator.IsConstant && Denominator.IsConstant ? new Rational(Numerator.Leading, Denominator.Leading) : null;

    public int TermCount => Numerator.Count + Denominator.Count;

    public IEnumerable<int> Variables => Numerator.Variables.Union(Denominator.Variables);

    /// <summary>The sign at all positive arguments, where the coefficients show it.</summary>
    public int? CommonSign => Numerator.CommonSign * Denominator.CommonSign;

    public static implicit operator RationalFunction(Polynomial polynomial) => new(polynomial, Polynomial.One);

    public static RationalFunction From(Rational value) => new(value.Numerator, value.Denominator);

    public static RationalFunction Of(Polynomial numerator, Polynomial denominator)
    {
        var common = denominator.IsZero ? Polynomial.One : PolynomialGcd.Of(numerator, denominator);
        return new RationalFunction(numerator / common, denominator / common);
    }

    public static RationalFunction Sum(IEnumerable<RationalFunction> parts) =>
        parts
            .GroupBy(part => part.Denominator)
            .Aggregate(Zero, (sum, alike) => sum + Of(Polynomial.Sum(alike.Select(part => part.Numerator)), alike.Key));

    // Henrici's forms take gcds of the smallest possible polynomials.
    public static RationalFunction operator +(RationalFunction left, RationalFunction right)
    {
        if (left.IsZero || right.IsZero)
        {
            return left.IsZero ? right : left;
        }

        var shared = PolynomialGcd.Of(left.Denominator, right.Denominator);
        var (leftRest, rightRest) = (left.Denominator / shared, right.Denominator / shared);
        var top = left.Numerator * rightRest + right.Numerator * leftRest;
        var common = PolynomialGcd.Of(top, shared);
        return new RationalFunction(top / common, leftRest * (right.Denominator / common));
    }

    public static RationalFunction operator *(RationalFunction left, RationalFunction right)
    {
        if (left.IsZero || right.IsZero)
        {
            return Zero;
        }

        var (first, second) = (
            PolynomialGcd.Of(left.Numerator, right.Denominator),
            PolynomialGcd.Of(right.Numerator, left.Denominator)
        );
        return new RationalFunction(
            left.Numerator / first * (right.Numerator / second),
            left.Denominator / second * (right.Denominator / first)
        );
    }

    public static RationalFunction operator -(RationalFunction operand) => new(-operand.Numerator, operand.Denominator);

    public static RationalFunction operator -(RationalFunction left, RationalFunction right) => left + -right;

    public static RationalFunction operator /(RationalFunction left, RationalFunction right) => left * right.Pow(-1);

    public RationalFunction Pow(int exponent) =>
        exponent >= 0
            ? new RationalFunction(Numerator.Pow(exponent), Denominator.Pow(exponent))
            : new RationalFunction(Denominator.Pow(-exponent), Numerator.Pow(-exponent));

    public bool Contains(int variable) => Numerator.Contains(variable) || Denominator.Contains(variable);

    public RationalFunction Derivative(int variable) =>
        Denominator.Contains(variable)
            ? Of(
                Numerator.Derivative(variable) * Denominator - Numerator * Denominator.Derivative(variable),
                Denominator * Denominator
            )
            : Of(Numerator.Derivative(variable), Denominator);

    /// <summary>The function with a value in place of a variable; null if that makes its denominator zero.</summary>
    public RationalFunction? Substitute(int variable, RationalFunction value)
    {
        if (!Contains(variable))
        {
            return this;
        }

        var below = Denominator.Substitute(variable, value.Numerator, value.Denominator);
        return below.IsZero
            ? null
            : Of(Numerator.Substitute(variable, value.Numerator, value.Denominator), below)
                * ((RationalFunction)value.Denominator).Pow(Denominator.Degree(variable) - Numerator.Degree(variable));
    }

    public T Evaluate<T>(Func<int, T> valueOf)
        where T : IField<T> => Numerator.Evaluate(valueOf) / Denominator.Evaluate(valueOf);

    /// <summary>The value of a variable at which the function is zero, where its numerator is of degree one in it.</summary>
    public RationalFunction? SolveFor(int variable) =>
        Numerator.Coefficients(variable) is [var constant, var slope] ? Of(-constant, slope) : null;

    public override string ToString() => $"({Numerator.Count} terms)/({Denominator.Count} terms)";
}
