using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Analysis.Basis;
using Kermack.Numerics;

namespace Kermack.Analysis.Positivity;

/// <summary>Proves that a formula is never negative: by its structure, by its coefficients, or by interval arithmetic.</summary>
internal sealed class SignProver(Subject subject, Assumptions assumptions)
{
    public bool IsNonNegative(Expr formula) =>
        !formula.IsUndefined
        && (
            !SignRules.Of(formula, assumptions.SignsOfName).May(Signs.Negative)
            || formula.Enclose(RangeOf).Lower >= 0
            || WorkBudget.Within(Budgets.Step, () =>
                Piecewise.Pieces([formula]).Select(piece => piece.Formulas[0]).All(ByAlgebra) ? formula : null
            )
                is not null
        );

    /// <summary>The same on some simplices, which share no state.</summary>
    public bool IsNonNegative(Expr formula, IEnumerable<Simplex> region) =>
        IsNonNegative(formula)
        || IsNonNegative(region.Aggregate(formula, (mapped, simplex) => simplex.Inside(mapped, subject.Notation.Ring)));

    private bool ByAlgebra(Expr formula) =>
        !assumptions.Of(formula).May(Signs.Negative)
        || formula.Terms.All(term => term.Enclose(RangeOf).Lower >= 0 || !assumptions.Of(term).May(Signs.Negative));

    private Interval RangeOf(Symbol name) =>
        assumptions.Of(name).May(Signs.Negative) ? Interval.Entire : new(0, double.PositiveInfinity);
}
