namespace Kermack.Models;

/// <summary>A product of powers of base units, such as person/day, or people/time where the file names no unit.</summary>
internal sealed record Dimension(IReadOnlyList<(string Unit, Rational Exponent)> Powers)
{
    /// <summary>Such as <c>1/(people·time)</c>; <c>1</c> for a pure number.</summary>
    public override string ToString()
    {
        string[] Side(int sign) =>
            [
                .. Powers
                    .Where(power => power.Exponent.Numerator.Sign == sign)
                    .Select(power =>
                        power.Exponent.Abs() == Rational.One
                            ? power.Unit
                            : $"{power.Unit}^{(Algebra.Expressions.Expr)power.Exponent.Abs()}"
                    ),
            ];

        string[] above = Side(1),
            below = Side(-1);
        return (above.Length == 0 ? "1" : string.Join('·', above))
            + below.Length switch
            {
                0 => "",
                1 => "/" + below[0],
                _ => $"/({string.Join('·', below)})",
            };
    }
}
