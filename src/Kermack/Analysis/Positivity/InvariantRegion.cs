using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Models;

namespace Kermack.Analysis.Positivity;

/// <summary>
/// Finds bounds on each population's total that no path crosses outwards. Each is proved at the current values.
/// </summary>
internal static class InvariantRegion
{
    private const int MostStates = 40;

    /// <summary>The remainders in the rates, such as N − I − R, that start and stay at or above zero.</summary>
    /// <param name="subject">The model.</param>
    /// <param name="scenarios">Each gives values that the parameters can have.</param>
    /// <param name="prover">For signs.</param>
    /// <param name="ofStates">Whether the whole may be a state, as where N has an equation of its own.</param>
    public static List<Simplex> Remainders(
        Subject subject,
        IReadOnlyList<Func<Expr, Expr>> scenarios,
        SignProver prover,
        bool ofStates = false
    )
    {
        var model = subject.Model;
        var assigned = model.Assigned;
        var kept = new List<Simplex>();
        foreach (
            var remainder in subject
                .Rates.SelectMany(rate => rate.Nodes())
                .Distinct()
                .Where(node => RateTerms.IsComplement(model, node) && !node.ContainsAny(assigned) && !node.Contains(Symbol.Time))
                .OrderByDescending(node => node.Symbols.Count(model.StateSymbols.Contains))
        )
        {
            var terms = remainder.Terms.ToLookup(term => term.ContainsAny(model.StateSymbols) && !(ofStates && term is Symbol));
            var (weight, sum) = RateTerms.Separate(model, Expr.Add(terms[true].Select(term => -term)));
            var simplex = Of(subject, sum, Expr.Add(terms[false]) / weight);
            if (
                (simplex.Bound is Symbol whole && subject.IsPopulation(whole) || subject.Values.Number(simplex.Bound) > 0)
                && simplex.Members.All(subject.IsPopulation)
                && simplex.HoldsAtStart(subject) == true
                && !kept.Exists(other => other.Members.Intersect(simplex.Members).Any())
            )
            {
                kept.Add(simplex);
            }
        }

        Expr RateOfBound(Simplex simplex) =>
            simplex.Bound is Symbol whole && model.IndexOf(whole) is >= 0 and var k ? subject.Rates[k] : 0;

        // Each may rely on the others, so one that fails puts the rest in doubt again.
        while (
            kept.Find(simplex =>
                !scenarios.All(valued =>
                    prover.IsNonNegative(
                        simplex.Map(valued).OnEdge(valued(RateOfBound(simplex) - LawScope.RateOf(subject, simplex.Sum))),
                        kept.Where(other => other != simplex).Select(other => other.Map(valued))
                    )
                )
            )
                is { } leaky
        )
        {
            kept.Remove(leaky);
        }

        return kept;
    }

    /// <summary>
    /// The remainders, and a bound on each other population that has one: its initial total, or one such as Λ/μ.
    /// </summary>
    public static List<Simplex> Find(Subject subject, IReadOnlyList<Simplex> remainders, SignProver prover)
    {
        List<Simplex> region = [.. remainders];
        if (subject.States.Count > MostStates || subject.Model.Events.Count > 0)
        {
            return region;
        }

        var feeding = subject.Rates.SelectMany(rate => rate.Symbols).ToHashSet();
        var drained = subject.Model.Flows.SelectMany(flow => flow.Sources).ToHashSet();
        var open = subject
            .Populations.Where(group =>
                group.All(subject.IsPopulation) && !remainders.Any(simplex => simplex.Members.Intersect(group).Any())
            )
            .ToList();
        for (int before = -1; region.Count > before;)
        {
            before = region.Count;
            open.RemoveAll(group =>
            {
                // A count of the dead has no bound of its own in a population with births.
                var bounded = Bound(subject, group, region, prover)
                    ?? Bound(
                        subject,
                        [.. group.Where(state => feeding.Contains(state) || drained.Contains(state))],
                        region,
                        prover
                    );
                region.AddRange(bounded is null ? [] : [bounded]);
                return bounded is not null;
            });
        }

        return region;
    }

    private static Simplex Of(Subject subject, Expr sum, Expr bound) =>
        new(sum, bound, [.. sum.Symbols.Where(subject.Model.StateSymbols.Contains)]);

    private static Simplex? Bound(Subject subject, IReadOnlyList<Symbol> group, List<Simplex> known, SignProver prover)
    {
        Func<Expr, Expr> valued = subject.Model.AtCurrentValues;
        var sum = Expr.Add(group);
        var rate = LawScope.RateOf(subject, sum);
        var others = known.ConvertAll(simplex => simplex.Map(valued));
        if (group.Count == 0 || prover.IsNonNegative(-valued(rate)))
        {
            return group.Count == 0 ? null : Of(subject, sum, Expr.Add(group.Select(subject.Initial)));
        }

        var candidates = WorkBudget.Within(Budgets.Formula, () => Candidates(subject, group, rate, known)) ?? [];
        return candidates
            .Select(bound => Of(subject, sum, bound))
            .FirstOrDefault(simplex =>
                prover.IsNonNegative(simplex.Map(valued).Beyond(-valued(rate), subject.Notation.Ring), others)
            );
    }

    /// <summary>The totals at which the population stops growing if all of it is in one class, the largest first.</summary>
    private static List<Expr> Candidates(Subject subject, IReadOnlyList<Symbol> group, Expr rate, List<Simplex> known)
    {
        var notation = subject.Notation;
        var net = notation.Simplifier.Simplify(rate);
        var feeders = known.SelectMany(simplex =>
            simplex.Members.Where(net.Contains).Select(member => ((Symbol?)member, simplex.Bound))
        );
        return
        [
            .. (
                from state in @group
                from feeder in feeders.Prepend((null, 0))
                let alone = notation.Ring.TryConvert(
                    net.Substitute(name =>
                        name == feeder.Item1 ? feeder.Bound
                        : name != state && subject.Model.StateSymbols.Contains(name) ? Expr.Zero
                        : null
                    )
                )
                where alone is not null
                from factor in Factorization.Of(alone.Numerator).Distinct
                let root = ((RationalFunction)factor).SolveFor(notation.Ring.IndexOf(state))
                where root is { IsZero: false }
                let bound = notation.Simplifier.Write(root)
                where
                    !bound.ContainsAny(subject.Model.StateSymbols)
                    && !bound.Contains(Symbol.Time)
                    && (bound.Evaluate(notation.Value) > 0 || root.CommonSign > 0 && !subject.Values.IsComplete)
                select bound
            )
                .Distinct()
                .OrderByDescending(bound => bound.Evaluate(notation.Value)),
        ];
    }
}
