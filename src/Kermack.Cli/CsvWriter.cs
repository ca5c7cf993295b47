using System.Globalization;

namespace Kermack.Cli;

/// <summary>Writes a table of numbers, each in the fewest digits that read back as the same double.</summary>
internal sealed class CsvWriter(TextWriter writer)
{
    public void WriteHeader(IEnumerable<string> names) => writer.WriteLine(string.Join(',', names.Select(name =>
        name.AsSpan().ContainsAny(",\"\n") ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : name)));

    /// <summary>A row of numbers, and of words that need no quotes.</summary>
    public void WriteCells(IEnumerable<object> cells) =>
        writer.WriteLine(string.Join(',', cells.Select(cell => Convert.ToString(cell is 0.0 ? 0 : cell, CultureInfo.InvariantCulture))));

    public void WriteRow(ReadOnlySpan<double> values)
    {
        Span<char> cell = stackalloc char[32];
        for (int k = 0; k < values.Length; k++)
        {
            values[k].TryFormat(cell, out int length, "r", CultureInfo.InvariantCulture);
            cell[length] = k < values.Length - 1 ? ',' : '\n';
            writer.Write(cell[..(length + 1)]);
        }
    }
}
