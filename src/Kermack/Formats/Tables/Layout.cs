using Kermack.Language.Diagnostics;

namespace Kermack.Formats.Tables;

/// <summary>One value of a series as its table has it.</summary>
/// <param name="Time">In the table's units.</param>
/// <param name="Value">NaN where it is missing.</param>
/// <param name="Place">For messages.</param>
/// <param name="Row">That it stands in.</param>
internal sealed record Entry(double Time, double Value, string Place, Row Row);

/// <summary>Finds the times and the values in a table: with a row for each time, or else with a column for each.</summary>
internal sealed class Layout
{
    private static readonly string[] TimeWords = "date time t day week month year datum zeit tag woche fecha data jour".Split(
        ' '
    );

    private readonly HeadedTable table;
    private readonly SeriesOptions options;
    private readonly List<Remark> remarks;
    private readonly GroupLabels groups;

    public Layout(HeadedTable table, IReadOnlyList<string> names, SeriesOptions options, List<Remark> remarks)
    {
        (this.table, this.options, this.remarks, groups) = (table, options, remarks, new GroupLabels(table, names));
        int[] dated = Across(cell => DateText.Read(cell.Text) is not null);
        int[] across = dated.Length >= 3 ? dated : Across(Numerals.IsNumber);
        bool isWide =
            across.Length >= 3
            && options.Count is null
            && (dated.Length >= 3 || !names.Any(name => (table.Find(name) ?? table.Find(GroupLabels.StemOf(name))) > 0));
        (Times, Entries) = isWide ? Wide(names, across) : Long(names);
    }

    public TimeColumn Times { get; }

    /// <summary>For each name, in the order of the file.</summary>
    public IReadOnlyList<List<Entry>> Entries { get; }

    private int[] Across(Func<Cell, bool> test) =>
        [.. Enumerable.Range(0, table.Columns.Count).Where(k => test(table.Columns[k]))];

    private (TimeColumn, List<Entry>[]) Wide(IReadOnlyList<string> names, int[] columns)
    {
        int[] all =
        [
            .. Enumerable
                .Range(columns[0], columns[^1] - columns[0] + 1)
                .Where(k => !table.Columns[k].IsBlank && !Headings.IsSummary(table.Columns[k])),
        ];
        string Place(int k) => $"{table.Grid.Name}, heading of column {all[k] + 1}";
        Cell[] headings = Array.ConvertAll(all, k => table.Columns[k]);
        string heading = columns[0] == 1 && !table.Columns[0].IsBlank ? table.Columns[0].Text : "the headings";
        var times = new TimeColumn(heading, headings, Place, table.Numbers, options);
        double[] at =
        [
            .. headings.Select((cell, k) => times.TimeOf(cell) ?? throw new InputException($"{Place(k)}: {times.Fault(cell)}")),
        ];
        var rows = table.Rows.Where(row => all.Any(k => Numerals.IsNumber(row[k]))).ToList();
        List<Entry> Of(string name)
        {
            Cell[] Side(Row row) => row.Cells[..Math.Min(all[0], row.Cells.Length)];

            // With numbers along both edges, there is no telling the times from the labels.
            var labelled = rows.FindAll(row =>
                Headings.Matches(name, Side(row)).Length > 0
                || groups.AreIn(name, Array.FindAll(Side(row), cell => times.IsDated || !Numerals.IsNumber(cell)))
            );
            if (labelled.Count == 0 && (names.Count > 1 || rows.Count == 0 || GroupLabels.StemOf(name) != name))
            {
                var labels = rows.SelectMany(row => row.Cells.Take(all[0]))
                    .Where(cell => !cell.IsBlank && !Numerals.IsNumber(cell));
                throw new InputException(
                    $"{table.Grid.Name} has a column for each time, so each series is a row; but none is labelled {name}. "
                        + $"The labels are {Spelling.List(labels.Distinct().Select(cell => $"{cell}"))}."
                );
            }

            return
            [
                .. (labelled.Count > 0 ? labelled : rows).SelectMany(row =>
                    table
                        .Numbers.Read([.. all.Select(k => row[k])], k => table.Place(row, all[k]))
                        .Select((value, k) => new Entry(at[k], value, table.Place(row, all[k]), row))
                ),
            ];
        }

        return (times, [.. names.Select(Of)]);
    }

    private (TimeColumn, List<Entry>[]) Long(IReadOnlyList<string> names)
    {
        (int? Column, bool IsShared) SourceOf(string name) =>
            GroupLabels.Covers(options.Count, name) ? ((int?)null, GroupLabels.StemOf(name) != name) : groups.ColumnOf(name);
        int[] valued = [.. names.Select(name => SourceOf(name).Column).OfType<int>().Distinct()];
        int[] timed =
            options.Time is not { } given ? [GuessTime(valued)]
            : table.Find(given) is { } whole ? [whole]
            : [.. given.Split(',', StringSplitOptions.TrimEntries).Select(table.Column)];
        Cell CellOf(Row row) =>
            timed is [var only] ? row[only] : new Cell(string.Join('-', timed.Select(k => row[k].Text)).Trim('-'));
        var times = new TimeColumn(
            string.Join(", ", timed.Select(k => table.Columns[k].Text)),
            [.. table.AllRows.Select(CellOf)],
            k => table.Place(table.AllRows[k], timed[0]),
            table.Numbers,
            options
        );
        var read = table.Rows.Select(row => (Row: row, Time: times.TimeOf(CellOf(row)))).ToList();
        var kept = read.FindAll(each => each.Time is not null);
        List<Row> rows = [.. kept.Select(each => each.Row)];
        var others = read.Where(each => each.Time is null).Select(each => each.Row).ToList();
        if (others.Find(row => !IsAside(row, CellOf(row), rows, valued)) is { } faulty)
        {
            throw new InputException($"{table.Place(faulty, timed[0])}: {times.Fault(CellOf(faulty))}");
        }

        if (others.FindAll(row => valued.Length == 0 || valued.Any(k => Numerals.IsNumber(row[k]))) is [var first, ..] left)
        {
            remarks.Add(
                new Remark(
                    left.Count == 1
                        ? $"{table.Grid.Place(first)} has no time, and is left out."
                        : $"{left.Count} rows have no time and are left out, first {table.Grid.Place(first)}.",
                    IsWarning: valued.Length == 0
                )
            );
        }

        List<Entry> Of(string name)
        {
            var (column, isShared) = SourceOf(name);
            var isOwn = isShared ? groups.RowsOf(name, [.. valued, .. timed]) : _ => true;

            // In a list of cases, another group's row shows that this one had none.
            var own = kept.FindAll(each => column is null || isOwn(each.Row));
            var values = column is { } k
                ? table.Read(own.ConvertAll(each => each.Row), k)
                : own.Select(each => isOwn(each.Row) ? 1.0 : 0);
            return
            [
                .. values.Zip(own, (value, each) =>
                    new Entry(each.Time!.Value, value, table.Place(each.Row, column ?? timed[0]), each.Row)
                ),
            ];
        }

        return (times, [.. names.Select(Of)]);
    }

    /// <summary>
    /// Whether a row with no time is a total, a line of units or a footnote, and not a value whose time is mistyped.
    /// </summary>
    private bool IsAside(Row row, Cell time, List<Row> timed, int[] valued)
    {
        if (timed.Count == 0)
        {
            return false;
        }

        bool isOutside = row.Line < timed[0].Line || row.Line > timed[^1].Line;
        bool isProse = time.Text.Any(char.IsLetter) && (!time.Text.Any(char.IsDigit) || Headings.Words(time.Text).Length > 2);
        int[] filled = Array.FindAll(valued, k => Numerals.IsNumber(row[k]));
        bool IsTotal(int k) =>
            table.Read([.. timed, row], k) is [.. var values, var last]
            && Math.Abs(values.Where(double.IsFinite).Sum() - last) <= 1e-6 * Math.Abs(last);

        return row.Cells.Any(Headings.IsSummary)
            || (isOutside && isProse)
            || (
                valued.Length == 0
                    ? Numerals.IsMissing(time)
                    : filled.Length == 0 || (isOutside && time.IsBlank && filled.All(IsTotal))
            );
    }

    private int GuessTime(int[] valued)
    {
        if (!table.AllRows.Any())
        {
            throw new InputException($"{table.Grid.Name} has no rows under its headings.");
        }

        // Units, totals and footnotes have no time, and in a short table they may be half of the rows.
        var sample = table.AllRows.Where(row => valued.Any(k => Numerals.IsNumber(row[k]))).Take(50).ToList();
        sample = sample.Count > 0 ? sample : [.. table.AllRows.Take(50)];
        int[] Mostly(Func<Cell, bool> test) =>
            [
                .. Enumerable
                    .Range(0, table.Columns.Count)
                    .Except(valued)
                    .Where(k => 2 * sample.Count(row => test(row[k])) > sample.Count),
            ];
        int[] dated = Mostly(cell => DateText.Read(cell.Text) is not null),
            numeric = Mostly(Numerals.IsNumber);
        int[] named = Array.FindAll(numeric, k =>
            Headings.Words(table.Columns[k].Text).Any(word => TimeWords.Contains(word) || TimeWords.Contains(word.TrimEnd('s')))
        );
        return
            (
                dated.Length > 0 ? dated
                : named.Length > 0 ? named
                : numeric
            )
                is [var only]
            ? only
            : throw new InputException(
                $"Say which column of {table.Grid.Name} holds the times, with --time COLUMN or --time year,month. "
                    + $"Its columns are {Spelling.List(table.Columns.Where(cell => !cell.IsBlank).Select(cell => $"{cell}"))}."
            );
    }
}
