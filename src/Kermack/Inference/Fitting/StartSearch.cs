using Kermack.Inference.Likelihoods;
using Kermack.Numerics.Sampling;
using Kermack.Simulation.Ensembles;

namespace Kermack.Inference.Fitting;

/// <summary>
/// Looks for the best fit from many starts. Points are scattered far around the guess, and the most promising descend: first on
/// a forgiving least-squares loss, then on the likelihood. The result does not depend on the number of threads.
/// </summary>
internal sealed class StartSearch
{
    /// <summary>Descents whose log-likelihoods are this close have found the same fit.</summary>
    public const double Agreement = 1e-3;

    private const int PointsPerStart = 12,
        PointsPerStartInLanes = 60,
        FewStarts = 14,
        MostRounds = 4,
        WantedAgreeing = 3;

    private readonly Likelihood likelihood;

    /// <summary>A wild start empties a state at once. Following it down to 1e-280 would cost more than all the rest.</summary>
    private readonly Likelihood shallow;

    /// <summary>Accurate enough to choose starts and to bring them near.</summary>
    private readonly Predictor rough;
    private readonly Schedule[] horizons;
    private readonly double[] sizes,
        guess;
    private readonly int[] centred;

    public StartSearch(Likelihood likelihood)
    {
        var options = likelihood.Predictor.Options;
        this.likelihood = likelihood;
        options = options with { AbsoluteTolerance = Math.Max(options.AbsoluteTolerance, 1e-30) };
        shallow = likelihood with { Predictor = likelihood.Predictor with { Options = options } };
        rough = likelihood.Predictor with
        {
            Options = options with { RelativeTolerance = Math.Max(options.RelativeTolerance, 1e-5) },
        };
        var readings = likelihood.Schedule.Readings;
        double[] times = [.. readings.Select(reading => reading.Time).Order()];
        Schedule Until(int part) =>
            new([
                .. readings.Where(reading =>
                    reading.Time <= times[Math.Min(times.Length - 1, Math.Max(times.Length / part, 2 * Unknowns.Count))]
                ),
            ]);
        horizons = [.. new[] { Until(8), Until(4), Until(2), likelihood.Schedule }.DistinctBy(each => each.Readings.Count)];
        sizes =
        [
            .. readings
                .GroupBy(reading => reading.Series)
                .Select(series => series.Max(each => Math.Abs(each.Value)) is > 0 and var most ? most : 1),
        ];
        guess = likelihood.Guess;
        var model = likelihood.Predictor.Varied.Model;
        var used = likelihood
            .Observations.Select(each => each.Centre)
            .Concat(model.Rates)
            .SelectMany(formula => model.Expand(formula).Symbols)
            .ToHashSet();
        var shapes = likelihood
            .Observations.SelectMany(each => each.Arguments.Skip(1))
            .SelectMany(formula => model.Expand(formula).Symbols)
            .ToHashSet();
        centred =
        [
            .. Enumerable
                .Range(0, Unknowns.Count)
                .Where(j => used.Contains(Unknowns[j].Name) || !shapes.Contains(Unknowns[j].Name)),
        ];
    }

    private IReadOnlyList<Unknown> Unknowns => likelihood.Unknowns;

    private Minimiser Leg => Whole(shallow) with { MostSteps = 30, HasKinks = false };

    public static Minimiser MinimiserOf(Likelihood likelihood) =>
        new(likelihood.Unknowns, likelihood.At) { HasKinks = likelihood.Predictor.HasKinks };

    /// <summary>Whether enough descents have converged on the best of them.</summary>
    public static bool IsSettled(List<Descent> found) =>
        found.Select(descent => descent.Loss.Value).DefaultIfEmpty().Min() is var best
        && found.Count(descent => descent.HasConverged && descent.Loss.Value < best + Agreement) >= WantedAgreeing;

    /// <summary>How far the model lies from the data, whatever their distributions.</summary>
    public double Misfit(double[] point) => Score(point, rough.TryRun(point, likelihood.Schedule)).Whole;

    /// <summary>Every descent that found a likelihood, the best first. Of equally good ones, the best is nearest to the guess.</summary>
    /// <param name="starts">Their number; null for rounds of them until three agree.</param>
    /// <param name="threads">The most to use.</param>
    public List<Descent> Run(int? starts, int threads)
    {
        var found = new List<Descent>();
        int each = starts ?? Math.Min(6 + 2 * centred.Length, 32);
        for (int round = 0; round < (starts is null ? MostRounds : 1); round++)
        {
            var chosen = Choose(round, each, threads);
            Descent[] begun = [.. OrderedWork.Run(chosen.Count, threads, 64, k => Begin(chosen[(int)k])).OfType<Descent>()];
            double lead = found.Concat(begun).Select(descent => descent.Loss.Value).DefaultIfEmpty(0).Min();
            found.AddRange(OrderedWork.Run(begun.Length, threads, 64, k => Finish(begun[k], lead)).OfType<Descent>());
            double best = found.Select(descent => descent.Loss.Value).DefaultIfEmpty(0).Min();
            bool IsBest(Descent descent) => descent.Loss.Value < best + Agreement;
            found =
            [
                .. found
                    .OrderBy(descent => IsBest(descent) ? best : descent.Loss.Value)
                    .ThenBy(descent => !descent.HasConverged)
                    .ThenBy(descent => descent.Loss.Point.Zip(guess, (at, from) => Math.Abs(at - from)).Sum()),
            ];
            if (IsSettled(found))
            {
                break;
            }
        }

        return found;
    }

    private static Minimiser Whole(Likelihood likelihood) => MinimiserOf(likelihood) with { Tolerance = 1e-6 };

    /// <summary>
    /// Half of the starts are judged on, and first fit, the earliest data alone. With all of it, a cycle of the wrong period or an
    /// outbreak at the wrong time looks worse than none, and descent would flatten it.
    /// </summary>
    private List<(double[] Point, bool IsGradual)> Choose(int round, int starts, int threads)
    {
        List<(double[], bool)> chosen = round > 0 ? [] : [.. new[] { (guess, false), (guess, true) }.Take(starts)];
        int wanted = starts - chosen.Count;
        if (wanted == 0)
        {
            return chosen;
        }

        // Compiling for lanes takes longer than the first round of a small fit, and most fits need no second.
        bool isInLanes = round > 0 || starts > FewStarts;
        var sample = new LatinHypercube((isInLanes ? PointsPerStartInLanes : PointsPerStart) * starts, (ulong)round);
        var (predictor, schedule) = (rough, likelihood.Schedule);
        var scored = OrderedWork
            .InBatches(sample.Count, threads, 4 * schedule.Readings.Count, (first, count) =>
            {
                double[][] points = [.. Enumerable.Range(0, count).Select(k => Scatter(sample, first + k))];
                var predictions = isInLanes
                    ? predictor.TryRunTogether(points, schedule)
                    : points.Select(point => predictor.TryRun(point, schedule));
                return points.Zip(predictions, Score).ToList();
            })
            .SelectMany(batch => batch)
            .ToList();
        var early = scored.OrderBy(each => each.Early).Take(wanted / 2).ToList();
        var whole = scored.Except(early).OrderBy(each => each.Whole).Take(wanted - early.Count);
        return
        [
            .. chosen,
            .. early.Zip(whole).SelectMany(pair => new[] { (pair.Second.Point, false), (pair.First.Point, true) }),
            .. whole.Skip(early.Count).Select(each => (each.Point, false)),
        ];
    }

    /// <summary>In turn within a factor of 5 and of 150. Times fall anywhere in the data, and so do values between two bounds.</summary>
    private double[] Scatter(LatinHypercube sample, long index)
    {
        double[] point = [.. guess];
        foreach (int j in centred)
        {
            var unknown = Unknowns[j];
            double share = sample.Coordinate(index, j),
                reach = index % 2 == 0 ? 1.6
                : unknown.IsLogarithmic ? 5
                : 50;
            double latest = Math.Min(unknown.Upper, likelihood.Schedule.End);
            point[j] =
                unknown.IsTime && latest > Math.Max(unknown.Lower, 0)
                    ? unknown.Coordinate(double.Lerp(Math.Max(unknown.Lower, 0), latest, share))
                : unknown.Lower != 0 && double.IsFinite(unknown.Upper - unknown.Lower) && index % 2 == 1
                    ? double.Lerp(unknown.Least, unknown.Most, share)
                : double.Lerp(Math.Max(unknown.Least, guess[j] - reach), Math.Min(unknown.Most, guess[j] + reach), share);
        }

        return point;
    }

    private (double[] Point, double Early, double Whole) Score(double[] point, Prediction? prediction)
    {
        var (readings, early, whole) = (likelihood.Schedule.Readings, 0.0, 0.0);
        if (prediction is null)
        {
            return (point, double.PositiveInfinity, double.PositiveInfinity);
        }

        for (int k = 0; k < readings.Count; k++)
        {
            double loss = Forgiving(readings[k], prediction.Centre(k), isSharp: true).Loss;
            (early, whole) = (
                early + (readings[k].Time <= horizons[Math.Min(1, horizons.Length - 1)].End ? loss : 0),
                whole + loss
            );
        }

        return (point, early, whole);
    }

    /// <summary>A square on a scale that is logarithmic above a small share of the series' size, and linear about 0.</summary>
    private Term Forgiving(Reading reading, double centre, bool isSharp)
    {
        const double Weight = 25;
        double knee = sizes[reading.Series] * (isSharp ? 1e-3 : 3e-2);
        knee = likelihood.Observations[reading.Series].IsCount ? Math.Max(knee, 1) : knee;
        double miss = Math.Asinh(centre / knee) - Math.Asinh(reading.Value / knee),
            slope = 1 / double.Hypot(centre, knee);
        return new Term(Weight * miss * miss / 2, Weight * miss * slope, Weight * slope * slope);
    }

    private Descent? Begin((double[] Point, bool IsGradual) start)
    {
        var (point, isGradual) = start;
        foreach (var schedule in isGradual ? horizons : horizons[^1..])
        {
            // A weak pull to the start keeps what these data say nothing about from drifting away.
            double[] anchor = point;
            Loss? Anchored(double[] at) =>
                centred.Aggregate(
                    Loss.Sum(at, rough.WithSlopes(at, schedule), schedule.Readings.Count, (k, centre, _) =>
                        Forgiving(schedule.Readings[k], centre, isGradual)
                    ),
                    (loss, j) => loss?.Penalised(at[j] - anchor[j], [.. at.Select((_, i) => i == j ? 1.0 : 0)], weight: 0.1)
                );
            point = new Minimiser(Unknowns, Anchored) { Tolerance = 0.01, MostSteps = 30 }
                .From(point)
                ?.Loss.Point
                ?? point;
        }

        if (centred.Length < Unknowns.Count)
        {
            point = (Whole(shallow) with { Held = centred, Tolerance = 0.1, HasKinks = false }).From(point)?.Loss.Point ?? point;
        }

        // The forgiving loss knows nothing of limits such as a probability's.
        return Leg.From(point) ?? Leg.From(start.Point);
    }

    /// <summary>A descent that lies far behind the best so far, and would not catch up in a hundred legs, is left there.</summary>
    private Descent? Finish(Descent begun, double lead)
    {
        var found = begun.HasConverged ? begun : Leg.From(begun.Loss.Point)!;
        if (!found.HasConverged && found.Loss.Value - lead < 100 * Math.Max(1, begun.Loss.Value - found.Loss.Value))
        {
            found = Whole(shallow).From(found.Loss.Point)!;
        }

        // A fit that passes through a very deep trough needs it followed after all.
        return
            Math.Abs(likelihood.ValueAt(found.Loss.Point) - found.Loss.Value)
            < Agreement + 1e-6 * Math.Abs(found.Loss.Value - lead)
            ? found
            : Whole(likelihood).From(found.Loss.Point);
    }
}
