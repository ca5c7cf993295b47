using Kermack.Algebra.Expressions;
using Kermack.Analysis.Exploration;
using Kermack.Continuation;
using Kermack.Continuation.Families;
using Kermack.Reports.Bifurcations;
using Kermack.Reports.Figures;
using Kermack.Reports.Plots;
using Kermack.Reports.Typography;

namespace Kermack.Explorer.Views;

/// <summary>
/// The bifurcation diagram over one slider's range. It does not depend on that slider, whose marker the page draws.
/// </summary>
internal sealed class DiagramView(Scene scene)
{
    public object Answer() => new { diagram = Picture.Of(scene.Request, "diagram", Figure) };

    public Figure Figure()
    {
        var (name, range) = scene.Varied();
        var others = scene
            .Open.Known(scene.State.Values)
            .Where(each => each.Key != name.Name)
            .OrderBy(each => each.Key, StringComparer.Ordinal);
        var figure = scene.Open.Diagrams.Get($"{name} {range} {scene.State.Height}\n{string.Join('\n', others)}", () =>
            Trace(name, range)
        );
        var (chart, framing) = ((Chart)figure.Panels[0], new Framing(scene.Request, "diagram0"));
        Mark[] marker = scene.Request.Wanted is null
            ? []
            :
            [
                new Rule(scene.Analysis.Subject.Values.Number(name), IsVertical: true, Colour.Grey)
                {
                    Legend = $"the current value",
                },
            ];
        return figure with
        {
            Panels =
            [
                chart with
                {
                    X = framing.Zoomed(Framing.Across, chart.X with { IsLogarithmic = range.IsLogarithmic }),
                    Y = framing.Zoomed(Framing.Up, chart.Y),
                    Marks =
                    [
                        .. chart.Marks.Select(mark =>
                            mark is Curve { Reading.IsEmpty: true } ? mark with { Reading = mark.Legend } : mark
                        ),
                        .. marker,
                    ],
                },
            ],
        };
    }

    private Figure Trace(Symbol name, SliderRange range)
    {
        var family = new ModelFamily(scene.Analysis, new ParameterRange(name, range.Least, range.Most));
        ParameterDiagram diagram = family.IsForced ? new ForcedDiagram(family, threads: 1) : new BifurcationDiagram(family);
        var asked = scene.StateNamed(scene.State.Height);
        if (diagram is BifurcationDiagram { HasContinuum: true, Equilibria.Branches.Count: 0 })
        {
            return SettlingPlot.Draw(scene.Analysis, name, range, asked) with { Title = $"Final state" };
        }

        var (report, usual) = (new ParameterReport(diagram), DiagramReport.Shown(family));
        var figure = report.Figure([
            asked
                ?? scene.Open.Plane?.LastOrDefault(family.Infected.Contains)
                ?? (family.Infected.Count > 0 ? usual[^1] : usual[0]),
        ]);
        return figure with
        {
            Title = $"",
            Caption = $"{figure.Caption} It is numerical. {string.Join(' ', family.Notes)}",
            Warnings = [.. report.Warnings().Select(PlainText.Of)],
        };
    }
}
