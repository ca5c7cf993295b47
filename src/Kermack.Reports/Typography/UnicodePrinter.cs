using System.Text.RegularExpressions;
using Kermack.Algebra.Expressions;

namespace Kermack.Reports.Typography;

/// <summary>Formulas for a terminal, as near to print as one line allows: μN(R0 − 1)/β.</summary>
internal partial class UnicodePrinter : FormulaPrinter
{
    public static readonly UnicodePrinter Instance = new();

    protected override string Minus => "−";

    protected override string Name(Symbol symbol) => GreekLetters.Lettered(symbol.Name);

    protected override string Operator(Function function) =>
        function switch
        {
            Function.Pi => "π",
            Function.Log => "ln",
            Function.LambertW => "W₀",
            Function.LambertWLower => "W₋₁",
            Function.LessOrEqual => "≤",
            Function.GreaterOrEqual => "≥",
            _ => function.Spelling,
        };

    /// <summary>Factors touch only where they cannot be read as one name, or as a function and its argument.</summary>
    protected override string Juxtapose(IReadOnlyList<string> factors) =>
        string.Concat(
            factors.Select(
                (factor, k) =>
                    k == 0 || (EndsPlainly().IsMatch(factors[k - 1]) && StartsPlainly().IsMatch(factor)) ? factor : "·" + factor
            )
        );

    protected override string Raise(string @base, Expr exponent) =>
        exponent is Constant { Value: { Denominator.IsOne: true } whole } && whole < 10 && whole.IsPositive
            ? @base + "⁰¹²³⁴⁵⁶⁷⁸⁹"[(int)whole.Numerator]
            : base.Raise(@base, exponent);

    protected override string Invoke(Call call) =>
        call.Function == Function.Abs ? $"|{Print(call.Operands[0])}|" : base.Invoke(call);

    protected override string Root(Expr radicand) => "√" + Bracket(radicand, Binding.Atom);

    [GeneratedRegex(@"^(\p{L}|[0-9.]+|\(.*\))[²³⁴⁵⁶⁷⁸⁹]?$")]
    private static partial Regex EndsPlainly();

    [GeneratedRegex(@"^(\(|\p{L}([0-9₀-₉]*|_\w+)[*∞]?[²³⁴⁵⁶⁷⁸⁹]?$)")]
    private static partial Regex StartsPlainly();
}
