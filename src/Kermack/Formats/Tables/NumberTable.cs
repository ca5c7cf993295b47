using Kermack.Language.Groups;

namespace Kermack.Formats.Tables;

/// <summary>Finds a block of numbers, such as a contact matrix, in a table.</summary>
internal static class NumberTable
{
    /// <summary>Labels that are numbers, as ages are, are taken for labels only where the top left corner is blank.</summary>
    public static LabelledNumbers Load(string path, TableOptions options)
    {
        var grid = Grid.Load(path, options).First(sheet => sheet.Rows.Count > 0);
        var rows = grid.Rows.Where(row => !row.IsComment).ToList();
        int width = rows.Select(row => row.Cells.Length).DefaultIfEmpty(0).Max();
        bool HasNumbers(Row row) => row.Cells.Skip(width > 1 ? 1 : 0).Any(Numerals.IsNumber);

        var block = rows[Math.Max(0, rows.FindIndex(HasNumbers))..(rows.FindLastIndex(HasNumbers) + 1)];
        int margin = block.Count == 0 ? 0 : block.Min(row => Array.FindIndex(row.Cells, cell => !cell.IsBlank));
        bool hasCorner = block.Count > 1 && block[0][margin].IsBlank;
        var heading = hasCorner ? block[0] : rows.TakeWhile(row => !HasNumbers(row)).LastOrDefault();
        block = block[(hasCorner ? 1 : 0)..];
        bool hasLabels =
            width > margin + 1
            && (
                hasCorner
                || block.Count(row => !Numerals.IsNumber(row[margin])) * 2 > block.Count
                || (width == margin + 2 && block.Count > 2 && !Numerals.IsNumber(block[^1][margin]))
            );
        int left = margin + (hasLabels ? 1 : 0),
            columns = width - left;
        if (block.Count == 0)
        {
            throw new InputException($"{grid.Name} has no numbers.");
        }

        string Place(int k) => $"{grid.Place(block[k / columns])}, column {left + k % columns + 1}";
        double[] values = new NumberReader(grid, options.DecimalMark).Read(
            [.. block.SelectMany(row => Enumerable.Range(left, columns).Select(column => row[column]))],
            Place
        );
        return Array.FindIndex(values, double.IsNaN) is >= 0 and var gap
            ? throw new InputException($"{Place(gap)}: a number is missing. Fill it in, with 0 if there is nothing.")
            : new LabelledNumbers(
                hasLabels ? [.. block.Select(row => row[margin].Text)] : null,
                heading?.Filled >= columns ? [.. heading.Cells.TakeLast(columns).Select(cell => cell.Text)] : null,
                [.. values.Chunk(columns)]
            );
    }
}
