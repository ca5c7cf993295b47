using Kermack.Formats.Tables;
using Kermack.Inference.Likelihoods;
using Kermack.Language.Diagnostics;
using Kermack.Models;
using MathNet.Numerics.Distributions;

namespace Kermack.Inference.Fitting;

/// <summary>The reasons for which a fit or its intervals should not be taken at their word.</summary>
internal sealed class FitChecks(Fit fit)
{
    private Likelihood Likelihood => fit.Likelihood;

    /// <summary>Refuses a point at which some value of the data cannot arise at all. It throws what the solver does.</summary>
    public static void RequirePossible(Likelihood likelihood, double[] point)
    {
        var prediction = likelihood.Predictor.Run(point, likelihood.Schedule);
        foreach (var (k, reading) in likelihood.Schedule.Readings.Index())
        {
            var (observation, centre, shape) = (
                likelihood.Observations[reading.Series],
                prediction.Centre(k),
                prediction.Shape(k)
            );
            bool isEmpty = observation.Noise != Noise.Normal && reading.Value > 0 && centre <= Noises.LeastCentre;
            if (isEmpty || !double.IsFinite(likelihood.TermOf(k, centre, shape).Loss))
            {
                string arguments = observation.Noise switch
                {
                    Noise.Poisson => $"{centre:g4}",
                    Noise.Binomial => $"{shape:g4}, {centre / shape:g4}",
                    _ => $"{centre:g4}, {shape:g4}",
                };
                throw new InputException(
                    $"{reading.Place}: at t = {reading.Time:g6} the model has {observation.Noise}({arguments}), which cannot give "
                        + $"{reading.Value:g10}, and no start did better. "
                        + (
                            isEmpty
                                ? "Start the model earlier with --origin, give it some initial cases, or leave the row out with --window."
                                : "Check the distribution's arguments."
                        )
                );
            }
        }
    }

    /// <summary>The lower or upper bound that an estimate has reached, which may be 0 or ∞.</summary>
    public static double? BoundOf(Fit fit, int index) =>
        (fit.Unknowns[index], fit.Runaways.FirstOrDefault(each => each.Index == index)?.Sign) switch
        {
            (var unknown, var sign) when sign < 0 || fit.Best.Point[index] <= unknown.Least => unknown.Lower,
            (var unknown, var sign) when sign > 0 || fit.Best.Point[index] >= unknown.Most => unknown.Upper,
            _ => null,
        };

    /// <summary>The same for any estimate. A derived one may follow an unknown to 0 or ∞.</summary>
    public static double? BoundOf(Fit fit, Estimate estimate)
    {
        if (estimate.Of.Index is not null || estimate.IsClosed || fit.Runaways.Count == 0)
        {
            return estimate.Of.Index is { } index ? BoundOf(fit, index) : null;
        }

        double[] further =
        [
            .. fit.Best.Point.Select(
                (value, j) => value + 3 * fit.Runaways.Where(each => each.Index == j).Sum(each => each.Sign)
            ),
        ];
        return (estimate.Of.Value(estimate.Of.LevelAt(further) ?? double.NaN) / estimate.Value) switch
        {
            > 2 => estimate.Value * double.PositiveInfinity,
            >= 0 and < 0.5 => 0,
            _ => null,
        };
    }

    public IEnumerable<Remark> All() =>
        [
            .. Search().Concat(Bounds()).Concat(Openness()).Select(text => new Remark(text, IsWarning: true)),
            .. Likelihood
                .Observations.SelectMany((_, series) => Noisiness(series))
                .Select(text => new Remark(text, IsWarning: true)),
            .. Fewness(),
            .. fit.Prediction.Warnings.Select(warning => new Remark($"At the best fit: {warning.Message}", !warning.IsNote)),
        ];

    private static string Times(double factor) =>
        factor < 10 ? $"{factor:f1}"
        : factor < 1e9 ? $"{factor:n0}"
        : $"{factor:g2}";

    /// <summary>
    /// With an estimated spread the threshold is too low for few values. The coverage is that of a linear model, in which
    /// a fall of d in the log-likelihood is t² = (n − p)(exp(2d/n) − 1).
    /// </summary>
    private IEnumerable<Remark> Fewness()
    {
        int count = Likelihood.Schedule.Readings.Count,
            spreads = fit.Unknowns.Count(unknown => Likelihood.Observations.Any(each => SetsSpread(each, unknown))),
            freedom = count - fit.Unknowns.Count + spreads;
        if (spreads == 0 || freedom < 1)
        {
            yield break;
        }

        double reach = Math.Sqrt(freedom * (Math.Exp(2 * Profiler.Threshold / count) - 1)),
            coverage = 2 * StudentT.CDF(0, 1, freedom, reach) - 1;
        if (coverage < 0.925)
        {
            yield return new Remark(
                $"The scatter is estimated from only {count} values, so these 95% intervals hold the truth about {100 * coverage:f0}% of the time.",
                IsWarning: coverage < 0.85
            );
        }
    }

    private bool SetsSpread(Observation observation, Unknown unknown) =>
        observation.Noise != Noise.Binomial
        && observation.Arguments.Skip(1).Any(spread => Likelihood.Written.Expand(spread).Contains(unknown.Name));

    private IEnumerable<string> Search()
    {
        if (!fit.HasConverged)
        {
            yield return "The fit did not converge, so the estimates may not be the best, and the intervals mean little. "
                + "Give bounds or a nearer guess, estimate fewer unknowns, or raise --starts.";
        }
        else if (fit.Agreeing < 2 && fit.Starts > 1)
        {
            yield return $"The best fit was found only once in {fit.Starts} starts, so there may be a better one. Raise --starts, or give bounds.";
        }

        // A good fit that lies between two ends of a flat ridge is no rival.
        bool IsApart(Loss other) =>
            other.Value < fit.Best.Value + Profiler.Threshold
            && Likelihood.ValueAt([.. other.Point.Zip(fit.Best.Point, (one, two) => (one + two) / 2)])
                > fit.Best.Value + 2 * Profiler.Threshold;
        if (fit.Estimates.All(estimate => estimate.IsClosed) && fit.Optima.FirstOrDefault(IsApart) is { } rival)
        {
            var values = fit.Unknowns.Zip(Likelihood.Predictor.Values(rival.Point), (unknown, value) =>
                $"{unknown.Name} = {value:g4}"
            );
            yield return $"Another fit is about as good (log-likelihood {-rival.Value:f2}): {string.Join(", ", values)}. "
                + "The intervals span both. If you know which is right, give bounds.";
        }
    }

    private IEnumerable<string> Bounds()
    {
        foreach (var (index, unknown) in fit.Unknowns.Index())
        {
            if (BoundOf(fit, index) is not { } bound)
            {
                continue;
            }

            bool isSize = Likelihood.Observations.Any(each =>
                each.Noise == Noise.NegativeBinomial && each.Arguments[1] == unknown.Name
            );
            yield return double.IsInfinity(bound)
                ? $"The larger {unknown.Name} is, the better the fit: it has no finite estimate, only a lower limit."
                    + (isSize ? " The counts vary no more than Poisson's." : "")
            : bound == 0 && unknown.IsLogarithmic
                ? $"The estimate of {unknown.Name} sits on its bound, 0: the model fits best without it."
            : $"The estimate of {unknown.Name} sits on its bound, {bound:g6}"
                + (
                    unknown.BoundReason is { } reason
                        ? $", which it has because {reason}."
                        : ". If it may lie beyond, widen the bound."
                );
        }
    }

    private IEnumerable<string> Openness()
    {
        var combined = fit
            .Combinations.SelectMany(each => each.Of.Formula!.Symbols)
            .Select(name => name.Name)
            .Distinct()
            .ToList();
        if (combined.Count > 0)
        {
            yield return $"The data determine only {Spelling.List(fit.Combinations.Select(each => each.Name))}, "
                + $"and not {Spelling.List(combined)} singly. Their own intervals are {(fit.Estimates.Any(each => each.IsClosed && combined.Contains(each.Name)) ? "open or vast" : "open")}, and their values are one choice of many. "
                + "Fix some of them from other knowledge.";
        }

        foreach (var estimate in fit.Estimates.Concat(fit.Derived).Where(each => !combined.Contains(each.Name)))
        {
            var (below, above) = (estimate.Below.Kind, estimate.Above.Kind);
            if (below == EndKind.NotFound || above == EndKind.NotFound)
            {
                double reached = estimate.Of.Value((below == EndKind.NotFound ? estimate.Below : estimate.Above).Level);
                yield return $"The profile of {estimate.Name} could not be followed past {reached:g4}, so that end of its interval is not found.";
            }
            else if (!estimate.IsClosed && (estimate.Of.Index is not { } index || BoundOf(fit, index) is null || below == above))
            {
                yield return below == above
                    ? $"The data do not determine {estimate.Name}: its interval is open at both ends."
                    : $"The data set no {(below == EndKind.Open ? "lower" : "upper")} limit on {estimate.Name}.";
            }
        }
    }

    private IEnumerable<string> Noisiness(int series)
    {
        var (observation, readings) = (Likelihood.Observations[series], Likelihood.Schedule.Readings);
        int[] own = [.. Enumerable.Range(0, readings.Count).Where(k => readings[k].Series == series)];
        double[] residuals = Array.ConvertAll(own, fit.Residual);
        double squares = residuals.Sum(value => value * value),
            freedom = own.Length * (1 - (double)fit.Unknowns.Count / readings.Count);
        string name = observation.Column;
        if (
            observation.IsCount
            && own.Select(k => readings[k]).FirstOrDefault(reading => !double.IsInteger(reading.Value)) is { } broken
        )
        {
            yield return $"{broken.Place}: {broken.Value:g10} is not a whole number. {observation.Noise} is for counts, "
                + "and with rates or averages its intervals are wrong.";
        }

        bool hasOwnSpread = fit.Unknowns.Any(unknown => SetsSpread(observation, unknown));
        if (
            !hasOwnSpread
            && freedom >= 1
            && squares > 1.3 * freedom
            && (squares > 100 * freedom || ChiSquared.CDF(freedom, squares) > 0.99)
        )
        {
            yield return $"{name} is overdispersed: it varies {Times(squares / freedom)} times as much as {observation.Noise} allows, so the intervals "
                + $"are about {Times(Math.Sqrt(squares / freedom))} times too narrow. "
                + (
                    observation.Noise is Noise.Poisson or Noise.Binomial
                        ? $"Use NegativeBinomial({observation.Centre}, k), and estimate k."
                        : "Estimate its spread."
                );
        }

        double lagged = residuals.Zip(residuals.Skip(1), (before, after) => before * after).Sum() / squares;
        var counted = Likelihood
            .Written.Expand(observation.Centre)
            .Symbols.Where(Likelihood.Written.StateSymbols.Contains)
            .ToList();
        bool isTotal = counted.Count > 0 && !Likelihood.Written.Flows.Any(flow => flow.Sources.Intersect(counted).Any());
        if (isTotal && ReportingPeriods.LooksCumulative(fit.Data.Series[series].Data))
        {
            yield return $"{name} is a running total, whose errors carry over from row to row, so the intervals are too narrow. "
                + $"Fit its increases instead: observe {(counted is [var only] ? $"incidence({only})" : "an incidence")}, and add --cumulative '{name}'.";
        }
        else if (lagged > Math.Max(0.4, 2.6 / Math.Sqrt(own.Length)) && squares > 0.01 * own.Length)
        {
            yield return $"The residuals of {name} run in streaks (correlation {lagged:f2} between neighbours). "
                + "The model misses something in the data, and the intervals are probably too narrow.";
        }
    }
}
