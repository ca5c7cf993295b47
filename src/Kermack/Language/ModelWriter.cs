using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Language.Syntax;
using Kermack.Language.Units;
using Kermack.Models;

namespace Kermack.Language;

/// <summary>Writes a model as <c>.km</c> text that reads back to the same model.</summary>
internal static class ModelWriter
{
    /// <summary>A model with groups keeps its indices where it can, and otherwise has a line for each label.</summary>
    public static string Write(CompartmentModel model) =>
        (model.Grouping.Outline is null ? null : ValueRewriter.Own(model)) ?? WithUnitsThatHold(model);

    /// <summary>The statements that have no bearing on the paths.</summary>
    public static IEnumerable<string> Asides(CompartmentModel model) =>
        [.. Indices(model), .. Reals(model), .. Hints(model.Infection), .. model.Observations.Select(each => each.ToString())];

    private static IEnumerable<string> Indices(CompartmentModel model) =>
        model.Grouping.Groups.Select(group => $"index {string.Join(", ", group.Indices)} = {group.WrittenLabels}");

    /// <summary>A number can hide a unit, as in <c>I -> R : 2*I/2</c>. Where numbers cancel, the units then clash.</summary>
    private static string WithUnitsThatHold(CompartmentModel model)
    {
        string text = WriteOut(model, namesTimeUnit: model.Provenance is not null);
        return model.Parameters.Concat<Quantity>(model.States).Any(each => UnitOf(model, each) != "") && UnitsClash(text)
            ? WriteOut(
                model with
                {
                    States = [.. model.States.Select(state => state with { Dimension = null })],
                    Parameters = [.. model.Parameters.Select(parameter => parameter with { Dimension = null })],
                },
                namesTimeUnit: true
            )
            : text;
    }

    private static bool UnitsClash(string text)
    {
        try
        {
            ModelReader.Read(text);
            return false;
        }
        catch (ModelException refusal)
        {
            return refusal.Diagnostics.Any(found => found.Code == Mistake.UnitClash.Code);
        }
    }

    private static string WriteOut(CompartmentModel model, bool namesTimeUnit)
    {
        IEnumerable<string>[] paragraphs =
        [
            [
                .. model.Title is null ? [] : new[] { Comment(model.Title) },
                .. namesTimeUnit && model.TimeUnit is { } unit ? new[] { Comment($"The unit of time is the {unit}.") } : [],
                .. Indices(model),
                .. Dynamics(model),
            ],
            model.Definitions.Select(definition => Explained($"{definition.Name} = {definition.Formula}", definition.Meaning)),
            [.. Reals(model), .. model.Parameters.Select(parameter => Declaration(model, parameter))],
            model
                .States.Where(state => !state.Initial.IsZero || (state.Equation is null && state.Meaning is not null))
                .Select(state => Initial(model, state))
                .Concat(AxesOfFamilies(model)),
            [.. model.Events.Select(Event), .. Hints(model.Infection)],
            model.Observations.Select(observation => observation.ToString()),
        ];
        return string.Join(
            '\n',
            paragraphs.Select(lines => string.Concat(lines.Select(line => line + "\n"))).Where(text => text != "")
        );
    }

    /// <summary>
    /// Where two groups have the same labels, only an index shows which a family has. Members' own values override these.
    /// </summary>
    private static IEnumerable<string> AxesOfFamilies(CompartmentModel model)
    {
        bool HasTwin(LabelSet group) =>
            model.Grouping.Groups.Any(other => other != group && other.Labels.ToHashSet().SetEquals(group.Labels));
        foreach (var (family, axes) in model.Grouping.Families.Where(each => each.Value.Any(HasTwin)))
        {
            string?[] indices = [.. axes.Select((axis, k) => axis.Indices.ElementAtOrDefault(axes[..k].Count(axis.Equals)))];
            double members = axes.Aggregate(1.0, (count, axis) => count * axis.Labels.Count);
            if (!indices.Contains(null) && model.Members(family).Count(member => member is State) == members)
            {
                yield return $"{family}[{string.Join(", ", indices)}](0) = 0";
            }
        }
    }

    /// <summary>Equations and flows, interleaved so that the states first appear in their order.</summary>
    private static List<string> Dynamics(CompartmentModel model)
    {
        var lines = new List<string>();
        var flows = new Queue<Flow>(model.WrittenFlows);
        var moved = model.WrittenFlows.SelectMany(StatesOf).ToHashSet();
        var seen = new HashSet<Symbol>();
        foreach (var state in model.States)
        {
            if (!moved.Contains(state.Symbol))
            {
                lines.Add(Explained($"{state.Name}' = {state.Equation ?? Expr.Zero}", state.Meaning));
                continue;
            }

            while (!seen.Contains(state.Symbol))
            {
                seen.UnionWith(StatesOf(flows.Peek()));
                lines.Add(flows.Dequeue().ToString());
            }
        }

        return [.. lines, .. flows.Select(flow => flow.ToString())];
    }

    private static IEnumerable<Symbol> StatesOf(Flow flow) => flow.From.Concat(flow.To).Select(share => share.State);

    // A definition whose names have cancelled reads back as a parameter.
    private static IEnumerable<string> Reals(CompartmentModel model) =>
        Listed(
            "real",
            [
                .. model.States.Where(state => state.IsReal).Select(state => state.Name),
                .. model.Parameters.Where(parameter => parameter.IsReal).Select(parameter => parameter.Name),
                .. model.Definitions.Where(definition => definition.Formula.Evaluate() < 0).Select(definition => definition.Name),
            ]
        );

    private static string Declaration(CompartmentModel model, Parameter parameter) =>
        Explained(
            (parameter.Value is null ? $"parameter {parameter.Name}" : $"{parameter.Name} = {parameter.Value}")
                + UnitOf(model, parameter),
            parameter.Meaning
        );

    private static string Initial(CompartmentModel model, State state) =>
        Explained(
            $"{state.InitialSymbol} = {state.Initial}{(state.Initial.Symbols.Count == 0 ? UnitOf(model, state) : "")}",
            state.Equation is null ? state.Meaning : null
        );

    /// <summary>Nothing for a dimension such as people/time, which names no unit and is inferred again.</summary>
    private static string UnitOf(CompartmentModel model, Quantity quantity) =>
        quantity.Dimension is { Powers.Count: > 0 } dimension
        && dimension.Powers.All(power =>
            power.Exponent.IsInteger
            && power.Exponent.Abs() <= Limits.UnitExponent
            && power.Unit != DimensionInference.AnyTime
            && (power.Unit != DimensionInference.AnyPopulation || model.TimeUnit is not null)
        )
            ? $" [{dimension}]"
            : "";

    private static string Event(ModelEvent change) =>
        change switch
        {
            TimedEvent timed => $"at t = {timed.Time}",
            _ => string.Join(", ", Trigger((StateEvent)change).OfType<string>()),
        }
        + ": "
        + string.Join(", ", Assignments(change.Assignments));

    private static string?[] Trigger(StateEvent change) =>
        [
            change.Condition is Call { Function.IsCondition: true } ? $"when {change.Condition}" : $"when {change.Condition} > 0",
            change.SkipsStart ? EventStatement.NotAtStart : null,
            change.Delay is null ? null : $"{EventStatement.After} {change.Delay}",
            change.CanLapse ? EventStatement.UnlessItLapses : null,
            change.Priority is null ? null : $"{EventStatement.WithPriority} {change.Priority}",
            change.UsesTriggerValues ? EventStatement.WithTriggerValues : null,
        ];

    private static IEnumerable<string> Hints(InfectionHints hints) =>
        [
            .. Listed("infected", hints.Infected is [] ? ["none"] : hints.Infected?.Select(state => state.Name) ?? []),
            .. Listed("disease_free", Assignments(hints.DiseaseFree)),
            .. Listed("new_infections", Assignments(hints.NewInfections)),
        ];

    private static IEnumerable<string> Assignments(IEnumerable<Assignment> assignments) =>
        assignments.Select(assignment => $"{assignment.Target} = {assignment.Value}");

    private static IEnumerable<string> Listed(string keyword, IEnumerable<string> items) =>
        string.Join(", ", items) is { Length: > 0 } list ? [$"{keyword} {list}"] : [];

    private static string Explained(string statement, string? meaning) =>
        meaning is null ? statement : $"{statement,-24}  {Comment(meaning)}";

    private static string Comment(string text) => "# " + text.ReplaceLineEndings(" ");
}
