using CsCheck;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Polynomials;
using Kermack.Language;

namespace Kermack.Tests.Algebra;

public class PolynomialTests
{
    private static readonly Symbol[] Names = [new("a"), new("b"), new("c"), new("d")];

    private static readonly Gen<Expr> Leaves = Gen.OneOf(
        Gen.OneOfConst(Names).Select(name => (Expr)name),
        Gen.OneOfConst(Names).Select(name => (Expr)name),
        Gen.Int[-3, 5].Select(n => (Expr)n)
    );

    private static readonly Gen<Expr> Polynomials = Gen.Recursive<Expr>(
        (depth, inner) =>
            depth >= 3
                ? Leaves
                : Gen.OneOf(
                    Gen.Select(inner, inner, (x, y) => x + y),
                    Gen.Select(inner, inner, (x, y) => x - y),
                    Gen.Select(inner, inner, (x, y) => x * y)
                )
    );

    private static readonly Gen<Expr> Quotients = Gen.Select(Polynomials, Polynomials, Polynomials, Leaves, (p, q, r, s) =>
        p / q + r / s
    );

    private static readonly Gen<Dictionary<Symbol, Expr>> PositivePoints = Gen.Select(
            Gen.Int[1, 400],
            Gen.Int[1, 37],
            (above, below) => (Expr)new Rational(above, below)
        )
        .Array[Names.Length]
        .Select(values => Names.Zip(values).ToDictionary());

    [Fact]
    public void Every_simplification_keeps_the_exact_value() =>
        Gen.Select(Quotients, Polynomials, PositivePoints)
            .Seeded(400, sample =>
            {
                var (formula, meaning, point) = sample;
                var (ring, name) = (new PolynomialRing(Names), new Symbol("R"));
                if (
                    formula.Substitute(point) is not Constant wanted
                    || meaning.Substitute(point) is not Constant { Value.IsZero: false } named
                )
                {
                    return;
                }

                var simplifier = new Simplifier(ring, each => point.GetValueOrDefault(each)?.Evaluate() ?? double.NaN);
                Expr[] forms =
                [
                    Expansion.MultiplyOut(formula),
                    ring.ToExpr(ring.Convert(formula)),
                    simplifier.Simplify(formula),
                    simplifier.Write(ring.Convert(formula)),
                    simplifier.Write(ring.Convert(formula), [new Abbreviation(name, ring.Convert(meaning))]),
                ];

                // Writing in R divides by what a parameter was solved with, which is zero only at special points.
                Expr[] values = [.. forms.Select(form => form.Substitute(name, named).Substitute(point))];
                Assert.All(values[^1].IsUndefined ? values[..^1] : values, value => Assert.Equal(wanted, value));
            });

    [Fact]
    public void A_gcd_divides_both_and_holds_their_common_factor() =>
        Gen.Select(Polynomials, Polynomials, Polynomials)
            .Seeded(400, sample =>
            {
                var ring = new PolynomialRing(Names);
                var (common, left, right) = (
                    ring.Convert(sample.Item1).Numerator,
                    ring.Convert(sample.Item2).Numerator,
                    ring.Convert(sample.Item3).Numerator
                );
                if (!(common * left * right).IsZero)
                {
                    var gcd = PolynomialGcd.Of(common * left, common * right);
                    Assert.NotNull(gcd.DivideBy(common));
                    Assert.True(PolynomialGcd.Of(common * left / gcd, common * right / gcd).IsOne);
                }
            });

    [Fact]
    public void Factors_multiply_back() =>
        Gen.Select(Polynomials, Polynomials, (p, q) => p * p * q)
            .Seeded(300, formula =>
            {
                var whole = new PolynomialRing(Names).Convert(formula).Numerator;
                var (number, factors) = Factorization.Of(whole);
                Assert.Equal(
                    whole,
                    factors.Aggregate((Polynomial)number, (product, power) => product * power.Factor.Pow(power.Multiplicity))
                );
            });

    [Fact]
    public void A_derivative_agrees_with_a_central_difference() =>
        Gen.Select(Polynomials, Polynomials, PositivePoints)
            .Seeded(200, sample =>
            {
                var (p, q, point) = sample;
                var formula =
                    Expr.Apply(Function.Sin, Expr.Log(1 + p * p)) / Expr.Sqrt(1 + q * q)
                    + Expr.Pow(Names[1], Names[0] / (1 + Names[0]));
                double At(Expr each, double shift) =>
                    each.Evaluate(name => point[name].Evaluate() + (name == Names[0] ? shift : 0));

                double slope = At(formula.Derivative(Names[0]), 0);
                Assert.Equal(slope, (At(formula, 1e-7) - At(formula, -1e-7)) / 2e-7, 1e-4 * (1 + Math.Abs(slope)));
            });

    [Fact]
    public void A_sign_that_is_proved_holds_wherever_the_assumption_does()
    {
        int proved = 0;
        Gen.Select(Polynomials, Polynomials, Leaves, PositivePoints)
            .Seeded(1500, sample =>
            {
                var (assumed, other, extra, point) = sample;
                var ring = new PolynomialRing(Names);
                if (assumed.Substitute(point).Coefficient.IsPositive)
                {
                    var known = new Assumptions(ring, _ => Signs.Positive).WithPositive(ring.Convert(assumed));
                    var claim = assumed * other + extra;
                    var signs = known.Of(ring.Convert(claim));
                    Assert.True(
                        signs.May(SignRules.Of(claim.Substitute(point).Coefficient.Numerator.Sign)),
                        $"{claim} given {assumed} > 0"
                    );
                    proved += signs.Certain is not null && ring.Convert(claim).CommonSign is null ? 1 : 0;
                }
            });
        Assert.True(proved > 10, $"Only {proved} signs needed the assumption.");
    }

    [Theory]
    [InlineData("(b*g + b*m)/(g^2 + 2*g*m + m^2)", "b/(g + m)")]
    [InlineData("b*s/(g*s + g*m + m*s + m^2)", "b*s/((s + m)*(g + m))")]
    [InlineData("(x^2 - y^2)/(x - y)", "x + y")]
    [InlineData("b - b*p", "b*(1 - p)")]
    public void Formulas_come_out_as_a_textbook_prints_them(string expanded, string wanted) =>
        Assert.Equal(FormulaReader.Read(wanted), new Simplifier(new PolynomialRing()).Simplify(FormulaReader.Read(expanded)));
}
