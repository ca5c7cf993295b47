using Kermack.Algebra.Expressions;

namespace Kermack.Models;

/// <summary>A new value for a state or a parameter.</summary>
internal sealed record Assignment(Symbol Target, Expr Value);

/// <summary>A sudden change. Its assignments all read the values from just before it.</summary>
internal abstract record ModelEvent(IReadOnlyList<Assignment> Assignments)
{
    public int Line { get; init; }

    /// <summary>The formulas that decide when it fires.</summary>
    public abstract IEnumerable<Expr> Timing { get; }

    /// <summary>The formula that t must reach, if the clock alone fires it, and with no delay.</summary>
    public abstract Expr? Moment { get; }

    /// <summary>The same event with each of its formulas changed.</summary>
    public virtual ModelEvent Map(Func<Expr, Expr> change) =>
        this with
        {
            Assignments = [.. Assignments.Select(each => each with { Value = change(each.Value) })],
        };
}

/// <summary>Fires once, at a time that is a formula in the parameters' starting values.</summary>
internal sealed record TimedEvent(Expr Time, IReadOnlyList<Assignment> Assignments) : ModelEvent(Assignments)
{
    public override IEnumerable<Expr> Timing => [Time];

    public override Expr Moment => Time;

    public override ModelEvent Map(Func<Expr, Expr> change) => (TimedEvent)base.Map(change) with { Time = change(Time) };
}

/// <summary>
/// Is triggered at the start if the condition holds there, and whenever it comes to hold. The options are those of SBML.
/// </summary>
internal sealed record StateEvent(Expr Condition, IReadOnlyList<Assignment> Assignments) : ModelEvent(Assignments)
{
    /// <summary>The time from the trigger to the firing, worked out at the trigger.</summary>
    public Expr? Delay { get; init; }

    /// <summary>Of events that are due together, the highest fires first. Equals take turns at random.</summary>
    public Expr? Priority { get; init; }

    /// <summary>Whether a condition that holds at the start must lapse before it can trigger.</summary>
    public bool SkipsStart { get; init; }

    /// <summary>Whether a firing that waits is called off when the condition lapses.</summary>
    public bool CanLapse { get; init; }

    /// <summary>Whether the values to assign are worked out at the trigger, and not at the firing.</summary>
    public bool UsesTriggerValues { get; init; }

    /// <summary>Whether the state at its firing tells all: the condition holds there, and the values are read there.</summary>
    public bool IsImmediate => Delay is null && !UsesTriggerValues;

    public override IEnumerable<Expr> Timing => new[] { Condition, Delay, Priority }.OfType<Expr>();

    public override Expr? Moment =>
        Condition switch
        {
            _ when Delay is { IsZero: false } => null,
            Call { Function: Function.Greater or Function.GreaterOrEqual, Operands: [var clock, var time] }
                when clock == Symbol.Time => time,
            Call { Function: Function.Less or Function.LessOrEqual, Operands: [var time, var clock] } when clock == Symbol.Time =>
                time,
            _ => null,
        };

    public override ModelEvent Map(Func<Expr, Expr> change) =>
        (StateEvent)base.Map(change) with
        {
            Condition = change(Condition),
            Delay = Delay is null ? null : change(Delay),
            Priority = Priority is null ? null : change(Priority),
        };
}
