using Kermack.Analysis.Stability;
using Kermack.Continuation.Families;
using Kermack.Numerics;

namespace Kermack.Continuation.Branches;

/// <summary>A part of a branch along which nothing changes, and the parameter only rises or only falls.</summary>
internal sealed record Stretch(IReadOnlyList<double[]> Places, Modes Modes, bool IsFeasible)
{
    public Verdict Verdict => Modes.Verdict;
}

/// <summary>One curve of equilibria against one parameter, cut at its special points.</summary>
internal sealed class EquilibriumBranch
{
    /// <summary>
    /// Interpolating across a bracket errs by the square of its width. Narrower ones would suffer from rounding.
    /// </summary>
    private const double Narrow = 1e-6,
        Narrowest = 1e-11;

    private readonly FamilyField field;
    private readonly List<Stretch> stretches = [];
    private readonly List<SpecialPoint> points = [];

    /// <param name="field">The equations.</param>
    /// <param name="curve">Their solutions.</param>
    /// <param name="places">The points that were traced.</param>
    /// <param name="corners">The ends that lie on a switch in the rates. Whatever is beyond is another branch.</param>
    public EquilibriumBranch(FamilyField field, EquilibriumCurve curve, List<double[]> places, IEnumerable<double[]> corners)
    {
        (this.field, Curve) = (field, curve);
        var probes = WithNearMisses([
            .. places.Select(
                (place, k) =>
                    Look(place, Vectors.Difference(places[Math.Min(k + 1, places.Count - 1)], places[Math.Max(k - 1, 0)]))
            ),
        ]);
        List<double[]> run = [places[0]];
        foreach (var (from, to) in probes.Zip(probes.Skip(1)))
        {
            foreach (var (before, after) in Bisection.Brackets(from, to, Between, (a, b) => Changes(a, b) > 0, IsNarrow))
            {
                if (Classify(before, after) is { } point)
                {
                    points.Add(point);
                    Close([.. run, point.Place]);
                    run = [point.Place];
                }
            }

            run.Add(to.Place);
        }

        Close(run);
        points.AddRange(corners.Select(place => new SpecialPoint(PointKind.Switch, place, field.WholeState(place))));
    }

    public EquilibriumCurve Curve { get; }

    public IReadOnlyList<Stretch> Stretches => stretches;

    /// <summary>Feasible or not, and perhaps also found on another branch.</summary>
    public IReadOnlyList<SpecialPoint> Points => points;

    /// <summary>The feasible equilibria of this branch at one value of the parameter.</summary>
    public IEnumerable<(double[] Place, Stretch Stretch)> At(double value) =>
        from stretch in stretches
        where stretch.IsFeasible
        from step in stretch
            .Places.Zip(stretch.Places.Skip(1))
            .Where(step => step.First[^1] <= value != step.Second[^1] <= value)
            .Take(1)
        select (Curve.Where(step.First, step.Second, field.Size, value), stretch);

    private static int Changes(Probe a, Probe b) =>
        (a.Modes.Growing != b.Modes.Growing || a.Rises != b.Rises || a.IsFeasible != b.IsFeasible ? 1 : 0)
        + (a.Modes.Turning > 0 != b.Modes.Turning > 0 ? 1 : 0);

    /// <summary>How near a mode is to the imaginary axis, or a pair to being double.</summary>
    private static double[] Margins(Modes modes) =>
        [
            modes.Values.Min(value => Math.Abs(value.Real)),
            modes.Values.Where(Modes.IsComplex).Select(value => Math.Abs(value.Real)).DefaultIfEmpty(double.NaN).Min(),
            modes
                .Values.Zip(modes.Values.Skip(1), (first, second) => (first - second).Magnitude)
                .Select(gap => gap * gap)
                .DefaultIfEmpty(0)
                .Min(),
        ];

    private bool IsNarrow(Probe a, Probe b) => Curve.Distance(a.Place, b.Place) < (Changes(a, b) > 1 ? Narrowest : Narrow);

    private Probe Look(double[] place, double[] direction) =>
        new(
            place,
            new Modes(field.Jacobian(place)),
            (Curve.Tangent(place, direction) ?? direction)[^1] > 0,
            field.IsFeasible(place)
        );

    private Probe? Between(Probe from, Probe to, double share) =>
        Curve.Between(from.Place, to.Place, share) is { } place ? Look(place, Vectors.Difference(to.Place, from.Place)) : null;

    /// <summary>
    /// Two changes within one step would cancel, so the steps are halved again and again wherever a margin dips.
    /// </summary>
    private List<Probe> WithNearMisses(List<Probe> probes)
    {
        for (int round = 0; round < 6; round++)
        {
            bool Dips(int k) =>
                k > 0
                && k < probes.Count - 1
                && Changes(probes[k - 1], probes[k]) + Changes(probes[k], probes[k + 1]) == 0
                && probes[k].IsFeasible
                && probes[k]
                    .Margins.Where(
                        (margin, j) =>
                            probes[k - 1].Margins[j] is var before
                            && probes[k + 1].Margins[j] is var after
                            && margin > 0
                            && margin <= Math.Min(before, after)
                            && 2 * margin < Math.Max(before, after)
                    )
                    .Any();
            probes =
            [
                .. probes.SelectMany(
                    (probe, k) =>
                        (Dips(k) || Dips(k + 1)) && Between(probe, probes[k + 1], 0.5) is { } middle
                            ? [probe, middle]
                            : new[] { probe }
                ),
            ];
        }

        return probes;
    }

    private SpecialPoint? Classify(Probe a, Probe b)
    {
        SpecialPoint At(PointKind kind, double before, double after)
        {
            double[] place = Curve.Snapped(ImplicitCurve.Mix(a.Place, b.Place, Bisection.Zero(before, after)));
            return new SpecialPoint(kind, place, field.WholeState(place));
        }

        bool crosses = a.Modes.Growing != b.Modes.Growing,
            turns = a.Rises != b.Rises;
        if (a.IsFeasible == b.IsFeasible && (crosses ? field.Side(a.Place) != field.Side(b.Place) : Curve.IsAtSwitch(a.Place)))
        {
            return At(PointKind.Switch, 1, -1);
        }

        if (crosses)
        {
            int critical = Math.Min(a.Modes.Growing, b.Modes.Growing);
            var (before, after) = (a.Modes.Values[critical], b.Modes.Values[critical]);
            bool isHopf =
                Math.Min(Math.Abs(before.Imaginary), Math.Abs(after.Imaginary)) > 10 * Math.Abs(before.Real - after.Real);
            var point = At(
                isHopf ? PointKind.Hopf
                    : turns ? PointKind.Fold
                    : PointKind.Branch,
                before.Real,
                after.Real
            );
            double frequency = Math.Abs(double.Lerp(before.Imaginary, after.Imaginary, Bisection.Zero(before.Real, after.Real)));
            return isHopf ? point with { Period = 2 * Math.PI / frequency } : point;
        }

        if (turns)
        {
            return At(PointKind.Branch, 1, -1) with { IsPitchfork = true };
        }

        if (a.IsFeasible != b.IsFeasible)
        {
            double[] before = field.WholeState(a.Place),
                after = field.WholeState(b.Place);
            int leaving = field.Populations.First(k => before[k] >= 0 != after[k] >= 0);
            var point = At(PointKind.Boundary, before[leaving], after[leaving]);
            return point with { State = [.. point.State.Select((value, k) => k == leaving ? 0 : value)] };
        }

        double centre = (a.Modes.Turning > 0 ? a : b).Modes.NearlyDouble();
        return a.Modes.IsSaddle
            ? null
            : At(PointKind.NodeFocus, a.Modes.Discriminant(centre), b.Modes.Discriminant(centre)) with
            {
                DoubleEigenvalue = centre,
            };
    }

    private void Close(List<double[]> run)
    {
        if (run.Count > 2 || (run.Count == 2 && Curve.Distance(run[0], run[1]) > 10 * Narrow))
        {
            double[] middle = run.Count > 2 ? run[run.Count / 2] : Curve.Between(run[0], run[1], 0.5) ?? run[0];
            stretches.Add(new Stretch(run, new Modes(field.Jacobian(middle)), field.IsFeasible(middle)));
        }
    }

    private sealed record Probe(double[] Place, Modes Modes, bool Rises, bool IsFeasible)
    {
        private double[]? margins;

        public double[] Margins => margins ??= EquilibriumBranch.Margins(Modes);
    }
}
