using Kermack.Language.Diagnostics;

namespace Kermack.Formats.Tables;

/// <summary>Rows under headings, wherever in a grid they stand. Titles, comments and repeated headings are left out.</summary>
internal sealed class HeadedTable
{
    private const int RowsSearched = 200;

    private readonly Row heading;

    private HeadedTable(Grid grid, Row heading, TableOptions options)
    {
        var below = grid
            .Rows.Where(row => row.Line > heading.Line && !row.IsComment && !row.Cells.SequenceEqual(heading.Cells))
            .ToList();

        // R writes no heading above its row names.
        bool hasRowNames =
            grid.Separator is '\t' or ' '
            && below.Count > 1
            && below
                .Index()
                .All(row => row.Item.Cells.Length == heading.Cells.Length + 1 && row.Item[0].Text == $"{row.Index + 1}");
        this.heading = hasRowNames ? heading with { Cells = [new Cell(""), .. heading.Cells] } : heading;
        (Grid, AllRows, Numbers) = (grid, below, new NumberReader(grid, options.DecimalMark));
        below.ForEach(RefuseSplitNumber);
        Rows = options.Filters.Select(RowFilter.Read).Aggregate(AllRows, (rows, each) => Filtered(rows, each, options));
    }

    public Grid Grid { get; }

    public NumberReader Numbers { get; }

    public IReadOnlyList<Cell> Columns => heading.Cells;

    /// <summary>Those that pass the filters.</summary>
    public IReadOnlyList<Row> Rows { get; }

    public IReadOnlyList<Row> AllRows { get; }

    /// <summary>
    /// The table whose headings hold the most of some names. With none of them, the first row that looks like headings.
    /// </summary>
    public static HeadedTable Find(IReadOnlyList<Grid> grids, IReadOnlyList<string> names, TableOptions options)
    {
        names = [.. names, .. options.Filters.Select(filter => RowFilter.Read(filter).Column)];
        var found = grids
            .Where(grid => grid.Rows.Count > 0)
            .Select(grid => (Grid: grid, Heading: HeadingOf(grid, names)))
            .GroupBy(each => Held(each.Heading, names))
            .MaxBy(group => group.Key)!;
        return found.Key > 0 && found.Count() > 1
            ? throw new InputException(
                $"The columns are in more than one sheet: {string.Join("; ", found.Select(each => each.Grid.Name))}. "
                    + "Choose one with --sheet."
            )
            : new HeadedTable(found.First().Grid, found.First().Heading, options);
    }

    /// <summary>Null if there is no such column.</summary>
    public int? Find(string name) =>
        Headings.Matches(name, Columns) switch
        {
            [] => name is ['c', 'o', 'l', 'u', 'm', 'n', .. var digits]
            && int.TryParse(digits, out int number)
            && number >= 1
            && number <= Columns.Count
                ? number - 1
                : null,
            [var only] => only,
            var several => throw new InputException(
                $"{Grid.Name} has {several.Length} columns headed {name}. Rename them, or write column{several[0] + 1} for the "
                    + $"first."
            ),
        };

    public int Column(string name) =>
        Find(name)
        ?? throw new InputException(
            $"{Grid.Name} has no column called {name}. "
                + (Spelling.Nearest(name, Columns.Select(cell => cell.Text)) is { } nearest ? $"Did you mean {nearest}? " : "")
                + $"Its columns, in row {Math.Max(heading.Line, 1)}, are "
                + $"{Spelling.List(Columns.Where(cell => !cell.IsBlank).Select(cell => $"{cell}"))}."
                + (System.Text.Ascii.IsValid(name) ? "" : " If those look garbled, name the file's encoding with --encoding.")
        );

    public string Place(Row row, int column) =>
        $"{Grid.Place(row)}, column {(heading[column].IsBlank ? $"{column + 1}" : $"{heading[column]}")}";

    /// <summary>NaN where a value is missing.</summary>
    public double[] Read(IReadOnlyList<Row> rows, int column) =>
        Numbers.Read([.. rows.Select(row => row[column])], k => Place(rows[k], column));

    private static int Held(Row row, IReadOnlyList<string> names) =>
        names.Count(name => Headings.Matches(name, row.Cells).Length > 0);

    private static bool IsValue(Cell cell) => Numerals.IsNumber(cell) || DateText.Read(cell.Text) is not null;

    private static Row HeadingOf(Grid grid, IReadOnlyList<string> names)
    {
        var top = grid.Rows.Take(RowsSearched).ToList();
        var valued = top.FindAll(row => !row.IsComment && row.Cells.Any(IsValue));
        int width = valued.CountBy(row => row.Filled).DefaultIfEmpty(new(1, 0)).MaxBy(entry => (entry.Value, entry.Key)).Key;
        bool IsWide(Row row) => row.Filled >= Math.Min(2, width) && 2 * row.Filled >= width;
        int Words(Row row) => row.Cells.Count(cell => !cell.IsBlank && !IsValue(cell));
        bool HasDates(Row row) => row.Cells.Count(cell => DateText.Read(cell.Text) is not null) > Math.Max(2, row.Filled / 2);

        // The labels down the side of a wide table are not headings, although they hold the names.
        var named = top.Where(row =>
                IsWide(row) && (Words(row) * 2 > row.Filled || HasDates(row) || row == valued.FirstOrDefault())
            )
            .GroupBy(row => (Names: Held(row, names), !row.IsComment))
            .MaxBy(group => group.Key);
        if (named is { Key.Names: > 0 })
        {
            // A title may hold the names too.
            int dataStart = valued.Find(row => row.Line > named.First().Line)?.Line ?? int.MaxValue;
            return named.Last(row => row.Line < dataStart || (row.Line == dataStart && Words(row) * 2 > row.Filled));
        }

        if (valued.Find(row => IsWide(row) && row.Filled > width / 2) is not { } first)
        {
            return top.Find(row => !row.IsComment && IsWide(row)) ?? top[0];
        }

        return HasDates(first) || (first.Filled > valued.Count + 2 && Words(first) > 0)
            ? first
            : top.LastOrDefault(row => row.Line < first.Line && IsWide(row) && (!row.IsComment || row.Filled == width))
                ?? new Row(first.Line - 1, [.. first.Cells.Select((_, k) => new Cell($"column{k + 1}"))]);
    }

    /// <summary>An unquoted 1,234 or 3,5 between commas would be read as two cells, and shift those after it.</summary>
    private void RefuseSplitNumber(Row row)
    {
        if (
            Grid.Separator is ',' or ' '
            && row.Cells.Length > Columns.Count
            && row.Cells.Any(IsValue)
            && (
                Grid.Separator == ','
                    ? row.Cells[1..].Zip(row.Cells).Any(pair => Numerals.IsNumber(pair.First) && Numerals.IsNumber(pair.Second))
                    : IsValue(row[0]) && Numerals.IsNumber(row.Cells[^1])
            )
        )
        {
            throw new InputException(
                $"{Grid.Place(row)} has {row.Cells.Length} cells under {Columns.Count} headings. Put quotes around any cell that "
                    + $"holds a {(Grid.Separator == ',' ? "comma" : "space")}, or give every column a heading."
            );
        }
    }

    private List<Row> Filtered(IReadOnlyList<Row> rows, RowFilter filter, TableOptions options)
    {
        int column = Column(filter.Column);
        return rows.Where(row => filter.Accepts(row[column], options.DecimalMark)).ToList() is [_, ..] kept
            ? kept
            : throw new InputException(
                $"No row of {Grid.Name} meets --where '{filter}'. "
                    + $"That column holds {Spelling.List(rows.Select(row => $"{row[column]}").Distinct())}."
            );
    }
}
