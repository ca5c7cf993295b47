using Kermack.Formats.Tables;
using Kermack.Inference.Likelihoods;
using Kermack.Models;

namespace Kermack.Inference.Fitting;

/// <summary>A series at one time: the fit, 95% confidence limits of it, and 95% limits of a new value.</summary>
internal sealed record BandPoint(
    double Time,
    double Fitted,
    double Lower,
    double Upper,
    double PredictedLower,
    double PredictedUpper
)
{
    /// <summary>Whether a row of the data stands at this time, or would if they went on. The others only make a curve smooth.</summary>
    public bool IsReported { get; init; }
}

/// <summary>
/// The fit of one series from t = 0 to the end of the forecast. The confidence band is the envelope of the paths that the data do
/// not reject: those along the unknowns' profiles, and along the profiles of the path itself at a dozen times and more.
/// </summary>
internal sealed record Band(Observation Observation, IReadOnlyList<BandPoint> Points)
{
    private const int Steps = 200,
        TimesProfiled = 16,
        MostPeriods = 5000;

    public static List<Band> Of(Fit fit) => [.. fit.Likelihood.Observations.Select((_, series) => Of(fit, series))];

    private static Band Of(Fit fit, int series)
    {
        var (predictor, observation) = (fit.Likelihood.Predictor, fit.Likelihood.Observations[series]);
        var reported = Reported(fit, series);
        bool isCurve = observation.Incidences.Count == 0 && reported[0].Covariates.Count == 0;
        var times = reported.Select(reading => reading.Time).ToHashSet();
        var between = Enumerable.Range(0, isCurve ? Steps + 1 : 0).Select(k => fit.End * k / Steps).Except(times);
        var schedule = new Schedule([
            .. reported.Concat(between.Select(time => new Reading(series, time, time))).OrderBy(reading => reading.Time),
        ]);

        predictor = predictor with { Options = predictor.Options with { MostSteps = 1000 * predictor.Options.MostSteps } };
        var best = predictor.Run(fit.Best.Point, schedule);
        int count = schedule.Readings.Count;
        int[] chosen = [.. Enumerable.Range(1, TimesProfiled).Select(k => k * (count - 1) / TimesProfiled).Distinct()];
        bool isLogarithmic = observation.Noise != Noise.Normal;
        var estimands = chosen
            .Select(k => At(predictor, schedule.Readings[k], isLogarithmic))
            .Where(estimand => estimand.At(fit.Best.Point) is var (_, slopes) && slopes.Any(slope => slope != 0));
        var paths = Estimate
            .Trace(fit.Profiler, [.. estimands], fit.Threads)
            .Concat(fit.Estimates)
            .Concat(fit.Derived)
            .SelectMany(estimate => estimate.Plausible)
            .Select(point => predictor.TryRun(point.Point, schedule))
            .OfType<Prediction>()
            .Append(best)
            .ToList();
        return new Band(
            observation,
            [
                .. schedule.Readings.Select(
                    (reading, k) =>
                        PointOf(
                            observation.Noise,
                            reading.Time,
                            best.Centre(k),
                            best.Shape(k),
                            paths.Min(path => path.Centre(k)),
                            paths.Max(path => path.Centre(k))
                        ) with
                        {
                            IsReported = times.Contains(reading.Time),
                        }
                ),
            ]
        );
    }

    /// <summary>The data's own rows, and then more like them. Covariates are known only at the data.</summary>
    private static List<Reading> Reported(Fit fit, int series)
    {
        var data = fit
            .Likelihood.Schedule.Readings.Where(reading => reading.Series == series)
            .DistinctBy(reading => reading.Time)
            .ToList();
        if (data[0].Covariates.Count > 0)
        {
            return data;
        }

        bool isSummed = fit.Likelihood.Observations[series].Incidences.Count > 0;
        double period = isSummed
                ? data.Select(reading => reading.Time - reading.Start).Order().ElementAt(data.Count / 2)
                : ReportingPeriods.UsualGap(data.Select(reading => reading.Time)),
            last = data[^1].Time;
        int ahead = (int)Math.Min((fit.End - last) / period + 1e-9, int.MaxValue),
            stride = ahead / MostPeriods + 1;
        var later = Enumerable.Range(1, ahead / stride).Select(k => last + k * stride * period).ToList();
        later.AddRange(!isSummed && fit.End > later.LastOrDefault(last) + 1e-6 * period ? [fit.End] : []);
        return [.. data, .. later.Select(time => new Reading(series, isSummed ? time - period : time, time))];
    }

    private static Estimand At(Predictor predictor, Reading reading, bool isLogarithmic)
    {
        // Far below one count, the profile would be long and could not be seen.
        var schedule = new Schedule([reading]);
        double floor = isLogarithmic ? 1e-3 : 0;
        return new Estimand(
            "path",
            point =>
                predictor.WithSlopes(point, schedule) is { } found
                && found.Centre(0) + floor is var value
                && (value > 0 || !isLogarithmic)
                    ? (
                        isLogarithmic ? Math.Log(value) : value,
                        [.. point.Select((_, j) => found.CentreSlope(0, j) / (isLogarithmic ? value : 1))]
                    )
                    : null,
            level => level
        )
        {
            IsLogarithmic = isLogarithmic,
        };
    }

    /// <summary>
    /// The distances to the confidence limit and to the noise's own quantile add in squares (Zou and Donner, 2008), on the scale on
    /// which the noise is most nearly constant.
    /// </summary>
    private static BandPoint PointOf(Noise noise, double time, double centre, double shape, double lower, double upper)
    {
        double offset = noise == Noise.LogNormal ? 1e-300 : 0.5;
        double Scaled(double value) => noise == Noise.Normal ? value : Math.Log(Math.Max(value, 0) + offset);
        double Limit(int sign, double confidence)
        {
            double middle = Scaled(centre),
                scatter = Math.Max(0, sign * (Scaled(noise.Quantile(0.5 + 0.475 * sign, centre, shape)) - middle));
            double limit = middle + sign * double.Hypot(Scaled(confidence) - middle, scatter);
            return noise switch
            {
                Noise.Normal => limit,
                Noise.LogNormal => Math.Exp(limit),
                _ => Math.Clamp(Math.Round(Math.Exp(limit) - offset), 0, noise == Noise.Binomial ? shape : double.MaxValue) + 0.0,
            };
        }

        return new BandPoint(time, centre, lower, upper, Limit(-1, lower), Limit(1, upper));
    }
}
