using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace Kermack.Formats.Tables;

/// <summary>Cuts text into cells at tabs, semicolons, bars, commas or runs of spaces, whichever it uses.</summary>
internal static class SeparatedText
{
    private const int LinesWeighed = 200;

    /// <summary>A comma or a space can stand inside a cell of the earlier kinds, so the earlier wins a tie.</summary>
    private const string Separators = "\t;|, ";

    public static Grid Read(string text, string name)
    {
        if (Math.Max(text.Count('\n'), text.Count('\r')) > Grid.MostRows)
        {
            throw Grid.TooLarge(name);
        }

        string[] lines = text.TrimEnd('\u001A').Replace("\uFEFF", "").Replace("\r\n", "\n").Split('\n', '\r');
        char? declared = lines[0].Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', not '"' and var mark, ..] ? mark : null;
        for (int k = 0; k < lines.Length; k++)
        {
            // A quote in a remark must not open a cell that runs over the rows below.
            lines[k] =
                k == 0 && declared is not null ? ""
                : IsComment(lines[k]) && lines[k].Count('"') % 2 == 1 ? lines[k].Replace('"', '\'')
                : lines[k];
        }

        char separator = declared ?? Detect([.. lines.Where(line => line.Trim() != "" && !IsComment(line)).Take(LinesWeighed)]);
        char cut = separator == ' ' ? '\t' : separator;
        lines = separator == ' ' ? Array.ConvertAll(lines, WithTabs) : lines;
        return lines.Sum(line => line.Count(cut) + 1L) <= Grid.MostCells
            ? new Grid(name, Split(string.Join('\n', lines), cut, name), separator)
            : throw Grid.TooLarge(name);
    }

    private static bool IsComment(string line) => line.TrimStart().StartsWith('#');

    /// <summary>The one that cuts the most lines into the same number of cells.</summary>
    private static char Detect(string[] lines)
    {
        var (best, most) = (',', 0.0);
        foreach (char separator in Separators)
        {
            int agreeing = lines
                .Select(line => separator == ' ' ? Marks(WithTabs(line), '\t') : Marks(line, separator))
                .Where(count => count > 0)
                .CountBy(count => count)
                .Select(entry => entry.Value)
                .DefaultIfEmpty(0)
                .Max();

            // Titles, and rows that stop short, must not hand the choice to a mark that stands inside cells.
            bool isCommon = 2 * lines.Count(line => Marks(line, separator) > 0) > lines.Length;
            if (agreeing > most && 4 * agreeing > lines.Length)
            {
                (best, most) = (separator, isCommon ? double.PositiveInfinity : agreeing);
            }
        }

        return best;
    }

    private static int Marks(string line, char mark)
    {
        var (count, isQuoted) = (0, false);
        foreach (char letter in line)
        {
            isQuoted ^= letter == '"';
            count += letter == mark && !isQuoted ? 1 : 0;
        }

        return count;
    }

    /// <summary>Each run of spaces outside quotes becomes one tab.</summary>
    private static string WithTabs(string line)
    {
        var (result, isQuoted) = (new StringBuilder(), false);
        foreach (char letter in IsComment(line) ? "#" + line.Trim().TrimStart('#', ' ') : line.Trim())
        {
            isQuoted ^= letter == '"';
            if (isQuoted || letter is not (' ' or '\t'))
            {
                result.Append(letter);
            }
            else if (result[^1] != '\t')
            {
                result.Append('\t');
            }
        }

        return result.ToString();
    }

    private static List<Row> Split(string text, char separator, string name)
    {
        using var parser = new CsvParser(
            new StringReader(text),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = separator.ToString(),
                BadDataFound = null,
                IgnoreBlankLines = false,
                TrimOptions = TrimOptions.Trim,
            }
        );
        var rows = new List<Row>();
        for (int line = 1; parser.Read(); line += parser.RawRecord.Count('\n'))
        {
            if (parser.RawRecord.TrimEnd().Contains('\n') && parser.RawRecord.Count('"') % 2 == 1)
            {
                throw new InputException($"{name}, row {line}: a quotation mark is never closed. Close it, or remove it.");
            }

            // A rule under the headings, as in Markdown, is as good as a blank row.
            if (
                Row.Of(line, parser.Record!.Select(cell => new Cell(cell.Trim().Trim('\u200B')))) is { } row
                && !Array.TrueForAll(row.Cells, cell =>
                    cell.IsBlank || (cell.Text.Length > 2 && cell.Text.Trim('-', '=', ':') == "")
                )
            )
            {
                rows.Add(row);
            }
        }

        return rows;
    }
}
