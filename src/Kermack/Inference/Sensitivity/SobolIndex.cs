namespace Kermack.Inference.Sensitivity;

/// <summary>The shares of an output's variance that are due to one input.</summary>
/// <param name="First">To it alone, by the estimator of Saltelli et al. (2010).</param>
/// <param name="Total">To it and its interactions, by that of Jansen (1999).</param>
internal sealed record SobolIndex(Sampled First, Sampled Total)
{
    /// <summary>One for each input. Pairs with a run that has no value are left out.</summary>
    public static SobolIndex[] Of(SaltelliSample sample, double[] outputs)
    {
        int each = sample.RunsEach;
        int[] whole =
        [
            .. Enumerable.Range(0, sample.Pairs).Where(pair => Numerics.Vectors.AllFinite(outputs.AsSpan(pair * each, each))),
        ];
        double mean = whole.Average(pair => outputs[pair * each] + outputs[pair * each + 1]) / 2,
            size = whole.Max(pair => Math.Abs(outputs[pair * each] - mean) + Math.Abs(outputs[pair * each + 1] - mean));

        // A large mean would add to the error of the first-order index, and a large size overflow.
        double Output(int pair, int place) => (outputs[pair * each + place] - mean) / size;
        double[] ByReplicate(Func<int, double> term)
        {
            var sums = new double[SaltelliSample.Replicates];
            Array.ForEach(whole, pair => sums[pair / sample.PairsEach] += term(pair));
            return sums;
        }

        double[] variances = ByReplicate(pair => (Output(pair, 0) * Output(pair, 0) + Output(pair, 1) * Output(pair, 1)) / 2);
        Sampled Share(Func<int, double> term)
        {
            // The ratio is linearised, so a replicate with next to no variance of its own does no harm.
            double[] parts = ByReplicate(term);
            double share = parts.Sum() / variances.Sum();
            return Sampled.Of(
                share,
                parts.Zip(variances, (part, variance) => share + (part - share * variance) / variances.Average())
            );
        }

        return
        [
            .. Enumerable
                .Range(2, sample.Inputs)
                .Select(mixed => new SobolIndex(
                    Share(pair => Output(pair, 1) * (Output(pair, mixed) - Output(pair, 0))),
                    Share(pair => Math.Pow(Output(pair, mixed) - Output(pair, 0), 2) / 2)
                )),
        ];
    }
}
