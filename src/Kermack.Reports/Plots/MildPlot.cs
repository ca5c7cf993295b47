using Kermack.Reports.Figures;

namespace Kermack.Reports.Plots;

/// <summary>The sech² curve of a mild epidemic, over the exact one.</summary>
internal static class MildPlot
{
    /// <summary>Null unless the model is a closed epidemic with an outbreak.</summary>
    public static Figure? Draw(PlotRequest request)
    {
        var (analysis, course, look) = (request.Analysis, request.Scenarios[0].Course, new Look(request.Analysis));
        if (
            analysis.Reduction is not { Epidemic: { Infected: var infected } epidemic, Mild: { } mild }
            || analysis.Model.Events.Count > 0
        )
        {
            return null;
        }

        double end = request.End ?? course.SpanOf(infected);
        var trace = course.Follow([infected, mild.Curve(epidemic, analysis.Subject.Notation)], end);
        Mark[] marks =
        [
            new Curve(Look.Series(trace, 0), look.ColourOf(infected)) { Legend = $"exact" },
            new Curve(Look.Series(trace, 1), Colour.Ink, Stroke.Dashed) { Legend = $"sech² approximation" },
        ];
        var up = request.RangeOf(infected) is { } range
            ? look.AxisOf(infected, range)
            : Axis.Around(look.AxisName(infected), trace.Rows.SelectMany(row => row).Append(0));
        return new Figure(new Chart(look.TimeAxis(0, end), up, marks) { Aspect = 0.45 })
        {
            Caption =
                $"The approximation for a mild outbreak, over the exact curve. It peaks at {mild.Peak.Approximate}, "
                + $"and the exact curve at {mild.Peak.Exact}.",
        };
    }
}
