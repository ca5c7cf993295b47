using System.Globalization;
using Kermack.Models;
using Kermack.Simulation.Ensembles;

namespace Kermack.Cli.Streams;

/// <summary>Writes a table of numbers, each in the fewest digits that read back as the same double.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    public void WriteHeader(IEnumerable<string> names) => writer.WriteLine(string.Join(',', names.Select(Quoted)));

    /// <summary>Rows of numbers and text.</summary>
    public void WriteTable((IReadOnlyList<string> Headings, IEnumerable<object[]> Rows) table)
    {
        // A spreadsheet would run text that opens like a formula.
        static string Cell(object cell) =>
            cell is string text
                ? Quoted(
                    text is ['=' or '+' or '-' or '@', ..] && !double.TryParse(text, CultureInfo.InvariantCulture, out _)
                        ? $"'{text}"
                        : text
                )
                : Convert.ToString(cell is 0.0 ? 0 : cell, CultureInfo.InvariantCulture)!;

        WriteHeader(table.Headings);
        foreach (object[] row in table.Rows)
        {
            writer.WriteLine(string.Join(',', row.Select(Cell)));
        }
    }

    public void WriteRow(ReadOnlySpan<double> values)
    {
        for (int k = 0; k < values.Length; k++)
        {
            Write(values[k], k == values.Length - 1);
        }
    }

    /// <summary>One row a run. A report that has no number holds "failed:" and the reason.</summary>
    public void WriteReports(IEnumerable<string> keyNames, IEnumerable<Report> reports, IEnumerable<ReportRow> rows)
    {
        WriteHeader(keyNames.Concat(reports.Select(report => report.Text)));
        foreach (var (keys, cells, _) in rows)
        {
            foreach (double key in keys)
            {
                Write(key, isLast: false);
            }

            for (int k = 0; k < cells.Length; k++)
            {
                if (cells[k].Failure is { } reason)
                {
                    writer.Write(Quoted($"failed: {reason}") + (k == cells.Length - 1 ? '\n' : ','));
                }
                else
                {
                    Write(cells[k].Value, k == cells.Length - 1);
                }
            }
        }
    }

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;

    private void Write(double value, bool isLast)
    {
        Span<char> cell = stackalloc char[32];
        value.TryFormat(cell, out int length, "r", CultureInfo.InvariantCulture);
        cell[length] = isLast ? '\n' : ',';
        writer.Write(cell[..(length + 1)]);
    }
}
