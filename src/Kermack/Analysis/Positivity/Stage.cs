using Kermack.Algebra.Expressions;
using Kermack.Models;

namespace Kermack.Analysis.Positivity;

/// <summary>Values that the parameters can really have together. A flaw at any others would be no flaw of the model.</summary>
/// <param name="Model">The model.</param>
/// <param name="Changed">The parameters that events have set.</param>
/// <param name="Span">When the values hold; null if that is not known.</param>
internal sealed record Stage(CompartmentModel Model, Dictionary<Symbol, Expr> Changed, (double From, double To)? Span)
{
    /// <summary>Each stage of a timetable; where there is none, the start and what each event makes of it.</summary>
    public static List<Stage> Of(CompartmentModel model)
    {
        var assigned = model.Assigned;
        double Moment(ModelEvent change) =>
            change.Moment is { } time && !model.Expand(time).ContainsAny(assigned)
                ? model.AtCurrentValues(time).Evaluate()
                : double.NaN;

        var events = model
            .Events.Where(change => change.Assignments.Any(each => model.IndexOf(each.Target) < 0))
            .OrderBy(Moment)
            .ToList();
        var start = new Stage(model, [], null);
        List<Stage> stages = [];
        var (now, from) = (start, 0.0);
        foreach (var change in events)
        {
            if (!(Moment(change) > from) || now.After(change) is not { } next)
            {
                return [start, .. events.Select(start.After).OfType<Stage>()];
            }

            stages.Add(now with { Span = (from, Moment(change)) });
            (now, from) = (next, Moment(change));
        }

        return [.. stages, now with { Span = (from, double.PositiveInfinity) }];
    }

    public Expr Valued(Expr formula) => Model.AtCurrentValues(Model.Expand(formula).Substitute(Changed));

    /// <summary>Null if a new value depends on the state or the time.</summary>
    private Stage? After(ModelEvent change)
    {
        var changed = new Dictionary<Symbol, Expr>(Changed);
        foreach (var (target, value) in change.Assignments.Where(each => Model.IndexOf(each.Target) < 0))
        {
            changed[target] = Valued(value);
        }

        return changed.Values.Any(value => value.HasTime || value.ContainsAny(Model.StateSymbols))
            ? null
            : new Stage(Model, changed, null);
    }
}
