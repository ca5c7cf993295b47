using System.Globalization;
using System.Text.RegularExpressions;

namespace Kermack.Tests.Cli;

/// <summary>The CSV that a command prints.</summary>
internal sealed class Table(CommandRun run)
{
    private readonly string[][] rows = [.. run.Output.TrimEnd('\n').Split('\n').Select(Cells)];

    public CommandRun Run => run;

    public double[] this[string heading] => [.. Text(heading).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];

    /// <summary>Runs a command that must succeed, with a model's text as standard input. Spaces part its arguments.</summary>
    public static Table Of(string command, string model = "")
    {
        var run = CommandRun.WithInput(model, command.Split(' '));
        Assert.True(run.ExitCode == 0, run.Error);
        return new Table(run);
    }

    public static string[] Cells(string row) =>
        [.. Regex.Split(row, ",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)").Select(cell => cell.Trim('"'))];

    public string[] Text(string heading) => [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], heading)])];
}
