using System.CommandLine;
using Kermack.Cli.Flags;
using Kermack.Cli.Streams;
using Kermack.Reports.Drawing;
using Kermack.Reports.Plots;

namespace Kermack.Cli.Commands;

internal sealed class PlotCommand
{
    private readonly Argument<string> kind = new("FIGURE")
    {
        Description = $"One of {string.Join(", ", PlotKind.All.Select(each => each.Name))}.",
        HelpName = "FIGURE",
        DefaultValueFactory = _ => PlotKind.All[0].Name,
    };

    private readonly Option<string> title = new("--title")
    {
        Description = "The heading. Default: the model's title. With '' there is no heading and no caption.",
        HelpName = "TEXT",
    };

    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "Write the figure to a file.",
        HelpName = "FILE.svg",
    };
    private readonly Command command = new("plot", "Draw a time series, a phase portrait, the flow diagram and more, as SVG.");
    private readonly Terminal terminal;
    private readonly ModelInput input;
    private readonly PlotFlags flags;
    private readonly SolverFlags solver;

    private PlotCommand(Terminal terminal)
    {
        (this.terminal, flags) = (terminal, new PlotFlags(command));
        Array.ForEach([title, output], command.Add);
        (input, solver) = (new ModelInput(command, terminal), new SolverFlags(command));
        kind.CompletionSources.Add(_ => PlotKind.All.Select(each => each.Name));
        command.Add(kind);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new PlotCommand(terminal).command;

    private void Run(ParseResult parsed)
    {
        var (chosen, path) = (PlotKind.Named(parsed.GetRequiredValue(kind)), parsed.GetValue(output));
        if (path is not null && Path.GetExtension(path).ToLowerInvariant() is not ("" or ".svg"))
        {
            throw new InputException($"Figures are written as SVG, so call the file {Path.ChangeExtension(path, "svg")}.");
        }

        var model = input.Load(parsed);
        var request = flags.Read(parsed, chosen, model, solver.Read(parsed));
        var figure = terminal.Timing.Measure(Phase.Solve, () => chosen.Draw(request));
        if (request.UnusedRanges.FirstOrDefault() is { } idle)
        {
            throw new InputException($"--range has nothing to set: {idle} is not on an axis of this figure. For time, use --to.");
        }

        string heading = parsed.GetValue(title) ?? model.Title ?? model.Name;
        terminal.Timing.Measure(Phase.Write, () =>
        {
            string picture = SvgCanvas.Draw(figure with { Title = $"{heading}" }, new Sheet { IsCaptioned = heading != "" });
            if (path is null)
            {
                terminal.Output.Write(picture);
            }
            else
            {
                AtomicFile.Write(path, picture);
            }
        });
        foreach (string warning in figure.Warnings)
        {
            terminal.Error.WriteLine($"warning: {warning}");
        }
    }
}
