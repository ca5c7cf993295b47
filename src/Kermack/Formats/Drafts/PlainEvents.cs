using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Models;

namespace Kermack.Formats.Drafts;

/// <summary>Drops the options of events that can make no difference, whatever the values of the parameters.</summary>
internal static class PlainEvents
{
    /// <summary>The events that set one name are compared in pairs. With more than this, they keep their options.</summary>
    private const int MostCompared = 300;

    public static ModelEvent[] Of(CompartmentModel model)
    {
        var setters = model
            .Events.SelectMany(change => change.Assignments, (change, each) => (change, each.Target))
            .ToLookup(pair => pair.Target, pair => pair.change);
        return [.. model.Events.Select(change => change is StateEvent on ? Plain(on) : change)];

        ModelEvent Plain(StateEvent on)
        {
            bool waits = on.Delay is { IsZero: false };
            bool MayChange(Expr formula) =>
                model
                    .Expand(formula)
                    .Symbols.Any(name =>
                        (waits && (name == Symbol.Time || model.IndexOf(name) >= 0 || setters.Contains(name)))
                        || setters[name].Count() > MostCompared
                        || setters[name].Any(other => !ReferenceEquals(other, on) && !AreApart(on, other))
                    );

            var plain = on with
            {
                Delay = waits ? on.Delay : null,
                SkipsStart = on.SkipsStart && !on.Condition.Substitute(Symbol.Time, Expr.Zero).IsZero,
                CanLapse = on.CanLapse && MayChange(on.Condition),
                UsesTriggerValues = on.UsesTriggerValues && on.Assignments.Any(each => MayChange(each.Value)),
            };
            return
                plain is { IsImmediate: true, Priority: null }
                && Moment(on) is { Sign: > 0 } time
                && on.Condition is not Call { Function: Function.Greater or Function.Less }
                ? new TimedEvent(time, on.Assignments) { Line = on.Line }
                : plain;
        }
    }

    private static bool AreApart(StateEvent one, ModelEvent other) =>
        other is StateEvent { Delay: null or { IsZero: true } } on
        && Moment(one) is { } first
        && Moment(on) is { } second
        && first != second;

    /// <summary>The number in a condition such as t ≥ 30 or t = 30, which comes to hold once.</summary>
    private static Rational? Moment(StateEvent on) =>
        on.Condition is Call { Function: Function.And, Operands: [Call { Operands: [_, Constant time] }, _] }
        && on.Condition == Operators.Equal(Symbol.Time, time)
            ? time.Value
            : ((on with { Delay = null }).Moment as Constant)?.Value;
}
