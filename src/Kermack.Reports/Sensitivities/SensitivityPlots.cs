using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Inference.Sensitivity;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Plots;

namespace Kermack.Reports.Sensitivities;

internal static class SensitivityPlots
{
    private const int MostBars = 20;

    public static Figure Paths(ModelAnalysis analysis, PathBands bands)
    {
        var look = new Look(analysis);
        Chart Panel(Expr column, double[][] quantiles)
        {
            Point[] Line(int share) => [.. bands.Times.Zip(quantiles, (time, row) => new Point(time, row[share]))];
            return new Chart(
                look.TimeAxis(0, bands.Times[^1]),
                Axis.Around(look.AxisName(column), quantiles.SelectMany(row => row).Append(0)),
                [
                    Region.Band(Line(0), Line(4), Colour.Blue) with
                    {
                        Legend = $"middle 95% of runs",
                    },
                    Region.Band(Line(1), Line(3), Colour.Blue, 0.3) with
                    {
                        Legend = $"middle half",
                    },
                    new Curve(Line(2), Colour.Blue) { Legend = $"median" },
                ]
            );
        }

        return new Figure([.. bands.Columns.Zip(bands.Quantiles, Panel)])
        {
            Caption =
                $"The bands are quantiles of {bands.Runs} runs at each time. No one run follows them, and its peak may well be higher.",
        };
    }

    public static Figure Indices(IReadOnlyList<Uncertain> inputs, Response response)
    {
        var rows = SensitivityReport.Ranked(inputs, response).Take(MostBars).Reverse().ToList();
        var names = new Axis(Phrase.Empty, -0.6, rows.Count - 0.4)
        {
            Categories = [.. rows.Select(Phrase (row) => $"{row.Name}")],
        };
        IEnumerable<Mark> Bars(
            Func<Influence, Sampled> index,
            double shift,
            double half,
            Func<double, Colour> colour,
            Phrase legend
        ) =>
            from row in rows.Index()
            let each = index(row.Item.Influence)
            let middle = row.Index + shift
            where double.IsFinite(each.Value)
            from mark in new Mark[]
            {
                Region.Rectangle(new(0, middle - half), new(each.Value, middle + half), colour(each.Value), 0.9) with
                {
                    Legend = legend,
                },
                new Curve([new(each.Value - each.Error, middle), new(each.Value + each.Error, middle)], Colour.Ink, Stroke.Thin),
            }
            select mark;
        var zero = new Rule(0, IsVertical: true, Colour.Ink, Stroke.Thin);
        return new Figure(
            new Chart(
                new Axis($"PRCC with {response.Name}", -1.03, 1.03),
                names,
                [.. Bars(each => each.Prcc, 0, 0.32, value => value > 0 ? Colour.Vermilion : Colour.Blue, Phrase.Empty), zero]
            ),
            new Chart(
                new Axis($"share of the variance of {response.Name}", -0.02, 1.03),
                names,
                [
                    .. Bars(each => each.First, 0.18, 0.18, _ => Colour.Green, $"Sobol, alone"),
                    .. Bars(each => each.Total, -0.18, 0.18, _ => Colour.Orange, $"Sobol, total"),
                    zero,
                ]
            )
        )
        {
            Caption =
                $"Thin lines are the errors of sampling, at 95%.{(inputs.Count > MostBars ? $" The {MostBars} inputs that matter most are shown." : "")}",
        };
    }
}
