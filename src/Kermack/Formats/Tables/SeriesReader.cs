using Kermack.Language.Diagnostics;
using Kermack.Language.Units;

namespace Kermack.Formats.Tables;

/// <summary>A series that is wanted from a table.</summary>
/// <param name="Name">Its heading, or in a wide table its label.</param>
/// <param name="IsIncidence">Whether it counts what happens over a period, and not what there is at a moment.</param>
internal sealed record WantedSeries(string Name, bool IsIncidence);

/// <summary>Takes time series from a table, and puts them on a model's clock.</summary>
internal sealed class SeriesReader
{
    private const int MostPeriodsCounted = 1_000_000;

    private readonly List<Remark> remarks = [];
    private readonly SeriesOptions options;
    private readonly HeadedTable table;
    private readonly Layout layout;

    private SeriesReader(IReadOnlyList<Grid> grids, string[] names, SeriesOptions options)
    {
        this.options = options;
        string[] timed = options.Time is { } time ? [time, .. time.Split(',')] : [];
        table = HeadedTable.Find(grids, [.. names.Union(names.Select(GroupLabels.StemOf)).Union(timed)], options.Table);
        layout = new Layout(table, names, options, remarks);
    }

    private TimeColumn Times => layout.Times;

    public static DataSet Read(IReadOnlyList<Grid> grids, IReadOnlyList<WantedSeries> wanted, SeriesOptions options)
    {
        string[] names = [.. wanted.Select(each => each.Name)];
        foreach (
            var (option, name) in options
                .Cumulative.Select(name => ("--cumulative", (string?)name))
                .Append(("--count", options.Count))
        )
        {
            if (name is not null && !Array.Exists(names, each => GroupLabels.Covers(name, each)))
            {
                throw new InputException($"{option} names {name}, which is not observed. It can be {Spelling.List(names)}.");
            }
        }

        return new SeriesReader(grids, names, options).Read(wanted);
    }

    private static double? DaysIn(string? word) =>
        word is not null && Unit.Named(word) is { Kind: Unit.Time } unit ? (double)unit.Size : null;

    private DataSet Read(IReadOnlyList<WantedSeries> wanted)
    {
        List<Datum>[] data = [.. wanted.Zip(layout.Entries, DataOf)];
        var clock = new Clock(Times, Origin(wanted, data), Scale());
        Series[] series = [.. wanted.Zip(data, (each, values) => OnClock(each, values, clock))];
        return new DataSet(table.Grid.Name, series, clock, [.. remarks.Distinct()]);
    }

    private bool IsTotal(string name) => options.Cumulative.Any(given => GroupLabels.Covers(given, name));

    private List<Datum> DataOf(WantedSeries wanted, List<Entry> entries)
    {
        string name = wanted.Name;
        bool isTotal = IsTotal(name);
        if (isTotal && (!wanted.IsIncidence || options.Repeats == Repeats.Keep))
        {
            throw new InputException(
                wanted.IsIncidence
                    ? "Running totals can be differenced only with one row a time. Use --repeats sum, or --where."
                    : $"--cumulative turns {name} into new counts a period. Observe those with incidence(...), or leave it out."
            );
        }

        entries = GroupLabels.Covers(options.Count, name) ? Counted(entries) : Merged(entries);
        var periods = new ReportingPeriods(name, Times, remarks);
        var data = InWindow(
            isTotal ? ReportingPeriods.Differences(entries) : periods.Of(entries, options.Period, wanted.IsIncidence)
        );
        if (wanted.IsIncidence && !isTotal && ReportingPeriods.LooksCumulative(data))
        {
            remarks.Add(
                new Remark(
                    $"{name} hardly ever falls, so it looks cumulative, but it is read as new counts a period. "
                        + $"If it is a running total, add --cumulative '{name}'.",
                    IsWarning: true
                )
            );
        }

        data = isTotal ? periods.WithoutFalls(data) : data;
        return data.Count > 0
            ? data
            : throw new InputException(
                $"{table.Grid.Name} has no values of {name}{(options.Window is null ? "" : " inside --window")}."
            );
    }

    /// <summary>A period in which the list has no row had no case.</summary>
    private List<Entry> Counted(List<Entry> cases)
    {
        var byTime = cases.GroupBy(entry => Math.Floor(entry.Time)).ToDictionary(group => group.Key, group => group.ToList());
        double first = byTime.Keys.DefaultIfEmpty(0).Min(),
            last = byTime.Keys.DefaultIfEmpty(-1).Max();
        if (last - first > MostPeriodsCounted || (!Times.IsDated && cases.Exists(entry => !double.IsInteger(entry.Time))))
        {
            throw new InputException($"--count needs dates or whole numbers, over at most {MostPeriodsCounted:n0} periods.");
        }

        return
        [
            .. Enumerable
                .Range(0, (int)(last - first) + 1)
                .Select(k => first + k)
                .Where(time =>
                    Times.Span switch
                    {
                        DateSpan.Week => (time - first) % 7 == 0,
                        DateSpan.Month => Clock.DateOf(time + 1).Day == 1,
                        _ => true,
                    }
                )
                .Select(time => new Entry(
                    time,
                    byTime.GetValueOrDefault(time)?.Sum(entry => entry.Value) ?? 0,
                    $"{table.Grid.Name} at {Clock.Label(time, Times.IsDated)}",
                    cases[0].Row
                )),
        ];
    }

    /// <summary>In the order of time, with one entry a time unless replicates are kept.</summary>
    private List<Entry> Merged(List<Entry> entries)
    {
        var groups = entries.GroupBy(entry => entry.Time).OrderBy(group => group.Key).Select(group => group.ToList()).ToList();
        if (options.Repeats == Repeats.Sum)
        {
            // A sum with a part missing is itself missing, and a row of totals would count everything twice.
            var parts = groups.ConvertAll(group =>
                group.FindAll(entry => !entry.Row.Cells.Any(Headings.IsSummary)) is [_, ..] rest ? rest : group
            );
            int most = parts.Select(group => group.Count).DefaultIfEmpty(0).Max();
            if (parts.Find(group => group.Count < most) is [var lacking, ..] fewer)
            {
                remarks.Add(new Remark($"Some sums have fewer rows than others: {fewer.Count} of {most} at {lacking.Place}."));
            }

            return parts.ConvertAll(group => group[0] with { Value = group.Sum(entry => entry.Value) });
        }

        foreach (var group in groups.Where(_ => options.Repeats == Repeats.Refuse))
        {
            if (group.FindAll(entry => !double.IsNaN(entry.Value)) is [var one, var other, ..])
            {
                int[] differing =
                [
                    .. Enumerable
                        .Range(0, table.Columns.Count)
                        .Where(k => one.Row[k] != other.Row[k] && !Numerals.IsNumber(one.Row[k]) && !one.Row[k].IsBlank),
                ];
                throw new InputException(
                    $"{table.Grid.Name} has two values at {Clock.Label(one.Time, Times.IsDated)}, in rows {one.Row.Line} and "
                        + $"{other.Row.Line}. "
                        + (
                            differing is [var k, ..]
                                ? $"Choose rows, as with --where '{table.Columns[k].Text}={one.Row[k].Text}'"
                                : "Remove one"
                        )
                        + "; or add them up with --repeats sum; or, if they are replicates, add --repeats keep."
                );
            }
        }

        return [.. groups.SelectMany(group => group)];
    }

    private List<Datum> InWindow(List<Datum> data)
    {
        if (options.Window is null)
        {
            return data;
        }

        if (options.Window.Split("..", StringSplitOptions.TrimEntries) is not [var from, var until])
        {
            throw new InputException($"--window takes two times, as in 2020-03-01..2020-04-15 or ..30, not {options.Window}.");
        }

        double first = from == "" ? double.NegativeInfinity : Times.Read(from, "--window"),
            last = until == "" ? double.PositiveInfinity : Times.Read(until, "--window");
        return data.FindAll(datum => datum.Time >= first && datum.Time <= last);
    }

    /// <summary>Dates start where the data do. Numbers start at 0, unless they are plainly years or the like.</summary>
    private double Origin(IReadOnlyList<WantedSeries> wanted, List<Datum>[] data)
    {
        double first = wanted.Zip(data).Min(each => each.First.IsIncidence ? each.Second[0].Start : each.Second[0].Time),
            last = data.Max(each => each[^1].Time);
        return options.Origin is { } origin ? Times.Read(origin, "--origin")
            : Times.IsDated ? first
            : first > 1000 && first > 10 * (last - first)
                ? throw new InputException(
                    $"The times in '{Times.Heading}' begin at {first:g10}, long after t = 0. Say when the model starts: "
                        + $"--origin {first:g10}, or --origin 0 if that is meant. If they are Excel's dates, add --dates serial."
                )
            : 0;
    }

    private double Scale()
    {
        double? model = DaysIn(options.TimeUnit);
        if (options.TimeUnit is not null && model is null)
        {
            throw new InputException($"--time-unit takes hour, day, week, month or year, not {options.TimeUnit}.");
        }

        string? word = Headings.Words(Times.Heading).FirstOrDefault(word => word.Length > 2 && DaysIn(word) is not null);
        double? written = Times.IsDated ? 1 : DaysIn(word);
        if (!Times.IsDated && written is not null && model is not null && written != model)
        {
            remarks.Add(
                new Remark(
                    $"The times in '{Times.Heading}' are converted from {Unit.Named(word!).Name}s to the model's "
                        + $"{options.TimeUnit}s."
                )
            );
        }

        return written / model ?? 1;
    }

    private Series OnClock(WantedSeries wanted, List<Datum> data, Clock clock)
    {
        var kept = data.FindAll(datum => wanted.IsIncidence ? datum.Time > clock.Origin : datum.Time >= clock.Origin);
        if (kept.Count == 0)
        {
            throw new InputException(
                $"Every value of {wanted.Name} comes before t = 0, which is {clock.Label(0)}. Give an earlier --origin."
            );
        }

        if (kept.Count < data.Count)
        {
            remarks.Add(
                new Remark(
                    $"{data.Count - kept.Count} value(s) of {wanted.Name} are left out, since they belong to the time before "
                        + $"t = 0, which is {clock.Label(0)}. An earlier --origin would take them in.",
                    IsWarning: true
                )
            );
        }

        return new Series(
            wanted.Name,
            kept.ConvertAll(datum =>
                datum with
                {
                    Start = Math.Max(0, clock.ToModel(datum.Start)),
                    Time = clock.ToModel(datum.Time),
                }
            )
        )
        {
            IsDifferenced = IsTotal(wanted.Name),
        };
    }
}
