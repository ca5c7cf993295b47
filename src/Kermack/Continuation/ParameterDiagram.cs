using Kermack.Analysis.Stability;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Cycles;
using Kermack.Continuation.Families;

namespace Kermack.Continuation;

/// <summary>The long run of a model against one parameter, whether or not it is forced.</summary>
internal abstract class ParameterDiagram(ModelFamily family)
{
    private const int MostDoublings = 2;

    public ModelFamily Family => family;

    public ParameterRange Range => family.Ranges[0];

    public List<CycleBranch> Cycles { get; } = [];

    /// <summary>In the order of the parameter.</summary>
    public IReadOnlyList<SpecialPoint> Points => [.. RestPoints.Concat(CyclePoints()).OrderBy(point => point.Parameter)];

    public virtual IEnumerable<LooseEnd> LooseEnds => Cycles.SelectMany(branch => branch.LooseEnds);

    /// <summary>The range, cut wherever what solutions settle to changes.</summary>
    public IReadOnlyList<RegimeInterval> Intervals => field ??= Describe();

    /// <summary>The special points of equilibria.</summary>
    protected List<SpecialPoint> RestPoints { get; } = [];

    public abstract Regime At(double value);

    public IEnumerable<(Cycle Cycle, Verdict Verdict)> CyclesAt(double value) => Cycles.SelectMany(branch => branch.At(value));

    protected IEnumerable<Cycle> StableCyclesAt(double value)
    {
        Cycle[] stable = [.. CyclesAt(value).Where(each => each.Verdict == Verdict.Stable).Select(each => each.Cycle)];
        return stable.Where((cycle, k) => !stable.Take(k).Any(other => other.IsSameAs(cycle)));
    }

    /// <summary>Adds a branch, and the first few of a cascade of period doublings that begins on it.</summary>
    protected void Add(CycleBranch branch, BranchSet? equilibria, Effort effort, int doublings = MostDoublings)
    {
        Cycles.Add(branch);
        foreach (var single in branch.Doublings.Where(cycle => doublings > 0 && !Cycles.Exists(known => known.Doubles(cycle))))
        {
            Add(CycleBranch.FromDoubling(single, Range, equilibria, effort), equilibria, effort, doublings - 1);
        }
    }

    /// <summary>Values near which the long run is seen to change, though no known cut explains it.</summary>
    protected virtual IEnumerable<double> RoughCuts(IReadOnlyList<double> known) => [];

    /// <summary>The parts between special points and loose ends, without those that are too narrow to mean anything.</summary>
    protected IEnumerable<(double From, double To)> Gaps(bool withNodeFocus)
    {
        var cuts = Points
            .Where(point => withNodeFocus || point.Kind != PointKind.NodeFocus)
            .Select(point => point.Parameter)
            .Concat(LooseEnds.Select(end => end.Parameters[0]))
            .ToList();
        cuts.AddRange([.. RoughCuts(cuts)]);
        double from = Range.Least;
        foreach (
            double cut in cuts.Where(cut =>
                    cut > 2 * Range.Floor - Range.Least && cut < Range.Most && !Range.Agree(cut, Range.Most, 1e-6)
                )
                .Order()
        )
        {
            if (
                !Range.Agree(from, cut, LooseEnds.Any(end => end.Parameters[0] == cut || end.Parameters[0] == from) ? 1e-4 : 1e-6)
            )
            {
                yield return (from, cut);
                from = cut;
            }
        }

        yield return (from, Range.Most);
    }

    /// <summary>Mirror images of a cycle change at the same value, which is listed once.</summary>
    private IEnumerable<SpecialPoint> CyclePoints()
    {
        SpecialPoint[] all = [.. Cycles.SelectMany(branch => branch.Points)];
        var unseen = Cycles
            .SelectMany(branch => branch.Extinctions)
            .Where(end => !all.Concat(RestPoints).Any(known => Range.Agree(known.Parameter, end.Parameter, 1e-3)));
        all = [.. all, .. unseen];
        return all.Where(
            (point, k) =>
                !all.Take(k)
                    .Any(other =>
                        other.Kind == point.Kind
                        && Range.Agree(other.Parameter, point.Parameter, 1e-6)
                        && !(Math.Abs(other.Period / point.Period - 1 ?? 0) > 0.01)
                    )
        );
    }

    private List<RegimeInterval> Describe()
    {
        var intervals = new List<RegimeInterval>();
        foreach (var (from, to) in Gaps(withNodeFocus: true))
        {
            double sample = ParameterRange.Between(from, to, 0.5);
            var regime = At(sample);
            bool doubles =
                (family.IsForced || Points.Any(point => point.Kind == PointKind.PeriodDoubling && point.Parameter == from))
                && intervals is [.., var before]
                && before
                    .Regime.Attractors.Zip(regime.Attractors)
                    .Any(pair => pair.First.Period / pair.Second.Period is < 0.9 or > 1.1);
            if (intervals is [.., var last] && last.Regime.IsLike(regime) && !doubles)
            {
                intervals[^1] =
                    last.To - last.From > to - from ? last with { To = to } : new RegimeInterval(last.From, to, sample, regime);
            }
            else
            {
                intervals.Add(new RegimeInterval(from, to, sample, regime));
            }
        }

        return intervals;
    }
}
