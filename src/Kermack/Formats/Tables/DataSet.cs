using System.Globalization;

namespace Kermack.Formats.Tables;

/// <summary>Something that the reader of a result should know.</summary>
/// <param name="Text">In whole sentences.</param>
/// <param name="IsWarning">Whether the result may be wrong on its account. Otherwise it only says what was done.</param>
internal sealed record Remark(string Text, bool IsWarning = false);

/// <param name="Start">Where its reporting period begins, in the model's time.</param>
/// <param name="Time">Where that period ends.</param>
/// <param name="Value">Never missing.</param>
/// <param name="Place">Where it stands in its file, for messages.</param>
internal sealed record Datum(double Start, double Time, double Value, string Place)
{
    /// <summary>Whether another place differs from its own only in the column.</summary>
    public bool IsInRowOf(string place) => place.Split(", column ")[0] == Place.Split(", column ")[0];
}

/// <param name="Name">As it was asked for.</param>
/// <param name="Data">In the order of time.</param>
internal sealed record Series(string Name, IReadOnlyList<Datum> Data)
{
    /// <summary>Whether the values are the differences of a running total.</summary>
    public bool IsDifferenced { get; init; }
}

/// <summary>Time series, on a model's clock.</summary>
internal sealed record DataSet(string Name, IReadOnlyList<Series> Series, Clock Clock, IReadOnlyList<Remark> Remarks)
{
    public double End => Series.Max(series => series.Data[^1].Time);

    public int Count => Series.Sum(series => series.Data.Count);
}

/// <summary>
/// Ties the times of a table to those of a model. A table's date is its count of days from 1 January of the year 1.
/// </summary>
/// <param name="Column">How the table writes its times.</param>
/// <param name="Origin">The table's time at t = 0.</param>
/// <param name="Scale">The model's units in one of the table's.</param>
internal sealed record Clock(TimeColumn Column, double Origin, double Scale)
{
    /// <summary>The calendar ends soon after it.</summary>
    public const double LastDay = 3.6e6;

    public double ToModel(double written) => (written - Origin) * Scale;

    public double ToTable(double time) => Origin + time / Scale;

    /// <summary>A time of the model, as a date or a number of the table's.</summary>
    public string Label(double time) => Label(ToTable(time), Column.IsDated);

    public static string Label(double written, bool isDate) =>
        isDate && written is > 0 and < LastDay
            ? DateOf(written).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture).Replace(" 00:00", "")
            : written.ToString("g10", CultureInfo.InvariantCulture);

    public static DateTime DateOf(double days) => new((long)Math.Round(days * 86_400) * TimeSpan.TicksPerSecond);

    public static double DaysOf(DateTime date) => (double)date.Ticks / TimeSpan.TicksPerDay;
}
