using System.CommandLine;
using Kermack.Analysis;
using Kermack.Analysis.Outbreaks;
using Kermack.Cli.Cluster;
using Kermack.Cli.Flags;
using Kermack.Cli.Streams;
using Kermack.Language;
using Kermack.Models;
using Kermack.Reports.Ensembles;
using Kermack.Reports.Figures;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;
using Kermack.Simulation.Jumps;
using Symbol = Kermack.Algebra.Expressions.Symbol;

namespace Kermack.Cli.Commands;

/// <summary>The options of <c>simulate --stochastic</c>, and the tables that they ask for.</summary>
internal sealed class StochasticSimulation
{
    private static readonly int[] Percents = [5, 25, 50, 75, 95];

    private readonly Option<bool> stochastic = new("--stochastic")
    {
        Description = "Follow whole individuals at random. --method is then exact (the default) or tau, for large populations.",
    };

    private readonly Option<bool> summary = new("--summary") { Description = "Print the mean, sd and quantiles over the runs." };

    private readonly Option<string[]> report = new("--report")
    {
        Description = "Print one row a run: a formula in final(X), max(X), min(X), argmax(X) and extinction(X). Repeatable.",
        HelpName = "FORMULA",
    };

    private readonly RandomFlags random;
    private readonly FigureFlag figure;
    private readonly ShardFlags shards;
    private readonly Terminal terminal;

    /// <summary>Adds the options to a command.</summary>
    public StochasticSimulation(Command command, Terminal terminal)
    {
        Array.ForEach<Option>([stochastic, summary, report], command.Add);
        figure = new FigureFlag(command);
        (this.terminal, random) = (terminal, new RandomFlags(command, "The number of random paths. Default: 1."));
        shards = new ShardFlags(command, terminal);
    }

    /// <summary>Whether random paths are wanted. It refuses options that would be ignored.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="ofRows">The options that choose a path's rows and columns.</param>
    public bool AreWanted(ParseResult parsed, params Option[] ofRows)
    {
        if (!parsed.GetValue(stochastic))
        {
            return (parsed.FirstGiven([summary, report, figure.Option, .. shards.All]) ?? random.Given(parsed)) is { } idle
                ? throw new InputException($"{idle} goes with --stochastic.")
                : false;
        }

        return parsed.FirstGiven(report) is not null && parsed.FirstGiven([summary, .. ofRows]) is { } other
                ? throw new InputException($"--report gives one row a run, so {other} has no part in it. Leave one out.")
            : parsed.GetValue(summary) && random.Runs(parsed) is null or 1
                ? throw new InputException("--summary needs several runs. Say how many, as in --runs 1000.")
            : true;
    }

    public void Run(
        ParseResult parsed,
        CompartmentModel model,
        (Symbol[] Names, OutputTimes Times) rows,
        double? leapShare,
        int threads,
        string? path
    )
    {
        shards.Begin(parsed, path);
        var system = terminal.Timing.Measure(Phase.Compile, () => new JumpSystem(model));
        var (isFigure, analysis) = (figure.IsWanted(parsed, path), new ModelAnalysis(model));
        Report[] asked = [.. ReportReader.ReadAll(model, parsed.GetValue(report) ?? [])];
        var (start, notes) = system.Start();
        var branching = isFigure && asked.Length > 0 ? Branching.Find(analysis) : null;
        var reports = new ReportSet(system.Ode, branching is null ? asked : [.. asked, ChancePlots.Height(branching)]);
        notes.ForEach(note => terminal.Error.WriteLine($"note: {note}"));
        long runs = random.Runs(parsed) ?? 1;
        var options = new JumpOptions(random.Seed(parsed, terminal), rows.Times.End) { LeapShare = leapShare };
        var (ensemble, log) = (new JumpEnsemble(system, start, options, runs, threads), new RunLog(["run"]));
        Action<TextWriter> Drawn(Func<Figure> draw) =>
            writer =>
            {
                var drawn = draw();
                log.RequireNumber();
                FigureFlag.Write(writer, drawn, model);
            };

        Action<TextWriter> write;
        if (asked.Length > 0)
        {
            if (Results(parsed, ensemble, reports, reports.NeedsR0 ? ReproductionOf(model) : default) is not { } results)
            {
                return;
            }

            write = isFigure
                ? Drawn(() => ChancePlots.Distributions(asked, branching, runs, log.Watch(results)))
                : writer =>
                {
                    new CsvWriter(writer).WriteReports(["run"], asked, log.Watch(results));
                    log.RequireNumber();
                };
        }
        else
        {
            bool isSummarised = isFigure || parsed.GetValue(summary);
            if (Paths(parsed, ensemble, rows, isSummarised) is not { } gathered)
            {
                return;
            }

            var paths = Logged(gathered, log);
            write =
                isFigure ? Drawn(() => ChancePlots.Fan(analysis, ensemble, rows.Names, rows.Times, paths))
                : isSummarised ? writer => WriteSummary(new CsvWriter(writer), ensemble, paths, rows.Names, rows.Times)
                : writer => WritePaths(new CsvWriter(writer), ensemble, paths, rows.Names, rows.Times);
        }

        terminal.WriteTo(path, write);
        shards.End();
        terminal.Tell(log.Remarks());
    }

    private static Outcome ReproductionOf(CompartmentModel model) =>
        new ModelAnalysis(model).Reproduction is var found && found?.Value is { } value
            ? new Outcome(value)
            : throw new InputException($"{model.Name} has no R0, because {found?.Reason ?? "no infection was found in it"}.");

    private static IEnumerable<JumpPath> Logged(IEnumerable<JumpPath> paths, RunLog log)
    {
        foreach (var path in paths)
        {
            yield return path;
            log.Add([path.Number], path.Warnings());
        }
    }

    private IEnumerable<ReportRow>? Results(ParseResult parsed, JumpEnsemble ensemble, ReportSet reports, Outcome reproduction) =>
        shards.Gather(
            parsed,
            ensemble.Runs,
            ShardFormat.Reports(1, reports.Reports.Count),
            (first, count) => ensemble.Part(first, count).Report(reports, reproduction),
            terminal.Timing.Measure(Phase.Compile, () => ensemble.Report(reports, reproduction))
        )
            is { } results
            ? terminal.Follow(results, ensemble.Runs, "runs")
            : null;

    /// <summary>Paths that are printed whole show their progress by rows instead, since one alone may be long.</summary>
    private IEnumerable<JumpPath>? Paths(
        ParseResult parsed,
        JumpEnsemble ensemble,
        (Symbol[] Names, OutputTimes Times) rows,
        bool isSummarised
    )
    {
        var all = terminal.Timing.Measure(Phase.Compile, () => ensemble.Paths(rows.Names, rows.Times));
        if (parsed.GetValue(summary))
        {
            ensemble.RequireRoom(rows.Names.Length, rows.Times);
        }

        var paths = shards.Gather(
            parsed,
            ensemble.Runs,
            ShardFormat.Paths(rows.Times.Times.LongCount(), rows.Names.Length + 1),
            (first, count) => ensemble.Part(first, count).Paths(rows.Names, rows.Times),
            all
        );
        return isSummarised && paths is not null ? terminal.Follow(paths, ensemble.Runs, "runs") : paths;
    }

    private void WritePaths(
        CsvWriter table,
        JumpEnsemble ensemble,
        IEnumerable<JumpPath> paths,
        Symbol[] names,
        OutputTimes times
    )
    {
        var rows = paths.SelectMany(path => path.Rows, (path, row) => (path.Number, Row: row));
        table.WriteHeader(["run", "t", .. names.Select(name => name.Name)]);
        foreach (var (number, row) in terminal.Follow(rows, ensemble.Runs * times.Times.LongCount(), "rows"))
        {
            table.WriteRow([number, .. row]);
        }
    }

    private static void WriteSummary(
        CsvWriter table,
        JumpEnsemble ensemble,
        IEnumerable<JumpPath> paths,
        Symbol[] names,
        OutputTimes times
    )
    {
        var spreads = ensemble.Summarise(paths, names.Length, times);
        table.WriteHeader([
            "t",
            .. names.SelectMany(name => new[] { $"{name.Name}_mean", $"{name.Name}_sd" }),
            .. names.SelectMany(name => Percents.Select(percent => $"{name.Name}_q{percent:00}")),
        ]);
        foreach (var (time, row) in times.Times.Zip(spreads))
        {
            table.WriteRow([
                time,
                .. row.SelectMany(spread => new[] { spread.Mean, spread.Deviation }),
                .. row.SelectMany(spread => Percents.Select(spread.Quantile)),
            ]);
        }
    }
}
