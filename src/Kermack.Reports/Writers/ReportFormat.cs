using Kermack.Reports.Documents;
using Kermack.Reports.Typography;

namespace Kermack.Reports.Writers;

/// <summary>A file of a report, under its name in the report's folder.</summary>
internal sealed record ReportFile(string Name, string Text);

/// <summary>Sets a <see cref="Paper"/> as files. The one that was asked for comes last, after any that it refers to.</summary>
internal delegate IReadOnlyList<ReportFile> ReportFormat(Document paper, string fileName);

internal static class ReportFormats
{
    public static ReportFormat For(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".html" or ".htm" => (paper, name) => [new(name, HtmlWriter.Write(paper))],
            ".tex" => (paper, name) => [new(name, LatexWriter.Write(paper))],
            ".md" => MarkdownWriter.Write,
            _ => throw new InputException(
                $"The name of a report ends in .html, .md or .tex, and '{path}' does not. "
                    + "For text or JSON, redirect the output with >."
            ),
        };

    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportFormats).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>A table without the columns that no row fills.</summary>
    public static Table Trimmed(this Table table)
    {
        int[] kept = [.. Enumerable.Range(0, table.Headings.Count).Where(column => table.Rows.Any(row => !row[column].IsEmpty))];
        return new Table(
            [.. kept.Select(column => table.Headings[column])],
            [.. table.Rows.Select(row => Array.ConvertAll(kept, column => row[column]))]
        );
    }

    /// <summary>A line's sides and value, less any that would print as the one before it does.</summary>
    public static Line Trimmed(this Line line) =>
        line with
        {
            Sides = [.. line.Sides.Distinct()],
            Value = line.Value is { } value && PlainText.Of($"{value}") == PlainText.Of($"{line.Sides[^1]}") ? null : line.Value,
        };
}
