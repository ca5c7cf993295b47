using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Proofs;
using Kermack.Analysis.Reductions;

namespace Kermack.Analysis.Global;

/// <summary>
/// The ways of setting a claim up for a Lyapunov function: with its limiting totals, and with a head count as a state.
/// </summary>
internal sealed class Attempts(Subject subject, IReadOnlyList<Law> conserved)
{
    private List<LimitingTotal> Limiting => field ??= WorkBudget.Apart(() => LimitingTotal.Find(subject, conserved));

    /// <summary>At most one proof for each way, checked with the claim's own signs.</summary>
    /// <param name="sampled">The claim.</param>
    /// <param name="version">The equations that it was made from.</param>
    public IEnumerable<LyapunovProof> Proofs(SampledClaim sampled, ConservedClass version)
    {
        var claim = sampled.Claim;
        if (
            claim.Equilibrium.Count < claim.States.Count
            || !claim.Rates.Values.All(rate => LyapunovChecker.IsRational(claim.Orthant, rate))
        )
        {
            yield break;
        }

        var limits = Limits(claim, version);
        if (Prove(sampled, limits) is { } plain)
        {
            yield return plain;
        }

        // Deaths from the disease leave a population with no total to reduce by.
        var tied = claim.Conserved.Concat(limits).SelectMany(total => total.Sum.Symbols).ToHashSet();
        if (
            subject
                .Populations.Select(group => group.Intersect(claim.States).ToList())
                .FirstOrDefault(group => group.Count > 1 && !group.Exists(tied.Contains)) is
            { } members
        )
        {
            var counted = sampled with { Claim = claim.WithCensus(NameOf(members), members) };
            if (Prove(counted, []) is { } proof)
            {
                yield return proof;
            }
        }
    }

    private static LyapunovProof? Prove(SampledClaim sampled, List<Total> limits) =>
        WorkBudget.Within(Budgets.Formula / 2, () =>
            Checked.First(sampled.Claim, new LyapunovSearch(sampled, limits).Candidates())
        );

    private Symbol NameOf(List<Symbol> members) =>
        subject
            .Model.Definitions.FirstOrDefault(definition => subject.Model.Expand(definition.Formula) == Expr.Add(members))
            ?.Symbol
        ?? subject.Notation.Unused("N", "P", "M");

    /// <summary>
    /// The totals that approach a level at a constant rate. A head count may do so only because a death rate is zero now.
    /// </summary>
    private List<Total> Limits(Claim claim, ConservedClass version) =>
        [
            .. from sum in Limiting
                .Select(total => version.Specialise(total.Law.Sum))
                .Concat(
                    subject
                        .Populations.Where(population => !Limiting.Exists(total => population.Any(total.Law.Sum.Contains)))
                        .Select(Expr.Add)
                )
            let members = sum.Symbols.Intersect(subject.States).ToList()
            where members.Count > 1 && members.TrueForAll(claim.States.Contains)
            let rate = claim.Ring.Convert(claim.RateOf(sum))
            let decay = -rate.Derivative(claim.Ring.IndexOf(members[0])) / claim.Ring.Convert(sum.Derivative(members[0]))
            let inflow = rate + decay * claim.Ring.Convert(sum)
            where !decay.IsZero && !inflow.IsZero && !decay.Variables.Concat(inflow.Variables).Any(claim.Orthant.Varies)
            select new Total(sum, inflow / decay, decay),
        ];
}
