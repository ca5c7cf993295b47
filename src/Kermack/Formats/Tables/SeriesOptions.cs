namespace Kermack.Formats.Tables;

/// <summary>What to do with rows that have the same time. In lower case, these are the words of <c>--repeats</c>.</summary>
internal enum Repeats
{
    Refuse,
    Sum,

    /// <summary>Each is an observation of its own.</summary>
    Keep,
}

/// <summary>How time series are taken from a table. Times are written as its time column writes them, or as yyyy-mm-dd.</summary>
internal sealed record SeriesOptions
{
    public TableOptions Table { get; init; } = TableOptions.None;

    /// <summary>The column of times, or several such as <c>year,month</c>.</summary>
    public string? Time { get; init; }

    /// <summary>The time that is t = 0.</summary>
    public string? Origin { get; init; }

    public DateOrder? Dates { get; init; }

    /// <summary>The model's unit of time, into which dates are converted.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>The times kept, as <c>FIRST..LAST</c>. Either may be left out.</summary>
    public string? Window { get; init; }

    /// <summary>
    /// A row's reporting period: a length in the time column's units, or <c>gap</c> for all since the row before.
    /// </summary>
    public string? Period { get; init; }

    /// <summary>Columns of running totals, which are differenced.</summary>
    public IReadOnlyList<string> Cumulative { get; init; } = [];

    /// <summary>For a list with one row a case: the name of the series that counts its rows.</summary>
    public string? Count { get; init; }

    public Repeats Repeats { get; init; }

    public static DateOrder? OrderNamed(string? word) =>
        word?.ToLowerInvariant() switch
        {
            null => null,
            "dmy" => DateOrder.Dmy,
            "mdy" => DateOrder.Mdy,
            "ymd" => DateOrder.Ymd,
            "serial" => DateOrder.Serial,
            _ => throw new InputException($"--dates takes dmy, mdy, ymd or serial, not {word}."),
        };
}
