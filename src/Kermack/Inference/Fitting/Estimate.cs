using Kermack.Simulation.Ensembles;

namespace Kermack.Inference.Fitting;

/// <summary>An estimand's value at the best fit, with its profile.</summary>
internal sealed record Estimate(Estimand Of, ProfileSide Below, ProfileSide Above)
{
    private const int MostRounds = 3;

    public string Name => Of.Name;

    public double Value => Of.Value(Below.Points[0].Level);

    /// <summary>The end of the 95% interval; null where it is open or was not found.</summary>
    public double? Lower => End(Below);

    public double? Upper => End(Above);

    public bool IsClosed => Lower is not null && Upper is not null;

    /// <summary>Whether it is open, or spans so much that it says as little.</summary>
    public bool IsVague => !IsClosed || (Of.IsLogarithmic && Upper > 100 * Lower);

    public IEnumerable<ProfilePoint> Points => Below.Points.Concat(Above.Points.Skip(1)).OrderBy(point => point.Level);

    /// <summary>The points that the data do not reject.</summary>
    public IEnumerable<ProfilePoint> Plausible => Points.Where(point => point.Drop <= Profiler.Threshold + 0.01);

    /// <summary>Both sides of each estimand, on as many threads.</summary>
    public static List<Estimate> Trace(Profiler profiler, IReadOnlyList<Estimand> estimands, int threads) =>
        [
            .. OrderedWork
                .Run(2 * estimands.Count, threads, 1024, job => profiler.Follow(estimands[(int)job / 2], job % 2 == 0 ? -1 : 1))
                .Chunk(2)
                .Zip(estimands, (sides, estimand) => new Estimate(estimand, sides[0], sides[1])),
        ];

    /// <summary>
    /// A profile follows one valley, and another profile may come upon a good fit beyond its end. Each such side is followed on
    /// from there, so that no interval leaves out a point that is known to be plausible.
    /// </summary>
    public static List<Estimate> Reconciled(Profiler profiler, List<Estimate> estimates, int threads)
    {
        for (int round = 0; round < MostRounds && !estimates.Exists(each => each.Points.Any(point => point.IsBetter)); round++)
        {
            var (known, before) = (
                estimates.SelectMany(each => each.Points).Where(point => point.Drop < Profiler.Threshold - 0.02).ToList(),
                estimates
            );
            estimates =
            [
                .. OrderedWork
                    .Run(2 * before.Count, threads, 1024, job =>
                        before[(int)job / 2].Extended(profiler, job % 2 == 0 ? -1 : 1, known)
                    )
                    .Chunk(2)
                    .Zip(before, (sides, old) => new Estimate(old.Of, sides[0], sides[1])),
            ];
            if (estimates.SequenceEqual(before))
            {
                break;
            }
        }

        return estimates;
    }

    private ProfileSide Extended(Profiler profiler, int sign, List<ProfilePoint> known)
    {
        var side = sign < 0 ? Below : Above;
        if (side.Kind == EndKind.Open || Of.IsFixed)
        {
            return side;
        }

        var farthest = known
            .Select(point => point with { Level = Of.LevelAt(point.Point) ?? side.Level })
            .MaxBy(point => sign * point.Level)!;
        if (sign * (farthest.Level - side.Level) <= 1e-3 * Math.Abs(side.Level - side.Points[0].Level))
        {
            return side;
        }

        var further = profiler.Follow(Of, sign, farthest);
        return further with
        {
            Points =
            [
                .. side.Points.Where(point => point.Drop < Profiler.Threshold / 2 && sign * point.Level < sign * farthest.Level),
                .. further.Points.Skip(1),
            ],
        };
    }

    private double? End(ProfileSide side) => side.Kind == EndKind.Closed ? Of.Value(side.Level) : null;
}
