using System.Globalization;
using Kermack.Reports.Documents;
using Kermack.Reports.Drawing;
using Kermack.Reports.Typography;

namespace Kermack.Reports.Writers;

/// <summary>One file that pdfLaTeX compiles, with its figures drawn by TikZ.</summary>
internal static class LatexWriter
{
    /// <summary>About so many characters fill a line.</summary>
    private const int LineLength = 88;

    public static string Write(Document paper)
    {
        string body =
            $"{{\\LARGE\\bfseries\\raggedright {TexText.Escape(paper.Title)}\\par}}\n\\medskip\n\n"
            + string.Concat(paper.Headlines.Select(headline => Text(headline) + "\n\n"))
            + Write(paper.Sections, 0);
        return $"{ReportFormats.Resource("preamble.tex")}{TexText.Fallbacks(body)}\n\\begin{{document}}\n"
            + $"{body}\\end{{document}}\n";
    }

    private static string Text(Phrase phrase) =>
        string.Concat(
            phrase.Parts.Select(part =>
                part switch
                {
                    Maths maths => $@"\({TexMaths.Instance.Inline(maths.Formula)}\)",
                    Number number => $@"\({TexMaths.Instance.Value(Digits.Of(number))}\)",
                    Code code => $@"\texttt{{{Typed(code.Text)}}}",
                    _ => TexText.Escape(part.Plain()).Replace(" = ", "~= ", StringComparison.Ordinal),
                }
            )
        );

    /// <summary>Escaped like any text, since a verbatim environment could be ended from within.</summary>
    private static string Typed(string line) =>
        TexText
            .Escape(line)
            .Replace(" ", @"\ ", StringComparison.Ordinal)
            .Replace("'", @"\textquotesingle{}", StringComparison.Ordinal);

    private static string Write(IEnumerable<Block> blocks, int depth) =>
        string.Concat(
            blocks.Select(block =>
                block switch
                {
                    Section section =>
                        $@"\{string.Concat(Enumerable.Repeat("sub", Math.Min(depth, 2)))}section*{{{Text(section.Heading)}"
                            + $"{(section.Standing is { Label: var label } ? $@"\standing{{{label}}}" : "")}}}\n\n"
                            + $"{Write(section.Blocks, depth + 1)}",
                    Paragraph paragraph => Text(paragraph.Text) + "\n\n",
                    Note note => $"\\note{{{Text(note.Text)}}}\n\n",
                    Display display => string.Concat(display.Lines.Select(line => Write(line.Trimmed()))) + "\n",
                    Matrices matrices => "\\formula{"
                        + string.Join(
                            "\\hskip 2em\n",
                            matrices.Items.Select(item => $@"\fit{{\({TexMaths.Instance.Matrix(item.Name, item.Entries)}\)}}")
                        )
                        + "}\n\n",
                    Table table => Write(table.Trimmed()),
                    Listing listing => "\\begin{listing}\n"
                        + string.Concat(
                            listing
                                .Text.TrimEnd()
                                .ReplaceLineEndings("\n")
                                .Split('\n')
                                .Select(line => $"\\strut {Typed(line)}\\par\n")
                        )
                        + "\\end{listing}\n\n",
                    Working working => $"\\begin{{working}}\n{Write(working.Blocks, depth)}\\end{{working}}\n\n",
                    _ => Write((NumberedFigure)block),
                }
            )
        );

    private static string Write(Line line)
    {
        string[] sides =
        [
            .. line.Sides.Select(TexMaths.Instance.Displayed),
            .. line.Value is { } value ? [TexMaths.Instance.Value(Digits.Of(new Number(value, 4)))] : Array.Empty<string>(),
        ];
        string remark = line.Remark.IsEmpty ? "" : $@"\hskip 2em{{\small {Text(line.Remark)}}}";
        return $"\\formula{{\\(\\displaystyle {string.Join(" = ", sides)}\\){remark}}}\n";
    }

    /// <summary>Short columns take the room that they need, and long ones wrap in what is left.</summary>
    private static string Write(Table table)
    {
        static string Row(IEnumerable<string> cells) => string.Join(" & ", cells) + " \\\\\n";

        int[] lengths =
        [
            .. table.Headings.Select(
                (heading, column) => table.Rows.Select(row => PlainText.Of(row[column]).Length).Append(heading.Length).Max() + 3
            ),
        ];
        bool IsLong(int length) => lengths.Sum() > LineLength && length > LineLength / lengths.Length;
        double share =
            0.95 * (LineLength - lengths.Where(length => !IsLong(length)).Sum()) / LineLength / lengths.Count(IsLong) - 0.03;
        string columns = string.Concat(
            lengths.Select(length =>
                IsLong(length)
                    ? string.Create(CultureInfo.InvariantCulture, $@">{{\raggedright\arraybackslash}}p{{{share:0.00}\linewidth}}")
                    : "l"
            )
        );
        return $"\\begin{{longtable}}{{{columns}}}\n\\toprule\n{Row(table.Headings.Select(TexText.Escape))}\\midrule\n"
            + string.Concat(table.Rows.Select(row => Row(row.Select(cell => $"{{}}{Text(cell)}"))))
            + "\\bottomrule\n\\end{longtable}\n\n";
    }

    private static string Write(NumberedFigure block) =>
        $"\\begin{{figure}}[H]\n\\centering\n\\fit{{{TikzCanvas.Draw(block.Figure, new Sheet())}}}\n"
        + $"\\caption[]{{\\small {Text(block.Figure.Caption)}}}\n\\end{{figure}}\n\n";
}
