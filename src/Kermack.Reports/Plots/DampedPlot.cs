using Kermack.Algebra.Expressions;
using Kermack.Analysis.Geometry;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Plots;

/// <summary>The damped approach to a stable focus, in time and in the plane.</summary>
internal static class DampedPlot
{
    /// <summary>Null if the solution does not spiral into one.</summary>
    public static Figure? Draw(PlotRequest request)
    {
        var slice = PhasePlot.PlaneOf(request);
        if (DampedApproach.Find(slice, request.Scenarios[0].Course, request.End) is not { } approach)
        {
            return null;
        }

        var (look, x, y) = (new Look(request.Analysis), slice.States[0], slice.States[1]);
        var (rest, stability, colour) = (Look.PointOf(slice.PlaceOf(approach.Focus)), approach.Focus.Stability, look.ColourOf(y));
        double[][] exact = [.. approach.Exact.Rows.Where((_, k) => approach.Exact.Times[k] >= approach.Start)];
        Axis AxisOf(int axis) =>
            request.RangeOf(slice.States[axis]) is { } range
                ? look.AxisOf(slice.States[axis], range)
                : Axis.Around(look.AxisName(slice.States[axis]), exact.Concat(approach.Linearised.Rows).Select(row => row[axis]));
        Curve Envelope(int sign) =>
            new(
                [.. approach.Linearised.Times.Select(time => new Point(time, rest.Y + sign * approach.Envelope(time)))],
                Colour.Grey,
                Stroke.Dotted
            )
            {
                Legend = $"envelope",
            };

        var star = new Symbol(y.Name + "*");
        Mark[] inTime =
        [
            new Rule(rest.Y, IsVertical: false, Colour.Grey, Stroke.Faint),
            new Curve(Look.Series(approach.Exact, 1), colour) { Legend = $"solution" },
            new Curve(Look.Series(approach.Linearised, 1), Colour.Ink, Stroke.Dashed) { Legend = $"linearised solution" },
            .. approach.Amplitude > 0 ? [Envelope(1), Envelope(-1)] : Array.Empty<Mark>(),
        ];
        Mark[] inPlane =
        [
            new Curve(Look.PointsOf(exact), colour) { Arrows = 3 },
            new Curve(Look.PointsOf(approach.Linearised.Rows), Colour.Ink, Stroke.Dashed) { Arrows = 1 },
            new Marker(Look.PointOf(approach.Linearised.Rows[0]), MarkerKind.Dot, Colour.Ink),
            Look.MarkerOf(stability, rest),
        ];
        Phrase since = approach.Start > 0 ? Say($"({Symbol.Time} − {approach.Start})") : $"{Symbol.Time}";
        Phrase envelope =
            approach.Amplitude > 0
                ? $" The envelope {star} ± {approach.Amplitude:2}·exp(−{since}/{stability.EFolding!.Value:3}) is "
                    + $"scaled to meet a peak."
                : Phrase.Empty;
        Phrase start =
            approach.Start > 0
                ? Say($"the state at {Symbol.Time} = {approach.Start}, after the large waves")
                : $"the initial state";
        return new Figure(
            new Chart(look.TimeAxis(approach.Start, approach.End), AxisOf(1), inTime) { Aspect = 0.85 },
            new Chart(AxisOf(0), AxisOf(1), inPlane) { Aspect = 0.85 }
        )
        {
            Caption =
                $"The damped approach to {star} = {rest.Y}, in time and {(slice.IsClosed ? "in" : "projected onto")} "
                + $"the ({x}, {y}) plane. "
                + $"Both curves start from {start}. The period tends to {stability.Period!.Value:3} "
                + $"{look.TimeUnits ?? "time units"}.{envelope}",
        };
    }
}
