namespace Kermack.Formats.Tables;

/// <summary>
/// Reads the numbers of a grid. What could be read two ways, such as 1,234, is settled by the other cells or refused.
/// </summary>
internal sealed class NumberReader(Grid grid, char? decimalMark)
{
    private readonly Lazy<char?> markOfGrid = new(() =>
        Agreed(grid.Rows.Where(row => !row.IsComment).SelectMany(row => row.Cells))
    );

    /// <summary>NaN where a value is missing.</summary>
    /// <param name="cells">Cells of one kind, as those of a column are.</param>
    /// <param name="placeOf">Where each is, for messages.</param>
    public double[] Read(IReadOnlyList<Cell> cells, Func<int, string> placeOf)
    {
        char mark = decimalMark ?? MarkOf(cells, placeOf);
        return
        [
            .. cells.Select(
                (cell, k) =>
                    Numerals.IsMissing(cell)
                        ? double.NaN
                        : Numerals.Parse(cell, mark)
                            ?? throw new InputException(
                                $"{placeOf(k)}: {cell} is not a number"
                                    + (
                                        Numerals.IsNumber(cell)
                                            ? $" where the decimal mark is a {Word(mark)}. Write all numbers the same way, "
                                                + "or choose the mark with --decimal point or --decimal comma."
                                            : ". Correct it, or write NA for a value that is missing."
                                    )
                            )
            ),
        ];
    }

    private static string Word(char mark) => mark == '.' ? "point" : "comma";

    private static char? Agreed(IEnumerable<Cell> cells) =>
        cells.Select(Numerals.MarkShownBy).Where(mark => mark is not null).Distinct().ToList() is [var only] ? only : null;

    private char MarkOf(IReadOnlyList<Cell> cells, Func<int, string> placeOf)
    {
        var typed = cells.Index().Where(each => each.Item.Number is null).ToList();
        if (typed.Select(each => Numerals.MarkShownBy(each.Item)).FirstOrDefault(mark => mark is not null) is { } shown)
        {
            return shown;
        }

        int doubtful = typed.FindIndex(each => Numerals.Parse(each.Item, '.') != Numerals.Parse(each.Item, ','));
        if (doubtful < 0 || markOfGrid.Value is not null)
        {
            return doubtful < 0 ? '.' : markOfGrid.Value!.Value;
        }

        // Beside whole numbers such as 856, the mark in 1.234 may well be one of thousands.
        var (index, cell) = typed[doubtful];
        bool isComma = cell.Text.Contains(',');
        var marked = cells.ToLookup(
            each => each.Text.AsSpan().ContainsAny('.', ','),
            each => Numerals.Parse(each, isComma ? ',' : '.')
        );
        bool looksGrouped = marked[false].Max() > 5 * marked[true].Min() && marked[false].Count(value => value > 0) > 1;
        return (grid.Separator, isComma, looksGrouped) is (',', true, true) or (not ';', false, false)
            ? '.'
            : throw new InputException(
                $"{placeOf(index)}: {cell} could be {Numerals.Parse(cell, '.'):r} or {Numerals.Parse(cell, ','):r}. "
                    + "For the first add --decimal point, and for the second --decimal comma."
            );
    }
}
