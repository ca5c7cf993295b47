using System.CommandLine;
using Kermack.Analysis.Sweeps;
using Kermack.Cli.Cluster;
using Kermack.Cli.Flags;
using Kermack.Cli.Streams;
using Kermack.Language;
using Kermack.Models;
using Kermack.Reports.Ensembles;
using Kermack.Simulation.Ensembles;

namespace Kermack.Cli.Commands;

internal sealed class SweepCommand
{
    private readonly Option<string[]> report = new("--report")
    {
        Description =
            "A column: a formula in R0, parameters, final(X), max(X), min(X), argmax(X) and equilibrium(X). Repeatable.",
        HelpName = "FORMULA",
    };

    private readonly Option<string> to = new("--to")
    {
        Description = "The end of each run, for final values and extremes.",
        HelpName = "T",
    };
    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "Write the table to a file.",
        HelpName = "FILE",
    };
    private readonly Command command = new("sweep", "Solve a model for many values of its parameters, and print one row a run.");
    private readonly Terminal terminal;
    private readonly DesignFlags points;
    private readonly FigureFlag figure;
    private readonly ModelInput input;
    private readonly SolverFlags solver;
    private readonly ShardFlags shards;

    private SweepCommand(Terminal terminal)
    {
        (this.terminal, points) = (terminal, new DesignFlags(command));
        Array.ForEach<Option>([report, to, output], command.Add);
        figure = new FigureFlag(command);
        (input, solver) = (new ModelInput(command, terminal), new SolverFlags(command));
        shards = new ShardFlags(command, terminal);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new SweepCommand(terminal).command;

    private void Run(ParseResult parsed)
    {
        bool isFigure = figure.IsWanted(parsed, parsed.GetValue(output));
        shards.Begin(parsed, parsed.GetValue(output));
        var model = input.Load(parsed);
        var design = points.Read(parsed, model, terminal);
        Report[] reports = parsed.GetValue(report) is [_, ..] texts
            ? [.. ReportReader.ReadAll(model, texts)]
            : throw new InputException($"Say what to report, as in: --to 100 --report 'final({model.States[^1].Name})'");
        double? end = parsed.GetValue(to) is { } given ? ValueText.Number(model, given, to.Name) : null;
        if (
            end is not null
            && design.Variations.FirstOrDefault(each =>
                model.Expand(ModelReader.ReadFormula(model, parsed.GetValue(to)!)).Contains(each.Name)
            )
                is { } moving
        )
        {
            throw new InputException(
                $"Every run has the same end, so --to cannot depend on {moving.Name}, which is varied. Give a number."
            );
        }

        var sweep = terminal.Timing.Measure(Phase.Compile, () => new Sweep(model, design, reports, end, solver.Read(parsed)));
        string[] names = [.. design.Variations.Select(each => each.Name.Name)];
        var log = new RunLog(names);
        if (shards.Gather(parsed, sweep, input.Threads(parsed)) is not { } gathered)
        {
            return;
        }

        var rows = log.Watch(gathered);
        terminal.WriteTo(parsed.GetValue(output), writer =>
        {
            if (isFigure)
            {
                FigureFlag.Write(writer, SweepPlot.Draw(design, reports, rows), model);
                return;
            }

            new CsvWriter(writer).WriteReports(names, reports, rows);
            log.RequireNumber();
        });
        shards.End();
        terminal.Tell(sweep.Remarks.Concat(log.Remarks()));
    }
}
