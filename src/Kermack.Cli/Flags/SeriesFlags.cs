using System.CommandLine;
using Kermack.Formats.Tables;

namespace Kermack.Cli.Flags;

/// <summary>The options that say how time series are taken from a table.</summary>
internal sealed class SeriesFlags
{
    private readonly Option<string> time = Text(
        "--time",
        "COLUMN",
        "The column of times, or several: year,month. Default: the one that looks like it."
    );
    private readonly Option<string> origin = Text(
        "--origin",
        "TIME",
        "The time at which the model starts. Default: 0, or where dated rows begin."
    );
    private readonly Option<string> dates = Text(
        "--dates",
        "ORDER",
        "dmy, mdy, ymd or serial, where the table does not show it."
    );
    private readonly Option<string> unit = Text(
        "--time-unit",
        "UNIT",
        "The model's unit of time, if it names none. Default: day."
    );
    private readonly Option<string> window = Text(
        "--window",
        "A..B",
        "Use only the rows between two times. Either may be left out."
    );
    private readonly Option<string> period = Text(
        "--period",
        "LENGTH",
        "What a row's incidence covers: a length, or gap for all since the row before."
    );
    private readonly Option<string> count = Text(
        "--count",
        "NAME",
        "For a table with one row a case: the name of the series that counts its rows."
    );
    private readonly Option<string> repeats = Text("--repeats", "RULE", "sum or keep: what to do with several rows at one time.");
    private readonly Option<string[]> cumulative = new("--cumulative")
    {
        Description = "A column of running totals, whose differences are fitted. Repeatable.",
        HelpName = "COLUMN",
    };

    private readonly TableFlags table;

    /// <summary>Adds the options to a command.</summary>
    public SeriesFlags(Command command)
    {
        Array.ForEach<Option>([time, origin, window, cumulative, period, count, repeats, dates, unit], command.Add);
        table = new TableFlags(command);
    }

    public SeriesOptions Read(ParseResult parsed) =>
        new()
        {
            Table = table.Read(parsed),
            Time = parsed.GetValue(time),
            Origin = parsed.GetValue(origin),
            Dates = SeriesOptions.OrderNamed(parsed.GetValue(dates)),
            TimeUnit = parsed.GetValue(unit),
            Window = parsed.GetValue(window),
            Period = parsed.GetValue(period),
            Cumulative = parsed.GetValue(cumulative) ?? [],
            Count = parsed.GetValue(count),
            Repeats = parsed.GetValue(repeats) switch
            {
                null => Repeats.Refuse,
                "sum" => Repeats.Sum,
                "keep" => Repeats.Keep,
                var other => throw new InputException($"--repeats takes sum or keep, not {other}."),
            },
        };

    private static Option<string> Text(string name, string help, string description) =>
        new(name) { Description = description, HelpName = help };
}
