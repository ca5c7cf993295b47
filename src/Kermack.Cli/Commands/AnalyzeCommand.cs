using System.CommandLine;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Cli.Flags;
using Kermack.Cli.Streams;
using Kermack.Reports.Sections;
using Kermack.Reports.Writers;

namespace Kermack.Cli.Commands;

internal sealed class AnalyzeCommand
{
    private readonly Option<string> only = new("--only")
    {
        Description = "The sections wanted, such as r0,equilibria.",
        HelpName = "SECTION,...",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON, for scripts." };
    private readonly Option<bool> working = new("--working")
    {
        Description = "Also print the working: Jacobians, long formulas, methods.",
    };

    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "Write a report with figures and working: report.html, report.md or report.tex.",
        HelpName = "FILE",
    };

    private readonly Option<string[]> vary = new("--vary")
    {
        Description = "What the report's bifurcation diagram varies, such as K=0.1..5. Default: R0.",
        HelpName = "NAME=A..B",
    };

    private readonly Command command = new("analyze", "Find a model's R0, outbreak, equilibria and more, with formulas.");
    private readonly Terminal terminal;
    private readonly ModelInput input;
    private readonly SolverFlags solver;
    private readonly ScalingFlags scaling;

    private AnalyzeCommand(Terminal terminal)
    {
        Array.ForEach<Option>([only, json, working, output, vary], command.Add);
        (this.terminal, input, solver) = (terminal, new ModelInput(command, terminal), new SolverFlags(command));
        scaling = new ScalingFlags(command);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new AnalyzeCommand(terminal).command;

    private static void Save(IEnumerable<ReportFile> files, string folder) =>
        AtomicFile.Write([
            .. files.Select(file => (Path.Combine(folder, file.Name), (Action<TextWriter>)(writer => writer.Write(file.Text)))),
        ]);

    private void Run(ParseResult parsed)
    {
        string? path = parsed.GetValue(output);
        var format =
            path is null ? null
            : parsed.GetValue(json) ? throw new InputException("-o writes a report, and --json prints JSON. Give one of them.")
            : ReportFormats.For(path);
        var (model, choices) = (input.Load(parsed), scaling.Read(parsed));

        // Scripts, and options that name parameters, need those of the file itself.
        bool isAsWritten = parsed.GetValue(json) || !choices.IsEmpty || parsed.GetValue(vary) is [_, ..];
        var analysis = new ModelAnalysis(isAsWritten ? model : HeldDefinitions.AsParameters(model), solver.Read(parsed))
        {
            ScalingChoices = choices,
        };
        var ranges =
            parsed.GetValue(vary) is not [_, ..] texts ? []
            : format is null
                ? throw new InputException(
                    "--vary chooses the diagram in a report. Add -o report.html, or run: kermack bifurcate"
                )
            : Ranges.Read(analysis.Model, texts, vary.Name);
        var report = new AnalysisReport(analysis, parsed.GetValue(only)?.Split(',', StringSplitOptions.TrimEntries));
        terminal.Timing.Measure(Phase.Solve, () => scaling.Apply(parsed, analysis));
        if (parsed.GetValue(json))
        {
            terminal.Output.WriteLine(terminal.Timing.Measure(Phase.Solve, report.Json));
            return;
        }

        if (format is not null)
        {
            var paper = terminal.Timing.Measure(Phase.Solve, () => report.Paper(input.Settings(parsed), ranges));
            terminal.Timing.Measure(Phase.Write, () =>
                Save(format(paper, Path.GetFileName(path)!), Path.GetDirectoryName(path)!)
            );
            return;
        }

        var document = terminal.Timing.Measure(Phase.Solve, report.Document);
        terminal.Timing.Measure(Phase.Write, () => new TerminalWriter(terminal.Output, parsed.GetValue(working)).Write(document));
    }
}
