using Kermack.Algebra.Expressions;
using Kermack.Reports.Figures;
using Kermack.Reports.Plots;

namespace Kermack.Explorer.Views;

/// <summary>The time series. It needs no algebra, so it keeps up with a slider whatever the model.</summary>
internal sealed class TimeView(Scene scene)
{
    private const int MostPanels = 4;

    public object Answer() =>
        new
        {
            time = Picture.Of(scene.Request, "time", Figure),

            // What formulas and units come to, for the sliders.
            values = scene.Open.Sliders.ToDictionary(
                each => each.Name.Name,
                each => scene.Analysis.Subject.Values.Number(each.Name) is var value && double.IsFinite(value) ? value : 0
            ),
        };

    public Figure Figure()
    {
        var layout = Layout();
        var framings = layout.Select((_, k) => new Framing(scene.Request, $"time{k}")).ToList();
        var figure = new TimePlot(scene.Plot with { IsLogarithmic = scene.State.LogTime }).Draw([
            .. layout.Select((panel, k) => framings[k].Zoom is [_, > 0 and var right, ..] ? panel with { End = right } : panel),
        ]);
        return figure with
        {
            Columns = layout.Count == 3 ? 3 : 2,
            Warnings = [.. figure.Warnings, .. scene.Backdrop.Remarks],
            Panels =
            [
                .. figure
                    .Panels.Cast<Chart>()
                    .Zip(framings, (chart, framing) =>
                        chart with
                        {
                            X = framing.Zoomed(Framing.Across, chart.X),
                            Y = framing.Steady(Framing.Up, chart.Y),
                        }
                    ),
            ],
        };
    }

    /// <summary>The text's own panels, less what is hidden. Anything else that is asked for gets a panel of its own.</summary>
    private List<TimePanel> Layout()
    {
        var (open, state) = (scene.Open, scene.State);
        Expr[] usual = [.. open.Panels.SelectMany(panel => panel.Formulas).Distinct()];
        Expr[] asked =
        [
            .. open
                .Model.States.Select(each => each.Symbol)
                .Concat(open.Outputs)
                .Where(name => state.Series?.Contains(name.Name) == true),
        ];
        var shown = asked.Length > 0 ? asked : usual;

        // A first wave has a panel of its own only where there is room, and until the user chooses a time.
        bool keepsWave = state.Until is null && open.Panels is [var wave, var whole] && wave.End < whole.End && !state.LogTime;
        return
        [
            .. open
                .Panels.Where(panel => keepsWave || panel.End == open.Span)
                .Select(panel => keepsWave ? panel : new TimePanel(panel.Formulas, scene.End, $""))
                .Select(panel => panel with { Formulas = [.. panel.Formulas.Intersect(shown)] })
                .Where(panel => panel.Formulas.Length > 0)
                .Concat(shown.Except(usual).Chunk(TimePlot.MostCurves).Select(others => new TimePanel(others, scene.End, $"")))
                .TakeLast(MostPanels),
        ];
    }
}
