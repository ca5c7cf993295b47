using System.CommandLine;
using System.Globalization;
using Kermack.Cli.Streams;
using Kermack.Simulation.Ensembles;

namespace Kermack.Cli.Flags;

/// <summary>What every command that draws random numbers takes: <c>--runs</c> and <c>--seed</c>.</summary>
internal sealed class RandomFlags
{
    private readonly Option<string> runs = new("--runs") { HelpName = "N" };

    private readonly Option<string> seed = new("--seed")
    {
        Description = "Fixes the random numbers. Default: one is chosen, and printed.",
        HelpName = "K",
    };

    /// <summary>Adds the options to a command.</summary>
    public RandomFlags(Command command, string meaningOfRuns)
    {
        runs.Description = meaningOfRuns;
        command.Add(runs);
        command.Add(seed);
    }

    /// <summary>The name of one that was given, or null.</summary>
    public string? Given(ParseResult parsed) => parsed.FirstGiven(runs, seed);

    public long? Runs(ParseResult parsed) => parsed.GetValue(runs) is { } text ? ValueText.Count(text, runs.Name) : null;

    public ulong Seed(ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(seed) is { } text)
        {
            return ulong.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ulong given)
                ? given
                : throw new InputException($"--seed takes a whole number from 0 to {ulong.MaxValue}, not {text}.");
        }

        ulong chosen = terminal.ChosenSeed ??= terminal.EarlierSeed ?? (ulong)Random.Shared.Next();
        terminal.Error.WriteLine($"note: To get these numbers again, add --seed {chosen}");
        return chosen;
    }
}
