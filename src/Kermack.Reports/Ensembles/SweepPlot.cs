using Kermack.Models;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Simulation.Ensembles;

namespace Kermack.Reports.Ensembles;

/// <summary>
/// A sweep's reports: curves for one parameter, a family of them or a relief for two, and scatters for a sample.
/// </summary>
internal static class SweepPlot
{
    private const int MostCurves = 8,
        MostPanels = 12,
        MostValues = 4_000_000,
        MostSpecks = 20_000;

    /// <summary>It refuses what it cannot draw before it reads any row.</summary>
    public static Figure Draw(Design design, IReadOnlyList<Report> reports, IEnumerable<ReportRow> rows)
    {
        var varied = design.Variations;
        int family =
            varied.Count == 2
                ? varied
                    .Index()
                    .Where(each => each.Item.Count <= MostCurves)
                    .OrderBy(each => each.Item.Count)
                    .Select(each => each.Index)
                    .FirstOrDefault(-1)
                : -1;
        if (
            design.IsGrid
            && (
                varied.Count > 2
                || (varied.Count == 2 && family < 0 && varied.Any(each => each.IsList || each.Given[0] == each.Given[1]))
            )
        )
        {
            throw new InputException(
                $"A figure of a grid takes one --vary, or two: both ranges, or one with at most {MostCurves} values. "
                    + "For more, use --sample."
            );
        }

        long mostRuns = design.IsGrid ? MostValues / reports.Count : MostSpecks;
        if (design.Count > mostRuns || reports.Count * varied.Count > MostPanels)
        {
            throw new InputException(
                $"This figure can hold {mostRuns:n0} runs and {MostPanels} panels. Ask for fewer, or write CSV."
            );
        }

        List<double>[] values = [.. reports.Select(_ => new List<double>())];
        foreach (var (k, cell) in rows.SelectMany(row => row.Cells.Index()))
        {
            values[k].Add(cell.Value);
        }

        Phrase[] names = [.. reports.Select(NameOf)];
        var shown = Enumerable.Range(0, reports.Count).Where(k => values[k].Exists(double.IsFinite)).ToList();
        if (shown.Count == 0)
        {
            throw new ComputationException("No run gave a number to draw. Print the table to see why.");
        }

        // With R0 as the first of several reports, the others are drawn against it.
        bool isAgainstR0 = shown is [0, _, ..] && reports[0].Formula == Report.R0 && values[0].Distinct().Skip(1).Any();
        int along = family == 0 ? 1 : 0;
        double[] Keys(int k) => [.. Enumerable.Range(0, (int)design.Count).Select(run => design[run][k])];
        Chart Curves(int k, Axis axis, IReadOnlyList<double> places) =>
            new(
                axis,
                Axis.Around(names[k], values[k]),
                [
                    .. places
                        .Zip(values[k], family < 0 ? new double[places.Count] : Keys(family))
                        .GroupBy(row => row.Third)
                        .Select(
                            (line, n) =>
                                new Curve(
                                    [.. line.Select(row => new Point(row.First, row.Second)).OrderBy(point => point.X)],
                                    Colour.Nth(n)
                                )
                                {
                                    Legend = family < 0 ? Phrase.Empty : $"{varied[family].Name} = {line.Key}",
                                }
                        ),
                ]
            );

        IEnumerable<Panel> panels =
            !design.IsGrid
                ? shown.SelectMany(k =>
                    varied.Select(
                        (each, n) =>
                            new Chart(
                                AxisOf(each),
                                Axis.Around(names[k], values[k]),
                                [new Cloud([.. Keys(n).Zip(values[k], (x, y) => new Point(x, y))], Colour.Blue)]
                            )
                    )
                )
            : varied.Count == 2 && family < 0
                ? shown.SelectMany(k => Reliefs(varied[0], varied[1], names[k], values[k], hasKey: shown.Count == 1))
            : isAgainstR0 ? shown.Skip(1).Select(k => Curves(k, Axis.Around(names[0], values[0], room: 0), values[0]))
            : shown.Select(k => Curves(k, AxisOf(varied[along]), Keys(along)));
        bool hasGaps = values.Any(column => !column.TrueForAll(double.IsFinite));
        return new Figure([.. panels])
        {
            Caption =
                $"From {(int)design.Count} "
                + $"runs.{(hasGaps ? " Those with no finite value leave a gap, which is grey on a map." : "")}",
        };
    }

    private static Phrase NameOf(Report report) => report.Formula == Report.R0 ? Phrase.Say($"{Report.R0}") : $"{report.Text}";

    private static Axis AxisOf(Variation variation) =>
        variation.IsLogarithmic && variation.Given[0] != variation.Given[1]
            ? new Axis($"{variation.Name}", variation.Given.Min(), variation.Given.Max()) { IsLogarithmic = true }
            : Axis.Around($"{variation.Name}", variation.Given, room: 0);

    private static Panel[] Reliefs(Variation across, Variation up, Phrase name, List<double> values, bool hasKey)
    {
        static T[] Ascending<T>(IEnumerable<T> items, Variation variation) =>
            [.. variation.Given[0] > variation.Given[1] ? items.Reverse() : items];

        var relief = new Relief(
            AxisOf(across),
            AxisOf(up),
            name,
            Ascending(values.Chunk((int)up.Count!).Select(row => Ascending(row, up)), across)
        );
        return [relief.HeatMap(hasKey), relief.Surface()];
    }
}
