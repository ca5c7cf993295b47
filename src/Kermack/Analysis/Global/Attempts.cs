using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Proofs;
using Kermack.Analysis.Reductions;

namespace Kermack.Analysis.Global;

/// <summary>The ways of setting a claim up for a Lyapunov function: with its limiting totals, and with a head count as a state.</summary>
internal sealed class Attempts(Subject subject, IReadOnlyList<Law> conserved)
{
    private List<LimitingTotal> Limiting => field ??= WorkBudget.Apart(() => LimitingTotal.Find(subject, conserved));

    /// <summary>At most one proof for each way, checked with the claim's own signs.</summary>
    /// <param name="sampled">The claim.</param>
    /// <param name="version">The equations that it was made from.</param>
    public IEnumerable<LyapunovProof> Proofs(SampledClaim sampled, ConservedClass version)
    {
        var claim = sampled.Claim;
        if (claim.Equilibrium.Count < claim.States.Count || !claim.Rates.Values.All(rate => LyapunovChecker.IsRational(claim.Orthant, rate)))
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
        if (subject.Populations.Select(group => group.Intersect(claim.States).ToList())
            .FirstOrDefault(group => group.Count > 1 && !group.Exists(tied.Contains)) is { } members)
        {
            var counted = sampled with { Claim = claim.WithCensus(NameOf(members), members) };
            if (Prove(counted, []) is { } proof)
            {
                yield return proof;
            }
        }
    }

    private static LyapunovProof? Prove(SampledClaim sampled, List<Total> limits) =>
        WorkBudget.Within(Budgets.Formula / 2, () => Checked.First(sampled.Claim, new LyapunovSearch(sampled, limits).Candidates()));

    private Symbol NameOf(List<Symbol> members) =>
        subject.Model.Definitions.FirstOrDefault(definition => subject.Model.Expand(definition.Formula) == Expr.Add(members))?.Symbol
        ?? subject.Notation.Unused("N", "P", "M");

    /// <summary>The totals that approach their level at a constant rate.</summary>
    private List<Total> Limits(Claim claim, ConservedClass version) => [..
        from total in Limiting
        let sum = version.Specialise(total.Law.Sum)
        where sum.Symbols.Intersect(subject.States).All(claim.States.Contains)
        let level = claim.Ring.TryConvert(version.Specialise(total.Law.Total))
        where level is not null
        let decay = claim.Ring.Convert(claim.RateOf(sum)) / (level - claim.Ring.Convert(sum))
        where !decay.Variables.Any(claim.Orthant.Varies)
        select new Total(sum, level, decay)];
}
