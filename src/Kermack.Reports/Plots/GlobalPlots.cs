using Kermack.Algebra.Expressions;
using Kermack.Analysis.Geometry;
using Kermack.Analysis.Global;
using Kermack.Analysis.Stability;
using Kermack.Numerics;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Plots;

/// <summary>
/// Phase portraits that show where solutions go: with a Lyapunov function's level curves, or with basins shaded.
/// </summary>
internal static class GlobalPlots
{
    private static readonly double[] Reaches = [0.06, 0.14, 0.25, 0.4, 0.6, 0.85];

    /// <summary>Null unless a Lyapunov function is proved, in the two states shown and no others.</summary>
    public static Figure? Lyapunov(PlotRequest request)
    {
        var slice = PhasePlot.PlaneOf(request);
        var proved = request.Analysis.Global.Verdicts.FirstOrDefault(each => each.Lyapunov is not null);
        if (
            proved?.FunctionAtValues(request.Analysis.Subject)?.Substitute(slice.Determined) is not { } function
            || !function.Symbols.All(slice.States.Contains)
        )
        {
            return null;
        }

        double Height(double x, double y) => function.Evaluate(name => name == slice.States[0] ? x : y);
        string proviso = proved.Lyapunov!.Certificate.Limits.Count > 0 ? ", once the total has reached its limit" : "";
        double[] rest = slice.PlaceOf(proved.Equilibrium);
        return Beneath(request, $"Solutions never cross a level curve of the Lyapunov function outwards{proviso}.", window =>
            from reach in Reaches
            let level = Height(
                double.Lerp(rest[0], window.Across.Upper, reach * 0.7),
                double.Lerp(rest[1], window.Up.Upper, reach * 0.7)
            )
            from curve in Contours.Zeros((x, y) => Height(x, y) - level, Inside(window.Across), Inside(window.Up))
            select new Curve(
                Look.PointsOf(curve.Select(point => slice.IsFeasible(point) ? point : [double.NaN, double.NaN])),
                Colour.Orange
            )
            {
                Legend = $"Lyapunov function constant",
            }
        );
    }

    /// <summary>Null unless the plane is exact, and holds a stable equilibrium that does not attract everything.</summary>
    public static Figure? Basins(PlotRequest request)
    {
        var slice = PhasePlot.PlaneOf(request);
        var stable = request
            .Analysis.Global.Verdicts.Where(each =>
                each is { Verdict: GlobalVerdict.Disproved, Equilibrium.Stability.Verdict: Verdict.Stable }
            )
            .Select(each => each.Equilibrium)
            .ToList();
        Colour[] shades = [Colour.Sky, Colour.Orange, Colour.Green, Colour.Purple];
        return !slice.IsAutonomous || stable.Count == 0
            ? null
            : Beneath(request, $"The basins were found by simulation.", window =>
                new Basins(slice, window)
                    .Find()
                    .Select(basin => new Region(
                        Look.PointsOf(basin.Outline),
                        shades[Math.Max(0, stable.IndexOf(basin.Goal)) % shades.Length],
                        0.2
                    )
                    {
                        Legend = $"goes to ({slice.PlaceOf(basin.Goal)[0]:3}, {slice.PlaceOf(basin.Goal)[1]:3})",
                    })
            );
    }

    /// <summary>A logarithm has no value on the axes.</summary>
    private static Interval Inside(Interval side) => new(side.Lower + 1e-9 * side.Width, side.Upper);

    private static Figure Beneath(PlotRequest request, Phrase remark, Func<Window, IEnumerable<Mark>> marks)
    {
        var portrait = new PhasePlot(request).Draw();
        var chart = (Chart)portrait.Panels[0];
        var window = new Window(new(chart.X.Least, chart.X.Most), new(chart.Y.Least, chart.Y.Most));
        List<Mark> added = [.. marks(window)];

        // Level curves would be lost among manifolds and arrows.
        var kept = chart.Marks.Where(mark =>
            !added.Exists(each => each is Curve) || mark is not (DirectionField or Curve { Stroke: Stroke.Bold })
        );
        return portrait with { Panels = [chart with { Marks = [.. added, .. kept] }], Caption = $"{portrait.Caption} {remark}" };
    }
}
