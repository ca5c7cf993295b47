using Kermack.Algebra.Expressions;
using Kermack.Analysis.Sweeps;
using Kermack.Inference.Likelihoods;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;
using MathNet.Numerics.Statistics;

namespace Kermack.Inference.Sensitivity;

/// <summary>The quantiles of some formulas at each time, over a sample of runs.</summary>
/// <param name="Columns">The formulas.</param>
/// <param name="Times">From 0 to the end.</param>
/// <param name="Quantiles">By column, then by time, then by one of the <see cref="Shares"/>.</param>
/// <param name="Runs">Those that could be solved.</param>
/// <param name="Failed">The others.</param>
internal sealed record PathBands(IReadOnlyList<Expr> Columns, double[] Times, double[][][] Quantiles, int Runs, int Failed)
{
    public const int MostColumns = 8;

    private const int MostRuns = 4096;

    public static IReadOnlyList<double> Shares { get; } = [0.025, 0.25, 0.5, 0.75, 0.975];

    public static PathBands Of(
        VariedModel varied,
        SaltelliSample sample,
        IReadOnlyList<Expr> columns,
        double end,
        SolverOptions options,
        int threads
    )
    {
        double[] times = [.. OutputTimes.Every(null, end, 1000).Times];
        var schedule = new Schedule([
            .. from column in Enumerable.Range(0, columns.Count) from time in times select new Reading(column, time, time),
        ]);
        var system = new ObservedSystem(varied.Model, columns.Select(column => new Expr[] { column, 0 }), []);

        // The first points of every replicate are evenly spread too.
        double[][] points =
        [
            .. sample
                .Points.Where((_, k) => k % (2 * sample.PairsEach) < MostRuns / SaltelliSample.Replicates)
                .Select(varied.ValuesAt),
        ];

        // Lanes would have to end a step at each of the many times, so these runs are solved singly.
        var runs = OrderedWork
            .Run(points.Length, threads, 2 * schedule.Readings.Count, run => system.TryRun(points[run], schedule, options))
            .OfType<Prediction>()
            .ToList();
        if (runs.Count == 0)
        {
            // This throws the reason, unless the run only has no value.
            system.Run(points[0], schedule, options);
            throw new ComputationException(
                $"In no run do {string.Join(", ", columns)} have values throughout. Choose other --columns."
            );
        }

        double[] QuantilesAt(int reading)
        {
            double[] values = [.. runs.Select(run => run.Centre(reading))];
            Array.Sort(values);
            return [.. Shares.Select(share => SortedArrayStatistics.Quantile(values, share))];
        }

        return new PathBands(
            columns,
            times,
            [.. Enumerable.Range(0, schedule.Readings.Count).Select(QuantilesAt).Chunk(times.Length)],
            runs.Count,
            points.Length - runs.Count
        );
    }
}
