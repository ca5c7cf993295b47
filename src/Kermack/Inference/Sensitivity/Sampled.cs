using MathNet.Numerics.Distributions;

namespace Kermack.Inference.Sensitivity;

/// <summary>A statistic of a sample.</summary>
/// <param name="Value">From the whole sample.</param>
/// <param name="Error">Half the width of a 95% interval for what an endless sample would give; NaN if that is not known.</param>
internal readonly record struct Sampled(double Value, double Error)
{
    /// <summary>
    /// By sectioning: from the same statistic of independent replicates. They scatter about the whole sample's value and not about
    /// their own mean, so the bias of a small replicate widens the interval.
    /// </summary>
    public static Sampled Of(double value, IEnumerable<double> replicates)
    {
        double[] misses = [.. replicates.Select(each => each - value).Where(double.IsFinite)];
        return new Sampled(
            value,
            misses.Length < 4
                ? double.NaN
                : StudentT.InvCDF(0, 1, misses.Length - 1, 0.975)
                    * Math.Sqrt(misses.Average(miss => miss * miss) / (misses.Length - 1))
        );
    }
}
