using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;

namespace Kermack.Analysis.Steady;

/// <summary>The feasible states at rest of a system in numbers. The standing is that of none being missing.</summary>
internal sealed record SteadyStates(IReadOnlyList<SteadyPoint> Points, IReadOnlyList<SteadyFamily> Families) : Finding
{
    /// <summary>Beyond this many states there is little hope of a proof, unless the system is linear.</summary>
    private const int MostStatesForIntervals = 40;

    /// <summary>Whether interval arithmetic had a part in the proof, besides exact algebra.</summary>
    public bool UsedIntervals { get; init; }

    /// <summary>Tries elimination, then interval methods on what cheap algebra leaves, then a numerical search.</summary>
    /// <param name="system">The equations, with every value known.</param>
    /// <param name="absent">States that are held at zero, and whose own rates are ignored.</param>
    public static SteadyStates Find(ConservedClass system, IReadOnlySet<Symbol> absent)
    {
        SteadyStates Solve(bool onlyCheapSteps) =>
            new PartResolver(system).Resolve(SteadyEquations.Solve(system, absent, onlyCheapSteps));

        var found =
            system.States.Count <= MostStatesForIntervals
                ? WorkBudget.Within(Budgets.Question, () => Solve(false))
                    ?? WorkBudget.Within(Budgets.Question, () => Solve(true))
                : WorkBudget.Within(IsLinear(system, absent) ? Budgets.Question : Budgets.Formula, () => Solve(false));
        if (found is { Standing: Standing.Proved })
        {
            return system.Subject.Values.IsExact
                ? found
                : found with
                {
                    Standing = Standing.Numerical,
                    Reason = Valuation.RoundingReason,
                };
        }

        found ??= new SteadyStates([], [])
        {
            Standing = Standing.Numerical,
            Reason = "the algebra is too large for its work budget",
        };
        var search = new NewtonSearch(system, absent);
        var more = search
            .Run()
            .Where(point =>
                !found.Points.Any(known => known.IsNear(point.Values, 1e-5))
                && !found.Families.Any(family => family.Holds(system.Subject.Notation.Ring, system.States, point.Values))
            );
        return found with
        {
            Points = [.. found.Points, .. more],
            HasUnnamedFamily = search.MetFamily && found.Families.Count == 0,
        };
    }

    /// <summary>
    /// Whether the numerical search met states at rest that are not isolated, and that the algebra has not described.
    /// </summary>
    public bool HasUnnamedFamily { get; init; }

    private static bool IsLinear(ConservedClass system, IReadOnlySet<Symbol> absent) =>
        system
            .Rates.Where((_, k) => !absent.Contains(system.States[k]))
            .Select(rate => rate.Substitute(name => absent.Contains(name) ? Expr.Zero : null))
            .All(rate => rate.Symbols.All(state => rate.Derivative(state) is Constant));
}
