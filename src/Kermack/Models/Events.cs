using Kermack.Algebra.Expressions;

namespace Kermack.Models;

/// <summary>A new value for a state or a parameter.</summary>
internal sealed record Assignment(Symbol Target, Expr Value);

/// <summary>A sudden change. Its assignments all read the values from just before it.</summary>
internal abstract record ModelEvent(IReadOnlyList<Assignment> Assignments)
{
    public int Line { get; init; }
}

/// <summary>Fires once, at a time that is a formula in the parameters' starting values.</summary>
internal sealed record TimedEvent(Expr Time, IReadOnlyList<Assignment> Assignments) : ModelEvent(Assignments);

/// <summary>Fires at the start if the condition holds there, and whenever it comes to hold.</summary>
internal sealed record StateEvent(Expr Condition, IReadOnlyList<Assignment> Assignments) : ModelEvent(Assignments);
