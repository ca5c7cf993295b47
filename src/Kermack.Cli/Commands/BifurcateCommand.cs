using System.CommandLine;
using Kermack.Analysis;
using Kermack.Cli.Flags;
using Kermack.Cli.Streams;
using Kermack.Language.Groups;
using Kermack.Reports.Bifurcations;
using Kermack.Reports.Drawing;
using Kermack.Reports.Typography;
using Kermack.Reports.Writers;
using Kermack.Simulation.Ensembles;
using Symbol = Kermack.Algebra.Expressions.Symbol;

namespace Kermack.Cli.Commands;

internal sealed class BifurcateCommand
{
    private readonly Option<string[]> vary = new("--vary")
    {
        Description = "A parameter, an initial value or R0, and its range: K=0.1..5. Give it twice for a plane.",
        HelpName = "NAME=A..B",
    };

    private readonly Option<string> show = new("--show")
    {
        Description = "The states to draw. Default: the infected ones, or the first four.",
        HelpName = "A,B,...",
    };
    private readonly Option<bool> json = new("--json") { Description = "Print JSON, for scripts." };
    private readonly Option<string[]> output = new("--output", "-o")
    {
        Description = "Also write the diagram (.svg), or its curves (.csv, .json). Repeatable.",
        HelpName = "FILE",
    };

    private readonly Command command = new("bifurcate", "Trace every equilibrium and cycle as one or two parameters vary.");
    private readonly Terminal terminal;
    private readonly ModelInput input;

    private BifurcateCommand(Terminal terminal)
    {
        Array.ForEach<Option>([vary, show, json, output], command.Add);
        (this.terminal, input) = (terminal, new ModelInput(command, terminal));
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new BifurcateCommand(terminal).command;

    private static string FormatOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is var ending && ending is ".SVG" or ".CSV" or ".JSON"
            ? ending
            : throw new InputException($"Cannot tell what to write to '{path}'. End its name in .svg, .csv or .json.");

    private void Run(ParseResult parsed)
    {
        var model = input.Load(parsed);
        var ranges = Ranges.Read(model, parsed.GetValue(vary) ?? [], vary.Name);
        var files = (parsed.GetValue(output) ?? []).Select(path => (Path: path, Format: FormatOf(path))).ToList();
        Symbol[]? shown = parsed.GetValue(show) is { } list
            ?
            [
                .. ValueText
                    .Items(list)
                    .SelectMany(name => IndexedText.ForEachLabel(model, name))
                    .Select(name => new Symbol(name.Replace(" ", ""))),
            ]
            : null;
        var report = terminal.Timing.Measure(Phase.Solve, () =>
            DiagramReport.Trace(new ModelAnalysis(model).Exact, ranges, input.Threads(parsed))
        );
        terminal.Timing.Measure(Phase.Write, () =>
        {
            var figure = shown is not null || files.Exists(file => file.Format == ".SVG") ? report.Figure(shown) : null;
            Action<TextWriter> Writer(string format) =>
                format switch
                {
                    ".SVG" => writer =>
                        writer.Write(
                            SvgCanvas.Draw(
                                figure! with
                                {
                                    Title = $"{model.Title ?? model.Name}",
                                },
                                new Sheet { IsCaptioned = true }
                            )
                        ),
                    ".CSV" => writer => new CsvWriter(writer).WriteTable(report.Table()),
                    _ => writer => writer.WriteLine(report.Json()),
                };

            AtomicFile.Write([.. files.Select(file => (file.Path, Writer(file.Format)))]);
            if (parsed.GetValue(json))
            {
                terminal.Output.WriteLine(report.Json());
                report.Warnings().ToList().ForEach(warning => terminal.Error.WriteLine($"warning: {PlainText.Of(warning)}"));
            }
            else
            {
                new TerminalWriter(terminal.Output, showsWorking: false).Write(report.Document());
            }
        });
    }
}
