using CsCheck;
using Kermack.Algebra.Expressions;
using Kermack.Language;

namespace Kermack.Tests.Language;

public class FormulaTests
{
    private static readonly Gen<Expr> Leaves = Gen.OneOf(
        Gen.OneOfConst("x", "y", "β", "e", "E", "S_h", "γ₁", "t", "S(0)").Select(name => (Expr)new Symbol(name)),
        Gen.Select(Gen.Int[-20, 20], Gen.OneOfConst(1, 1, 2, 3, 10, 100_000), (above, below) => (Expr)new Rational(above, below)),
        Gen.Const(Expr.Pi)
    );

    private static readonly Gen<Expr> Formulas = Gen.Recursive<Expr>(
        (depth, inner) =>
            depth >= 4 ? Leaves : Gen.OneOf(Leaves, Gen.Select(inner, inner, Gen.Int[0, 3], (a, b, choice) => choice switch
                        {
                            0 => a + b,
                            1 => a - b,
                            2 => a * b,
                            _ => a / b,
                        }), Gen.Select(inner, inner, (a, b) => a * b), Gen.Select(inner, Leaves, (a, b) => a.Symbols.Count == 0 || a.Depth > 2 ? -a : Expr.Pow(a, b)), Gen.Select(inner, Gen.OneOfConst(Function.Tanh, Function.Abs, Function.Sin), (a, function) => Expr.Apply(function, a)), Gen.Select(inner, Leaves, Leaves, (a, b, c) => Expr.If(Expr.Apply(Function.Or, Expr.Apply(Function.Not, Expr.Apply(Function.Less, a, b)), Expr.Apply(Function.GreaterOrEqual, b, c)), Expr.Apply(Function.Min, a, c), b)))
    );

    [Theory]
    [InlineData("2^3^2", 512)]
    [InlineData("-2^2", -4)]
    [InlineData("2**-1", 0.5)]
    [InlineData("8/4/2", 1)]
    [InlineData("8 - 4 - 2", 2)]
    [InlineData("1/2*4", 2)]
    [InlineData("2*-3 - -1", -5)]
    [InlineData("2(3 + 1)(1 + 1)^2", 32)]
    [InlineData(".5 + 10. + 1.25E-1 + 1e−1", 10.725)]
    [InlineData("5 × 10⁻³", 0.005)]
    [InlineData("2¹⁰", 1024)]
    [InlineData("√(9 + 7) + sqrt(4)", 6)]
    [InlineData("ln(exp(2)) + log(exp(1)) + log10(1000)", 6)]
    [InlineData("min(3, 1, 2) + max(0,5) + abs(-2) + floor(-1.5) + ceil(1.2)", 8)]
    [InlineData("cos(pi) + sin(π/2) + tan(0) + cosh(0) + sinh(0) + tanh(0)", 1)]
    [InlineData("lambertw(exp(1))", 1)]
    [InlineData("lambertw_lower(-2*exp(-2))", -2)]
    [InlineData("if(1 < 2 or 2 < 1 and 3 < 1, 7, 9)", 7)]
    [InlineData("if(not 1 ≥ 2, 7, 9)", 7)]
    [InlineData("if(1 < 3 < 2, 7, 9)", 9)]
    [InlineData("3*(2 > 1)", 3)]
    public void Has_the_value_of_ordinary_mathematics(string text, double value) =>
        Assert.Equal(value, FormulaReader.Read(text).Evaluate(), 1e-12);

    [Theory]
    [InlineData("−β·S×I", "-β*S*I")]
    [InlineData("a – b", "a - b")]
    [InlineData("β S I/N", "β*S*I/N")]
    [InlineData("2S + 2E + 2e", "2*S + 2*E + 2*e")]
    [InlineData("r(1 − x)^2", "r*(1 - x)^2")]
    [InlineData("r x [1 − x/K]", "r*x*(1 - x/K)")]
    [InlineData("β S(t) I(t)²", "β*S*I^2")]
    [InlineData("S(t)I(t)", "S*I")]
    [InlineData("I²S", "I^2*S")]
    [InlineData("x^2 y", "x^2*y")]
    [InlineData("𝟐 𝛽 𝑆 𝐼 ℎ 𝜇 𝚲", "2*β*S*I*h*μ*Λ")]
    [InlineData("\u00B5\u00A0S\u2009I\u200B", "μ*S*I")]
    [InlineData("γ₁ S_h", "γ₁*S_h")]
    public void Pasted_forms_mean_what_they_look_like(string pasted, string plain) =>
        Assert.Equal(plain, FormulaReader.Read(pasted).ToString());

    [Fact]
    public void Decimals_are_exact() => Assert.True(FormulaReader.Read("0.1 + 0.2 - 0.3").IsZero);

    [Fact]
    public void Printing_then_reading_keeps_the_value()
    {
        static double At(Symbol name) => 0.3 + name.Name.Sum(letter => letter) % 17 / 10.0;

        var defined = Formulas.Where(formula =>
            !formula.Nodes().Any(node => node.IsUndefined) && Math.Abs(formula.Evaluate(At)) < 1e12
        );

        defined.Seeded(3000, formula =>
        {
            double value = formula.Evaluate(At);
            Assert.Equal(value, FormulaReader.Read(formula.ToString()).Evaluate(At), 1e-9 * (1 + Math.Abs(value)));
        });
    }

    [Fact]
    public void A_formula_for_a_model_may_use_only_its_names()
    {
        var model = Model.Example("sir").Core;

        Assert.Equal("beta*S(0)/N", ModelReader.ReadFormula(model, "beta S(0)/N").ToString());
        Assert.Contains(
            "Did you mean gamma?",
            Assert.Throws<ModelException>(() => ModelReader.ReadFormula(model, "1/gama")).Message
        );
    }
}
