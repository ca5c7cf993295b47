using Kermack.Analysis.Basis;
using Kermack.Analysis.Stability;
using Kermack.Analysis.Steady;
using Kermack.Continuation.Families;

namespace Kermack.Continuation.Branches;

/// <summary>
/// Every branch of equilibria against one parameter. Each equilibrium in the complete lists at some values across the range
/// either lies on a branch that is already known, or starts a new one.
/// </summary>
internal sealed class BranchSet
{
    private const int MostBranches = 200;

    private readonly ModelFamily family;
    private readonly List<EquilibriumBranch> branches = [];
    private readonly List<LooseEnd> looseEnds = [];
    private readonly SortedList<double, SteadyStates> lists = [];
    private readonly ParameterRange range;

    public BranchSet(ModelFamily family, int seedCount)
    {
        (this.family, range) = (family, family.Ranges[0]);
        double[] values = [.. range.Spread(seedCount).Concat(FoldValues.Between(family))];
        foreach (double value in values)
        {
            // A list that algebra alone cannot give is dear, so fewer are made.
            if (
                !lists.Values.Any(list => list.UsedIntervals || !IsWhole(list))
                || Array.IndexOf(values, value) % Math.Max(2, seedCount / 3) == 0
            )
            {
                List(value);
            }
        }

        if (lists.Count == 0)
        {
            throw new ComputationException($"The rates have no value in this range of {range.Name}.");
        }

        Sizes = UsualSizes(
            family,
            [.. lists.SelectMany(list => list.Value.Points.Select(point => family.PlaceOf(point, list.Key)))],
            [values[0]]
        );
        Array.ForEach(values, Seed);

        // Between any two special points there must be a list, since a branch may begin at one and end at the next.
        for (int round = 0; round < 3; round++)
        {
            double[] cuts =
            [
                range.Floor,
                .. Points().Where(point => point.Kind != PointKind.NodeFocus).Select(point => point.Parameter),
                range.Most,
            ];
            foreach (
                var (from, to) in cuts.Zip(cuts.Skip(1))
                    .Where(gap =>
                        !range.Agree(gap.First, gap.Second, 1e-5)
                        && !lists.Keys.Any(value => value > gap.First && value < gap.Second)
                    )
            )
            {
                Seed(List(ParameterRange.Between(from, to, 0.4721)));
            }
        }
    }

    public IReadOnlyList<EquilibriumBranch> Branches => branches;

    public IReadOnlyList<LooseEnd> LooseEnds => looseEnds;

    /// <summary>The usual size of each free state.</summary>
    public double[] Sizes { get; }

    /// <summary>The complete lists, by the parameter's value.</summary>
    public IReadOnlyDictionary<double, SteadyStates> Lists => lists;

    /// <summary>Whether no list can lack an equilibrium.</summary>
    public bool IsComplete => lists.Values.All(IsWhole);

    public static double[] UsualSizes(ModelFamily family, IReadOnlyList<double[]> places, double[] values)
    {
        double[] start = family.Field.Start(values);
        double[] sizes =
        [
            .. start.Select(
                (initial, k) =>
                    places.Select(place => Math.Abs(place[k])).Where(size => size > 0).Order().ToArray() is { Length: > 0 } found
                        ? found[found.Length * 3 / 4]
                        : Math.Abs(initial)
            ),
        ];
        return
        [
            .. sizes.Select(size =>
                size > 0 ? size
                : sizes.Max() > 0 ? sizes.Max()
                : 1
            ),
        ];
    }

    public IEnumerable<(double[] Place, Stretch Stretch)> At(double value) => branches.SelectMany(branch => branch.At(value));

    /// <summary>
    /// The feasible special points in order, each once. Of two views of one, that from the emptier branch is the exact one.
    /// </summary>
    public List<SpecialPoint> Points()
    {
        var found = branches
            .SelectMany(branch => branch.Points.Select(point => (branch.Curve, Point: point)))
            .Where(each =>
                family.Field.Populations.All(k => each.Point.State[k] >= 0)
                && each.Point.Parameter >= range.Least
                && each.Point.Parameter <= range.Most
            )
            .OrderBy(each => each.Point.Kind)
            .ThenBy(each => each.Point.IsPitchfork)
            .ThenByDescending(each => each.Curve.Absent.Count(absent => absent));
        var kept = new List<SpecialPoint>();
        foreach (var (curve, point) in found)
        {
            int same = kept.FindIndex(known =>
                (known.Kind == point.Kind || known.Kind == PointKind.Branch)
                && range.Agree(
                    known.Parameter,
                    point.Parameter,
                    point.Kind is PointKind.Branch or PointKind.Boundary or PointKind.Switch ? 1e-5 : 1e-9
                )
                && curve.Distance(point.Place, known.Place) < 1e-3
            );
            if (same < 0)
            {
                kept.Add(point);
            }
            else if (point.IsPitchfork || point.Kind == PointKind.Fold)
            {
                kept[same] = kept[same] with { IsPitchfork = kept[same].Kind == PointKind.Branch };
            }
        }

        return [.. kept.OrderBy(point => point.Parameter)];
    }

    public SpecialPoint WithCriticality(SpecialPoint point) =>
        point.Kind == PointKind.Hopf
            ? point with
            {
                Criticality = Criticality(family.Field, Lyapunov, point.Place, point.Period!.Value),
            }
            : point;

    public static int Criticality(FamilyField field, HopfCoefficient coefficient, double[] place, double period)
    {
        var values = field.Free.Concat(field.Parameters).Zip(place).ToDictionary();
        return coefficient.Sign(name => values[name], 2 * Math.PI / period);
    }

    private HopfCoefficient Lyapunov => field ??= new HopfCoefficient(family.Field.Rates, family.Field.Free);

    private static bool IsWhole(SteadyStates list) => list.Standing == Standing.Proved || list.Reason == Valuation.RoundingReason;

    private double List(double value)
    {
        if (!lists.ContainsKey(value) && family.SteadyAt(value) is { } list)
        {
            lists[value] = list;
        }

        return value;
    }

    private void Seed(double value)
    {
        foreach (double[] seed in lists.GetValueOrDefault(value)?.Points.Select(point => family.PlaceOf(point, value)) ?? [])
        {
            if (branches.Exists(branch => branch.At(value).Any(known => branch.Curve.Distance(known.Place, seed) < 1e-5)))
            {
                continue;
            }

            if (branches.Count == MostBranches)
            {
                throw new InputException($"There are more than {MostBranches} branches of equilibria, too many for a diagram.");
            }

            var curve = new EquilibriumCurve(family, seed, Sizes);
            var (places, ends) = curve.Trace(seed);
            var corners = ends.FindAll(end => places.Count > 1 && curve.IsAtSwitch(end.Place));
            branches.AddRange(
                places.Count > 1 ? [new EquilibriumBranch(family.Field, curve, places, corners.Select(end => end.Place))] : []
            );
            looseEnds.AddRange(
                ends.Except(corners)
                    .Where(end => family.Field.IsFeasible(end.Place))
                    .Select(end => curve.LooseEnd(end.Place, end.Reason))
            );
        }
    }
}
