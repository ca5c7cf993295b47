using System.CommandLine;
using Kermack.Models;
using Kermack.Reports.Drawing;
using Kermack.Reports.Figures;

namespace Kermack.Cli.Flags;

/// <summary>The choice of a figure in place of a table.</summary>
internal sealed class FigureFlag
{
    /// <summary>Adds the option to a command.</summary>
    public FigureFlag(Command command) => command.Add(Option);

    public Option<bool> Option { get; } =
        new("--plot") { Description = "Draw the runs as SVG, in place of the table. -o FILE.svg implies it." };

    public static void Write(TextWriter writer, Figure figure, CompartmentModel model) =>
        writer.Write(SvgCanvas.Draw(figure with { Title = $"{model.Title ?? model.Name}" }, new Sheet { IsCaptioned = true }));

    public bool IsWanted(ParseResult parsed, string? path) =>
        Path.GetExtension(path)?.ToLowerInvariant() switch
        {
            ".svg" => true,
            null or "" => parsed.GetValue(Option),
            var ending when parsed.GetValue(Option) || ending is ".png" or ".pdf" => throw new InputException(
                $"Figures are written as SVG, so call the file {Path.ChangeExtension(path, "svg")}."
            ),
            _ => false,
        };
}
