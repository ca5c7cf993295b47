using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Language.Syntax;
using Kermack.Language.Units;
using Kermack.Models;

namespace Kermack.Language.Meaning;

/// <summary>Binds every statement, in the order of the text, and gathers the results into a model.</summary>
internal sealed class ModelBuilder(Declarations declared, Dictionary<int, string> comments, UnitSystem units, MistakeLog log)
{
    private readonly Binder binder = new(declared.Scope, units, log);
    private readonly Dictionary<Statement, Expr> formulas = new(ReferenceEqualityComparer.Instance);
    private readonly List<Flow> flows = [];
    private readonly List<ModelEvent> events = [];
    private readonly List<Assignment> diseaseFree = [];
    private readonly List<Assignment> newInfections = [];
    private List<Symbol>? infected;

    public IReadOnlyCollection<string> UsedNames => binder.Used;

    /// <summary>The formulas of rates, events and hints, for the checks that need to know what all names stand for.</summary>
    public List<PlacedFormula> Placed { get; } = [];

    public CompartmentModel Build(List<Statement> statements, Grouping grouping)
    {
        statements.ForEach(Bind);
        var quantities = declared.Values.Select(pair => ParameterOrDefinition(pair.Key, pair.Value)).ToList();
        int firstStatement = statements is [var first, ..] ? LineOf(first) : 0;
        return new CompartmentModel
        {
            States = [.. ByFamily(declared.States.Select(pair => State(pair.Key, pair.Value)), grouping)],
            Grouping = grouping,
            Parameters = [.. quantities.OfType<Parameter>()],
            Definitions = [.. quantities.OfType<Definition>()],
            WrittenFlows = flows,
            Events = events,
            Infection = new InfectionHints
            {
                Infected = infected,
                DiseaseFree = diseaseFree,
                NewInfections = newInfections,
            },
            Name = log.Source.Name,
            Text = log.Source.Text,
            Title = comments.Count > 0 && comments.Keys.Min() is var line && line < firstStatement ? comments[line] : null,
            TimeUnit = units.TimeUnit,
        };
    }

    /// <summary>Where a name, or an initial value such as <c>S(0)</c>, is given its formula.</summary>
    public Place PlaceOf(Symbol name) =>
        name.Name.EndsWith("(0)", StringComparison.Ordinal)
            ? (declared.Initials.GetValueOrDefault(name.Name[..^3]) ?? declared.States[name.Name[..^3]]).Place
            : (declared.Values.GetValueOrDefault(name.Name) ?? declared.States[name.Name]).Place;

    private void Bind(Statement statement)
    {
        switch (statement)
        {
            case EquationStatement equation:
                formulas[equation] = Bind(equation.Rate);
                break;
            case ValueStatement value:
                formulas[value] = binder.Bind(value.Value);
                break;
            case InitialStatement initial:
                formulas[initial] = binder.Bind(initial.Value);
                break;
            case ParameterStatement { Unit: { } unit }:
                // It may be the first to name a time unit.
                units.Convert(unit);
                break;
            case FlowStatement flow:
                flows.Add(new Flow(Shares(flow.From), Shares(flow.To), Bind(flow.Rate)) { Line = LineOf(flow) });
                break;
            case EventStatement change:
                var trigger = change.IsTimed
                    ? Bind(change.Trigger, "The time of an event")
                    : binder.BindCondition(change.Trigger);
                Placed.Add(new PlacedFormula(trigger, change.Trigger.Place, null));
                var assignments = Assign(
                    [],
                    change.Assignments,
                    "an event sets only states and parameters",
                    null,
                    Role.State,
                    Role.Parameter
                );
                ModelEvent bound = change.IsTimed
                    ? new TimedEvent(trigger, assignments)
                    : new StateEvent(trigger, assignments)
                    {
                        Delay = change.Delay is null ? null : Bind(change.Delay),
                        Priority = change.Priority is null ? null : Bind(change.Priority),
                        SkipsStart = change.SkipsStart,
                        CanLapse = change.CanLapse,
                        UsesTriggerValues = change.UsesTriggerValues,
                    };
                events.Add(bound with { Line = LineOf(change) });
                break;
            case InfectedStatement list:
                bool none = list.States is [{ Name: "none" }] && declared.Scope.RoleOf("none") != Role.State;
                var named = list.States.Where(name =>
                    !none && declared.Scope.Require(name, log, "only states can be infected", Role.State)
                );
                infected = [.. (infected ?? []).Union(named.Select(name => new Symbol(name.Name)))];
                break;
            case DiseaseFreeStatement hint:
                Assign(diseaseFree, hint.Values, "disease_free sets only states", "A disease-free value", Role.State);
                break;
            case NewInfectionsStatement hint:
                Assign(newInfections, hint.Rates, "new infections enter only states", null, Role.State);
                break;
        }
    }

    private Expr Bind(Formula formula, string? constantAs = null)
    {
        Placed.Add(new PlacedFormula(binder.Bind(formula), formula.Place, constantAs));
        return Placed[^1].Formula;
    }

    private List<Assignment> Assign(
        List<Assignment> assignments,
        IEnumerable<ValueStatement> written,
        string rule,
        string? constantAs,
        params Role[] allowed
    )
    {
        var targets = assignments.Select(assignment => assignment.Target.Name).ToHashSet();
        foreach (var (target, value) in written)
        {
            declared.Scope.Require(target, log, rule, allowed);
            if (!targets.Add(target.Name))
            {
                log.Add(Mistake.Duplicate, target.Place, $"{target.Name} is set twice.", "Keep one of the two.");
            }

            assignments.Add(new Assignment(new Symbol(target.Name), Bind(value, constantAs)));
            Placed[^1] = Placed[^1] with { Target = assignments[^1].Target };
        }

        return assignments;
    }

    private State State(string name, Statement moved)
    {
        var initial = declared.Initials.GetValueOrDefault(name);
        var equation = moved as EquationStatement;
        return new State(new Symbol(name), initial is null ? Expr.Zero : formulas[initial], formulas.GetValueOrDefault(moved))
        {
            IsReal = declared.Reals.Contains(name),
            Line = LineOf(moved),
            Meaning = CommentOn(equation) ?? CommentOn(initial),
        };
    }

    private Quantity ParameterOrDefinition(string name, Statement statement)
    {
        Quantity quantity =
            declared.Scope.RoleOf(name) == Role.Definition
                ? new Definition(new Symbol(name), formulas[statement])
                : new Parameter(new Symbol(name), formulas.GetValueOrDefault(statement), declared.Reals.Contains(name));
        return quantity with { Line = LineOf(statement), Meaning = CommentOn(statement) };
    }

    /// <summary>The members of a family stand together, in the order of their labels.</summary>
    private static IEnumerable<State> ByFamily(IEnumerable<State> states, Grouping grouping) =>
        states
            .GroupBy(state => MemberName.FamilyOf(state.Name) ?? state.Name)
            .SelectMany(family =>
                family.OrderBy(state =>
                    grouping
                        .Families.GetValueOrDefault(family.Key, [])
                        .Zip(MemberName.LabelsOf(state.Name))
                        .Aggregate(0L, (rank, each) => rank * each.First.Labels.Count + each.First.PositionOf(each.Second))
                )
            );

    private static Share[] Shares(IEnumerable<ShareSyntax> side) =>
        [.. side.Select(share => new Share(new Symbol(share.State.Name), share.Count))];

    private int LineOf(Statement statement) => log.Source.LineOf(statement.Place.Start);

    private string? CommentOn(Statement? statement) =>
        statement is null
            ? null
            : comments.GetValueOrDefault(LineOf(statement)) ?? comments.GetValueOrDefault(log.Source.LineOf(statement.Place.End));
}

/// <param name="Formula">What it means.</param>
/// <param name="Place">Where it was typed.</param>
/// <param name="ConstantAs">If it must not depend on states or time, what to call it in the message.</param>
/// <param name="Target">The name that it is assigned to, in an event or a hint.</param>
internal sealed record PlacedFormula(Expr Formula, Place Place, string? ConstantAs, Symbol? Target = null);
