using System.CommandLine;
using Kermack.Cli.Streams;
using Kermack.Formats.Tables;

namespace Kermack.Cli.Flags;

/// <summary>What every command that reads a table takes.</summary>
internal sealed class TableFlags
{
    private readonly Option<string[]> where = new("--where")
    {
        Description = "Keep only some rows of the table: 'region=North', 'age!=all', 'year>=1950'. Repeatable.",
        HelpName = "TEST",
    };

    private readonly Option<string> sheet = new("--sheet") { Description = "The sheet of a workbook.", HelpName = "NAME" };

    private readonly Option<string> mark = new("--decimal")
    {
        Description = "point or comma: the decimal mark, where the table does not show it.",
        HelpName = "MARK",
    };

    private readonly Option<string> encoding = new("--encoding")
    {
        Description = "That of a table in neither Unicode nor Windows-1252, such as windows-1251.",
        HelpName = "NAME",
    };

    /// <summary>Adds the options to a command.</summary>
    public TableFlags(Command command)
    {
        mark.CompletionSources.Add("point", "comma");
        Array.ForEach(All, command.Add);
    }

    private Option[] All => [where, sheet, mark, encoding];

    /// <summary>The grids of a file, or with - of standard input.</summary>
    public static IReadOnlyList<Grid> Load(string path, TableOptions options, Terminal terminal)
    {
        terminal.Sources.Add(path);
        return path == "-" ? Grid.Read(terminal.Input, "standard input", options) : Grid.Load(path, options);
    }

    /// <summary>The name of one that was given, or null.</summary>
    public string? Given(ParseResult parsed) => parsed.FirstGiven(All);

    public TableOptions Read(ParseResult parsed) =>
        new()
        {
            Filters = parsed.GetValue(where) ?? [],
            Sheet = parsed.GetValue(sheet),
            Encoding = parsed.GetValue(encoding),
            DecimalMark = parsed.GetValue(mark) switch
            {
                null => null,
                "point" or "." => '.',
                "comma" or "," => ',',
                var other => throw new InputException($"--decimal takes point or comma, not {other}."),
            },
        };
}
