using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Proofs;

namespace Kermack.Analysis.Global;

/// <summary>
/// Looks for weighted sums that <see cref="Bounds"/> accepts: a predator's gain is cancelled by adding its prey.
/// </summary>
internal static class BoundSearch
{
    public static List<Expr> Find(Claim claim, IEnumerable<Total> totals)
    {
        var bounded = Bounds.Bounded(claim, totals, []);
        var terms = claim.States.ToDictionary(state => state, state => claim.Orthant.Terms(claim.Rates[state]));
        var sums = new List<Expr>();
        while (
            Seeds(claim, terms, bounded)
                .Select(seed => Completed(claim, terms, seed, bounded))
                .FirstOrDefault(sum => sum is not null)
                is { } found
        )
        {
            sums.Add(found);
            bounded.UnionWith(found.Symbols.Intersect(claim.States));
        }

        return sums;
    }

    /// <summary>Each set of states that exchange members, and then each state alone.</summary>
    private static IEnumerable<Expr> Seeds(Claim claim, Dictionary<Symbol, List<RateTerm>> terms, HashSet<Symbol> bounded)
    {
        Symbol[] open = [.. claim.States.Except(bounded)];
        bool Feeds(Symbol source, Symbol target) =>
            terms[target]
                .Exists(gain =>
                    gain.Sign > 0
                    && !gain.Above.IsOne
                    && terms[source]
                        .Exists(loss =>
                            loss.Sign < 0 && IsAlike(gain, loss) && claim.Orthant.SignOfConstant(gain.Weight + loss.Weight) <= 0
                        )
                );

        return Digraph
            .Components(open.Length, i =>
                Enumerable.Range(0, open.Length).Where(j => Feeds(open[i], open[j]) || Feeds(open[j], open[i]))
            )
            .OrderBy(group => group[0])
            .Select(group => Expr.Add(group.Select(k => open[k])))
            .Concat(open);
    }

    private static Expr? Completed(Claim claim, Dictionary<Symbol, List<RateTerm>> terms, Expr sum, HashSet<Symbol> bounded)
    {
        for (int step = 0; step <= claim.States.Count; step++)
        {
            var gains = Bounds.Unchecked(claim, sum, bounded);
            if (gains is not [var gain, ..])
            {
                return gains is null ? null : sum;
            }

            var (payer, loss) = claim
                .States.SelectMany(state => terms[state].Select(term => (state, term)))
                .FirstOrDefault(each => each.term.Sign < 0 && IsAlike(gain, each.term));
            if (payer is null || gain.Sign is null)
            {
                return null;
            }

            // A loss per head is needed again to bring its own state down, so it must more than cancel.
            bool isPerHead = loss.Above.TotalDegree == 1 && loss.Below.IsOne && !bounded.Contains(payer);
            sum += claim.Ring.ToExpr(RationalFunction.From(isPerHead ? -2 : -1) * gain.Weight / loss.Weight) * payer;
        }

        return null;
    }

    private static bool IsAlike(RateTerm first, RateTerm second) =>
        first.Above.Equals(second.Above) && first.Below.Equals(second.Below);
}
