using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Outbreaks;
using Kermack.Models;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Plots;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;
using Kermack.Simulation.Jumps;

namespace Kermack.Reports.Ensembles;

/// <summary>Figures of random runs.</summary>
internal static class ChancePlots
{
    private const int MostPanels = 8,
        MostValues = 4_000_000,
        Bins = 60;

    /// <summary>For each formula, the quantiles of the runs and the first of them, over the deterministic path.</summary>
    public static Figure Fan(
        ModelAnalysis analysis,
        JumpEnsemble ensemble,
        IReadOnlyList<Symbol> names,
        OutputTimes times,
        IEnumerable<JumpPath> paths
    )
    {
        if (names.Count is 0 or > MostPanels || times.End == 0 || !times.Times.Skip(1).Any())
        {
            throw new InputException(
                $"A fan chart needs two times or more, and 1 to {MostPanels} columns. Choose them with --columns."
            );
        }

        List<double[]> first = [];
        var spreads = ensemble.Summarise(
            paths.Select(path =>
                path.Number > 1 ? path : path with { Rows = first = [.. path.Rows.Select(row => row.ToArray())] }
            ),
            names.Count,
            times
        );
        var (look, system) = (new Look(analysis), new OdeSystem(analysis.Model));
        var trace = new Trace(system, system.Start(), system.Compile(names), times.End, SolverOptions.Default);
        Chart Panel(Symbol name, int k)
        {
            Point[] Quantile(int percent) =>
                [.. times.Times.Zip(spreads, (time, row) => new Point(time, row[k].Quantile(percent)))];
            Point[] one = [.. first.Select(row => new Point(row[0], row[k + 1]))],
                smooth = Look.Series(trace, k);
            Mark[] fan =
                ensemble.Runs == 1
                    ? []
                    :
                    [
                        Region.Band(Quantile(5), Quantile(95), Colour.Blue) with
                        {
                            Legend = $"middle 90% of runs",
                        },
                        Region.Band(Quantile(25), Quantile(75), Colour.Blue, 0.3) with
                        {
                            Legend = $"middle half",
                        },
                        new Curve(Quantile(50), Colour.Blue) { Legend = $"median" },
                    ];
            var heights = one.Concat(smooth).Concat(Quantile(5)).Concat(Quantile(95)).Select(point => point.Y).Append(0);
            return new Chart(
                look.TimeAxis(0, times.End),
                Axis.Around(look.AxisName(name), heights),
                [
                    .. fan,
                    new Curve(one, Colour.Vermilion, Stroke.Thin) { Legend = $"run 1" },
                    new Curve(smooth, Colour.Ink, Stroke.Dashed) { Legend = $"deterministic" },
                ]
            );
        }

        return new Figure([.. names.Select(Panel)])
        {
            Caption = Phrase.Join(
                " ",
                [
                    ensemble.Runs == 1
                        ? Phrase.Say($"One random run.")
                        : $"Quantiles of {(int)ensemble.Runs} runs at each time; no one run follows them.",
                    trace.Failure is { } failure ? $"The deterministic path ends early. {failure}" : Phrase.Empty,
                ]
            ),
        };
    }

    /// <summary>The report that tells whether a run was a major outbreak.</summary>
    public static Report Height(Branching branching)
    {
        var highest = new Measure(MeasureKind.Max, branching.Prevalence);
        return new Report(highest.Symbol.Name, highest.Symbol, [highest]);
    }

    /// <summary>A histogram of each report. With a branching process, each row ends in its <see cref="Height"/>.</summary>
    public static Figure Distributions(
        IReadOnlyList<Report> reports,
        Branching? branching,
        long runs,
        IEnumerable<ReportRow> rows
    )
    {
        if (reports.Count > MostPanels || runs * reports.Count > MostValues)
        {
            throw new InputException(
                $"This figure can hold {MostPanels} reports and {MostValues:n0} values. Ask for fewer, or write CSV."
            );
        }

        List<double>[] values = [.. reports.Select(_ => new List<double>())];
        var (major, failed) = (0, 0);
        foreach (var row in rows)
        {
            for (int k = 0; k < values.Length; k++)
            {
                values[k].Add(row.Cells[k].Value);
            }

            major += row.Cells[^1].Value >= branching?.MajorFrom ? 1 : 0;
            failed += row.Cells[^1].Failure is null ? 0 : 1;
        }

        var omitted = reports.Zip(values, (report, column) =>
            column.Count(value => !double.IsFinite(value)) is > 0 and var count
                ? $"{report.Text} has no finite value in {count} of them."
                : Phrase.Empty
        );
        double share = (double)major / runs;
        return new Figure([.. reports.Zip(values, Histogram)])
        {
            Caption = Phrase.Join(
                " ",
                [
                    $"From {(int)runs} runs.",
                    .. omitted,
                    branching is null || failed > 0
                        ? Phrase.Empty
                        : $"In {share:%} (standard error {Math.Sqrt(share * (1 - share) / runs):%}), {branching.Prevalence} "
                            + $"reached {branching.MajorFrom}, "
                            + $"which counts as a major outbreak. The branching process, for a large population, gives "
                            + $"{branching.ChanceOfMajor:%}.",
                ]
            ),
        };
    }

    private static Chart Histogram(Report report, List<double> values)
    {
        var finite = values.FindAll(double.IsFinite);
        var (least, most) = (finite.DefaultIfEmpty(0).Min(), finite.DefaultIfEmpty(0).Max());
        bool areWhole = finite.TrueForAll(double.IsInteger);
        double width = Relief.RoundStep(
            Math.Max(most > least ? (most - least) / Bins : Math.Abs(most) / Bins, areWhole ? 1 : 1e-300)
        );
        double shift = areWhole && width == 1 ? 0.5 : 0;
        var bars = finite
            .CountBy(value => Math.Floor(value / width))
            .OrderBy(bin => bin.Key)
            .Select(bin => (Left: bin.Key * width - shift, Percent: 100.0 * bin.Value / values.Count))
            .ToList();
        return new Chart(
            Axis.Around($"{report.Text}", bars.SelectMany(bar => new[] { bar.Left, bar.Left + width }), room: 0.02),
            Axis.Around($"% of runs", bars.Select(bar => bar.Percent).Append(0)),
            [
                .. bars.Select(bar =>
                    Region.Rectangle(new(bar.Left, 0), new(bar.Left + 0.92 * width, bar.Percent), Colour.Blue, 0.85)
                ),
            ]
        );
    }
}
