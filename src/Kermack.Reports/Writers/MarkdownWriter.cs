using System.Text.RegularExpressions;
using Kermack.Reports.Documents;
using Kermack.Reports.Drawing;
using Kermack.Reports.Typography;

namespace Kermack.Reports.Writers;

/// <summary>Markdown with TeX maths between dollar signs, and an SVG file beside it for each figure.</summary>
internal sealed partial class MarkdownWriter(string stem)
{
    private readonly List<ReportFile> pictures = [];

    public static IReadOnlyList<ReportFile> Write(Document paper, string fileName)
    {
        var writer = new MarkdownWriter(Path.GetFileNameWithoutExtension(fileName));
        string text =
            $"# {Text($"{paper.Title}")}\n\n"
            + string.Concat(paper.Headlines.Select(headline => Paragraph(headline)))
            + writer.Write(paper.Sections, 2);
        return [.. writer.pictures, new(fileName, text.TrimEnd() + "\n")];
    }

    /// <summary>Entities are text to every dialect, whereas some take a backslash before a bracket for maths.</summary>
    private static string Escape(string text) =>
        string.Concat(
            text.Select(letter =>
                letter switch
                {
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '&' => "&amp;",
                    '[' or ']' or '\\' => $"&#{(int)letter};",
                    '*' or '_' or '`' or '#' or '|' or '$' or '~' or '^' or '@' or '{' => $"\\{letter}",
                    _ => $"{letter}",
                }
            )
        );

    private static string Fence(string text, int least) =>
        new('`', Backticks().Matches(text).Select(run => run.Length + 1).Append(least).Max());

    private static string Text(Phrase phrase) =>
        string.Concat(
            phrase.Parts.Select(part =>
                part switch
                {
                    Maths maths => $"${TexMaths.Instance.Inline(maths.Formula)}$",
                    Number number when Digits.Of(number) is { Exponent: not null } digits =>
                        $"${TexMaths.Instance.Value(digits)}$",
                    Code { Text: var code } when Fence(code, 1) is var fence => $"{fence} {code.ReplaceLineEndings(" ")} {fence}",
                    _ => Escape(part.Plain()),
                }
            )
        );

    private static string Paragraph(Phrase text) => ListMarker().Replace(Text(text).TrimStart(), @"$1\$2") + "\n\n";

    private static string Write(Line line)
    {
        string[] sides =
        [
            .. line.Sides.Select(TexMaths.Instance.Displayed),
            .. line.Value is { } value ? [TexMaths.Instance.Value(Digits.Of(new Number(value, 4)))] : Array.Empty<string>(),
        ];
        return $"$$\n{string.Join(" = ", sides)}\n$$\n\n" + (line.Remark.IsEmpty ? "" : $"({Text(line.Remark)})\n\n");
    }

    private static string Write(Table table)
    {
        static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";

        return Row(table.Headings.Select(Escape))
            + Row(table.Headings.Select(_ => "---"))
            + string.Concat(table.Rows.Select(row => Row(row.Select(Text))))
            + "\n";
    }

    [GeneratedRegex("`+")]
    private static partial Regex Backticks();

    [GeneratedRegex(@"^(\d*)([-+=]|(?<=\d)[.)](?= ))")]
    private static partial Regex ListMarker();

    private string Write(IEnumerable<Block> blocks, int level) =>
        string.Concat(
            blocks.Select(block =>
                block switch
                {
                    Section section => $"{new string('#', level)} {Text(section.Heading)}"
                        + $"{(section.Standing is { Label: var label } ? $" ({label})" : "")}\n\n"
                        + Write(section.Blocks, level + 1),
                    Paragraph paragraph => Paragraph(paragraph.Text),
                    Note note => $"> **Note.** {Text(note.Text)}\n\n",
                    Display display => string.Concat(display.Lines.Select(line => Write(line.Trimmed()))),
                    Matrices matrices => "$$\n"
                        + string.Join(
                            @" \qquad ",
                            matrices.Items.Select(item => TexMaths.Instance.Matrix(item.Name, item.Entries))
                        )
                        + "\n$$\n\n",
                    Table table => Write(table.Trimmed()),
                    Listing { Text: var text } when Fence(text, 3) is var fence =>
                        $"{fence}text\n{text.ReplaceLineEndings("\n").TrimEnd()}\n{fence}\n\n",
                    Working working => $"<details>\n<summary>Working</summary>\n\n{Write(working.Blocks, level)}</details>\n\n",
                    _ => Write((NumberedFigure)block),
                }
            )
        );

    private string Write(NumberedFigure block)
    {
        pictures.Add(new($"{stem}-{block.Number}-{block.Name}.svg", SvgCanvas.Draw(block.Figure, new Sheet())));
        return $"![Figure {block.Number}]({Uri.EscapeDataString(pictures[^1].Name)})\n\n**Figure {block.Number}.** "
            + $"{Text(block.Figure.Caption)}\n\n";
    }
}
