using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Conservation;

/// <summary>How far a conservation law reaches: beyond the current values, and across events.</summary>
internal static class LawScope
{
    /// <summary>The rate of change of a formula in the states.</summary>
    public static Expr RateOf(Subject subject, Expr formula) =>
        formula.Derivative(name => subject.Model.IndexOf(name) is >= 0 and var k ? subject.Rates[k] : null);

    public static bool HoldsAtAllValues(Subject subject, Law law) =>
        WorkBudget.Within(Budgets.Formula, () =>
            subject.Notation.Ring.TryConvert(Piecewise.WithIndicators(RateOf(subject, law.Sum)))
        )
            is { IsZero: true };

    /// <summary>An event that only moves individuals between the states of a sum leaves it as it is.</summary>
    public static bool IsChangedByEvents(Subject subject, Expr formula) =>
        subject.Model.Events.Any(change =>
        {
            var after = formula.Substitute(name =>
                change.Assignments.FirstOrDefault(each => each.Target == name) is { } assigned
                    ? subject.Model.Expand(assigned.Value)
                    : null
            );
            return WorkBudget.Within(Budgets.Step, () => subject.Notation.Ring.TryConvert(after - formula))
                is not { IsZero: true };
        });
}
