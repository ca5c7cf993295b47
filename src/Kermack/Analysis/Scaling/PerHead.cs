using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Models;

namespace Kermack.Analysis.Scaling;

/// <summary>The terms of a state's rate of change that are a constant times that state.</summary>
internal static class PerHead
{
    /// <summary>The constants, made positive, of the gains (sign 1) or of the losses (sign −1).</summary>
    public static List<Expr> Terms(Subject subject, Symbol state, int sign) =>
        WorkBudget.Within(Budgets.Step, () =>
            Expansion
                .MultiplyOut(subject.Rates[subject.Model.IndexOf(state)])
                .Terms.Select(term => RateTerms.Separate(subject.Model, sign * term))
                .Where(term => term.Kernel == state && term.Weight.Coefficient.Sign > 0 && !term.Weight.Contains(Symbol.Time))
                .Select(term => term.Weight)
                .ToList()
        ) ?? [];

    /// <summary>Their sum.</summary>
    public static Expr Rate(Subject subject, Symbol state, int sign) =>
        subject.Notation.Simplifier.Simplify(Expr.Add(Terms(subject, state, sign)));
}
