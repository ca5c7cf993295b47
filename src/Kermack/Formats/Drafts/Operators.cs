using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Language;

namespace Kermack.Formats.Drafts;

/// <summary>The operators of other formats, in terms of the algebra's own. A truth is the number 1, and a falsehood 0.</summary>
internal static class Operators
{
    /// <summary>The factorial of anything larger overflows a double.</summary>
    private const int LargestFactorial = 170;

    /// <summary>What a choice gives where none of its branches applies.</summary>
    public static Expr NoValue => Expr.Log(Expr.MinusOne);

    public static Expr Number(Expr condition) => Expr.If(condition, Expr.One, Expr.Zero);

    /// <summary>The condition that a number is not zero.</summary>
    public static Expr Condition(Expr number) =>
        number is Call { Function: Function.If, Operands: [var holds, var then, var otherwise] }
            ? (then, otherwise) switch
            {
                (Constant { IsZero: false }, { IsZero: true }) => holds,
                _ => Or(And(holds, Condition(then)), And(Not(holds), Condition(otherwise))),
            }
            : Unequal(number, 0);

    public static Expr Equal(Expr left, Expr right) =>
        And(Expr.Apply(Function.GreaterOrEqual, left, right), Expr.Apply(Function.LessOrEqual, left, right));

    public static Expr Unequal(Expr left, Expr right) =>
        Or(Expr.Apply(Function.Greater, left, right), Expr.Apply(Function.Less, left, right));

    /// <summary>A comparison with zero, as people write it: t ≥ 30 for t − 30.</summary>
    public static Expr AgainstZero(Function comparison, Expr gap) =>
        Expr.Apply(
            comparison,
            Expr.Add(gap.Terms.Where(term => term.Coefficient.Sign > 0)),
            Expr.Add(gap.Terms.Where(term => term.Coefficient.Sign < 0).Select(term => -term))
        );

    public static Expr And(Expr left, Expr right) => Expr.Apply(Function.And, left, right);

    public static Expr Or(Expr left, Expr right) => Expr.Apply(Function.Or, left, right);

    public static Expr Not(Expr condition) => Expr.Apply(Function.Not, condition);

    /// <summary>The whole number nearest to x on the side of zero.</summary>
    public static Expr Truncate(Expr x) =>
        Expr.If(Expr.Apply(Function.Less, x, 0), Expr.Apply(Function.Ceil, x), Expr.Apply(Function.Floor, x));

    /// <summary>A function of one argument by its MathML name; null if there is none.</summary>
    public static Expr? Unary(string name, Expr x) =>
        name switch
        {
            "exp" => Expr.Exp(x),
            "ln" => Expr.Log(x),
            "abs" => Expr.Apply(Function.Abs, x),
            "floor" => Expr.Apply(Function.Floor, x),
            "ceiling" => Expr.Apply(Function.Ceil, x),
            "sin" => Expr.Apply(Function.Sin, x),
            "cos" => Expr.Apply(Function.Cos, x),
            "tan" => Expr.Apply(Function.Tan, x),
            "sinh" => Expr.Apply(Function.Sinh, x),
            "cosh" => Expr.Apply(Function.Cosh, x),
            "tanh" => Expr.Apply(Function.Tanh, x),
            "sec" => 1 / Expr.Apply(Function.Cos, x),
            "csc" => 1 / Expr.Apply(Function.Sin, x),
            "cot" => 1 / Expr.Apply(Function.Tan, x),
            "sech" => 1 / Expr.Apply(Function.Cosh, x),
            "csch" => 1 / Expr.Apply(Function.Sinh, x),
            "coth" => 1 / Expr.Apply(Function.Tanh, x),
            "arctan" => Expr.Apply(Function.Atan, x),

            // The half-angle form holds at ±1 too.
            "arcsin" => 2 * Expr.Apply(Function.Atan, x / (1 + Expr.Sqrt(1 - x * x))),
            "arccos" => Expr.Pi / 2 - Unary("arcsin", x)!,
            "arcsinh" => Expr.If(
                Expr.Apply(Function.Less, x, 0),
                -Expr.Log(Expr.Sqrt(x * x + 1) - x),
                Expr.Log(Expr.Sqrt(x * x + 1) + x)
            ),
            "arccosh" => Expr.Log(x + Expr.Sqrt(x * x - 1)),
            "arctanh" => Expr.Log((1 + x) / (1 - x)) / 2,
            "arccot" => x.IsZero ? Expr.Pi / 2 : Unary("arctan", 1 / x),
            "arcsec" => Unary("arccos", 1 / x),
            "arccsc" => Unary("arcsin", 1 / x),
            "arcsech" => Unary("arccosh", 1 / x),
            "arccsch" => Unary("arcsinh", 1 / x),
            "arccoth" => Unary("arctanh", 1 / x),
            "factorial" => Factorial(x),
            _ => null,
        };

    /// <summary>What is past the reader's limits in a formula; null if nothing is.</summary>
    public static string? Excess(Expr formula) =>
        formula.Size > Limits.ExpandedSize ? $"has more than {Limits.ExpandedSize:N0} operations"
        : formula.Depth > Limits.ExpandedDepth ? $"is nested more than {Limits.ExpandedDepth} deep"
        : formula.Terms.Any(term =>
            term.Coefficient.Bits > Limits.Bits / 10
            || term.Factors.Any(factor =>
                factor is Power { Base: not Constant, Exponent: Constant power } && power.Value.Abs() > Limits.Exponent
            )
        )
            ? $"has a number or an exponent too large to compute with (exponents go up to {Limits.Exponent})"
        : null;

    /// <summary>Whether their sum or product would take too much exact arithmetic.</summary>
    public static bool AreTooMany(IEnumerable<Expr> operands) => operands.Sum(each => each.Coefficient.Bits - 2L) > Limits.Bits;

    private static Expr Factorial(Expr x)
    {
        var whole = x is Call { Function: Function.Floor or Function.Ceil } ? x : Expr.Apply(Function.Floor, x);
        var factors = Enumerable.Range(2, LargestFactorial - 1).Select(k => Expr.If(Expr.Apply(Function.Less, whole, k), 1, k));
        var isInRange = And(
            Expr.Apply(Function.GreaterOrEqual, whole, 0),
            Expr.Apply(Function.LessOrEqual, whole, LargestFactorial)
        );
        return Expr.If(And(isInRange, whole == x ? 1 : Equal(whole, x)), Expr.Multiply(factors), NoValue);
    }
}
