using Kermack.Reports.Documents;
using Kermack.Reports.Typography;
using static Kermack.Reports.Typography.PlainText;

namespace Kermack.Reports.Writers;

/// <summary>Sets a document as plain text.</summary>
/// <param name="output">Where it goes.</param>
/// <param name="showsWorking">Whether to include the <see cref="Working"/> blocks.</param>
internal sealed class TerminalWriter(TextWriter output, bool showsWorking)
{
    public void Write(Document document)
    {
        Wrap(Printable(document.Title), "");
        if (document.Headlines.Count > 0)
        {
            output.WriteLine();
        }

        foreach (var headline in document.Headlines)
        {
            Wrap(Tied(headline), "");
        }

        Write(document.Sections, "");
    }

    private static List<string> Aligned(IReadOnlyList<string[]> rows, string gap)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        return
        [
            .. rows.Select(row =>
                string.Join(gap, row.Select((cell, column) => cell.PadRight(widths[column])).Where(cell => cell != ""))
            ),
        ];
    }

    private void Write(IEnumerable<Block> blocks, string indent)
    {
        foreach (var block in blocks)
        {
            switch (block)
            {
                case Section section:
                    output.WriteLine();
                    string heading = Tied(section.Heading);
                    Wrap(
                        heading + (section.Standing is { } standing ? $" {Tie}[{standing.Label.Replace(' ', Tie)}]" : ""),
                        indent
                    );
                    Write(section.Blocks, indent + "  ");
                    break;
                case Paragraph paragraph:
                    Wrap(Tied(paragraph.Text), indent);
                    break;
                case Note note:
                    Wrap("Note: " + Tied(note.Text), indent);
                    break;
                case Display display:
                    Write(display, indent + "  ");
                    break;
                case Matrices matrices:
                    Write(matrices, indent + "  ");
                    break;
                case Table table:
                    Write(table, indent + (indent.Length > 0 && blocks.First() != block ? "  " : ""));
                    break;
                case Listing listing:
                    listing
                        .Text.TrimEnd()
                        .Split('\n')
                        .ToList()
                        .ForEach(line => output.WriteLine($"{indent}  {Printable(line)}".TrimEnd()));
                    break;
                case Deferred deferred:
                    Write([.. deferred.Blocks()], indent);
                    break;
                case Working working when showsWorking:
                    Write(working.Blocks, indent);
                    break;
            }
        }
    }

    private void Write(Display display, string indent)
    {
        int left = display
            .Lines.Where(line => line.Sides.Count > 1 || line.Value is not null)
            .Select(line => Print(line.Sides[0]).Length)
            .Where(length => length <= 12)
            .DefaultIfEmpty(0)
            .Max();
        string[] equations =
        [
            .. display.Lines.Select(line =>
                string.Join(
                    $" ={Tie}",
                    line.Sides.Select(
                            (side, k) =>
                                k == 0 ? Print(side) + new string(Tie, Math.Max(0, left - Print(side).Length)) : Print(side)
                        )
                        .Concat(line.Value is { } value ? [PlainText.Of($"{value}")] : [])
                        .Distinct()
                )
            ),
        ];
        int column = equations.Select(equation => equation.Length).Where(length => length < Width / 2).DefaultIfEmpty(0).Max();
        foreach (var (line, equation) in display.Lines.Zip(equations))
        {
            string gap = new(Tie, Math.Max(0, column - equation.Length) + 2);
            Wrap(line.Remark.IsEmpty ? equation : $"{equation}{gap} {Tied(line.Remark)}", indent, hanging: left + 3);
        }
    }

    private void Write(Matrices matrices, string indent)
    {
        List<string>[] blocks =
        [
            .. matrices.Items.Select(item =>
            {
                string label = Print(item.Name) + " = ";
                return Aligned([.. item.Entries.Select(row => Array.ConvertAll(row, Print))], "  ")
                    .Select((row, k) => (k == 0 ? label : new string(' ', label.Length)) + $"[ {row} ]")
                    .ToList();
            }),
        ];
        bool fits =
            blocks.All(block => block.Count == blocks[0].Count)
            && indent.Length + blocks.Sum(block => block[0].Length + 4) <= Width;
        foreach (
            string line in fits
                ? blocks[0].Select((_, k) => string.Join("    ", blocks.Select(block => block[k])))
                : blocks.SelectMany(block => block)
        )
        {
            output.WriteLine(indent + line);
        }
    }

    private void Write(Table table, string indent)
    {
        string[][] cells = [.. table.Rows.Select(row => row.Select(PlainText.Of).ToArray())];
        string[] headings = [.. table.Headings.Select((heading, column) => cells.All(row => row[column] == "") ? "" : heading)];
        Aligned([headings, .. cells], "   ").ForEach(line => output.WriteLine((indent + line).TrimEnd()));
    }

    private void Wrap(string text, string indent, int hanging = 0)
    {
        string line = indent;
        foreach (var (index, word) in text.Split(' ').Index())
        {
            if (index > 0 && line.Length + 1 + word.Length > Width)
            {
                output.WriteLine(line.Replace(Tie, ' ').TrimEnd());
                line = indent + new string(' ', hanging) + word;
            }
            else
            {
                line += index == 0 ? word : " " + word;
            }
        }

        output.WriteLine(line.Replace(Tie, ' ').TrimEnd());
    }
}
