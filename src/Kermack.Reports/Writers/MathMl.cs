using Kermack.Algebra.Expressions;
using Kermack.Reports.Documents;
using Kermack.Reports.Typography;

namespace Kermack.Reports.Writers;

/// <summary>Browsers do not break a math element, so a long formula is a row of several.</summary>
internal sealed class MathMl : Typesetter
{
    public static readonly MathMl Instance = new();

    protected override string Times => Sign("·");

    protected override string ThinSpace => "<mspace width=\".17em\"/>";

    public string Inline(Expr formula) => Elements(Pieces(formula, isDisplay: false), "");

    /// <summary>One side of an equation in a display, after an equals sign unless it is the first.</summary>
    public string Side(Expr formula, bool isFirst) =>
        Elements((isFirst ? "" : Infix("=")) + Pieces(formula, true), " displaystyle=\"true\"");

    public string Result(double value) => Elements(Infix("=") + Value(Digits.Of(new Number(value, 4))), "");

    /// <summary>The style sheet draws the brackets, which few fonts can stretch.</summary>
    public string Matrix(Expr name, Expr[][] entries) =>
        Elements(
            $"{Whole(Row(name, false))}{Infix("=")}<mrow class=\"matrix\"><mtable>"
                + string.Concat(entries.Select(row => $"<mtr>{string.Concat(row.Select(Cell))}</mtr>"))
                + "</mtable></mrow>",
            ""
        );

    protected override string Identifier(string text, bool isItalic) =>
        $"<mi{(isItalic || text.Length > 1 ? "" : " mathvariant=\"normal\"")}>{Markup.Escape(text)}</mi>";

    protected override string Numeral(string digits) => $"<mn>{digits}</mn>";

    protected override string Infix(string sign) =>
        sign is "and" or "or"
            ? $"<mtext>\u00A0{sign}\u00A0</mtext>"
            : $"<mo form=\"infix\" lspace=\".25em\" rspace=\".25em\">{Markup.Escape(sign)}</mo>";

    protected override string Sign(string sign) => $"<mo stretchy=\"false\" lspace=\"0\" rspace=\"0\">{sign}</mo>";

    protected override string Scripts(string @base, string below, string above) =>
        (below, above) switch
        {
            ("", "") => @base,
            (_, "") => $"<msub>{Level(@base)}<mrow>{below}</mrow></msub>",
            ("", _) => $"<msup>{@base}<mrow>{above}</mrow></msup>",
            _ => $"<msubsup>{Level(@base)}<mrow>{below}</mrow><mrow>{above}</mrow></msubsup>",
        };

    protected override string Fraction(string above, string below) => $"<mfrac><mrow>{above}</mrow><mrow>{below}</mrow></mfrac>";

    protected override string Root(string radicand) => $"<msqrt>{radicand}</msqrt>";

    protected override string Fenced(string open, string row, string close) =>
        $"<mrow><mo>{open}</mo>{row}<mo>{close}</mo></mrow>";

    /// <summary>Without this a subscript hangs lower from a letter with a tail, such as μ.</summary>
    private static string Level(string @base) => $"<mpadded depth=\"0\">{@base}</mpadded>";

    private static string Elements(string row, string attributes) =>
        string.Join("<wbr>", row.Split(Break).Select(piece => $"<math{attributes}>{piece}</math>"));

    private string Cell(Expr entry) => $"<mtd><mstyle displaystyle=\"true\">{Whole(Row(entry, true))}</mstyle></mtd>";

    private string Pieces(Expr formula, bool isDisplay) =>
        WidthOf(formula, isDisplay) <= Short ? Whole(Row(formula, isDisplay)) : Row(formula, isDisplay);
}
