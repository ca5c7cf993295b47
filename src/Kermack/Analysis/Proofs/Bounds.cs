using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;

namespace Kermack.Analysis.Proofs;

/// <summary>Checks that solutions stay positive, stay bounded, and keep clear of states where a rate has no value.</summary>
internal static class Bounds
{
    /// <summary>A positive state stays so if every term that may drain it has it as a factor.</summary>
    public static bool StaysPositive(Orthant orthant, Symbol state, Expr rate) =>
        orthant
            .Terms(rate)
            .TrueForAll(term =>
                HasPlainAtoms(orthant, term)
                && (
                    term.Sign > 0
                    || (orthant.CommonSign(term.Below) is not null && term.Above.Degree(orthant.Ring.IndexOf(state)) > 0)
                )
            );

    /// <summary>
    /// With a constant inflow, and losses at most in proportion to it, a state ends up clear of zero on a bounded path.
    /// </summary>
    public static bool IsReplenished(Orthant orthant, Symbol state, Expr rate) =>
        orthant.Terms(rate) is var terms
        && terms.Exists(term => term is { Sign: > 0, Above.IsOne: true } && !term.Below.Variables.Any(orthant.Varies))
        && terms.TrueForAll(term =>
            term.Sign > 0 || Majorants(orthant, term).Any(monomial => monomial.Degree(orthant.Ring.IndexOf(state)) > 0)
        );

    /// <summary>The states that the totals hold, and then those of each further sum. No population may be negative.</summary>
    public static HashSet<Symbol> Bounded(Claim claim, IEnumerable<Total> totals, IEnumerable<Expr> sums)
    {
        bool IsPositiveSum(Expr sum) =>
            claim
                .Orthant.Terms(sum)
                .TrueForAll(term =>
                    term is { Sign: > 0, Above.TotalDegree: 1, Below.IsOne: true }
                    && claim.Ring[term.Above.VariableAt(0)] is Symbol
                );

        var bounded = totals.Where(total => IsPositiveSum(total.Sum)).SelectMany(total => Members(claim, total.Sum)).ToHashSet();
        foreach (var sum in sums)
        {
            RefusedException.Unless(
                IsPositiveSum(sum) && Unchecked(claim, sum, bounded) is [],
                $"{sum} is not shown to be bounded"
            );
            bounded.UnionWith(Members(claim, sum));
        }

        return bounded;
    }

    /// <summary>
    /// The gains in a sum's rate of change that no loss outweighs once the sum is large; null if a member has no such loss. With
    /// none, the sum falls whenever it is large.
    /// </summary>
    public static List<RateTerm>? Unchecked(Claim claim, Expr sum, IReadOnlySet<Symbol> bounded)
    {
        var terms = claim.Orthant.Terms(claim.RateOf(sum));
        var losses = Members(claim, sum)
            .Except(bounded)
            .Select(claim.Ring.IndexOf)
            .ToDictionary(
                variable => variable,
                variable =>
                    terms
                        .Where(term => term is { Sign: < 0, Above.Count: 1 } && !term.Below.Variables.Any(claim.Orthant.Varies))
                        .Select(term => term.Above.Degree(variable))
                        .DefaultIfEmpty(0)
                        .Max()
            );
        bool IsOutweighed(Monomial majorant) =>
            majorant.Where(atom => claim.Ring[atom] is not Symbol name || !bounded.Contains(name)) is var free
            && (free.IsOne || (free.Count == 1 && losses.GetValueOrDefault(free.VariableAt(0)) > free.TotalDegree));

        var gains = terms.FindAll(term => term.Sign is not < 0 || !HasPlainAtoms(claim.Orthant, term));
        var left = gains.FindAll(term => !Majorants(claim.Orthant, term).Any(IsOutweighed));
        return left.Count == 0 && gains.Count > 0 && losses.ContainsValue(0) ? null : left;
    }

    private static IEnumerable<Symbol> Members(Claim claim, Expr sum) =>
        claim.Orthant.Terms(sum).Select(term => claim.Ring[term.Above.VariableAt(0)]).OfType<Symbol>();

    /// <summary>Monomials of which the term is at most a multiple: its numerator over any one term of its denominator.</summary>
    private static IEnumerable<Monomial> Majorants(Orthant orthant, RateTerm term) =>
        orthant.CommonSign(term.Below) is null
            ? []
            : orthant.Terms(term.Below).Select(below => term.Above.DivideBy(below.Monomial)).OfType<Monomial>();

    /// <summary>States, and exponentials of polynomials: these are smooth and never negative.</summary>
    private static bool HasPlainAtoms(Orthant orthant, RateTerm term) =>
        Orthant
            .Variables(term.Above)
            .Union(term.Below.Variables)
            .Where(orthant.Varies)
            .All(atom =>
                orthant.Ring[atom] is Symbol
                || (
                    orthant.Ring[atom] is Call { Function: Function.Exp, Operands: [var argument] }
                    && orthant.Ring.Convert(argument) is var inner
                    && !inner.Denominator.Variables.Any(orthant.Varies)
                    && inner.Variables.All(other => !orthant.Varies(other) || orthant.Ring[other] is Symbol)
                )
            );
}
