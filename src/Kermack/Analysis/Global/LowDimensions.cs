using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Proofs;
using Kermack.Analysis.Steady;
using Kermack.Numerics;

namespace Kermack.Analysis.Global;

/// <summary>Sets up the phase line or the plane, where totals and states that only follow leave one equation or two.</summary>
internal sealed class LowDimensions
{
    private readonly ConservedClass system;
    private readonly IReadOnlyList<SteadyPoint> equilibria;
    private readonly List<(Symbol State, Expr Rate)> core;

    /// <param name="system">The equations at the current values.</param>
    /// <param name="equilibria">A list that is proved to hold every equilibrium.</param>
    /// <param name="staysFeasible">
    /// Whether no population can go negative. Only then does each equilibrium of the core show in the list.
    /// </param>
    public LowDimensions(ConservedClass system, IReadOnlyList<SteadyPoint> equilibria, bool staysFeasible)
    {
        (this.system, this.equilibria) = (system, equilibria);
        core = [.. system.Free.Zip(system.ReducedRates)];
        while (staysFeasible && core.Count > 1 && core.FindLastIndex(OnlyFollows) is >= 0 and int follower)
        {
            core.RemoveAt(follower);
        }
    }

    public LineProof? Line() =>
        core is [var (state, rate)] && Domain(state) is { } domain
            ? Checked.OrNull(() => LineProof.Check(state, rate, domain, equilibria))
            : null;

    public PlanarProof? Plane() =>
        core.Count != 2 || !system.States.All(system.Subject.IsPopulation) ? null : WorkBudget.Within(Budgets.Formula, () =>
            {
                var claim = SampledClaim.AtValues(system, null).Claim;
                var sums = BoundSearch.Find(claim, claim.Conserved);
                double[] scales =
                [
                    .. core.Select(each =>
                        equilibria.Select(point => point[each.State]).Append(0).Max() is > 0 and var size ? size : 1
                    ),
                ];
                var dulac = DulacSearch.Find(claim.Ring, core, scales);
                return Checked.OrNull(() => PlanarProof.Check(claim, core, equilibria, sums, dulac))
                    ?? Checked.OrNull(() => PlanarProof.Check(claim, core, equilibria, null, dulac));
            });

    /// <summary>Such a state settles whenever the others do.</summary>
    private bool OnlyFollows((Symbol State, Expr Rate) candidate) =>
        candidate.Rate.Derivative(candidate.State) is Constant { Value.IsNegative: true }
        && !core.Exists(other => other.State != candidate.State && other.Rate.Contains(candidate.State))
        && system.Eliminated.Values.All(value => value.Derivative(candidate.State) is Constant { Value.IsPositive: false });

    /// <summary>The values of the one state at which every population can be positive.</summary>
    private Interval? Domain(Symbol state)
    {
        var domain = Interval.Entire;
        foreach (
            var population in system
                .States.Where(system.Subject.IsPopulation)
                .Select(system.Reduce)
                .Where(value => value.Contains(state))
        )
        {
            if ((population.Derivative(state), population.Substitute(_ => Expr.Zero)) is not (Constant slope, Constant offset))
            {
                return null;
            }

            double end = (-offset.Value / slope.Value).Approximation;
            domain = Interval.Intersect(
                domain,
                slope.Value.IsPositive ? new(end, double.PositiveInfinity) : new(double.NegativeInfinity, end)
            );
        }

        return domain.Lower < domain.Upper ? domain : null;
    }
}
