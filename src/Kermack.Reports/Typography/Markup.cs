namespace Kermack.Reports.Typography;

internal static class Markup
{
    /// <summary>Text for HTML, SVG or MathML, in an element or an attribute. What XML forbids becomes a space.</summary>
    public static string Escape(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(letter =>
                    letter.Value switch
                    {
                        '&' => "&amp;",
                        '<' => "&lt;",
                        '>' => "&gt;",
                        '"' => "&quot;",
                        (< ' ' and not ('\n' or '\t')) or (>= 0x7F and < 0xA0) or 0xFFFE or 0xFFFF => " ",
                        _ => letter.ToString(),
                    }
                )
        );
}
