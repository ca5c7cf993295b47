using System.CommandLine;
using Kermack.Analysis;
using Kermack.Cli.Flags;
using Kermack.Cli.Streams;
using Kermack.Formats;
using Kermack.Formats.Tables;
using Kermack.Inference.Fitting;
using Kermack.Language;
using Kermack.Models;
using Kermack.Reports.Fits;
using Kermack.Simulation.Ensembles;

namespace Kermack.Cli.Commands;

internal sealed class FitCommand
{
    private readonly Argument<string> data = new("DATA")
    {
        Description = "A CSV, TSV or Excel file, or - for standard input.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string[]> observe = new("--observe")
    {
        Description =
            "How a column arises: 'cases ~ Poisson(incidence(S -> I))'. Also Normal, LogNormal, NegativeBinomial(mean, size) and Binomial(n, p). Repeatable.",
        HelpName = "COLUMN ~ ...",
    };

    private readonly Option<string[]> estimate = new("--estimate")
    {
        Description = "The unknown parameters and initial values, with any bounds: 'beta,I(0),rho=0..1'.",
        HelpName = "A,B,...",
    };

    private readonly Option<string[]> report = new("--report")
    {
        Description = "Something else to give an interval for, as in sweep: '1/gamma', 'max(I)'. Repeatable.",
        HelpName = "FORMULA",
    };

    private readonly Option<string> to = new("--to")
    {
        Description = "Carry the fit on to this time or date.",
        HelpName = "TIME",
    };

    private readonly Option<string> starts = new("--starts")
    {
        Description = "The number of starts. Default: more until three agree.",
        HelpName = "N",
    };

    private readonly Option<string> early = new("--early")
    {
        Description = "In place of a fit: the R0 implied by the growth in the first N rows.",
        HelpName = "N",
    };

    private readonly Option<string> doubling = new("--doubling-time")
    {
        Description = "In place of a fit, and with no data: the R0 implied by this doubling time.",
        HelpName = "T",
    };

    private readonly Command command = new("fit", "Estimate parameters and R0 from data, with intervals and a forecast.");
    private readonly Terminal terminal;
    private readonly ReportOutput output;
    private readonly SeriesFlags series;
    private readonly ModelInput input;
    private readonly SolverFlags solver;

    private FitCommand(Terminal terminal)
    {
        Array.ForEach<Option>([observe, estimate, report, to, starts, early, doubling], command.Add);
        output = new ReportOutput(
            command,
            "Also write a report (.html, .md, .tex), the figure (.svg), the bands (.csv) or the fitted model (.km). Repeatable."
        );
        (this.terminal, series) = (terminal, new SeriesFlags(command));
        (input, solver) = (new ModelInput(command, terminal), new SolverFlags(command));
        command.Add(data);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new FitCommand(terminal).command;

    private void Run(ParseResult parsed)
    {
        var shortcut = Array.Find([doubling, early], option => parsed.GetValue(option) is not null);
        if (
            shortcut is not null
            && Array.Find<Option>([estimate, report, to, starts, early], option =>
                option != shortcut && parsed.GetResult(option) is not null
            )
                is { } idle
        )
        {
            throw new InputException($"{shortcut.Name} takes the place of a fit, so leave out {idle.Name}.");
        }

        output.Check(parsed, hasModel: shortcut is null, parsed.GetValue(data));
        var model = input.Load(
            parsed,
            [.. (parsed.GetValue(observe) ?? []).SelectMany(ObservationReader.NamesIn).Select(GroupLabels.StemOf)]
        );
        var request = new FitRequest
        {
            Observe = parsed.GetValue(observe) ?? [],
            Estimate = [.. (parsed.GetValue(estimate) ?? []).SelectMany(ValueText.Items).Where(item => item != "")],
            Reports = parsed.GetValue(report) ?? [],
            Series = series.Read(parsed),
            To = parsed.GetValue(to),
            Starts = parsed.GetValue(starts) is { } count ? (int)ValueText.Count(count, starts.Name) : null,
            Threads = input.Threads(parsed),
            Solver = solver.Read(parsed),
        };
        if (shortcut is not null)
        {
            output.Write(parsed, terminal, new GrowthReport(model, Growth(parsed, model, request)), model);
            return;
        }

        var grids = Load(parsed, request);
        var likelihood = terminal.Timing.Measure(Phase.Compile, () => request.LikelihoodOf(model, grids));
        var fit = terminal.Timing.Measure(Phase.Solve, () => new Fit(likelihood, request));
        output.Write(parsed, terminal, new FitReport(fit), fit.FittedModel(), () => ModelFiles.Readable(fit.FittedText()));
    }

    private EarlyGrowth Growth(ParseResult parsed, CompartmentModel model, FitRequest request) =>
        parsed.GetValue(doubling) is not { } time
            ? EarlyGrowth.FromData(
                new ModelAnalysis(model),
                request.GrowingSeriesOf(model, Load(parsed, request)),
                (int)ValueText.Count(parsed.GetValue(early)!, early.Name)
            )
        : parsed.GetValue(data) is null
            ? EarlyGrowth.FromDoublingTime(new ModelAnalysis(model), ValueText.Number(model, time, doubling.Name))
        : throw new InputException("--doubling-time takes no data. To measure the growth in their first rows, use --early.");

    private IReadOnlyList<Grid> Load(ParseResult parsed, FitRequest request) =>
        terminal.Timing.Measure(Phase.Read, () =>
            TableFlags.Load(
                parsed.GetValue(data)
                    ?? throw new InputException("Name a table of data after the model, or give --doubling-time."),
                request.Series.Table,
                terminal
            )
        );
}
