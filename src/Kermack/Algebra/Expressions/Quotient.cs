namespace Kermack.Algebra.Expressions;

/// <summary>
/// A term laid out as a fraction, for printing. Any number comes first on its side, is not negative and is a terminating
/// decimal. <paramref name="Above"/> is never empty.
/// </summary>
internal sealed record Quotient(bool IsNegative, IReadOnlyList<Expr> Above, IReadOnlyList<Expr> Below)
{
    public static Quotient Of(Expr term)
    {
        List<Expr> above = [],
            below = [];
        foreach (var factor in term.Factors)
        {
            if (factor is Power { Exponent: Constant { Value.Sign: < 0 } } power)
            {
                below.Add(Expr.Pow(power.Base, -power.Exponent));
            }
            else
            {
                above.Add(factor);
            }
        }

        var number = term.Coefficient.Abs();
        if (!ReadsAsDecimal(number, term))
        {
            below.Insert(0, new Rational(number.Denominator));
            number = new Rational(number.Numerator);
        }

        if (number != Rational.One || above.Count == 0)
        {
            above.Insert(0, number);
        }

        return new Quotient(term.Coefficient.Sign < 0, above, below);
    }

    /// <summary>People write 0.25 and 0.003·x, but x/4 and 1/7.</summary>
    private static bool ReadsAsDecimal(Rational number, Expr term) =>
        number.IsInteger || (FormulaPrinter.DecimalDigits(number) is not null && (term is Constant || number.Denominator > 4));
}
