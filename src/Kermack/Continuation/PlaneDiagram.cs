using Kermack.Analysis.Stability;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Cycles;
using Kermack.Continuation.Families;
using Kermack.Continuation.Planes;

namespace Kermack.Continuation;

/// <summary>A part of the plane between curves.</summary>
/// <param name="Outline">In the two parameters.</param>
/// <param name="Samples">What was found within it: first at its middle, and then wherever that differs.</param>
/// <param name="Area">Its share of the plane.</param>
internal sealed record PlaneRegion(
    IReadOnlyList<(double X, double Y)> Outline,
    IReadOnlyList<(double[] Values, Regime Regime)> Samples,
    double Area
);

/// <summary>
/// The long run of a model over two parameters. Diagrams along lines in both directions seed the curves of special points, and
/// each region between the curves is named after what is found at several points of it.
/// </summary>
internal sealed class PlaneDiagram
{
    public const int MostStates = 16;

    private const int MostCurves = 60;
    private const long WorkPerSample = 40_000;

    private static readonly double[] Lines = [0.5137, 0.0213, 0.9829, 0.2591, 0.7603];

    private readonly List<PlaneCurve> curves = [];
    private readonly List<LooseEnd> looseEnds = [];
    private readonly double[] sizes;

    public PlaneDiagram(ModelFamily family)
    {
        if (family.IsForced || family.Field.Size > MostStates)
        {
            throw new InputException(
                family.IsForced
                    ? "The rates change with time, and such a model is traced in one parameter only. Give one range, or set "
                        + "the forcing to zero."
                    : $"The model has {family.Field.Size} independent states; planes are traced for at most {MostStates}. Give "
                        + $"one range."
            );
        }

        Family = family;
        var lines = (
            from share in Lines
            from axis in Enumerable.Range(0, 2)
            let value = ParameterRange.Between(family.Ranges[axis].Least, family.Ranges[axis].Most, share)
            let line = family.Along(axis, value)
            where line.Field.Free.SequenceEqual(family.Field.Free)
            select (Axis: family.Field.Size + axis, Value: value, Branches: new BranchSet(line, 2))
        ).ToList();
        sizes = lines[0].Branches.Sizes;
        IsComplete = lines.TrueForAll(line => line.Branches.IsComplete);
        var lyapunov = new Lazy<HopfCoefficient>(() => new HopfCoefficient(family.Field.Rates, family.Field.Free));
        foreach (var (axis, value, branches) in lines)
        {
            foreach (
                var point in branches
                    .Points()
                    .Select(point => point with { Place = [.. point.Place[..axis], value, .. point.Place[axis..]] })
            )
            {
                Seed(point, axis, branches.Sizes, lyapunov);
            }
        }

        var all = curves.SelectMany(curve => curve.Points.Select(point => (Curve: curve, Point: point))).ToList();
        Points =
        [
            .. all.Where(
                    (each, k) =>
                        !all.Take(k)
                            .Any(other => other.Point.Kind == each.Point.Kind && each.Curve.IsNear(each.Point, other.Point))
                )
                .Select(each => each.Point),
        ];
        Regions = Divide();
    }

    public ModelFamily Family { get; }

    public IReadOnlyList<PlaneCurve> Curves => curves;

    /// <summary>Cusps, Bogdanov–Takens and generalised Hopf points.</summary>
    public IReadOnlyList<SpecialPoint> Points { get; }

    /// <summary>The largest first.</summary>
    public IReadOnlyList<PlaneRegion> Regions { get; }

    public IReadOnlyList<LooseEnd> LooseEnds => looseEnds;

    /// <summary>Whether every list of equilibria that seeded the curves is proved complete.</summary>
    public bool IsComplete { get; }

    /// <summary>Whether a line met a change at a switch in the rates, or at the edge of the feasible region.</summary>
    public bool HasUntracedEdges { get; private set; }

    private void Seed(SpecialPoint point, int axis, double[] usual, Lazy<HopfCoefficient> lyapunov)
    {
        HasUntracedEdges |= point.Kind is PointKind.Switch or PointKind.Boundary;
        if (
            point.Kind > PointKind.NodeFocus
            || curves.Exists(curve => curve.Passes(point, axis))
            || (point.Kind == PointKind.NodeFocus && new Modes(Family.Field.Jacobian(point.Place)).Verdict != Verdict.Stable)
        )
        {
            return;
        }

        if (curves.Count == MostCurves)
        {
            throw new InputException($"There are more than {MostCurves} curves, too many for a diagram. Narrow the ranges.");
        }

        curves.Add(new PlaneCurve(Family, point, usual, lyapunov));
        looseEnds.AddRange(curves[^1].LooseEnds);
    }

    private List<PlaneRegion> Divide()
    {
        var (across, up) = (Family.Ranges[0], Family.Ranges[1]);
        (double, double) Values((double X, double Y) share) =>
            (across.Least + share.X * across.Width, up.Least + share.Y * up.Width);

        var grid = new RegionGrid(
            curves.Select(curve =>
                curve
                    .Places.Select(place => ((place[^2] - across.Least) / across.Width, (place[^1] - up.Least) / up.Width))
                    .ToList()
            )
        );
        return
        [
            .. Enumerable
                .Range(0, grid.Count)
                .OrderByDescending(grid.AreaOf)
                .Select(part =>
                {
                    var samples = new List<(double[] Values, Regime Regime)>();
                    foreach (var (x, y) in grid.Samples(part).Take(Family.Field.Size <= 4 ? 7 : 3))
                    {
                        double[] values =
                        [
                            ParameterRange.Between(across.Least, across.Most, x),
                            ParameterRange.Between(up.Least, up.Most, y),
                        ];
                        samples.AddRange(
                            (
                                At(values, WorkPerSample) is var quick && quick?.Attractors is []
                                    ? At(values, 10 * WorkPerSample)
                                    : quick
                            )
                                is { } regime
                            && !samples.Exists(known => known.Regime.IsLike(regime))
                                ? [(values, regime)]
                                : []
                        );
                    }

                    return new PlaneRegion([.. grid.Outline(part).Select(Values)], samples, grid.AreaOf(part));
                })
                .Where(region => region.Samples.Count > 0),
        ];
    }

    private Regime? At(double[] values, long work)
    {
        if (Family.SteadyAt(values) is not { } steady)
        {
            return null;
        }

        double[][] places = [.. steady.Points.Select(point => Family.PlaceOf(point, values))];
        bool mayCycle =
            Family.Field.Size > 1
            && (
                curves.Exists(curve => curve.Kind == PointKind.Hopf)
                || places.Any(place => new Modes(Family.Field.Jacobian(place)).Growing > 1)
            );
        var search = mayCycle ? new CycleSearch(Family.Field, places, sizes, values, new Effort(work)) : null;
        return Regime.Of(Family, places, search?.Cycles.Where(cycle => cycle.Verdict == Verdict.Stable) ?? []) with
        {
            HasContinuum = steady.Families.Count > 0 || steady.HasUnnamedFamily,
            IsIrregular = search?.MetIrregular == true,
        };
    }
}
