using System.Globalization;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Reports.Documents;
using Kermack.Reports.Drawing;

namespace Kermack.Reports.Writers;

/// <summary>
/// Sets a formula as print does. What is too long for a narrow page is set in a row that can break, and not as a tall fraction
/// or a root.
/// </summary>
internal abstract class Typesetter
{
    /// <summary>Marks where a line may break. It never stands inside a fraction, root or script.</summary>
    protected const string Break = "\u0001";

    /// <summary>A formula or bracket of up to so many ems stays in one piece.</summary>
    protected const double Short = 11;

    /// <summary>The widest part that cannot break, in ems.</summary>
    private const double Unbroken = 23;

    protected abstract string Times { get; }

    protected abstract string ThinSpace { get; }

    /// <summary>A number as it is read, with its power of ten.</summary>
    public string Value(Digits digits) =>
        (digits.IsNegative ? Sign("−") : "")
        + (
            digits.Exponent is { } power
                ? (digits.Mantissa == "1" ? "" : Numeral(digits.Mantissa) + Infix("×"))
                    + Scripts(Numeral("10"), "", (power < 0 ? Sign("−") : "") + Numeral($"{Math.Abs(power)}"))
                : Numeral(digits.Grouped("\u202F"))
        );

    /// <summary>Roughly, in ems.</summary>
    protected static double WidthOf(Expr formula, bool isDisplay = false) =>
        isDisplay && formula is Sum ? formula.Terms.Sum(term => WidthOf(term, true) + 1)
        : isDisplay
        && Quotient.Of(formula) is { Below.Count: > 0 } quotient
        && StackedWidth(quotient) is <= Unbroken and var width
            ? width
        : Lettering.Of($"{formula}", 1).Width;

    protected static string Whole(string row) => row.Replace(Break, "", StringComparison.Ordinal);

    protected abstract string Identifier(string text, bool isItalic);

    protected abstract string Numeral(string digits);

    /// <summary>An operator with space on both sides.</summary>
    protected abstract string Infix(string sign);

    /// <summary>An operator, bracket or prime with no space around it.</summary>
    protected abstract string Sign(string sign);

    protected abstract string Scripts(string @base, string below, string above);

    protected abstract string Fraction(string above, string below);

    protected abstract string Root(string radicand);

    /// <summary>Brackets that grow with what they hold.</summary>
    protected abstract string Fenced(string open, string row, string close);

    /// <summary>Fractions are stacked in a display, and take a slash in a sentence.</summary>
    protected string Row(Expr formula, bool isDisplay) =>
        formula switch
        {
            Symbol symbol => Name(SetName.Of(symbol), ""),
            Sum => string.Concat(
                formula.Terms.Select(
                    (term, k) =>
                        k == 0
                            ? Row(term, isDisplay)
                            : Break
                                + Infix(term.Coefficient.Sign < 0 ? "−" : "+")
                                + Factor(term.Coefficient.Sign < 0 ? -term : term, isDisplay)
                )
            ),
            Constant or Product or Power { Exponent: Constant { Value.Sign: < 0 } } => Divided(Quotient.Of(formula), isDisplay),
            Power power when power.Exponent == Expr.Half && WidthOf(power.Base, isDisplay) <= Unbroken => Root(
                Whole(Row(power.Base, isDisplay))
            ),
            Power power => Raised(
                power.Base,
                power.Exponent == Expr.Half ? Numeral("1") + Sign("/") + Numeral("2") : Whole(Row(power.Exponent, false)),
                isDisplay
            ),
            _ => Called((Call)formula, isDisplay),
        };

    private static double StackedWidth(Quotient quotient) =>
        Math.Max(WidthOf(Expr.Multiply(quotient.Above)), WidthOf(Expr.Multiply(quotient.Below)));

    private static bool IsTall(Expr formula) => formula.Nodes().Any(node => node is not Sum && Quotient.Of(node).Below.Count > 0);

    private static bool IsLoose(Expr formula) => formula is Sum or Call { Function.IsCondition: true };

    private string Name(SetName name, string exponent)
    {
        string Part(string text) =>
            text == "" ? ""
            : text.All(char.IsAsciiDigit) ? Numeral(text)
            : Identifier(text, SetName.IsLetter(text));

        string above = name.Above switch
        {
            "" => "",
            "*" => Sign("∗"),
            _ => Sign("−") + Numeral("1"),
        };
        string plain = Scripts(Identifier(name.Stem, name.IsItalic), Part(name.Below), above + exponent);
        return plain
            + string.Concat(
                name.After.Select(mark =>
                    mark switch
                    {
                        '0' => Numeral("0"),
                        't' => Identifier("t", isItalic: true),
                        _ => Sign($"{mark}"),
                    }
                )
            );
    }

    private string Factor(Expr formula, bool isDisplay) =>
        IsLoose(formula) ? Bracketed([formula], isDisplay) : Row(formula, isDisplay);

    private string Bracketed(
        IReadOnlyList<Expr> items,
        bool isDisplay,
        string open = "(",
        string close = ")",
        string exponent = ""
    )
    {
        bool isTall = isDisplay && items.Any(IsTall) && items.Sum(item => WidthOf(item, true)) <= Unbroken;
        string row = string.Join(Sign(",") + ThinSpace + Break, items.Select(item => Row(item, isTall)));
        return isTall
            ? Scripts(Fenced(open, Whole(row), close), "", exponent)
            : Sign(open) + (items.Sum(item => WidthOf(item)) <= Short ? Whole(row) : row) + Scripts(Sign(close), "", exponent);
    }

    private string Raised(Expr @base, string exponent, bool isDisplay) =>
        @base switch
        {
            Symbol symbol when SetName.Of(symbol) is { Above: "", After: "" } name => Name(name, exponent),
            Constant { Value: { IsInteger: true, Sign: > 0, Bits: < 16 } } => Scripts(Row(@base, false), "", exponent),
            _ => Bracketed([@base], isDisplay, exponent: exponent),
        };

    private string Divided(Quotient quotient, bool isDisplay)
    {
        string Side(IReadOnlyList<Expr> factors) => Whole(factors is [Sum sum] ? Row(sum, false) : Multiplied(factors, false));

        string sign = quotient.IsNegative ? Sign("−") : "";
        return sign
            + (
                quotient.Below.Count == 0 ? Multiplied(quotient.Above, isDisplay)
                : isDisplay && StackedWidth(quotient) <= Unbroken ? Fraction(Side(quotient.Above), Side(quotient.Below))
                : Multiplied(quotient.Above, false)
                    + Sign("/")
                    + (
                        quotient.Below.Count == 1
                            ? Multiplied(quotient.Below, false)
                            : Break + Sign("(") + Multiplied(quotient.Below, false) + Sign(")")
                    )
            );
    }

    /// <summary>Factors touch unless one is a word, or they could be read as a function and its argument.</summary>
    private string Multiplied(IReadOnlyList<Expr> factors, bool isDisplay)
    {
        static Expr Head(Expr factor) => factor is Power power && power.Exponent != Expr.Half ? power.Base : factor;
        static bool IsWord(Expr factor) => Head(factor) is Symbol name && !SetName.IsLetter(SetName.Of(name).Stem);
        static bool IsScientific(Expr factor) =>
            factor is Constant number && FormulaPrinter.DecimalDigits(number.Value)?.Contains('e') == true;

        string Joint(Expr left, Expr right) =>
            IsWord(left) || IsWord(right) || Head(right) is Constant || IsScientific(left) ? Break + Times
            : Head(right) is Call { Function: not Function.Pi } || Head(left) is Call { Function: not Function.Pi }
                ? Break + ThinSpace
            : right is Sum && left is Sum ? Break
            : "";

        return string.Concat(
            factors.Select(
                (factor, k) =>
                    (k == 0 ? "" : Joint(factors[k - 1], factor))
                    + (
                        factor is Constant number ? Exact(number)
                        : factor is Call { Function: Function.Sum } && k < factors.Count - 1 ? Bracketed([factor], isDisplay)
                        : Factor(factor, isDisplay)
                    )
            )
        );
    }

    private string Exact(Constant number) =>
        FormulaPrinter.DecimalDigits(number.Value)!.Split('e') is [var mantissa, .. var power]
            ? Value(
                new Digits(false, mantissa, power is [var exponent] ? int.Parse(exponent, CultureInfo.InvariantCulture) : null)
            )
            : "";

    private string Called(Call call, bool isDisplay)
    {
        string Word(string text) => Identifier(text, isItalic: false);
        string Clause(Expr operand) =>
            operand is Call inner
            && (
                call.Function.IsComparison
                    ? inner.Function.IsCondition
                    : inner.Function is Function.And or Function.Or && inner.Function != call.Function
            )
                ? Bracketed([operand], isDisplay)
                : Row(operand, isDisplay);
        string Joined(string sign) => Clause(call.Operands[0]) + Break + Infix(sign) + Clause(call.Operands[1]);

        return call.Function switch
        {
            Function.Pi => Identifier("π", isItalic: true),
            Function.Sum => Scripts(Identifier("Σ", isItalic: false), Row(call.Operands[0], false), "")
                + ThinSpace
                + Factor(call.Operands[1], isDisplay),
            Function.Abs => Bracketed(call.Operands, isDisplay, "|", "|"),
            Function.Floor => Bracketed(call.Operands, isDisplay, "⌊", "⌋"),
            Function.Ceil => Bracketed(call.Operands, isDisplay, "⌈", "⌉"),
            Function.LessOrEqual => Joined("≤"),
            Function.GreaterOrEqual => Joined("≥"),
            Function.Less or Function.Greater or Function.And or Function.Or => Joined(call.Function.Spelling),
            var function => function switch
            {
                Function.Log => Word("ln"),
                Function.Log10 => Scripts(Word("log"), Numeral("10"), ""),
                Function.LambertW => Scripts(Identifier("W", isItalic: true), Numeral("0"), ""),
                Function.LambertWLower => Scripts(Identifier("W", isItalic: true), Sign("−") + Numeral("1"), ""),
                _ => Word(function.Spelling),
            } + Bracketed(call.Operands, isDisplay),
        };
    }
}
