using Kermack.Models;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Kermack.Inference.Likelihoods;

/// <summary>One value's share of a loss, with its slopes and its expected curvatures in the two numbers of its distribution.</summary>
internal readonly record struct Term(
    double Loss,
    double ByCentre,
    double CentreWeight,
    double ByShape = 0,
    double ShapeWeight = 0
);

/// <summary>
/// The distributions of observations. Each has a centre, which is its mean or for a log-normal its median, and a shape: the sd,
/// the size of a negative binomial, or the trials of a binomial.
/// </summary>
internal static class Noises
{
    /// <summary>Stands in for a centre that rounding or the model has taken to 0, so that a search can still compare losses.</summary>
    public const double LeastCentre = 1e-100;

    private const double HalfLogOfTwoPi = 0.9189385332046728;

    extension(Noise noise)
    {
        /// <summary>Minus the logarithm of the density, constants included. It is NaN where the numbers make no distribution.</summary>
        public Term TermOf(double value, double centre, double shape)
        {
            if (noise == Noise.Normal)
            {
                return Gaussian(value - centre, shape);
            }

            double mean = Math.Max(centre, LeastCentre);
            var term = noise switch
            {
                Noise.LogNormal when Gaussian(Math.Log(value / mean), shape) is var ofLog => ofLog with
                {
                    Loss = ofLog.Loss + Math.Log(value),
                    ByCentre = ofLog.ByCentre / mean,
                    CentreWeight = ofLog.CentreWeight / (mean * mean),
                },
                Noise.Poisson => new Term(
                    mean - value * Math.Log(mean) + SpecialFunctions.GammaLn(value + 1),
                    1 - value / mean,
                    1 / mean
                ),
                Noise.NegativeBinomial => Overdispersed(value, mean, shape),
                _ => Trials(value, mean, shape),
            };
            return centre < LeastCentre ? term with { ByCentre = 0, CentreWeight = 0 } : term;
        }

        /// <summary>The distance from the centre in standard deviations: Pearson's residual, or that of the logarithm.</summary>
        public double Residual(double value, double centre, double shape) =>
            noise == Noise.LogNormal ? Math.Log(value / centre) / shape
            : value == centre ? 0
            : (value - centre) / Math.Sqrt(Math.Max(Variance(noise, centre, shape), LeastCentre));

        /// <summary>For counts, the least whose chance of not being exceeded reaches the share.</summary>
        public double Quantile(double share, double centre, double shape)
        {
            double score = Normal.InvCDF(0, 1, share);
            if (noise is Noise.Normal or Noise.LogNormal)
            {
                return noise == Noise.Normal ? centre + score * shape : centre * Math.Exp(score * shape);
            }

            double mean = Math.Max(centre, LeastCentre),
                deviation = Math.Sqrt(Math.Max(0, Variance(noise, mean, shape)));
            if (deviation > 100 && deviation < mean / 10)
            {
                // The sums converge slowly here, and Cornish and Fisher's first correction is good to a thousandth of the spread.
                double skew = noise == Noise.Poisson ? 1 : 1 + (noise == Noise.Binomial ? -2 : 2) * mean / shape;
                return Math.Round(mean + score * deviation + skew * (score * score - 1) / 6);
            }

            var (below, above) = (-1.0, Math.Ceiling(mean + 10 * deviation));
            while (above - below > Math.Max(1, 1e-9 * above))
            {
                double middle = Math.Floor((below + above) / 2);
                (below, above) = AtMost(noise, middle, mean, shape) >= share ? (below, middle) : (middle, above);
            }

            return above;
        }
    }

    private static double Variance(Noise noise, double mean, double shape) =>
        noise switch
        {
            Noise.Poisson => mean,
            Noise.NegativeBinomial => mean * (1 + mean / shape),
            Noise.Binomial => mean * (1 - mean / shape),
            _ => shape * shape,
        };

    private static double AtMost(Noise noise, double count, double mean, double shape) =>
        noise == Noise.Binomial
            ? count >= shape
                ? 1
                : SpecialFunctions.BetaRegularized(shape - count, count + 1, Math.Clamp(1 - mean / shape, 0, 1))
            : noise == Noise.Poisson || shape > 1e6 * mean
                ? SpecialFunctions.GammaUpperRegularized(count + 1, mean)
                : SpecialFunctions.BetaRegularized(shape, count + 1, shape / (shape + mean));

    private static Term Gaussian(double error, double sd)
    {
        double score = error / sd;
        return new Term(
            Math.Log(sd) + HalfLogOfTwoPi + score * score / 2,
            -score / sd,
            1 / (sd * sd),
            (1 - score * score) / sd,
            2 / (sd * sd)
        );
    }

    /// <summary>The variance is mean + mean²/size. The terms are arranged so that a huge size tends smoothly to Poisson's.</summary>
    private static Term Overdispersed(double count, double mean, double size)
    {
        if (!(size > 0))
        {
            return new Term(double.NaN, 0, 0);
        }

        // ln Γ(count + size) − ln Γ(size) − count·ln(size), and its slope: by Stirling's series where they would cancel.
        double sum = size + count,
            growth = SpecialFunctions.Log1p(count / size),
            excess = SpecialFunctions.Log1p(mean / size);
        var (rising, slope) =
            size > 1000
                ? (
                    (sum - 0.5) * growth - count + (1 / sum - 1 / size) / 12,
                    growth - count / size + count / (2 * size * sum) + (1 / (size * size) - 1 / (sum * sum)) / 12
                )
                : (
                    SpecialFunctions.GammaLn(sum) - SpecialFunctions.GammaLn(size) - count * Math.Log(size),
                    SpecialFunctions.DiGamma(sum) - SpecialFunctions.DiGamma(size) - count / size
                );
        double variance = mean * (1 + mean / size),
            share = mean / (size * (size + mean));

        // The size's curvature has no closed form. This has its limits, and only steers the search.
        return new Term(
            SpecialFunctions.GammaLn(count + 1) + sum * excess - rising - count * Math.Log(mean),
            (mean - count) / variance,
            1 / variance,
            excess - slope - sum * share,
            share * share * (2 + size) / (2 + 2 * size)
        );
    }

    private static Term Trials(double count, double mean, double trials)
    {
        if (!(count <= trials && mean <= trials * (1 + 1e-7)))
        {
            return new Term(double.NaN, 0, 0);
        }

        if (trials == 0)
        {
            return default;
        }

        double failures = trials - count,
            rest = Math.Max(trials - mean, 1e-14 * trials);
        double ways =
            SpecialFunctions.GammaLn(trials + 1) - SpecialFunctions.GammaLn(count + 1) - SpecialFunctions.GammaLn(failures + 1);
        return new Term(
            -ways - count * Math.Log(mean / trials) - failures * Math.Log(rest / trials),
            failures / rest - count / mean,
            trials / (mean * rest),
            SpecialFunctions.DiGamma(failures + 1)
                - SpecialFunctions.DiGamma(trials + 1)
                + 1
                - failures / rest
                - Math.Log(rest / trials),
            Math.Pow(mean / (trials * Math.Max(rest, 1)), 2) / 2
        );
    }
}
