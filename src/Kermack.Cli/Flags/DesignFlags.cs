using System.CommandLine;
using Kermack.Cli.Streams;
using Kermack.Formats.Tables;
using Kermack.Models;
using Kermack.Numerics.Sampling;
using Kermack.Simulation.Ensembles;

namespace Kermack.Cli.Flags;

/// <summary>The options that choose the points of a sweep.</summary>
internal sealed class DesignFlags
{
    private readonly Option<string[]> vary = new("--vary")
    {
        Description = "A parameter or initial value: beta=0.1..1:50, beta=1e-3..1:50:log or beta=0.2,0.5. Repeatable.",
        HelpName = "NAME=VALUES",
    };

    private readonly Option<string> sample = new("--sample")
    {
        Description = "lhs (Latin hypercube) or sobol: draw the ranges that have no count, such as beta=0.1..1.",
        HelpName = "KIND",
    };

    private readonly Option<string> table = new("--table")
    {
        Description = "A CSV or xlsx file with a column for each of some parameters, and a row for each run.",
        HelpName = "FILE",
    };

    private readonly RandomFlags random;
    private readonly TableFlags reading;

    /// <summary>Adds the options to a command.</summary>
    public DesignFlags(Command command)
    {
        command.Add(vary);
        sample.CompletionSources.Add("lhs", "sobol");
        command.Add(sample);
        random = new RandomFlags(command, "The number of points in the sample.");
        command.Add(table);
        reading = new TableFlags(command);
    }

    /// <summary>Each row of a table is run at every point that --vary gives.</summary>
    public Design Read(ParseResult parsed, CompartmentModel model, Terminal terminal)
    {
        if (parsed.GetValue(table) is not { } path)
        {
            return reading.Given(parsed) is { } idle
                ? throw new InputException($"{idle} goes with --table.")
                : ReadVaried(parsed, model, terminal);
        }

        var options = reading.Read(parsed);
        var (names, rows, remarks) = ParameterSets.Read(TableFlags.Load(path, options, terminal), model, options);
        terminal.Tell(remarks);
        bool isCrossed = parsed.GetValue(vary) is [_, ..] || (parsed.GetValue(sample) ?? random.Given(parsed)) is not null;
        var inner = isCrossed ? ReadVaried(parsed, model, terminal) : new Design([]);
        var columns = names.Select((name, k) => new Variation(name, [rows.Min(row => row[k]), rows.Max(row => row[k])], null));
        return rows.Length * (double)inner.Count <= Design.MostRuns
            ? new Design([.. columns, .. inner.Variations], rows.Length * inner.Count, run =>
                [.. rows[run / inner.Count], .. inner[run % inner.Count]]
            )
            : throw new InputException($"That makes more than {Design.MostRuns:n0} runs. Use fewer rows or points.");
    }

    private Design ReadVaried(ParseResult parsed, CompartmentModel model, Terminal terminal)
    {
        var variations = (parsed.GetValue(vary) ?? [])
            .Select(text => ValueText.Settable(model, ValueText.Variation(model, text, vary.Name)))
            .ToList();
        var open = variations.FindAll(each => each.Count is null);
        if (variations.Count == 0)
        {
            string example = model.Parameters.Count > 0 ? model.Parameters[0].Name : model.States[0].InitialSymbol.Name;
            throw new InputException($"Say what to vary, as in: --vary '{example}=0.1..1:50'");
        }

        long Runs() => random.Runs(parsed) ?? throw new InputException("Say how many points the sample has, as in --runs 1024.");
        return new Design(
            variations,
            (parsed.GetValue(sample), open) switch
            {
                (null, [var first, ..]) => throw new InputException(
                    $"The range of {first.Name} has no count. Add one, as in "
                        + $"{first.Name}={first.Given[0]:g6}..{first.Given[1]:g6}:50, "
                        + "or draw a sample with --sample sobol --runs 1024."
                ),
                (null, _) => random.Given(parsed) is { } idle ? throw new InputException($"{idle} goes with --sample.") : null,
                (not ("lhs" or "sobol") and var other, _) => throw new InputException(
                    $"--sample takes lhs or sobol, not {other}."
                ),
                (_, []) => throw new InputException(
                    "--sample draws the ranges that have no count, and there are none. Leave out a :N."
                ),
                ("lhs", _) => new LatinHypercube(Runs(), random.Seed(parsed, terminal)),
                _ when open.Count > SobolSequence.MostDimensions => throw new InputException(
                    $"A Sobol sample has at most {SobolSequence.MostDimensions} ranges. Use --sample lhs."
                ),
                _ => new SobolSequence(Runs(), random.Seed(parsed, terminal)),
            }
        );
    }
}
