using System.CommandLine;
using Kermack.Analysis;
using Kermack.Analysis.Outbreaks;
using Kermack.Language;
using Kermack.Models;
using Kermack.Reports.Ensembles;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;
using Kermack.Simulation.Jumps;
using Symbol = Kermack.Algebra.Expressions.Symbol;

namespace Kermack.Cli;

/// <summary>The options of <c>simulate --stochastic</c>, and the tables that they ask for.</summary>
internal sealed class StochasticFlags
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
    private readonly Terminal terminal;

    /// <summary>Adds the options to a command.</summary>
    public StochasticFlags(Command command, Terminal terminal)
    {
        Array.ForEach<Option>([stochastic, summary, report], command.Add);
        figure = new FigureFlag(command);
        (this.terminal, random) = (terminal, new RandomFlags(command, "The number of random paths. Default: 1."));
    }

    /// <summary>Whether random paths are wanted. It refuses options that would be ignored.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="ofRows">The options that choose a path's rows and columns.</param>
    public bool AreWanted(ParseResult parsed, params Option[] ofRows)
    {
        string? Given(params Option[] options) =>
            Array.Find(options, option => parsed.GetResult(option) is { Implicit: false })?.Name;

        if (!parsed.GetValue(stochastic))
        {
            return (Given(summary, report, figure.Option) ?? random.Given(parsed)) is { } idle
                ? throw new InputException($"{idle} goes with --stochastic.")
                : false;
        }

        return Given(report) is not null && Given([summary, .. ofRows]) is { } other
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
        terminal.WriteTo(path, writer =>
        {
            var table = new CsvWriter(writer);
            IEnumerable<ReportRow> Results() =>
                log.Watch(
                    terminal.Follow(
                        terminal.Timing.Measure(Phase.Compile, () =>
                            ensemble.Report(reports, reports.NeedsR0 ? ReproductionOf(model) : default)
                        ),
                        runs,
                        "runs"
                    )
                );

            if (isFigure)
            {
                var drawn =
                    asked.Length > 0
                        ? ChancePlots.Distributions(asked, branching, runs, Results())
                        : ChancePlots.Fan(
                            analysis,
                            ensemble,
                            rows.Names,
                            rows.Times,
                            Followed(ensemble, rows.Names, rows.Times, log)
                        );
                log.RequireNumber();
                FigureFlag.Write(writer, drawn, model);
            }
            else if (asked.Length > 0)
            {
                table.WriteReports(["run"], asked, Results());
                log.RequireNumber();
            }
            else if (parsed.GetValue(summary))
            {
                WriteSummary(table, ensemble, rows.Names, rows.Times, log);
            }
            else
            {
                WritePaths(table, ensemble, rows.Names, rows.Times, log);
            }
        });
        log.Close(terminal);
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

    private IEnumerable<JumpPath> Followed(JumpEnsemble ensemble, Symbol[] names, OutputTimes times, RunLog log) =>
        terminal.Follow(Logged(ensemble.Paths(names, times), log), ensemble.Runs, "runs");

    private void WritePaths(CsvWriter table, JumpEnsemble ensemble, Symbol[] names, OutputTimes times, RunLog log)
    {
        var rows = Logged(ensemble.Paths(names, times), log)
            .SelectMany(path => path.Rows, (path, row) => (path.Number, Row: row));
        table.WriteHeader(["run", "t", .. names.Select(name => name.Name)]);
        foreach (var (number, row) in terminal.Follow(rows, ensemble.Runs * times.Times.LongCount(), "rows"))
        {
            table.WriteRow([number, .. row]);
        }
    }

    private void WriteSummary(CsvWriter table, JumpEnsemble ensemble, Symbol[] names, OutputTimes times, RunLog log)
    {
        var spreads = ensemble.Summarise(Followed(ensemble, names, times, log), names.Length, times);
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
