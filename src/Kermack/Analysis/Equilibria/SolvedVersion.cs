using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Steady;
using Kermack.Models;

namespace Kermack.Analysis.Equilibria;

/// <summary>A version of the equations in symbols, solved as far as the budget allows.</summary>
internal sealed class SolvedVersion
{
    private readonly Dictionary<SteadyPoint, SteadyFormula?> described = [];

    public SolvedVersion(ConservedClass system)
    {
        System = system;
        Parts = WorkBudget.Within(2 * Budgets.Formula, () => SteadyEquations.Solve(system, new HashSet<Symbol>()));
        Formulas = SteadyFormula.Among(system, Parts ?? []);
    }

    public ConservedClass System { get; }

    public List<SteadyPart>? Parts { get; }

    public List<SteadyFormula> Formulas { get; }

    public SteadyPart? Describing(SteadyFamily family) => Parts?.Find(part => Continuum.Describes(System, part, family));

    public SteadyFormula? Describing(SteadyPoint point) =>
        described.TryGetValue(point, out var known)
            ? known
            : described[point] = (Parts is null ? OnFace(point) : Formulas).Find(formula => formula.Describes(point));

    /// <summary>Where the whole system is too large, the face that a point lies on may not be.</summary>
    private List<SteadyFormula> OnFace(SteadyPoint point)
    {
        var absent = System.States.Where(state => point[state] == 0).ToHashSet();
        return
            absent.Count > 0
            && System.Rates.Where((_, k) => absent.Contains(System.States[k])).All(rate => RateTerms.VanishesWith(rate, absent))
            && WorkBudget.Within(Budgets.Formula, () => SteadyEquations.Solve(System, absent)) is { } parts
            ? SteadyFormula.Among(System, parts)
            : [];
    }
}
