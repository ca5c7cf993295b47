using Kermack.Algebra.Expressions;
using Kermack.Reports.Typography;

namespace Kermack.Reports.Writers;

/// <summary>Formulas in TeX's notation, without the dollar signs. It needs only what KaTeX and MathJax also know.</summary>
internal sealed class TexMaths : Typesetter
{
    public static readonly TexMaths Instance = new();

    protected override string Times => @"\cdot ";

    protected override string ThinSpace => @"\,";

    public string Inline(Expr formula) => Whole(Row(formula, isDisplay: false)).Trim();

    public string Displayed(Expr formula) => Whole(Row(formula, isDisplay: true)).Trim();

    public string Matrix(Expr name, Expr[][] entries) =>
        $@"{Inline(name)} = \begin{{bmatrix}} "
        + string.Join(@" \\[7pt] ", entries.Select(row => string.Join(" & ", row.Select(Displayed))))
        + @" \end{bmatrix}";

    protected override string Identifier(string text, bool isItalic) =>
        text switch
        {
            [var letter] when TexText.Symbols.TryGetValue(letter, out string? command) => command + " ",
            [var letter] when char.IsAsciiLetter(letter) && isItalic => text,
            _ => $@"\text{{{TexText.Escape(text)}}}",
        };

    protected override string Numeral(string digits) =>
        digits switch
        {
            "∞" => @"\infty ",
            _ when char.IsLetter(digits[0]) => $@"\text{{{digits}}}",
            _ => digits.Replace("\u202F", ThinSpace, StringComparison.Ordinal),
        };

    protected override string Infix(string sign) =>
        sign is "and" or "or" ? $@"\text{{ {sign} }}\allowbreak " : $" {Sign(sign).Trim()} ";

    protected override string Sign(string sign) =>
        sign switch
        {
            "−" => "-",
            "′" => @"{}^{\prime}",
            "|" => @"\vert ",
            _ => TexText.Symbols.TryGetValue(sign[0], out string? command) ? command + " " : sign,
        };

    protected override string Scripts(string @base, string below, string above) =>
        (below + above == "" ? @base : @base.TrimEnd())
        + (below == "" ? "" : $"_{{{below.Trim()}}}")
        + (above == "" ? "" : $"^{{{above.Trim()}}}");

    protected override string Fraction(string above, string below) => $@"\dfrac{{{above.Trim()}}}{{{below.Trim()}}}";

    protected override string Root(string radicand) => $@"\sqrt{{{radicand.Trim()}}}";

    protected override string Fenced(string open, string row, string close) => $@"\left{Sign(open)}{row}\right{Sign(close)}";
}
