using System.CommandLine;
using System.CommandLine.Parsing;
using Kermack.Analysis.Sweeps;
using Kermack.Cli.Flags;
using Kermack.Cli.Streams;
using Kermack.Simulation.Ensembles;

namespace Kermack.Cli.Cluster;

/// <summary>
/// The options that split a command's runs into shards. A task is the same command with <c>--task</c>: it makes one shard
/// and stops. The command that was typed reads the shards where it would have computed, so it writes the same bytes.
/// </summary>
internal sealed class ShardFlags
{
    public const int MostShards = 10_000;

    private readonly Option<string> slurm = new("--slurm")
    {
        Description = "Do the runs as N tasks of a Slurm job array, wait, and merge them. Needs -o.",
        HelpName = "N",
    };

    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        Description = "An option for sbatch: partition=short, time=2:00:00, cpus-per-task=8. Repeatable.",
        HelpName = "NAME=VALUE",
    };

    private readonly Option<bool> print = new("--print-script")
    {
        Description = "Print the script of --slurm, and submit nothing.",
    };

    private readonly Option<string> shards = new("--shards")
    {
        Description = "Do the runs here in N saved parts, so that the same command resumes if it is stopped. Needs -o.",
        HelpName = "N",
    };

    private readonly Option<int?> task = new("--task") { Hidden = true };
    private readonly Option<string> fingerprint = new("--fingerprint") { Hidden = true };
    private readonly Terminal terminal;
    private string? output;
    private ShardFolder? merged;

    /// <summary>Adds the options to a command.</summary>
    public ShardFlags(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        Array.ForEach(All, command.Add);
    }

    public Option[] All => [slurm, sbatch, print, shards, task, fingerprint];

    /// <summary>Checks the options, and takes up the seed of unfinished work. It comes before the seed is chosen.</summary>
    public void Begin(ParseResult parsed, string? path)
    {
        if (parsed.FirstGiven(slurm, shards) is { } splitting && (path is null || AtomicFile.IsDevice(path)))
        {
            throw new InputException($"{splitting} keeps its shards beside the result, so it needs a file: add -o FILE.");
        }

        if (parsed.GetValue(slurm) is null && parsed.FirstGiven(sbatch, print) is { } idle)
        {
            throw new InputException($"{idle} goes with --slurm N.");
        }

        if (parsed.GetValue(slurm) is not null && parsed.GetValue(shards) is not null)
        {
            throw new InputException("--slurm works on a cluster, and --shards works here. Give one of them.");
        }

        output = path;
        terminal.EarlierSeed = path is null ? null : ShardFolder.SeedOf(path);
    }

    /// <summary>The results of all runs in order, or null if this process has done its part and has nothing to write.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="runs">How many there are.</param>
    /// <param name="format">How a result is kept.</param>
    /// <param name="compute">Does so many runs from a first one, counted from 0.</param>
    /// <param name="whole">All of them, not yet computed, which is given back for work that is not split.</param>
    public IEnumerable<T>? Gather<T>(
        ParseResult parsed,
        long runs,
        ShardFormat<T> format,
        Func<long, long, IEnumerable<T>> compute,
        IEnumerable<T> whole
    )
    {
        if (FolderOf(parsed, runs) is not { Count: > 0 } folder)
        {
            return whole;
        }

        void Make(int shard) => folder.Write(shard, format, compute(folder.RunsOf(shard).First, folder.RunsOf(shard).Count));

        if (parsed.GetValue(task) is { } mine)
        {
            RequireSameWork(parsed, folder, mine);
            terminal.Timing.Measure(Phase.Solve, () => Make(mine));
            return null;
        }

        var script = new BatchScript(parsed.GetValue(sbatch) ?? []);
        string ScriptFor(IReadOnlyList<int> wanted) => script.For(folder, wanted, Arguments(parsed));

        folder.Create(terminal.ChosenSeed);
        var missing = folder.Missing();
        if (missing.Count < folder.Count)
        {
            terminal.Error.WriteLine(
                $"note: {folder.Count - missing.Count} of {folder.Count} shards are already in {folder.Location}"
            );
        }

        if (parsed.GetValue(print))
        {
            terminal.Output.Write(missing.Count > 0 ? ScriptFor(missing) : "#!/bin/sh\n# Every shard is made.\n");
            return null;
        }

        if (parsed.GetValue(slurm) is null)
        {
            _ = terminal
                .Follow(
                    missing.Select(shard =>
                    {
                        Make(shard);
                        return shard;
                    }),
                    missing.Count,
                    "shards"
                )
                .Count();
        }
        else if (missing.Count > 0)
        {
            new SlurmJob(folder, terminal).Complete(missing, ScriptFor);
        }

        merged = folder;
        return folder.Read(format);
    }

    /// <summary>The same for the rows of a sweep, with progress shown.</summary>
    public IEnumerable<ReportRow>? Gather(ParseResult parsed, Sweep sweep, int threads)
    {
        long runs = sweep.Design.Count;
        var rows = Gather(
            parsed,
            runs,
            ShardFormat.Reports(sweep.Design.Variations.Count, sweep.Reports.Count),
            (first, count) => sweep.Blocks(threads, first, count).SelectMany(block => block.Rows),
            terminal.Follow(sweep.Blocks(threads), runs, "runs", block => block.Count).SelectMany(block => block.Rows)
        );
        return merged is null ? rows : terminal.Follow(rows!, runs, "runs");
    }

    /// <summary>Removes the shards. It comes once the result is safely written.</summary>
    public void End()
    {
        if (merged?.Remove() == true)
        {
            terminal.Error.WriteLine(
                $"note: {ShardFolder.RootOf(output!)} still holds shards of another model, build or set of options. "
                    + "Delete it if that work is not wanted."
            );
        }
    }

    private void RequireSameWork(ParseResult parsed, ShardFolder folder, int shard)
    {
        if (parsed.GetValue(fingerprint) != folder.Fingerprint || !Directory.Exists(folder.Location))
        {
            throw new InputException(
                "The model, a table, the shards' folder or Kermack itself has changed since this job was submitted. Submit it again."
            );
        }

        if (shard < 1 || shard > folder.Count)
        {
            throw new InputException($"There is no shard {shard}: they are 1 to {folder.Count}.");
        }
    }

    private ShardFolder? FolderOf(ParseResult parsed, long runs)
    {
        string? flag = parsed.FirstGiven(slurm, shards);
        if (output is null || (flag is null && (terminal.Sources.Contains("-") || !Directory.Exists(ShardFolder.RootOf(output)))))
        {
            return null;
        }

        if (terminal.Sources.Contains("-"))
        {
            throw new InputException(
                $"{flag} reads its input once for each shard, so it cannot use standard input. Name a file."
            );
        }

        int wanted = flag is null ? 0 : (int)ValueText.Count(parsed.GetValue<string>(flag)!, flag, MostShards);
        var deciding = Arguments(parsed)
            .Where(word => word != "--json" && !word.StartsWith("--output=", StringComparison.Ordinal));
        return new ShardFolder(output, Fingerprint.Of(deciding, terminal), runs, wanted);
    }

    /// <summary>The command line in one spelling and order, without the options that say where and how fast it is run.</summary>
    private string[] Arguments(ParseResult parsed)
    {
        var given = parsed.CommandResult.Children.ToList();
        return
        [
            parsed.CommandResult.Command.Name,
            .. given
                .OfType<ArgumentResult>()
                .SelectMany(each => each.Tokens, (_, token) => token.Value.StartsWith('-') ? $"./{token.Value}" : token.Value),
            .. given
                .OfType<OptionResult>()
                .Where(each =>
                    !each.Implicit && !All.Contains(each.Option) && each.Option.Name is not ("--threads" or "--timing")
                )
                .OrderBy(each => each.Option.Name, StringComparer.Ordinal)
                .SelectMany(each =>
                    each.Tokens.Select(token => $"{each.Option.Name}={token.Value}").DefaultIfEmpty(each.Option.Name)
                ),
        ];
    }
}
