using Kermack.Algebra.Expressions;
using Kermack.Analysis.Geometry;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Glances;
using Kermack.Reports.Plots;
using Kermack.Reports.Writers;

namespace Kermack.Explorer.Views;

/// <summary>
/// The phase portrait, or the phase line and direction field; and the findings, which rest on the same equilibria.
/// </summary>
internal sealed class PortraitView(Scene scene)
{
    private const double ArrowSpacing = 21;

    private string[] Views => scene.Open.Line is null ? ["phase"] : ["rate", "field"];

    public object Answer() =>
        new
        {
            pictures = Views
                .Where(scene.Request.Sizes.ContainsKey)
                .ToDictionary(view => view, view => Picture.Of(scene.Request, view, () => Unkeyed(Figure(view)))),
            cards = new Glance(scene.Analysis).Cards([scene.Current, .. scene.Pinned]).Select(Describe).ToList(),
            span = scene.Request.Settled ? scene.Current.Course.Span : (double?)null,
        };

    public Figure Figure(string view)
    {
        var framing = new Framing(scene.Request, $"{view}0");
        var figure = view == "phase" ? Phase(framing) : OneState(view, framing);
        return figure with { Warnings = [.. figure.Warnings, .. Refused()] };
    }

    /// <summary>Every phrase is escaped as the report escapes it.</summary>
    private static object Describe(Card card) =>
        new
        {
            card.Key,
            card.Title,
            standing = card.Standing?.Label,
            entries = card
                .Entries?.Select(entry => new
                {
                    lead = HtmlWriter.Text(entry.Lead),
                    detail = HtmlWriter.Text(entry.Detail),
                    marker = entry.Marker?.ToString(),
                })
                .ToList(),
            aside = HtmlWriter.Text(card.Aside),
            card.Notes,
            table = card.Table is null ? null : HtmlWriter.Write(card.Table),
        };

    /// <summary>On the page the findings name each equilibrium beside its sign, and a shaded region needs no words.</summary>
    private static Figure Unkeyed(Figure figure) =>
        figure with
        {
            Panels =
            [
                .. figure.Panels.Select(panel =>
                    panel with
                    {
                        Marks =
                        [
                            .. panel.Marks.Select(mark =>
                                mark is Marker or Curve { Stroke: Stroke.Dashed, Points.Count: 2 }
                                    ? mark with
                                    {
                                        Legend = Phrase.Empty,
                                    }
                                    : mark
                            ),
                        ],
                    }
                ),
            ],
        };

    private (int, int)? Arrows(string view) =>
        scene.Request.Sizes.GetValueOrDefault(view) is [var width, var height]
            ? ((int)Math.Clamp((width - 90) / ArrowSpacing, 6, 36), (int)Math.Clamp((height - 105) / ArrowSpacing, 6, 24))
            : null;

    private Figure Phase(Framing framing)
    {
        var axes =
            scene.State.Axes?.Select(scene.StateNamed).ToArray() is [{ } x, { } y] && x != y
                ? [x, y]
                : scene.Open.Plane ?? throw new InputException("This model has no two states that change independently.");
        var slice = new Slice(scene.Analysis, axes);
        return new PhasePlot(
            scene.Plot with
            {
                Shown = axes,
                End = scene.State.Until ?? (slice.IsClosed ? scene.Open.LongSpan : scene.End),
                Arrows = Arrows("phase"),
                Starts =
                [
                    .. Starts()
                        .Where(start => axes.Any(start.ContainsKey))
                        .Select(start => slice.WholeStart([.. axes.Zip(slice.Initial, start.GetValueOrDefault)])),
                ],
                Framing = (axis, suitable) => framing.Steady(axis == axes[0] ? Framing.Across : Framing.Up, suitable),
            }
        ).Draw() with
        {
            Title = slice.IsClosed ? Phrase.Empty : $"Projected paths",
        };
    }

    private Figure OneState(string view, Framing framing)
    {
        var state = scene.Open.Line?.States[0] ?? throw new InputException("This figure is for one independent state.");
        var plots = new LinePlots(
            scene.Plot with
            {
                Shown = [state],
                Arrows = Arrows(view),
                Starts = [.. Starts().Where(start => start.ContainsKey(state))],
                Framing = (axis, suitable) =>
                    axis == Symbol.Time
                        ? framing.Zoomed(Framing.Across, suitable)
                        : framing.Steady(view == "rate" ? Framing.Across : Framing.Up, suitable),
            }
        );
        if (view == "field")
        {
            return plots.Field();
        }

        var figure = plots.Rate();
        var chart = (Chart)figure.Panels[0];
        return figure with { Panels = [chart with { Y = framing.Steady(Framing.Up, chart.Y) }] };
    }

    private IEnumerable<Dictionary<Symbol, double>> Starts() =>
        scene
            .State.Starts.Where(start => !IsNegative(start))
            .Select(start => start.ToDictionary(each => new Symbol(each.Key), each => each.Value));

    private bool IsNegative(Dictionary<string, double> start) =>
        start.Any(each => each.Value < 0 && scene.Analysis.Subject.IsPopulation(new Symbol(each.Key)));

    private IEnumerable<string> Refused() =>
        scene.State.Starts.Any(IsNegative) ? ["No trajectory starts where a population is negative."] : [];
}
