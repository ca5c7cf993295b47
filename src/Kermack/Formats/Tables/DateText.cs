using System.Globalization;

namespace Kermack.Formats.Tables;

/// <summary>The order of the numbers in a date. In lower case, these are the words of <c>--dates</c>.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,

    /// <summary>Excel's count of days.</summary>
    Serial,
}

internal enum DateSpan
{
    Day,
    Week,
    Month,
}

/// <summary>A date taken apart. What it means may depend on the rest of its column.</summary>
/// <param name="Numbers">As written. A month's name is among them as a number; a week has its year, number and day.</param>
/// <param name="Span">What it stands for.</param>
/// <param name="Order">Where its form settles that.</param>
internal sealed record DateText(int[] Numbers, DateSpan Span, DateOrder? Order)
{
    /// <summary>English, German, French, Spanish, Italian, Portuguese and Dutch.</summary>
    private static readonly string[] Months =
    [
        "january januar jänner janvier enero gennaio janeiro januari",
        "february februar février fevrier febrero febbraio fevereiro februari",
        "march märz maerz mrz mars marzo março maart mrt",
        "april avril abril aprile",
        "may mai mayo maggio maio mei",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august août aout agosto augustus",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember décembre decembre diciembre dicembre dezembro",
    ];

    private static readonly HashSet<string> Fillers =
    [
        .. "st nd rd th er of de del t z utc gmt 年 月 日 년 월 일 mon tue tues wed thu thur thurs fri sat sun".Split(' '),
        .. "monday tuesday wednesday thursday friday saturday sunday mo di mi do fr sa so".Split(' '),
    ];

    public TimeSpan TimeOfDay { get; init; }

    /// <summary>
    /// Whether it is three numbers with full stops between them, which everywhere puts the day before the month.
    /// </summary>
    public bool IsDotted { get; init; }

    /// <summary>Null for text that does not have the form of a date. A plain number is none.</summary>
    public static DateText? Read(string text)
    {
        if (text.Length is < 5 or > 60 || Numerals.IsNumber(new Cell(text)))
        {
            return null;
        }

        var (date, time) = SplitTime(Numerals.Plain(text).ToLowerInvariant());
        var parts = Parts(date).FindAll(part => !Fillers.Contains(part));
        var digits = parts.FindAll(part => char.IsAsciiDigit(part[0]));
        if (time is null || digits.Exists(part => part.Length is 3 or > 4))
        {
            return null;
        }

        int[] numbers = [.. digits.Select(part => int.Parse(part, CultureInfo.InvariantCulture))];
        int year = digits.FindIndex(part => part.Length == 4);
        var found = (parts.Except(digits).ToList(), numbers, year) switch
        {
            ([], [_, _, _], 0) => new DateText(numbers, DateSpan.Day, DateOrder.Ymd),
            ([], [_, _, _], not 1) => new DateText(numbers, DateSpan.Day, null) { IsDotted = date.Count('.') >= 2 },
            ([], [_, _], >= 0) => new DateText([numbers[year], numbers[1 - year]], DateSpan.Month, null),
            (["w" or "wk" or "week" or "kw" or "cw" or "s" or "se"], [_, _], >= 0) or (["w"], [_, _, _], 0) => new DateText(
                [numbers[year], numbers[1 - year], numbers.Length == 3 ? numbers[2] : 7],
                numbers.Length == 3 ? DateSpan.Day : DateSpan.Week,
                null
            )
            {
                IsWeekly = true,
            },
            ([var word], [_], 0) when (word == "m" ? null : MonthOf(word)) is { } month => new DateText(
                [numbers[0], month],
                DateSpan.Month,
                DateOrder.Ymd
            ),
            (["m"], [_, _], 0) => new DateText(numbers, DateSpan.Month, DateOrder.Ymd),
            ([var word], [_, _], _) when MonthOf(word) is { } month => new DateText(
                year == 0 ? [numbers[0], month, numbers[1]] : [numbers[1], month, numbers[0]],
                DateSpan.Day,
                DateOrder.Ymd
            ),
            _ => null,
        };
        return found is null ? null : found with { TimeOfDay = time.Value };
    }

    /// <summary>Whether its second number is an ISO week.</summary>
    public bool IsWeekly { get; init; }

    /// <summary>The moment, or for a week or a month its last day. Null if the calendar has no such date.</summary>
    /// <param name="order">For a date that does not show its own.</param>
    /// <param name="nearYear">A year of two digits is taken to lie within 50 of this.</param>
    public DateTime? Resolve(DateOrder order, int nearYear)
    {
        var (year, month, day) = (IsWeekly || Span == DateSpan.Month ? DateOrder.Ymd : Order ?? order) switch
        {
            DateOrder.Dmy => (Numbers[2], Numbers[1], Numbers[0]),
            DateOrder.Mdy => (Numbers[2], Numbers[0], Numbers[1]),
            _ => (Numbers[0], Numbers[1], Numbers.ElementAtOrDefault(2)),
        };
        year += year < 100 ? 100 * (int)Math.Round((nearYear - year) / 100.0) : 0;
        if (year is < 100 or > 9000 || month < 1 || month > (IsWeekly ? ISOWeek.GetWeeksInYear(year) : 12))
        {
            return null;
        }

        int lastDay = IsWeekly ? 7 : DateTime.DaysInMonth(year, month);
        day = Span == DateSpan.Month ? lastDay : day;
        return day < 1 || day > lastDay ? null
            : IsWeekly ? ISOWeek.ToDateTime(year, month, (DayOfWeek)(day % 7))
            : new DateTime(year, month, day) + TimeOfDay;
    }

    /// <summary>The one month whose name starts so.</summary>
    private static int? MonthOf(string word) =>
        word.Length >= 3
        && Enumerable.Range(1, 12).Where(k => $" {Months[k - 1]}".Contains($" {word}", StringComparison.Ordinal)).ToList()
            is [var only]
            ? only
            : null;

    /// <summary>Runs of digits, and runs of letters.</summary>
    private static List<string> Parts(string text)
    {
        var parts = new List<string>();
        for (int start = 0, end; start < text.Length; start = Math.Max(end, start + 1))
        {
            Func<char, bool> belongs = char.IsAsciiDigit(text[start]) ? char.IsAsciiDigit : char.IsLetter;
            end = start + text.Skip(start).TakeWhile(belongs).Count();
            parts.AddRange(end > start ? [text[start..end]] : []);
        }

        return parts;
    }

    /// <summary>The time is that on the clock: a zone after it is ignored. It is null if it cannot be read.</summary>
    private static (string Date, TimeSpan? Time) SplitTime(string text)
    {
        if (text.IndexOf(':') is not (> 1 and var colon))
        {
            return (text, TimeSpan.Zero);
        }

        int start = char.IsAsciiDigit(text[colon - 2]) ? colon - 2 : colon - 1;
        string clock = string.Concat(text[start..].TakeWhile(letter => letter is ':' or '.' || char.IsAsciiDigit(letter)));
        string after = text[(start + clock.Length)..].Trim();
        if (!TimeSpan.TryParse(clock, CultureInfo.InvariantCulture, out var time) || time.Days > 0)
        {
            return (text, null);
        }

        int hours = after is ['a' or 'p', 'm' or '.', ..] ? time.Hours % 12 + (after[0] == 'p' ? 12 : 0) : time.Hours;
        return (text[..start], time + TimeSpan.FromHours(hours - time.Hours));
    }
}
