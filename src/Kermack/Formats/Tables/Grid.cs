using System.Text;
using Kermack.Language;

namespace Kermack.Formats.Tables;

/// <param name="Text">Without the spaces and quotes around it.</param>
/// <param name="Number">Its value, where a workbook stores it as a number.</param>
internal readonly record struct Cell(string Text, double? Number = null)
{
    public bool IsBlank => Text.Length == 0;

    /// <summary>In quotes, and safe to print in a message.</summary>
    public override string ToString() =>
        $"'{string.Concat(Text.Take(40).Select(letter => char.IsControl(letter) ? ' ' : letter))}"
        + (Text.Length > 40 ? "…'" : "'");
}

/// <param name="Line">The line of a text file, or the row of a sheet, from 1.</param>
/// <param name="Cells">Up to the last that is not blank.</param>
/// <param name="IsComment">Whether it opened with #, which is left out of its first cell.</param>
internal sealed record Row(int Line, Cell[] Cells, bool IsComment = false)
{
    public Cell this[int column] => column < Cells.Length ? Cells[column] : new Cell("");

    public int Filled => Cells.Count(cell => !cell.IsBlank);

    /// <summary>Null for a blank row.</summary>
    public static Row? Of(int line, IEnumerable<Cell> cells)
    {
        Cell[] all = [.. cells];
        int last = Array.FindLastIndex(all, cell => !cell.IsBlank);
        bool isComment = last >= 0 && all[0].Text is ['#', ..] && !Numerals.IsSpreadsheetError(all[0].Text);
        if (isComment)
        {
            all[0] = new Cell(all[0].Text.TrimStart('#', ' '));
        }

        return last < 0 ? null : new Row(line, all[..(last + 1)], isComment);
    }
}

/// <summary>The rows of a text table or of one sheet that are not blank, before anything is made of them.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Rows">In the order of the file.</param>
/// <param name="Separator">Null for a sheet.</param>
internal sealed record Grid(string Name, IReadOnlyList<Row> Rows, char? Separator)
{
    public const int MostBytes = 100_000_000,
        MostRows = 2_000_000,
        MostCells = 20_000_000;

    /// <summary>The one grid of a text file, or those of a workbook's sheets.</summary>
    public static IReadOnlyList<Grid> Load(string path, TableOptions options)
    {
        try
        {
            using var stream = File.OpenRead(path);
            return Read(stream, path, options);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Directory.Exists(path) ? $"{path} is a folder. Name a table in it."
                : !File.Exists(path) ? $"There is no file called {path}. Check the path."
                : $"Cannot read {path}: {error.Message}"
            );
        }
    }

    public static IReadOnlyList<Grid> Read(Stream stream, string name, TableOptions options)
    {
        using var bytes = new MemoryStream();
        var block = new byte[1 << 16];
        while (stream.Read(block) is > 0 and var count)
        {
            bytes.Write(block, 0, bytes.Length + count <= MostBytes ? count : throw TooLarge(name));
        }

        var content = bytes.GetBuffer().AsSpan(0, (int)bytes.Length);
        var grids = content switch
        {
            [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => Workbook.Read(bytes, name, options.Sheet),
            _ when options.Sheet is not null => throw new InputException(
                $"{name} is text, and has no sheets. Leave out --sheet."
            ),
            _ => [SeparatedText.Read(Decode(content, name, options.Encoding), name)],
        };
        return grids.Any(grid => grid.Rows.Count > 0) ? grids : throw new InputException($"{name} is empty.");
    }

    public static InputException TooLarge(string name) =>
        new(
            $"{name} is larger than {MostBytes / 1_000_000} MB, {MostRows:n0} rows or {MostCells:n0} cells. Save only the rows and columns needed."
        );

    public string Place(Row row) => $"{Name}, row {row.Line}";

    private static string Decode(ReadOnlySpan<byte> content, string name, string? encoding)
    {
        string text = encoding is null ? TextDecoding.Decode(content) : Named(encoding).GetString(content);
        return text.Contains('\0') || text.StartsWith("%PDF-", StringComparison.Ordinal)
            ? throw new InputException($"{name} is neither text nor an Excel workbook. Save it as CSV or xlsx.")
            : text;
    }

    private static Encoding Named(string encoding)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(encoding) ?? Encoding.GetEncoding(encoding);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException($"--encoding takes a name such as windows-1251, shift_jis or utf-8, not {encoding}.");
        }
    }
}
