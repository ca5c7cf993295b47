using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Analysis.Basis;
using Kermack.Models;

namespace Kermack.Analysis.Scaling;

/// <summary>Carries a model's values, initial values, events and hints over to its scaled equations.</summary>
/// <param name="subject">The model.</param>
/// <param name="dynamics">Its equations.</param>
/// <param name="scales">The new units.</param>
/// <param name="totalOf">The value of a conserved sum that the scaled equations take to be one.</param>
/// <param name="names">The source of further names.</param>
/// <param name="renamed">The new name of each parameter that events change.</param>
/// <param name="inGroups">Writes a fixed formula in the groups, or gives null.</param>
internal sealed class ScaledModelBuilder(
    Subject subject,
    Dynamics dynamics,
    Scales scales,
    Func<Expr, Expr?> totalOf,
    GroupNames names,
    IReadOnlyDictionary<Symbol, Expr> renamed,
    Func<Expr, Expr?> inGroups
)
{
    /// <summary>An exact value that takes more characters than this is rounded to 16 digits.</summary>
    private const int LongestExactValue = 40;

    private readonly CompartmentModel model = subject.Model;
    private readonly OrderedDictionary<Expr, Group> settings = [];

    /// <summary>
    /// Parameters for what the equations do not hold: a threshold in an event, or an initial value with no number.
    /// </summary>
    public IReadOnlyList<Group> Settings => settings.Values;

    public CompartmentModel Build(Dynamics equations, IReadOnlyList<Group> groups, InfectionHints infection, string title)
    {
        State[] states =
        [
            .. model.States.Zip(equations.Rates, (state, rate) =>
                new State(state.Symbol, Initial(state), rate, state.IsReal) { Meaning = Unit(state.Symbol) }
            ),
        ];
        ModelEvent[] events = [.. model.Events.Select(Event)];
        var hints = infection with
        {
            DiseaseFree = Assignments(infection.DiseaseFree, 1),
            NewInfections = Assignments(infection.NewInfections, scales.Of(Symbol.Time)),
        };
        return new CompartmentModel
        {
            States = states,
            Definitions =
            [
                .. equations.Definitions.Select(each => new Definition(each.Symbol, each.Formula)
                {
                    Meaning = Unit(each.Symbol),
                }),
            ],
            Parameters = [.. groups.Concat(Settings).Select(Parameter)],
            Events = events,
            Infection = hints,
            Name = model.Name,
            Title = title,
        };
    }

    private static Expr Divided(Expr formula, Expr unit) => Expr.Add(formula.Terms.Select(term => term / unit));

    private string? Unit(Symbol name) => scales.Of(name).IsOne ? null : $"in units of {scales.Of(name)}";

    private Parameter Parameter(Group group)
    {
        var value = Value(group.Formula);
        bool mayBeNegative =
            group.Formula.Symbols.Any(name => model.Find(name) is Parameter { IsReal: true })
            || (
                value is null
                    ? SignRules.Of(group.Formula, subject.Notation.Bare.SignsOfName).May(Signs.Negative)
                    : value.Evaluate() < 0
            );
        bool startsPopulation = settings.ContainsKey(group.Formula) && group.State is { } state && subject.IsPopulation(state);
        return new Parameter(group.Name, value, mayBeNegative && !startsPopulation)
        {
            Meaning = group.Formula == group.Name ? model.Find(group.Name)?.Meaning : group.Formula.ToString(),
        };
    }

    private Expr? Value(Expr formula) =>
        model.AtCurrentValues(formula) is not { Symbols.Count: 0 } exact ? null
        : exact.ToString().Length > LongestExactValue && exact.Evaluate() is var value && double.IsFinite(value)
            ? Rationals.FromShortestDecimal(value)
        : exact;

    private Expr Initial(State state)
    {
        var start = state.InitialSymbol / scales.Of(state.Symbol);
        if (Value(start) is { } value)
        {
            return value;
        }

        var written = subject.Notation.Simplifier.Simplify(
            start.Substitute(name =>
                model.States.FirstOrDefault(other => other.InitialSymbol == name) is { } other ? Spelt(other) : null
            )
        );
        return Value(written) ?? inGroups(written) ?? Setting(written, state.Name + "_0", state.Symbol);
    }

    private Expr Spelt(State state) =>
        subject.Initial(state.Symbol) is var written && written != state.InitialSymbol ? written : state.Initial;

    private ModelEvent Event(ModelEvent change) =>
        change switch
        {
            TimedEvent timed => new TimedEvent(Carried(timed.Time, scales.Of(Symbol.Time)), Assignments(change.Assignments, 1)),
            StateEvent on => on with
            {
                Condition = Carried(on.Condition, 1),
                Assignments = Assignments(on.Assignments, 1),
                Delay = on.Delay is null ? null : Carried(on.Delay, scales.Of(Symbol.Time)),
                Priority = on.Priority is null ? null : Carried(on.Priority, 1),
            },
            _ => change,
        };

    private Assignment[] Assignments(IEnumerable<Assignment> assignments, Expr perTime) =>
        [
            .. assignments.Select(each => new Assignment(
                (Symbol)renamed.GetValueOrDefault(each.Target, each.Target),
                Carried(each.Value, scales.Of(each.Target) / perTime)
            )),
        ];

    /// <summary>A formula in the new variables, measured in a unit.</summary>
    private Expr Carried(Expr formula, Expr unit) =>
        dynamics.WithCoefficients(Divided(InNewUnits(model.Expand(formula)), unit), Coefficient).Substitute(renamed);

    /// <summary>Both sides of a comparison are measured in the unit of its first variable.</summary>
    private Expr InNewUnits(Expr formula) =>
        formula.Replace(node =>
            totalOf(node)
            ?? node switch
            {
                Symbol name when dynamics.Varying.Contains(name) => scales.Of(name) * name,
                Call { Function.IsComparison: true } when node.Symbols.FirstOrDefault(dynamics.Varying.Contains) is { } first =>
                    node.WithOperands([.. node.Operands.Select(side => Divided(InNewUnits(side), scales.Of(first)))]),
                _ => null,
            }
        );

    /// <summary>A parameter that only events use stays a parameter, so that it can still be set.</summary>
    private Expr Coefficient(Expr formula)
    {
        var own = formula.Symbols.FirstOrDefault(name => model.Find(name) is Parameter && !scales.Uses(name));
        return inGroups(formula)
            ?? (own is null ? Value(formula) : null)
            ?? Setting(subject.Notation.Simplifier.Simplify(formula), own is null ? null : own.Name + "_s");
    }

    private Symbol Setting(Expr formula, string? spelling, Symbol? state = null)
    {
        if (!settings.TryGetValue(formula, out var setting))
        {
            var name = formula is Symbol own && names.CanKeep(own) ? own : names.Fresh(spelling is null ? [] : [spelling], "c");
            settings[formula] = setting = new Group(name, formula, formula) { State = state };
        }

        return setting.Name;
    }
}
