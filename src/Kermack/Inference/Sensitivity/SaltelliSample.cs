using Kermack.Numerics.Sampling;

namespace Kermack.Inference.Sensitivity;

/// <summary>
/// Pairs of independent points A and B, and for each input A with that input from B (Saltelli et al., 2010). It is made of
/// replicates, each an independently shifted Sobol sequence, so that their scatter measures the error of any statistic.
/// </summary>
internal sealed class SaltelliSample
{
    public const int Replicates = 32,
        MostInputs = 100,
        UsualPairs = 4096;

    private const long MostNumbers = 40_000_000;

    private readonly double[][] points;

    /// <param name="quantiles">One for each input.</param>
    /// <param name="pairs">It is rounded up to fill the replicates.</param>
    /// <param name="seed">Fixes the shifts.</param>
    public SaltelliSample(IReadOnlyList<Func<double, double>> quantiles, long pairs, ulong seed)
    {
        // A replicate needs more points than there are inputs to regress on.
        long least = Replicates * Math.Max(8, quantiles.Count),
            most = MostNumbers / (8 * (quantiles.Count + 2));
        if (quantiles.Count is 0 or > MostInputs || pairs < least || pairs > most)
        {
            throw new InputException(
                quantiles.Count > MostInputs || quantiles.Count == 0
                    ? $"From 1 to {MostInputs} values can be varied, not {quantiles.Count}."
                    : $"With {quantiles.Count} varied, --runs takes a number from {least:n0} to {most:n0}, not {pairs:n0}."
            );
        }

        (Inputs, PairsEach) = (quantiles.Count, (int)((pairs + Replicates - 1) / Replicates));
        points = new double[2 * Pairs][];
        for (int replicate = 0; replicate < Replicates; replicate++)
        {
            // Past the dimensions that Sobol's sequence has here, a Latin hypercube fills in.
            ulong own = RandomStream.Of(seed, replicate).Next();
            var (sobol, latin) = (new SobolSequence(PairsEach, own), new LatinHypercube(PairsEach, own));
            for (int k = 0; k < 2 * PairsEach; k++)
            {
                double Share(int dimension) =>
                    dimension < SobolSequence.MostDimensions
                        ? sobol.Coordinate(k / 2, dimension)
                        : latin.Coordinate(k / 2, dimension);
                points[2 * PairsEach * replicate + k] =
                [
                    .. quantiles.Select((quantile, input) => quantile(Share(2 * input + k % 2))),
                ];
            }
        }
    }

    public int Inputs { get; }

    public int PairsEach { get; }

    public int Pairs => Replicates * PairsEach;

    /// <summary>A pair's runs are A, B, and then the mixture for each input.</summary>
    public int RunsEach => Inputs + 2;

    public long Runs => (long)Pairs * RunsEach;

    /// <summary>A and B of each pair in turn: a plain sample of the inputs.</summary>
    public IReadOnlyList<double[]> Points => points;

    public double[] this[long run]
    {
        get
        {
            var (pair, place) = Math.DivRem(run, RunsEach);
            double[] point = [.. points[2 * pair + (place == 1 ? 1 : 0)]];
            if (place >= 2)
            {
                point[place - 2] = points[2 * pair + 1][place - 2];
            }

            return point;
        }
    }

    /// <summary>The run of one of the <see cref="Points"/>.</summary>
    public int RunOf(int point) => point / 2 * RunsEach + point % 2;
}
