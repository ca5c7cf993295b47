using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;

namespace Kermack.Models;

/// <summary>
/// A checked model: every name is declared, no definition is circular, and all values are in one system of units.
/// It is immutable, and changed with a <c>with</c> expression.
/// </summary>
internal sealed record CompartmentModel
{
    private ModelFormulas? formulas;

    public CompartmentModel() { }

    // A changed copy must not inherit the cached formulas.
    private CompartmentModel(CompartmentModel original)
    {
        (States, Parameters, Definitions) = (original.States, original.Parameters, original.Definitions);
        (WrittenFlows, Events, Infection) = (original.WrittenFlows, original.Events, original.Infection);
        (Name, Title, Text, TimeUnit) = (original.Name, original.Title, original.Text, original.TimeUnit);
        (Observations, Grouping, Provenance) = (original.Observations, original.Grouping, original.Provenance);
    }

    /// <summary>In the order of their first equation or flow.</summary>
    public required IReadOnlyList<State> States { get; init; }

    /// <summary>In the order in which they are declared.</summary>
    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    /// <summary>Each after those that it uses.</summary>
    public IReadOnlyList<Definition> Definitions { get; init; } = [];

    /// <summary>The flows that the file spells out. They move only states that have no equation.</summary>
    public IReadOnlyList<Flow> WrittenFlows { get; init; } = [];

    public IReadOnlyList<ModelEvent> Events { get; init; } = [];

    public InfectionHints Infection { get; init; } = new();

    /// <summary>How columns of data arise from the model. Only fitting reads them.</summary>
    public IReadOnlyList<Observation> Observations { get; init; } = [];

    public Grouping Grouping { get; init; } = Grouping.None;

    /// <summary>Null unless the model was read from another format.</summary>
    public Provenance? Provenance { get; init; }

    /// <summary>The file's or example's name, for messages.</summary>
    public string Name { get; init; } = "model";

    /// <summary>The comment that opens the file.</summary>
    public string? Title { get; init; }

    /// <summary>The text that the model was read from.</summary>
    public string? Text { get; init; }

    /// <summary>Such as <c>day</c>; null where the file names none.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>Each state's rate of change, with definitions left as names.</summary>
    public IReadOnlyList<Expr> Rates => Formulas.Rates;

    /// <summary>Every flow: the written ones, and those recovered from the equations.</summary>
    public IReadOnlyList<Flow> Flows => Formulas.Flows;

    /// <summary>Whether it has groups, and too many states for a report to name each.</summary>
    public bool IsShownByFamily => Grouping.Groups.Count > 0 && States.Count > Grouping.MostStatesListed;

    /// <summary>Whether it has groups, and too many states for methods that take each for itself.</summary>
    public bool IsTooLargeForAlgebra => Grouping.Groups.Count > 0 && States.Count > Grouping.MostStatesWrittenOut;

    public IReadOnlySet<Symbol> StateSymbols => Formulas.StateSymbols;

    /// <summary>Every formula that the paths rest on, with definitions left as names.</summary>
    public IEnumerable<Expr> PathFormulas =>
        [
            .. States.SelectMany(state => new[] { state.Initial, state.Equation ?? 0 }),
            .. WrittenFlows.Select(flow => flow.Rate),
            .. Events.SelectMany(change => change.Assignments.Select(each => each.Value).Concat(change.Timing)),
        ];

    /// <summary>The states and parameters that events set.</summary>
    public HashSet<Symbol> Assigned => [.. Events.SelectMany(change => change.Assignments, (_, each) => each.Target)];

    private ModelFormulas Formulas => formulas ??= new ModelFormulas(this);

    public Quantity? Find(Symbol name) => Formulas.Find(name);

    /// <summary>The states, parameters or definitions that are one name with different labels.</summary>
    public IEnumerable<Quantity> Members(string family) => Formulas.Families[family];

    /// <summary>A family's name alone, which <see cref="Expand"/> takes for its total; null if the name means something else.</summary>
    public Symbol? TotalOf(string family) => Formulas.Totals.GetValueOrDefault(family)?.Symbol;

    /// <summary>Some states for a reader. In a model that <see cref="IsShownByFamily"/>, a whole family goes by its total's name.</summary>
    public List<Symbol> ByFamily(IEnumerable<Symbol> states) =>
        !IsShownByFamily
            ? [.. states]
            :
            [
                .. states
                    .GroupBy(state => MemberName.FamilyOf(state.Name) ?? state.Name)
                    .SelectMany(family =>
                        TotalOf(family.Key) is { } total && Members(family.Key).Count() == family.Count()
                            ? [total]
                            : family.AsEnumerable()
                    ),
            ];

    /// <summary>The place of a state in <see cref="States"/>, or −1.</summary>
    public int IndexOf(Symbol state) => Formulas.IndexOf(state);

    /// <summary>The formula with definitions substituted away: in states, parameters, initial values and t.</summary>
    public Expr Expand(Expr formula) => Formulas.Expand(formula);

    /// <summary>The names that some formulas use, themselves or through definitions.</summary>
    public HashSet<Symbol> NamesBehind(IEnumerable<Expr> uses) =>
        Digraph.Reachable(uses.SelectMany(use => use.Symbols), name => (Find(name) as Definition)?.Formula.Symbols ?? []);

    /// <summary>The formula with the model's names for sums, such as N, put back.</summary>
    public Expr Abbreviate(Expr formula) =>
        Definitions
            .Where(definition => definition.Formula is Sum)
            .Aggregate(formula, (named, definition) =>
                named.Replace(node => node == Expand(definition.Formula) ? definition.Symbol : null)
            );

    /// <summary>The formula at the current values: in states, t, and any parameters that have no value.</summary>
    public Expr AtCurrentValues(Expr formula) => Formulas.AtCurrentValues(formula);

    public bool Equals(CompartmentModel? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);

    public override string ToString() => Name;
}
