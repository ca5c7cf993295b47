using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Exploration;
using Kermack.Reports.Figures;
using Kermack.Simulation;

namespace Kermack.Reports.Plots;

/// <summary>
/// Where the solution ends, against one value. It stands for the bifurcation diagram of a model such as a closed epidemic, whose
/// equilibria are not isolated.
/// </summary>
internal static class SettlingPlot
{
    public static Figure Draw(ModelAnalysis analysis, Symbol name, SliderRange range, Symbol? state)
    {
        var look = new Look(analysis);
        var watched = look.Watched;
        var runs = ModelVersions.LongRuns(analysis, name, range, watched);
        Symbol[] shown = state is null
            ? [.. analysis.Subject.States.Except(look.Infected).DefaultIfEmpty(analysis.Subject.States[0]).Take(5)]
            : [state];
        Point[] Points(Func<LongRunResult, double?> height) =>
            [
                .. runs.Select(each => new Point(
                    each.Value,
                    (each.Run is { Fate: Fate.Settles } run ? height(run) : null) ?? double.NaN
                )),
            ];

        List<Curve> curves =
        [
            .. shown.Select(each => new Curve(
                Points(run => run.Final[analysis.Model.IndexOf(each)].Limit),
                look.ColourOf(each),
                Stroke.Bold
            )
            {
                Legend = $"final {each}",
                Reading = $"final {each}",
            }),
        ];
        if (look.Infected.Count > 0 && (state is null || analysis.Model.Expand(watched).Contains(state)))
        {
            var peak = watched.Terms.Count <= 3 ? Say($"peak of {watched}") : $"peak of the infected";
            curves.Add(new Curve(Points(run => run.Peak.Value), Colour.Vermilion) { Legend = peak, Reading = peak });
        }

        var heights = Axis.Around(
            look.AxisName(shown),
            curves.SelectMany(curve => curve.Points).Select(point => point.Y).Append(0)
        );
        return new Figure(new Chart(look.AxisOf(name, new(range.Least, range.Most)), heights, curves))
        {
            Caption = $"The equilibria are not isolated, so this is where the computed solution ends, against {name}.",
        };
    }
}
