using System.Collections.Concurrent;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;

namespace Kermack.Models;

/// <summary>What follows from a model's declarations, worked out once and on demand.</summary>
internal sealed class ModelFormulas
{
    private readonly CompartmentModel model;
    private readonly Dictionary<Symbol, Quantity> quantities = [];
    private readonly Dictionary<Symbol, int> stateIndex = [];
    private readonly Dictionary<Symbol, Expr> initialValues = [];
    private readonly ConcurrentDictionary<Symbol, Expr> expanded = [];
    private readonly ConcurrentDictionary<Symbol, Expr> valued = [];

    private readonly LongSums expandedSums = new(),
        valuedSums = new();

    public ModelFormulas(CompartmentModel model)
    {
        this.model = model;
        foreach (var quantity in model.States.Concat<Quantity>(model.Parameters).Concat(model.Definitions))
        {
            quantities[quantity.Symbol] = quantity;
        }

        Families = quantities.Values.ToLookup(quantity => MemberName.FamilyOf(quantity.Name));
        foreach (var family in Families.Where(family => family.Key is not null && family.Any(member => member is not Parameter)))
        {
            var total = new Definition(new Symbol(family.Key!), Expr.Add(family.Select(member => member.Symbol)))
            {
                Dimension = family.First().Dimension,
                Meaning = family.First().Meaning,
            };
            if (quantities.TryAdd(total.Symbol, total))
            {
                Totals[total.Name] = total;
            }
        }

        foreach (var state in model.States)
        {
            stateIndex[state.Symbol] = stateIndex.Count;
            initialValues[state.InitialSymbol] = state.Initial;
        }

        StateSymbols = stateIndex.Keys.ToHashSet();
    }

    public IReadOnlySet<Symbol> StateSymbols { get; }

    public IReadOnlyList<Expr> Rates => field ??= SumFlows();

    public IReadOnlyList<Flow> Flows =>
        field ??= [.. model.WrittenFlows, .. WorkBudget.Apart(() => FlowRecovery.FromEquations(model))];

    public ILookup<string?, Quantity> Families { get; }

    /// <summary>For each family of states or definitions whose name is free, the sum that the name alone stands for.</summary>
    public Dictionary<string, Definition> Totals { get; } = [];

    public Quantity? Find(Symbol name) => quantities.GetValueOrDefault(name);

    public int IndexOf(Symbol state) => stateIndex.GetValueOrDefault(state, -1);

    public Expr Expand(Expr formula) =>
        formula.Replace(
            node =>
                node is Symbol name && Find(name) is Definition definition
                    ? expanded.GetOrAdd(name, _ => Expand(definition.Formula))
                    : null,
            expandedSums
        );

    public Expr AtCurrentValues(Expr formula) =>
        formula.Replace(
            node =>
                node is not Symbol name
                    ? null
                    : Find(name) switch
                    {
                        Parameter parameter => parameter.Value,
                        Definition definition => valued.GetOrAdd(name, _ => AtCurrentValues(definition.Formula)),
                        null when initialValues.TryGetValue(name, out var initial) => valued.GetOrAdd(name, _ =>
                            AtStart(initial)
                        ),
                        _ => null,
                    },
            valuedSums
        );

    /// <summary>In an initial value, a state stands for its own initial value, and t for 0.</summary>
    private Expr AtStart(Expr initial) =>
        AtCurrentValues(
            Expand(initial).Substitute(name => name == Symbol.Time ? Expr.Zero : (Find(name) as State)?.InitialSymbol)
        );

    private Expr[] SumFlows()
    {
        var terms = model.States.Select(state => state.Equation is { } equation ? new List<Expr> { equation } : []).ToArray();
        foreach (var flow in model.WrittenFlows)
        {
            foreach (var state in flow.Sources.Concat(flow.Targets))
            {
                terms[stateIndex[state]].Add(flow.Change(state) * flow.Rate);
            }
        }

        return [.. terms.Select(Expr.Add)];
    }
}
