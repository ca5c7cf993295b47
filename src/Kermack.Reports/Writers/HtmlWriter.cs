using System.Text.RegularExpressions;
using Kermack.Reports.Documents;
using Kermack.Reports.Drawing;
using Kermack.Reports.Figures;
using Kermack.Reports.Typography;

namespace Kermack.Reports.Writers;

/// <summary>One page that needs no script, font or network.</summary>
internal static partial class HtmlWriter
{
    private const int LongestLeftSide = 14;

    private static readonly Sheet Phone = new() { Width = 360 };

    public static string Write(Document paper)
    {
        var sections = paper.Sections.OfType<Section>().Index().ToList();
        string findings = string.Concat(paper.Headlines.Select(headline => $"<p>{Text(headline)}</p>\n"));
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{Markup.Escape(paper.Title)}</title>
            <style>
            {ReportFormats.Resource("report.css")}</style>
            </head>
            <body>
            <header>
            <h1>{Markup.Escape(paper.Title)}</h1>
            {(findings == "" ? "" : $"<div class=\"findings\">\n{findings}</div>")}
            <nav>{string.Concat(sections.Select(each =>
                $"<a href=\"#section-{each.Index + 1}\">{Text(each.Item.Heading)}</a>"))}</nav>
            </header>
            <main>
            {string.Concat(sections.Select(each => Write(each.Item, 2, $" id=\"section-{each.Index + 1}\"")))}</main>
            </body>
            </html>

            """;
    }

    public static string Text(Phrase phrase) =>
        Punctuated()
            .Replace(
                string.Concat(
                    phrase.Parts.Select(part =>
                        part switch
                        {
                            Maths maths => MathMl.Instance.Inline(maths.Formula),
                            Number number when Digits.Of(number) is { Exponent: not null } digits =>
                                $"<math>{MathMl.Instance.Value(digits)}</math>",
                            Number number => (number.Value < 0 ? "−" : "") + Digits.Of(number).Grouped("\u202F"),
                            Code code => $"<code>{Markup.Escape(code.Text)}</code>",
                            _ => Markup.Escape(part.Plain()).Replace(" = ", "\u00A0=\u00A0", StringComparison.Ordinal),
                        }
                    )
                ),
                "<span class=\"tied\">$0</span>"
            );

    private static string Write(IEnumerable<Block> blocks, int level) =>
        string.Concat(
            blocks.Select(block =>
                block switch
                {
                    Section section => Write(section, level, ""),
                    Paragraph paragraph => $"<p>{Text(paragraph.Text)}</p>\n",
                    Note note => $"<p class=\"note\">{Text(note.Text)}</p>\n",
                    Display display =>
                        $"<div class=\"display\">\n{string.Concat(display.Lines.Select(line => Write(line.Trimmed())))}</div>\n",
                    Matrices matrices => $"<div class=\"matrices\">"
                        + $"{string.Concat(matrices.Items.Select(item => MathMl.Instance.Matrix(item.Name, item.Entries)))}</div>\n",
                    Table table => Write(table.Trimmed()),
                    Listing listing => $"<pre>{Markup.Escape(listing.Text.ReplaceLineEndings("\n").TrimEnd())}</pre>\n",
                    Working working => $"<details>\n<summary>Working</summary>\n{Write(working.Blocks, level)}</details>\n",
                    _ => Write((NumberedFigure)block),
                }
            )
        );

    private static string Write(Section section, int level, string id)
    {
        string badge = section.Standing is { Label: var label }
            ? $" <span class=\"standing {label.Replace(' ', '-')}\">{label}</span>"
            : "";
        return $"<section{id}>\n<h{level}>{Text(section.Heading)}{badge}</h{level}>\n"
            + $"{Write(section.Blocks, level + 1)}</section>\n";
    }

    private static string Write(Line line)
    {
        string left = MathMl.Instance.Side(line.Sides[0], isFirst: true);
        string[] sides =
        [
            .. line.Sides.Skip(1).Select(side => MathMl.Instance.Side(side, isFirst: false)),
            .. line.Value is { } value ? [MathMl.Instance.Result(value)] : Array.Empty<string>(),
        ];
        string right =
            string.Join("<wbr>", sides) + (line.Remark.IsEmpty ? "" : $"<span class=\"remark\">{Text(line.Remark)}</span>");
        return sides.Length > 0 && PlainText.Of($"{line.Sides[0]}").Length <= LongestLeftSide
            ? $"<div class=\"left\">{left}</div><div>{right}</div>\n"
            : $"<div class=\"wide\">{left}<wbr>{right}</div>\n";
    }

    public static string Write(Table table) =>
        "<div class=\"scroll\"><table>\n"
        + $"<thead><tr>{string.Concat(table.Headings.Select(heading => $"<th>{Markup.Escape(heading)}</th>"))}</tr></thead>\n"
        + string.Concat(table.Rows.Select(row => $"<tr>{string.Concat(row.Select(cell => $"<td>{Text(cell)}</td>"))}</tr>\n"))
        + "</table></div>\n";

    /// <summary>A chart is drawn twice, since shrinking it to a phone would shrink its text. A diagram scrolls.</summary>
    private static string Write(NumberedFigure block)
    {
        string broad = SvgCanvas.Draw(block.Figure, new Sheet());
        string pictures = block.Figure.Panels is [Diagram diagram]
            ? $"<div class=\"scroll diagram\" style=\"--width: {(int)diagram.Width}px\">{broad}</div>"
            : $"<div class=\"broad\">{broad}</div><div class=\"narrow\">{SvgCanvas.Draw(block.Figure, Phone)}</div>";
        return $"<figure>\n{pictures}\n<figcaption><b>Figure {block.Number}.</b> "
            + $"{Text(block.Figure.Caption)}</figcaption>\n</figure>\n";
    }

    /// <summary>A browser would break a line between a formula and its bracket or comma.</summary>
    [GeneratedRegex(@"\(<math>(?:(?!</math>).)*</math>[^ <]*|<math>(?:(?!</math>).)*</math>[^ <]+")]
    private static partial Regex Punctuated();
}
