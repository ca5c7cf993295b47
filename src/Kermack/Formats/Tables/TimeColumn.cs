using System.Globalization;

namespace Kermack.Formats.Tables;

/// <summary>
/// How one table writes its times: as numbers, or as dates in one spelling. The whole column decides, never one cell.
/// </summary>
internal sealed class TimeColumn
{
    /// <summary>Excel's day 0, given that it takes 1900 for a leap year.</summary>
    private static readonly double SerialZero = Clock.DaysOf(new DateTime(1899, 12, 30));

    private readonly Dictionary<Cell, DateText?> dates = [];
    private readonly Dictionary<Cell, double> numbers = [];
    private readonly int nearYear;
    private readonly bool isWeekly;
    private readonly DateOrder order;

    /// <param name="heading">The column's.</param>
    /// <param name="cells">All of its cells, whatever the filters keep.</param>
    /// <param name="placeOf">Where each is, for messages.</param>
    /// <param name="reader">The table's.</param>
    /// <param name="options">What the user says.</param>
    public TimeColumn(
        string heading,
        IReadOnlyList<Cell> cells,
        Func<int, string> placeOf,
        NumberReader reader,
        SeriesOptions options
    )
    {
        Heading = heading;
        var origin = DateText.Read(options.Origin ?? "");
        nearYear = origin?.Numbers.Max() is > 999 and var year ? year : 2010;
        string[] words = Headings.Words(heading);
        var numeric = cells.Index().Where(each => Numerals.IsNumber(each.Item)).ToList();
        double[] values = reader.Read([.. numeric.Select(each => each.Item)], k => placeOf(numeric[k].Index));
        numeric.Zip(values).ToList().ForEach(each => numbers[each.First.Item] = each.Second);
        var written = cells.Select(Written).OfType<DateText>().ToList();
        bool saysWeek = words.Any(word =>
            word is "wk" or "kw" or "semana" or "semaine" || word.Contains("week") || word.Contains("woche")
        );
        isWeekly =
            saysWeek
            || written.Exists(date =>
                date.Span == DateSpan.Month && date.Numbers[1] > 12 && written.Count(other => other.Numbers[1] > 12) > 1
            );
        bool expectsDates =
            origin is not null || options.Dates is not null || words.Any(word => word is "date" or "datum" or "fecha" or "data");
        IsDated =
            written.Count > values.Length
            || options.Dates == DateOrder.Serial
            || values.All(value => Packed(value, saysWeek, words.Contains("month")) is not null)
            || (expectsDates && values.All(value => value is >= 3000 and < 80_000));
        order = options.Dates is { } given and not DateOrder.Serial ? given : FindOrder(cells, placeOf);
        Span = cells.Select(Read).FirstOrDefault(date => date is not null)?.Span ?? DateSpan.Day;
    }

    public string Heading { get; }

    public bool IsDated { get; }

    public DateSpan Span { get; }

    /// <summary>Null for a cell that is no time.</summary>
    public double? TimeOf(Cell cell)
    {
        double? number = numbers.TryGetValue(cell, out double known) ? known : Numerals.Parse(cell, '.');
        return !IsDated ? number
            : Read(cell) is { } date
                ? date.Resolve(order, nearYear) is { } moment ? Clock.DaysOf(moment)
                    : null
            : number is >= 61 and < 80_000
            && (number >= 3000 || numbers.ContainsKey(cell) && numbers.Values.All(other => other < 3000))
                ? SerialZero + number
            : null;
    }

    /// <summary>The time that an option gives.</summary>
    public double Read(string text, string option)
    {
        var cell = new Cell(text.Trim());
        return
            IsDated
            && Written(cell) is { Order: null, Span: DateSpan.Day, IsWeekly: false, IsDotted: false } date
            && !dates.Any(other => other.Key != cell && other.Value is { Order: null, Span: DateSpan.Day })
            ? Readings([date]).Select(each => date.Resolve(each, nearYear)).Distinct().ToList() is [{ } only]
                ? Clock.DaysOf(only)
                : throw new InputException($"{option} {text} could be read in more than one way. Write it as yyyy-mm-dd.")
            : TimeOf(cell)
                ?? throw new InputException(
                    IsDated
                        ? $"The times in '{Heading}' are dates, so {option} takes a date such as 2020-03-01, not {text}."
                        : $"The times in '{Heading}' are numbers, so {option} takes a number, not {text}."
                );
    }

    /// <summary>Why a cell is no time, and what to do.</summary>
    public string Fault(Cell cell) =>
        cell.IsBlank ? "the time is missing. Fill it in, or remove the row."
        : Read(cell) is { IsWeekly: true, Numbers: [var year, 53, ..] }
            ? $"{cell} is not an ISO week, since {year} has 52. For weeks of another calendar, give the date on which each ends."
        : Read(cell) is not null
            ? $"{cell} is not a day of the calendar. Correct it, or give the order with --dates dmy, mdy or ymd."
        : $"{cell} is not a {(IsDated ? "date" : "number or a date")}. Write dates with their year, as in 2020-03-01 "
            + "or 1 Mar 2020, or name another column with --time.";

    /// <summary>20200301, or under a heading that says so the week or the month 202003.</summary>
    private static DateText? Packed(double value, bool isWeek, bool isMonth) =>
        !double.IsInteger(value) ? null
        : value is > 1500_0000 and < 2200_0000 && value / 100 % 100 is >= 1 and < 13
            ? new DateText([(int)value / 10_000, (int)value / 100 % 100, (int)value % 100], DateSpan.Day, DateOrder.Ymd)
        : value is > 1500_00 and < 2200_00 && (isWeek || isMonth)
            ? new DateText([(int)value / 100, (int)value % 100], DateSpan.Month, null)
        : null;

    private DateText? Written(Cell cell) =>
        dates.TryGetValue(cell, out var known) ? known : dates[cell] = DateText.Read(cell.Text);

    private DateText? Read(Cell cell) =>
        (
            Written(cell) ?? (IsDated && Numerals.Parse(cell, '.') is { } number ? Packed(number, isWeekly, isMonth: true) : null)
        ) switch
        {
            { Span: DateSpan.Month, Order: null } date when isWeekly => new DateText([.. date.Numbers, 7], DateSpan.Week, null)
            {
                IsWeekly = true,
            },
            var date => date,
        };

    /// <summary>The orders that make the most of these dates real ones.</summary>
    private DateOrder[] Readings(List<DateText> open) =>
        [
            .. new[] { DateOrder.Dmy, DateOrder.Mdy, DateOrder.Ymd }
                .Where(each => each != DateOrder.Ymd || open.TrueForAll(date => date.Numbers[2] < 100))
                .GroupBy(each => open.Count(date => date.Resolve(each, nearYear) is not null))
                .MaxBy(group => group.Key)!,
        ];

    private DateOrder FindOrder(IReadOnlyList<Cell> cells, Func<int, string> placeOf)
    {
        static bool IsOpen(DateText? date) => date is { Order: null, Span: DateSpan.Day, IsWeekly: false };
        var open = cells.Select(Written).Where(IsOpen).OfType<DateText>().ToList();
        var orders = Readings(open).ToList();

        // 22/01/20 is also the 20th of January 2022; but read so, a run of days would be a run of years.
        int Years(DateOrder each) => open.Select(date => date.Resolve(each, nearYear)?.Year).Distinct().Count();
        if (Years(DateOrder.Ymd) > Years(orders[0]))
        {
            orders.Remove(DateOrder.Ymd);
        }

        if (orders is [DateOrder.Dmy, DateOrder.Mdy] && open.TrueForAll(date => date.IsDotted))
        {
            return DateOrder.Dmy;
        }

        string Meaning(Cell cell, DateOrder each) =>
            Written(cell)!.Resolve(each, nearYear)?.ToString("d MMMM yyyy", CultureInfo.InvariantCulture) ?? "no date";
        foreach (var (k, cell) in cells.Index().Where(each => IsOpen(Written(each.Item)) && orders.Count > 1))
        {
            if (orders.DistinctBy(each => Meaning(cell, each)).ToList() is [_, _, ..] rivals)
            {
                var choices = rivals.Select(each => $"--dates {each.ToString().ToLowerInvariant()} for {Meaning(cell, each)}");
                throw new InputException(
                    $"{placeOf(k)}: in {cell} the day and the month cannot be told apart, and no other row settles it. "
                        + $"Add {string.Join(", or ", choices)}."
                );
            }
        }

        return orders[0];
    }
}
