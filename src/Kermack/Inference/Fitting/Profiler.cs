using Kermack.Inference.Likelihoods;
using Kermack.Numerics;

namespace Kermack.Inference.Fitting;

/// <summary>The best fit at one level of an estimand.</summary>
/// <param name="Level">The estimand's coordinate.</param>
/// <param name="Drop">How far the log-likelihood lies below its maximum.</param>
/// <param name="Point">The coordinates of the unknowns.</param>
internal sealed record ProfilePoint(double Level, double Drop, double[] Point)
{
    /// <summary>Close to linear in the level, which makes it the thing to interpolate.</summary>
    public double Root => Math.Sqrt(2 * Math.Max(Drop, 0));

    public bool HasConverged { get; init; } = true;

    /// <summary>How often the likelihood was evaluated to find it.</summary>
    public int Effort { get; init; }

    /// <summary>Whether it beats what was taken for the best fit.</summary>
    public bool IsBetter => Drop < -StartSearch.Agreement;
}

internal enum EndKind
{
    /// <summary>The likelihood falls to the threshold.</summary>
    Closed,

    /// <summary>It does not, as far as the estimand can go.</summary>
    Open,

    /// <summary>The profile could not be followed far enough to tell.</summary>
    NotFound,
}

/// <summary>One side of a profile.</summary>
/// <param name="Kind">How it ends.</param>
/// <param name="Level">Where: at the threshold, or else as far as it was followed.</param>
/// <param name="Points">In the order in which they were found.</param>
internal sealed record ProfileSide(EndKind Kind, double Level, IReadOnlyList<ProfilePoint> Points);

/// <summary>
/// Follows profile likelihoods out to the ends of 95% intervals. An unknown is held at each level. Any other estimand is pulled
/// towards a level by a penalty, and whatever level it then takes, the fit is the best that has it.
/// </summary>
internal sealed class Profiler
{
    /// <summary>Half of the 95% point of χ² with one degree of freedom.</summary>
    public const double Threshold = 1.920729410347062;

    private const double RootThreshold = 1.959963984540054,
        RootStep = 0.7;

    /// <summary>An end is open if it is not found within a factor of a million from both the estimate and the guess.</summary>
    private const double Reach = 13.8;

    private const int MostPoints = 80;

    /// <summary>A point that takes more evaluations than this lies in a curved valley.</summary>
    private const int HardGoing = 12;

    private readonly Likelihood likelihood;
    private readonly Loss best;
    private readonly List<Loss> rivals;
    private readonly Direction[] directions;
    private readonly IReadOnlyList<Runaway> runaways;

    /// <param name="likelihood">What is profiled.</param>
    /// <param name="best">Its maximum.</param>
    /// <param name="others">Other local maxima. An interval spans those that lie within the threshold.</param>
    /// <param name="runaways">The unknowns that have left for 0 or ∞.</param>
    public Profiler(Likelihood likelihood, Loss best, IEnumerable<Loss> others, IReadOnlyList<Runaway> runaways)
    {
        (this.likelihood, this.best, this.runaways) = (likelihood, best, runaways);
        rivals = [.. others.Where(other => other.Value < best.Value + Threshold)];
        directions = Direction.Principal(best.Curvature, [.. Enumerable.Range(0, best.Point.Length)]);
    }

    /// <param name="estimand">It must have a value at the best fit.</param>
    /// <param name="sign">−1 for the lower side, 1 for the upper.</param>
    /// <param name="from">A point on that side, within the threshold, from which to go on.</param>
    public ProfileSide Follow(Estimand estimand, int sign, ProfilePoint? from = null)
    {
        var (centre, slopes) = estimand.At(best.Point)!.Value;
        double[] lean = Direction.Solve(directions, slopes, damping: 1);
        double variance = Vectors.Dot(lean, slopes),
            scale = estimand.IsLogarithmic || estimand.Index is not null
                ? 1
                : Math.Max(Math.Abs(centre), Math.Sqrt(variance)) + 1e-300;
        List<ProfilePoint> points = [new(centre, 0, best.Point)];

        // With no slope, as in the larger of two R0s, only a plausible point from another profile can widen it.
        if (estimand.IsFixed || (from is null && runaways.Count == 0 && Array.TrueForAll(slopes, slope => slope == 0)))
        {
            return new ProfileSide(EndKind.Closed, centre, points);
        }

        double step = Math.Clamp(RootStep * Math.Sqrt(variance), 1e-9 * scale, 0.5 * scale);
        points.AddRange(
            rivals
                .Select(rival => new ProfilePoint(estimand.LevelAt(rival.Point) ?? centre, rival.Value - best.Value, rival.Point))
                .Where(rival => sign * (rival.Level - centre) > step)
                .Concat(from is null ? [] : [from])
                .OrderBy(rival => sign * rival.Level)
                .TakeLast(1)
        );
        lean = Array.ConvertAll(lean, value => variance > 1e-200 && from is null ? value / variance : 0);
        return Walk(estimand, sign, points, lean, step, Limit(estimand, sign, centre, scale));
    }

    private double? LevelOfGuess(Estimand estimand) => estimand.LevelAt(likelihood.Guess);

    private double Limit(Estimand estimand, int sign, double centre, double scale)
    {
        var unknown = estimand.Index is { } index ? likelihood.Unknowns[index] : null;
        double guess = LevelOfGuess(estimand) ?? centre;
        double far = sign * (Math.Max(sign * centre, sign * guess) + (estimand.IsLogarithmic ? Reach : Math.Exp(Reach) * scale));
        return unknown is null ? far : Math.Clamp(far, unknown.Least, unknown.Most);
    }

    /// <summary>Steps outwards until the threshold is passed, and then closes in on it.</summary>
    private ProfileSide Walk(Estimand estimand, int sign, List<ProfilePoint> points, double[] lean, double step, double limit)
    {
        var (inside, centre, first) = (points[^1], points[0].Level, step);
        ProfilePoint? outside = null;
        var (failures, insideInARow, lag, isSure) = (0, 0, 0.0, true);
        while (points.Count < MostPoints && sign * (limit - inside.Level) > 0 && failures < 14)
        {
            double target = sign * Math.Min(sign * inside.Level + step, sign * limit);
            if (outside is not null)
            {
                double share = (RootThreshold - inside.Root) / (outside.Root - inside.Root);
                target = double.Lerp(inside.Level, outside.Level, share);
                bool isNarrow = Math.Abs(outside.Level - inside.Level) < 1e-5 * Math.Abs(outside.Level - centre);
                if (
                    Math.Min(RootThreshold - inside.Root, outside.Root - RootThreshold) < 1e-3
                        && (outside.Root < 4 || inside.Root > 1.959)
                    || isNarrow
                )
                {
                    return new ProfileSide(isSure ? EndKind.Closed : EndKind.NotFound, target, points);
                }

                // Interpolation creeps where the profile is far from a parabola, or where the outer fit was not the best.
                target =
                    insideInARow % 3 == 2 ? double.Lerp(inside.Level, outside.Level, Math.Max(share, 0.5))
                    : insideInARow < -1 ? double.Lerp(inside.Level, outside.Level, Math.Min(share, 0.5))
                    : target;
                target = insideInARow % 4 == 3 ? outside.Level : target;
            }

            double[] start = [.. inside.Point.Select((value, j) => value + lean[j] * (target - inside.Level))];
            var next = Fit(
                estimand,
                target + (outside is null ? 0 : lag),
                [start, inside.Point],
                outside is null ? step : step / 3
            );
            if (next is null)
            {
                (step, failures, outside) = (Math.Abs(target - inside.Level) / 3, failures + 1, null);
                continue;
            }

            points.Add(next);
            lag = target + (outside is null ? 0 : lag) - next.Level;
            double progress = sign * (next.Level - inside.Level);
            if (next.Drop < -StartSearch.Agreement * 10)
            {
                // A better fit: the caller starts again from it.
                return new ProfileSide(EndKind.NotFound, next.Level, points);
            }

            if (next.Drop > Threshold)
            {
                bool isAgain = outside is not null && target == outside.Level;
                (outside, isSure, insideInARow) = (next, next.HasConverged, isAgain ? 0 : Math.Min(insideInARow, 0) - 1);
                continue;
            }

            if (outside is null && EarlyEnd(estimand, sign, points, inside, target, failures == 0 ? first : null) is { } kind)
            {
                return new ProfileSide(kind, next.Level, points);
            }

            if (progress > 0)
            {
                lean = [.. next.Point.Select((value, j) => (value - inside.Point[j]) / (next.Level - inside.Level))];
                outside =
                    outside is not null && (target == outside.Level || sign * (outside.Level - next.Level) <= 0) ? null : outside;
                double grown =
                    progress
                    * Math.Clamp(RootStep / Math.Max(next.Root - inside.Root, 1e-9), 0.5, estimand.IsLogarithmic ? 2 : 3);
                step = outside is not null
                    ? step
                    : Math.Min(
                        Math.Max(grown, estimand.Index is null ? 0 : step / 2),
                        estimand.IsLogarithmic ? 2.5 : double.MaxValue
                    );
                inside = next;
            }

            insideInARow = outside is null ? 0 : Math.Max(insideInARow, 0) + 1;
        }

        // Where the model stops having a solution a thousandfold away, the data have plainly set no limit.
        bool isOpen =
            outside is null
            && (sign * (limit - inside.Level) <= 0 || (estimand.IsLogarithmic && Math.Abs(inside.Level - centre) > Reach / 2));
        return new ProfileSide(isOpen ? EndKind.Open : EndKind.NotFound, inside.Level, points);
    }

    /// <summary>How a profile ends that will not reach the threshold; null while it still may.</summary>
    /// <param name="estimand">What is profiled.</param>
    /// <param name="sign">The side.</param>
    /// <param name="points">From the best fit to the newest, which is within the threshold.</param>
    /// <param name="before">The point that the newest was sought from.</param>
    /// <param name="target">The level that it was sought at.</param>
    /// <param name="first">The first step; null once steps have been cut short by failures.</param>
    private EndKind? EarlyEnd(
        Estimand estimand,
        int sign,
        List<ProfilePoint> points,
        ProfilePoint before,
        double target,
        double? first
    )
    {
        var (centre, next) = (points[0].Level, points[^1]);
        double progress = sign * (next.Level - before.Level),
            distance = Math.Abs(next.Level - centre);
        bool isLevelAndHard = next.Effort > HardGoing && next.Drop < before.Drop + 0.01;
        if (
            isLevelAndHard
            && estimand.IsLogarithmic
            && progress > 0.9
            && sign * (next.Level - (LevelOfGuess(estimand) ?? centre)) > Reach / 2
        )
        {
            // That is a thousandfold from the guess. Further out, rates that cancel drown the profile in rounding.
            return EndKind.Open;
        }

        // An estimand may have a limit of its own, as R0 cannot fall below 1 while cases grow. Unknowns then move, and it does not.
        bool hasRunOff = next.Point.Zip(best.Point).Any(pair => Math.Abs(pair.First - pair.Second) > 2);
        bool isStalled =
            progress < 1e-4 * Math.Max(first ?? 0, distance) && first is not null
            || (
                isLevelAndHard
                && hasRunOff
                && progress < 1e-3 * (estimand.IsLogarithmic ? 1 : Math.Abs(next.Level))
                && sign * (target - next.Level) > progress / 4
            );
        if (!isStalled || estimand.Index is not null)
        {
            return null;
        }

        bool isFinite = estimand.IsLogarithmic ? distance < Reach / 2 : Math.Abs(next.Level / centre) is > 1e-3 and < 1e3;
        bool isOnBound = likelihood
            .Unknowns.Zip(next.Point)
            .Any(pair => pair.Second <= pair.First.Least || pair.Second >= pair.First.Most);
        return isFinite && !isOnBound && (hasRunOff || (next.HasConverged && distance > first)) ? EndKind.Closed : EndKind.Open;
    }

    /// <summary>From the first start; and if that ends past the threshold without converging, or not at all, from the second.</summary>
    private ProfilePoint? Fit(Estimand estimand, double target, double[][] starts, double step)
    {
        double weight = 100 / (step * step);
        int effort = 0;
        Loss? Counted(double[] point)
        {
            effort++;
            return likelihood.At(point);
        }

        var minimiser = StartSearch.MinimiserOf(likelihood) with { LossAt = Counted, Tolerance = 1e-5, MostSteps = 100 };
        minimiser = estimand.Index is { } index
            ? minimiser with
            {
                Held = [index],
            }
            : minimiser with
            {
                LossAt = point =>
                    estimand.At(point) is var (level, slopes) ? Counted(point)?.Penalised(level - target, slopes, weight) : null,
            };
        (ProfilePoint? Point, bool HasConverged, double Loss) chosen = (null, false, double.PositiveInfinity);
        foreach (double[] start in starts.Concat(runaways.Count > 0 ? [Runaway.Recalled(runaways, starts[0])] : []))
        {
            bool isSettled =
                chosen is { Point: { } known } && (known.Drop <= Threshold || (chosen.HasConverged && known.Root < 3));
            if (isSettled && (runaways.Count == 0 || starts.Contains(start)))
            {
                continue;
            }

            if (
                minimiser.From([.. start.Select((value, j) => j == estimand.Index ? target : value)]) is var (loss, hasConverged)
                && loss.Value < chosen.Loss
            )
            {
                double level = estimand.LevelAt(loss.Point)!.Value,
                    penalty = estimand.Index is null ? weight * (level - target) * (level - target) / 2 : 0;
                chosen = (new ProfilePoint(level, loss.Value - penalty - best.Value, loss.Point), hasConverged, loss.Value);
            }
        }

        return chosen.Point is null ? null : chosen.Point with { Effort = effort, HasConverged = chosen.HasConverged };
    }
}
