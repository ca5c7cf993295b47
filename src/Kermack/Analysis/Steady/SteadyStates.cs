using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;

namespace Kermack.Analysis.Steady;

/// <summary>The feasible states at rest of a system in numbers. The standing is that of none being missing.</summary>
internal sealed record SteadyStates(IReadOnlyList<SteadyPoint> Points, IReadOnlyList<SteadyFamily> Families) : Finding
{
    /// <summary>Beyond this many states only a linear system is solved exactly.</summary>
    private const int MostStatesForIntervals = 40;

    /// <summary>Whether interval arithmetic had a part in the proof, besides exact algebra.</summary>
    public bool UsedIntervals { get; init; }

    /// <summary>Tries elimination, then interval methods on what cheap algebra leaves, then a numerical search.</summary>
    /// <param name="system">The equations, with every value known.</param>
    /// <param name="absent">States that are held at zero, and whose own rates are ignored.</param>
    public static SteadyStates Find(ConservedClass system, IReadOnlySet<Symbol> absent)
    {
        SteadyStates? Attempt(bool onlyCheapSteps) => WorkBudget.Within(Budgets.Question, () =>
            new PartResolver(system).Resolve(SteadyEquations.Solve(system, absent, onlyCheapSteps)));

        var found = Attempt(onlyCheapSteps: false);
        if (found is null && system.States.Count <= MostStatesForIntervals)
        {
            found = Attempt(onlyCheapSteps: true);
        }

        if (found is { Standing: Standing.Proved })
        {
            return system.Subject.Values.IsExact ? found : found with { Standing = Standing.Numerical, Reason = Valuation.RoundingReason };
        }

        found ??= new SteadyStates([], []) { Standing = Standing.Numerical, Reason = "the algebra is too large for its work budget" };
        var search = new NewtonSearch(system, absent);
        var more = search.Run().Where(point => !found.Points.Any(known => known.IsNear(point.Values, 1e-5))
            && !found.Families.Any(family => family.Holds(system.Subject.Notation.Ring, system.States, point.Values)));
        return found with { Points = [.. found.Points, .. more], HasUnnamedFamily = search.MetFamily && found.Families.Count == 0 };
    }

    /// <summary>Whether the numerical search met states at rest that are not isolated, and that the algebra has not described.</summary>
    public bool HasUnnamedFamily { get; init; }
}
