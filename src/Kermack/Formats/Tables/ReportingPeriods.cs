namespace Kermack.Formats.Tables;

/// <summary>Gives each value the stretch of time that it counts. Times here are still the table's.</summary>
internal sealed class ReportingPeriods(string name, TimeColumn times, List<Remark> remarks)
{
    private const int LeastRowsOfTotals = 8;

    /// <summary>The commonest gap between times, and of two equally common the shorter.</summary>
    public static double UsualGap(IEnumerable<double> times)
    {
        double[] distinct = [.. times.Distinct().Order()];
        return distinct
            .Zip(distinct.Skip(1), (before, after) => after - before)
            .GroupBy(gap => Math.Round(200 * Math.Log(gap)))
            .OrderBy(group => (-group.Count(), group.Key))
            .Select(group => group.First())
            .FirstOrDefault(1);
    }

    /// <summary>
    /// Whether the values hardly ever fall. The counts of a growing outbreak can be like that, but seldom for long.
    /// </summary>
    public static bool LooksCumulative(IReadOnlyList<Datum> data)
    {
        double[] steps = [.. data.Zip(data.Skip(1), (before, after) => after.Value - before.Value)];
        double falls = -steps.Where(step => step < 0).Sum(),
            rises = steps.Where(step => step > 0).Sum();
        return steps.Count(step => step > 0) >= LeastRowsOfTotals - 1
            && steps.Count(step => step < 0) <= steps.Length / 7
            && falls <= (steps.Length < 20 ? 0 : 0.05 * rises);
    }

    /// <summary>A row covers the usual gap at most, so that one which is missing or blank does not lengthen the next.</summary>
    /// <param name="entries">In order, with those that have no value.</param>
    /// <param name="period">What the user says instead.</param>
    /// <param name="matters">Whether anything is summed over the periods.</param>
    public List<Datum> Of(List<Entry> entries, string? period, bool matters)
    {
        double[] all = [.. entries.Select(entry => entry.Time).Distinct()];
        double? fixedLength =
            period is null or "gap" ? null
            : Numerals.Parse(new Cell(period), '.') is > 0 and var length ? length
            : throw new InputException($"--period takes a length of time above 0, such as 7, or the word gap; not {period}.");
        double usual = times.Span switch
        {
            DateSpan.Week => 7,
            DateSpan.Month => 30,
            _ => UsualGap(all),
        };
        var (data, afterGaps) = (new List<Datum>(), new List<Entry>());
        foreach (var entry in entries.Where(entry => !double.IsNaN(entry.Value)))
        {
            double? before = Array.BinarySearch(all, entry.Time) is > 0 and var k ? all[k - 1] : null;
            bool follows = before is not null && (period == "gap" || entry.Time - before < 1.5 * usual);
            double start = entry.Time - fixedLength ?? (follows ? before!.Value : OnePeriodBefore(entry.Time, usual));
            afterGaps.AddRange(before is not null && !follows ? [entry] : []);
            data.Add(new Datum(start, entry.Time, entry.Value, entry.Place));
        }

        if (matters && period is null && afterGaps is [var first, ..])
        {
            remarks.Add(
                new Remark(
                    $"Rows of {name} are missing in {afterGaps.Count} place(s), first before {first.Place}. Each row is taken "
                        + $"to cover {usual:g4}{(times.IsDated ? " day(s)" : "")}. "
                        + "If it counts all since the row before, add --period gap.",
                    IsWarning: 4 * afterGaps.Count > data.Count
                )
            );
        }

        return data;
    }

    /// <summary>Each rise of a running total covers the time since the total before it. The first total has no rise.</summary>
    public static List<Datum> Differences(List<Entry> entries)
    {
        var known = entries.FindAll(entry => !double.IsNaN(entry.Value));
        return
        [
            .. known.Zip(known.Skip(1), (before, after) =>
                new Datum(before.Time, after.Time, after.Value - before.Value, after.Place)
            ),
        ];
    }

    /// <summary>A total that falls has been revised, and says nothing of the cases in that period.</summary>
    public List<Datum> WithoutFalls(List<Datum> rises)
    {
        if (rises.FindAll(rise => rise.Value < 0) is [var first, ..] falls)
        {
            remarks.Add(
                new Remark(
                    $"The running total {name} falls {falls.Count} time(s), first by {-first.Value:g10} at {first.Place}. "
                        + "Those periods are left out. "
                        + (
                            4 * falls.Count > rises.Count
                                ? "If it is no running total, leave out --cumulative."
                                : "Look for a revision."
                        ),
                    IsWarning: true
                )
            );
        }

        return rises.FindAll(rise => rise.Value >= 0);
    }

    private double OnePeriodBefore(double time, double usual)
    {
        if (!times.IsDated || usual is not (>= 28 and <= 31) || (usual == 28 && times.Span != DateSpan.Month))
        {
            return time - usual;
        }

        // Going by the day after keeps the end of a month at the end of a month.
        var date = Clock.DateOf(time);
        return Clock.DaysOf(date.AddDays(1).Day == 1 ? date.AddDays(-date.Day) : date.AddMonths(-1));
    }
}
