using Kermack.Algebra.Expressions;
using Kermack.Analysis.Stability;
using Kermack.Continuation;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Bifurcations;

/// <summary>The orbit diagram of a forced model, over the branches of its periodic solutions.</summary>
internal static class OrbitFigure
{
    private const int MostLabels = 2;

    public static Figure Of(ForcedDiagram diagram, IReadOnlyList<Symbol> states) =>
        new([.. states.Select(state => Chart(diagram, state, states.Count))])
        {
            Caption =
                $"The state at the start of each period of the forcing, against {diagram.Range.Name}. "
                + $"One curve is a cycle with the period of the forcing, two are a cycle twice as long, and a cloud never "
                + $"repeats. "
                + $"Unstable cycles of more than two periods are left out.",
            Columns = 1,
        };

    private static Chart Chart(ForcedDiagram diagram, Symbol state, int panels)
    {
        int k = diagram.Family.States.ToList().IndexOf(state);
        Point[] dots =
        [
            .. diagram.Runs.SelectMany(run =>
                run.States.Select(free => new Point(run.Parameter, diagram.Family.Field.WholeState([.. free, run.Parameter])[k]))
            ),
        ];
        var curves =
            from stretch in diagram
                .Cycles.SelectMany(branch => branch.Stretches)
                .OrderBy(stretch => stretch.Verdict == Verdict.Stable)
            let repeat = diagram.RepeatOf(stretch.Cycles[0])
            where repeat <= 2 || stretch.Verdict == Verdict.Stable
            let points = Enumerable
                .Range(0, repeat)
                .SelectMany(season =>
                    stretch
                        .Cycles.Select(cycle => new Point(cycle.Parameter, cycle.StateAt((double)season / repeat)[k]))
                        .Append(Point.Gap)
                )
            select stretch.Verdict == Verdict.Stable
                ? new Curve([.. points], Colour.Sky, Stroke.Bold) { Legend = $"stable cycle" }
                : new Curve([.. points], Colour.Vermilion, Stroke.Dashed) { Legend = $"unstable cycle" };
        var markers = diagram
            .Points.OrderBy(point => Math.Round(point.Period!.Value / diagram.Period))
            .Select(
                (point, rank) =>
                    BranchFigure.MarkerOf(point, new Point(point.Parameter, point.State[k])) is var marker && rank < MostLabels
                        ? marker with
                        {
                            Label = $"{PointNames.Of(point)} at {point.Parameter}",
                        }
                        : marker
            );
        double[] heights = [.. dots.Select(dot => dot.Y)];
        bool isDeep = heights.Min() > 0 && heights.Max() > 100 * heights.Min();
        return new Chart(
            BranchFigure.AxisOf(diagram.Family),
            isDeep ? Axis.LogAround($"{state}", heights) : Axis.Around($"{state}", heights),
            [.. curves, new Cloud(dots, Colour.Ink) { Legend = $"solution from the initial state" }, .. markers]
        )
        {
            Aspect = panels == 1 ? 0.65 : 0.45,
        };
    }
}
