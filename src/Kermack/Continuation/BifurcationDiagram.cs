using Kermack.Algebra.Linear;
using Kermack.Analysis.Stability;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Cycles;
using Kermack.Continuation.Families;

namespace Kermack.Continuation;

/// <summary>The equilibria and cycles of a model against one parameter, with no starting guess.</summary>
internal sealed class BifurcationDiagram : ParameterDiagram
{
    private const int MostStatesForCycles = 24;
    private const long WorkPerBranch = 900_000,
        WorkForProbes = 250_000,
        WorkForOthers = 450_000;

    /// <summary>Where solutions are followed within an interval.</summary>
    private static readonly double[] ProbeShares = [0.4721, 0.1413, 0.8587];

    private readonly List<double> irregular = [];
    private readonly Effort probing = new(WorkForProbes),
        waiting = new(2 * WorkForProbes),
        following = new(WorkForOthers);

    public BifurcationDiagram(ModelFamily family)
        : base(family)
    {
        Equilibria = new BranchSet(
            family,
            family.Field.Size switch
            {
                <= 3 => 16,
                <= 6 => 10,
                _ => 5,
            }
        );
        var formulas = new PointFormulas(family);
        double[] some = [.. Range.Spread(2).Take(2)];
        bool movesR0 = family.R0At(some[0]) != family.R0At(some[1]);
        RestPoints.AddRange(
            Equilibria
                .Points()
                .Select(Equilibria.WithCriticality)
                .Select(formulas.Describe)
                .Select(point =>
                    movesR0 && point.Kind is PointKind.Branch or PointKind.Fold or PointKind.Hopf
                        ? point with
                        {
                            R0 = family.R0At(point.Parameter),
                        }
                        : point
                )
        );
        if (family.Field.Size is > 1 and <= MostStatesForCycles)
        {
            FollowHopfPoints();
            Probe();
        }
    }

    public BranchSet Equilibria { get; }

    /// <summary>False if the model is too large for its cycles to be followed.</summary>
    public bool SoughtCycles => Family.Field.Size <= MostStatesForCycles;

    public bool HasContinuum => Equilibria.Lists.Values.Any(list => list.Families.Count > 0 || list.HasUnnamedFamily);

    /// <summary>The lowest fold below R0 = 1 on a branch that leaves the disease-free state there towards lower R0.</summary>
    public SpecialPoint? BackwardFold =>
        (
            from threshold in RestPoints
            where threshold is { Kind: PointKind.Branch, R0: > 1 - 1e-6 and < 1 + 1e-6 }
            from branch in Equilibria.Branches
            from stretch in branch.Stretches
            where stretch.IsFeasible
            from ends in new[] { (stretch.Places[0], stretch.Places[^1]), (stretch.Places[^1], stretch.Places[0]) }
            where
                branch.Curve.Distance(ends.Item1, threshold.Place) < 1e-3
                && stretch.Verdict == Verdict.Unstable
                && Family.R0At(ends.Item2[^1]) < 1
            from fold in RestPoints
            where
                fold is { Kind: PointKind.Fold, R0: < 1 }
                && branch.Points.Any(own => own.Kind == PointKind.Fold && Range.Agree(own.Parameter, fold.Parameter))
            select fold
        ).MinBy(fold => fold.R0);

    public override IEnumerable<LooseEnd> LooseEnds => Equilibria.LooseEnds.Concat(base.LooseEnds);

    public override Regime At(double value)
    {
        var regime = Regime.Of(Family, [.. Equilibria.At(value).Select(each => each.Place)], StableCyclesAt(value));
        var (from, to) = Gaps(withNodeFocus: false).FirstOrDefault(gap => value <= gap.To);
        return regime with
        {
            HasContinuum =
                Equilibria.Lists.MinBy(list => Math.Abs(list.Key - value)).Value
                    is { Families.Count: > 0 }
                        or { HasUnnamedFamily: true },
            IsIrregular = regime.Attractors.Count == 0 && irregular.Exists(probed => probed > from && probed < to),
        };
    }

    private void FollowHopfPoints()
    {
        foreach (
            var hopf in RestPoints.Where(point => point.Kind == PointKind.Hopf && !Cycles.Exists(branch => branch.EndsAt(point)))
        )
        {
            var coordinates = new CycleField(Family.Field, Family.Field.AbsentAt(hopf.Place), Equilibria.Sizes, [hopf.Parameter])
            {
                Varies = true,
            };

            // A pair among the absent populations gives cycles on which they are negative.
            if (
                coordinates.Size > 1
                && new Modes(Family.Field.Jacobian(hopf.Place).Block(coordinates.Present)).Values.Any(value =>
                    Math.Abs(value.Real) < 1e-6 * value.Imaginary
                )
            )
            {
                Add(CycleBranch.FromHopf(hopf, coordinates, Range, Equilibria, new Effort(WorkPerBranch)), Equilibria, following);
            }
        }
    }

    /// <summary>
    /// Follows solutions in each interval, for cycles that no Hopf point in the range leads to. Where nothing is known to
    /// attract,
    /// it also tries towards the ends.
    /// </summary>
    private void Probe()
    {
        foreach (var (from, to) in Gaps(withNodeFocus: false).ToList())
        {
            foreach (
                double value in ProbeShares
                    .Select(share => ParameterRange.Between(from, to, share))
                    .Index()
                    .Where(each => each.Index == 0 || (!HasContinuum && At(each.Item).Attractors.Count == 0))
                    .Select(each => each.Item)
            )
            {
                var found = Equilibria.At(value).ToLookup(each => each.Stretch.Verdict, each => each.Place);
                var probe = new CycleProbe(Family.Field, Equilibria.Sizes, probing) { Varies = true };
                var patient = new PatientProbe(Family.Field, Equilibria.Sizes, waiting.Half()) { Varies = true };
                var starts = CycleSearch.Starts(Family.Field, found[Verdict.Unstable], [value]);
                List<Cycle> met = [.. starts.SelectMany(start => probe.From(start, [value], [.. found[Verdict.Stable]]))];
                if (
                    met.TrueForAll(cycle => cycle.Verdict == Verdict.Unstable)
                    && !HasContinuum
                    && At(value).Attractors.Count == 0
                    && patient.From(starts, [value]) is { } slow
                )
                {
                    met.Add(slow);
                }

                met.ForEach(cycle => Follow(cycle, value));
                irregular.AddRange(CycleSearch.IsIrregular(probe, patient, met) ? [value] : []);
            }
        }
    }

    private void Follow(Cycle cycle, double value)
    {
        if (
            cycle is { Verdict: Verdict.Stable, IsFeasible: true }
            && !following.IsSpent
            && !CyclesAt(value).Any(other => other.Cycle.IsSameAs(cycle))
        )
        {
            Add(CycleBranch.Through(cycle, Range, Equilibria, following), Equilibria, following);
        }
    }
}
