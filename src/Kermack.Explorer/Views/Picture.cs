using Kermack.Explorer.Sessions;
using Kermack.Reports.Documents;
using Kermack.Reports.Drawing;
using Kermack.Reports.Figures;
using Kermack.Reports.Typography;

namespace Kermack.Explorer.Views;

/// <summary>A figure as the page shows it: the same SVG as a file gets, and what a pointer needs in order to read it.</summary>
internal sealed record Picture(string? Svg, string Caption, IReadOnlyList<ChartMap> Charts, IReadOnlyList<string> Warnings)
{
    /// <summary>The page writes warnings in a line under the figure.</summary>
    private const int WarningHeight = 20;

    /// <summary>Empty unless the view's usual name would mislead.</summary>
    public string Title { get; init; } = "";

    /// <summary>A view that cannot be drawn says why, and leaves the others alone.</summary>
    public static Picture Of(ViewRequest request, string view, Func<Figure> describe)
    {
        try
        {
            var figure = describe();
            double[] size = request.Sizes.GetValueOrDefault(view) ?? [680, 400];
            var sheet = new Sheet
            {
                Width = Math.Max(size[0], 200),
                Height = Math.Max(size[1] - (figure.Warnings.Count > 0 ? WarningHeight : 0), 140),
                LegendLines = view == "time" || size[0] > 820 ? 1 : 2,
                IsDark = request.Dark,
            };
            string svg = SvgCanvas.Draw(figure with { Title = Phrase.Empty }, sheet, out var frames);
            return new Picture(
                svg,
                PlainText.Of(figure.Caption),
                [.. frames.Select((each, k) => ChartMap.Of($"{view}{k}", each.Chart, each.Frame, request))],
                figure.Warnings
            )
            {
                Title = PlainText.Of(figure.Title),
            };
        }
        catch (Exception failure) when (failure is (InputException and not ModelException) or ComputationException)
        {
            return new Picture(null, "", [], [failure.Message]);
        }
    }
}

/// <param name="Id">Its key in the zoom.</param>
/// <param name="Frame">Left, right, bottom and top, in the picture's pixels.</param>
/// <param name="Window">The same in the units of the axes.</param>
/// <param name="Log">For each axis.</param>
/// <param name="Spots">Points and levels that have something to say.</param>
/// <param name="Curves">Sent only once the values have settled.</param>
internal sealed record ChartMap(string Id, double[] Frame, double[] Window, bool[] Log, Spot[] Spots, Readable[] Curves)
{
    private const int MostPoints = 2000;

    public static ChartMap Of(string id, Chart chart, Frame frame, ViewRequest request) =>
        new(
            id,
            [frame.Left, frame.Right, frame.Bottom, frame.Top],
            [chart.X.Least, chart.X.Most, chart.Y.Least, chart.Y.Most],
            [chart.X.IsLogarithmic, chart.Y.IsLogarithmic],
            [.. chart.Marks.Select(SpotOf).OfType<Spot>()],
            [
                .. from curve in request.Settled ? chart.Marks.OfType<Curve>() : []
                where !curve.Reading.IsEmpty
                let inside = curve
                    .Points.Where(point => point.IsFinite && point.X >= chart.X.Least && point.X <= chart.X.Most)
                    .ToList()
                let kept = inside.Where((_, k) => k % (inside.Count / MostPoints + 1) == 0).ToList()
                select new Readable(
                    PlainText.Of(curve.Reading),
                    $"#{(request.Dark ? curve.Colour.OnDark : curve.Colour).Hex}",
                    [.. kept.Select(point => point.X)],
                    [.. kept.Select(point => point.Y)]
                ),
            ]
        );

    private static Spot? SpotOf(Mark mark) =>
        (mark, mark.Reading.IsEmpty ? mark.Label : mark.Reading) switch
        {
            (Marker { At: { IsFinite: true } at }, { IsEmpty: false } words) => new Spot(at.X, at.Y, Lines(words)),
            (Rule { IsVertical: false } rule, { IsEmpty: false } words) when double.IsFinite(rule.At) => new Spot(
                null,
                rule.At,
                Lines(words)
            ),
            _ => null,
        };

    private static string[] Lines(Phrase words) =>
        string.Concat(words.Parts.Select(part => part is Words { Text: var text } ? text : PlainText.Of($"{part}"))).Split('\n');
}

internal sealed record Spot(double? X, double Y, string[] Lines);

internal sealed record Readable(string Name, string Colour, double[] X, double[] Y);
