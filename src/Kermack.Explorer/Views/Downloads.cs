using System.Globalization;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Explorer.Hosting;
using Kermack.Language;
using Kermack.Reports.Drawing;
using Kermack.Reports.Figures;
using Kermack.Reports.Sections;
using Kermack.Reports.Writers;
using Kermack.Simulation;

namespace Kermack.Explorer.Views;

/// <summary>What the page shows, as files.</summary>
internal static class Downloads
{
    public static Reply Of(Scene scene, ExplorerSettings settings) =>
        scene.Request.Wanted switch
        {
            "time" => Svg(scene, new TimeView(scene).Figure()),
            "phase" or "rate" or "field" => Svg(scene, new PortraitView(scene).Figure(scene.Request.Wanted)),
            "diagram" => Svg(scene, new DiagramView(scene).Figure()),
            "csv" => Reply.Text("text/csv", Table(scene, settings)),
            "model" => Reply.Text(
                "text/plain",
                ValueRewriter.Write(scene.State.Text, scene.Open.Known(scene.State.Values), settings.Tables)
            ),
            "report" => Reply.Text("text/html", HtmlWriter.Write(Report(scene, settings).Paper(Settings(scene)))),
            var other => throw new InputException($"There is no download called '{other}'."),
        };

    /// <summary>That of <c>kermack analyze</c>.</summary>
    private static AnalysisReport Report(Scene scene, ExplorerSettings settings) =>
        new(new ModelAnalysis(HeldDefinitions.AsParameters(scene.Analysis.Model), settings.Solver));

    /// <summary>With the value that a slider gave to each parameter that has none in the text.</summary>
    private static string[] Settings(Scene scene) =>
        [
            .. scene
                .Open.Written.Parameters.Where(each => each.Value is null && !scene.State.Values.ContainsKey(each.Name))
                .Select(each => $"{each.Name}=1"),
            .. scene.Open.Known(scene.State.Values).Select(each => $"{each.Key}={each.Value}"),
        ];

    private static Reply Svg(Scene scene, Figure figure)
    {
        string changes = Settings(scene) is { Length: > 0 } settings
            ? $" With {string.Join(", ", settings).Replace("=", " = ", StringComparison.Ordinal)}."
            : "";
        var titled = figure with { Title = $"{scene.Open.Model.Title}", Caption = $"{figure.Caption}{changes}" };
        return Reply.Text("image/svg+xml", SvgCanvas.Draw(titled, new Sheet { IsCaptioned = true }));
    }

    /// <summary>The rows of <c>kermack simulate</c>.</summary>
    private static string Table(Scene scene, ExplorerSettings settings)
    {
        Symbol[] names = [Symbol.Time, .. scene.Analysis.Subject.States, .. scene.Open.Outputs];
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        var sampler = new Sampler(new OdeSystem(scene.Analysis.Model), names, scene.End, settings.Solver);
        double[] RowAt(double time)
        {
            var row = new double[names.Length];
            sampler.Read(time, row);
            return row;
        }

        settings.WriteTable(
            text,
            names.Select(name => name.Name),
            OutputTimes.Every(null, scene.End, mostRows: 1000).Times.Select(RowAt)
        );
        return text.ToString();
    }
}
