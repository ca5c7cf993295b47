using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Models;

namespace Kermack.Analysis.Basis;

/// <summary>A model under analysis, with what every question needs. It is not safe to share between threads.</summary>
internal sealed class Subject(CompartmentModel model)
{
    public const int MostGroupedStates = 24;

    /// <summary>With no groups the matrices are dense, and the work grows with the cube of this.</summary>
    private const int MostStatesWithoutGroups = 1000;

    private readonly bool startsFromParameters = model.States.Any(state => state.Initial.Symbols.Count > 0);

    public CompartmentModel Model => model;

    public CompiledModel Compiled
    {
        get => field ??= new CompiledModel(model);
        init;
    }

    /// <summary>Whether only the answers at the current values are wanted, at once: no formulas, and no long runs.</summary>
    public bool IsBrief { get; init; }

    /// <summary>Whether it has groups, and so many states that it is analysed family by family, in floating point.</summary>
    public bool IsLarge => model.Grouping.Groups.Count > 0 && model.States.Count > MostGroupedStates;

    /// <summary>Whether it can only be simulated.</summary>
    public bool IsTooLarge => !IsLarge && model.States.Count > MostStatesWithoutGroups;

    /// <summary>Itself, unless it is refused.</summary>
    public Subject Admitted =>
        IsTooLarge
            ? throw new InputException(
                $"{model.Name} has {model.States.Count:N0} states. With no groups, a model is analysed only up to "
                    + $"{MostStatesWithoutGroups:N0}. Write it with an index, or only simulate it."
            )
            : this;

    public Valuation Values { get; } = new(model);

    public Notation Notation => field ??= new(model);

    public IReadOnlyList<Symbol> States { get; } = [.. model.States.Select(state => state.Symbol)];

    /// <summary>The rates of change, with definitions substituted away.</summary>
    public IReadOnlyList<Expr> Rates => field ??= [.. model.Rates.Select(model.Expand)];

    /// <summary>The same at the current values.</summary>
    public IReadOnlyList<Expr> RatesAtValues => field ??= [.. Rates.Select(Values.Of)];

    public IReadOnlyList<FlowTerm> Terms => field ??= FlowTerm.Of(model);

    /// <summary>The groups of states that flows move individuals between, such as people and mosquitoes.</summary>
    public IReadOnlyList<IReadOnlyList<Symbol>> Populations => field ??= FindPopulations();

    public bool DependsOnTime => Rates.Any(rate => rate.HasTime && Values.Of(rate).HasTime);

    public bool IsPopulation(Symbol state) => model.Find(state) is State { IsReal: false };

    /// <summary>
    /// A state's initial value as formulas show it: <c>S(0)</c>, unless the file derives initial values from parameters, as in
    /// S(0) = N − 1. Then it is that formula, so that totals come out as N.
    /// </summary>
    public Expr Initial(Symbol state) => startsFromParameters ? Written(state) : Declared(state).InitialSymbol;

    public Expr InitialValue(Symbol state) => Values.Of(Declared(state).InitialSymbol);

    private List<IReadOnlyList<Symbol>> FindPopulations()
    {
        var neighbours = Absorption
            .Separated(model)
            .SelectMany(flow =>
                flow.Sources.SelectMany(source => flow.Targets.SelectMany(target => new[] { (source, target), (target, source) }))
            )
            .ToLookup(pair => model.IndexOf(pair.Item1), pair => model.IndexOf(pair.Item2));
        return
        [
            .. Digraph
                .Components(States.Count, k => neighbours[k])
                .OrderBy(group => group[0])
                .Select(group => Array.ConvertAll(group, k => States[k])),
        ];
    }

    private State Declared(Symbol state) => model.States[model.IndexOf(state)];

    private Expr Written(Symbol state) =>
        model
            .Expand(Declared(state).Initial)
            .Substitute(name =>
                name == Symbol.Time ? Expr.Zero
                : model.States.FirstOrDefault(other => other.Symbol == name || other.InitialSymbol == name) is { } other
                    ? Written(other.Symbol)
                : null
            );
}
