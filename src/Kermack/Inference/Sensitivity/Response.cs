using Kermack.Formats.Tables;
using MathNet.Numerics.Statistics;

namespace Kermack.Inference.Sensitivity;

/// <summary>What one input does to an output.</summary>
internal sealed record Influence(Sampled Prcc, Sampled First, Sampled Total);

/// <summary>How an output is distributed over a sample, and which inputs it owes that to.</summary>
internal sealed class Response
{
    /// <summary>With more runs than this share left out, the inputs of the rest are no longer independent.</summary>
    private const double MostLost = 0.02;

    private readonly List<Remark> remarks = [];

    /// <param name="name">The output's.</param>
    /// <param name="sample">Where it was run.</param>
    /// <param name="outputs">For each run; not finite where it has no value.</param>
    /// <param name="resolution">The share of its size below which a change in the output is the solver's error.</param>
    public Response(string name, SaltelliSample sample, double[] outputs, double resolution)
    {
        Name = name;
        int[] kept = [.. Enumerable.Range(0, sample.Points.Count).Where(point => double.IsFinite(outputs[sample.RunOf(point)]))];
        double[] ValuesAt(int[] points) => Array.ConvertAll(points, point => outputs[sample.RunOf(point)]);
        int[][] replicates = [.. kept.GroupBy(point => point / (2 * sample.PairsEach)).Select(group => group.ToArray())];
        double[] all = ValuesAt(kept);
        Sampled Statistic(Func<double[], double> of) =>
            Sampled.Of(of([.. all]), replicates.Select(points => of(ValuesAt(points))));
        Sampled Quantile(double share) => Statistic(values => ArrayStatistics.QuantileInplace(values, share));
        if (kept.Length < 2)
        {
            throw new ComputationException(
                $"{name} has no finite value in the sample. Try it at one point with sweep, which gives the reason."
            );
        }

        (Mean, Deviation) = (Statistic(ArrayStatistics.Mean), Statistic(ArrayStatistics.StandardDeviation));
        (Lower, Median, Upper) = (Quantile(0.025), Quantile(0.5), Quantile(0.975));
        double lost = outputs.Count(value => !double.IsFinite(value)) / (double)outputs.Length;
        bool isConstant = all.Max() - all.Min() <= resolution * all.Max(Math.Abs);
        if (lost > 0)
        {
            Warn(
                $"{name} has no finite value in {100 * lost:g2}% of the runs, and its figures are those of the rest."
                    + (lost > MostLost ? " That is too many for indices. Narrow the ranges." : "")
            );
        }

        if (isConstant || lost > MostLost)
        {
            remarks.AddRange(
                isConstant
                    ? [new Remark($"{name} is the same in every run, to within the solver's error, so it has no indices.")]
                    : []
            );
            return;
        }

        RankCorrelations Ranked(int[] points) =>
            RankCorrelations.Of(Array.ConvertAll(points, point => sample.Points[point]), ValuesAt(points), sample.Inputs);
        var (ranked, parts) = (Ranked(kept), Array.ConvertAll(replicates, Ranked));
        Influences =
        [
            .. SobolIndex
                .Of(sample, outputs)
                .Select(
                    (index, j) =>
                        new Influence(
                            Sampled.Of(ranked.Partial[j], parts.Select(part => part.Partial[j])),
                            index.First,
                            index.Total
                        )
                ),
        ];
        if (ranked.Explained < 0.7)
        {
            Warn(
                $"{name} does not simply rise or fall with each input: ranks explain {100 * ranked.Explained:f0}% of it. PRCC then misses what matters, so go by the Sobol indices."
            );
        }

        // The scatter of replicates is itself unsure when a few runs carry the variance.
        double[] squares = [.. all.Select(value => Math.Pow((value - Mean.Value) / Deviation.Value, 2))];
        if (Math.Pow(squares.Sum(), 2) / squares.Sum(square => square * square) < 50)
        {
            Warn(
                $"A few extreme runs carry the variance of {name}, so its mean, its Sobol indices and their errors are unsure. Report its logarithm, or go by the median and PRCC."
            );
        }
    }

    public string Name { get; }

    public Sampled Mean { get; }

    public Sampled Deviation { get; }

    /// <summary>The 2.5% point.</summary>
    public Sampled Lower { get; }

    public Sampled Median { get; }

    public Sampled Upper { get; }

    /// <summary>One for each input; or none, and a remark says why.</summary>
    public IReadOnlyList<Influence> Influences { get; } = [];

    public IReadOnlyList<Remark> Remarks => remarks;

    private void Warn(string text) => remarks.Add(new Remark(text, IsWarning: true));
}
