using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Language;
using Kermack.Models;

namespace Kermack.Formats.Drafts;

/// <summary>Makes a checked model of a draft.</summary>
internal sealed class Assembler
{
    private readonly Draft draft;
    private readonly Resolver resolver;
    private readonly List<Quantity> quantities = [];
    private readonly Dictionary<Symbol, (Symbol Kept, Symbol New)> split = [];

    private Assembler(Draft draft) => (this.draft, resolver) = (draft, new Resolver(draft));

    public static CompartmentModel Assemble(Draft draft) => new Assembler(draft).Assemble();

    private CompartmentModel Assemble()
    {
        var variables = draft.Variables.Values.ToList();
        if (variables.Count(resolver.IsState) > Limits.States)
        {
            throw draft.File.Error(0, $"The model has more than {Limits.States:N0} states. Merge some compartments.");
        }

        // Whether a first value is needed later is known only when every formula has been seen.
        variables.ForEach(variable => resolver.FormulaOf(variable));
        variables.ForEach(Declare);
        if (!quantities.OfType<State>().Any())
        {
            quantities.Add(
                new State(draft.Names.Fresh("clock"), 0, 1) { Meaning = "the time: the file has no state of its own" }
            );
        }

        var model = new CompartmentModel
        {
            Name = draft.File.Name,
            Title = draft.Title,
            TimeUnit = draft.TimeUnit,
            States = [.. quantities.OfType<State>()],
            Parameters = [.. quantities.OfType<Parameter>()],
            Definitions = [.. quantities.OfType<Definition>()],
            WrittenFlows = [.. draft.Flows.Select(flow => flow with { Rate = resolver.Resolve(flow.Rate) })],
            Events = [.. draft.Events.Select(Event)],
            Provenance = new Provenance
            {
                Aliases = Aliases(),
                WhyNotJumps = draft.WhyNotJumps,
                EndTime = draft.EndTime,
            },
        };
        model = model with { Definitions = OrderedDefinitions(model) };
        model = SignInference.Apply(model, name => draft.Variables.GetValueOrDefault(name)?.IsAmount == true);
        model = model with { Events = PlainEvents.Of(model) };
        model = new DeepFormulas(draft.Names).Split(model);
        return model with { Text = ModelWriter.Write(model) };
    }

    private void Declare(Variable variable)
    {
        var name = variable.Symbol;
        if (resolver.IsState(variable))
        {
            var initial = variable.Start is null ? draft.Names.Fresh(name.Name + "_start") : resolver.Resolve(variable.Start);
            Add(variable, new State(name, initial, variable.Rate is null ? null : resolver.Resolve(variable.Rate)));
            if (variable.Start is null)
            {
                Add(variable, new Parameter((Symbol)initial, null));
            }
        }
        else if (
            resolver.IsAssigned(variable)
            && (resolver.Starts.ContainsKey(name) || resolver.FormulaOf(variable).Symbols.Any(used => used != name))
        )
        {
            // Events can set only a plain parameter, and then its first value is lost. This form keeps both, with no rounding.
            var (start, kept, next) = (
                resolver.StartName(variable),
                draft.Names.Fresh(name.Name + "_kept"),
                draft.Names.Fresh(name.Name + "_new")
            );
            split[name] = (kept, next);
            Add(variable, new Definition(name, kept * start + next));
            Add(variable, Valued(start, variable) with { Meaning = $"{name} at the start" });
            Add(variable, new Parameter(kept, 1) { Meaning = $"1 until an event sets {name}" });
            Add(variable, new Parameter(next, 0) { Meaning = $"what an event has set {name} to" });
        }
        else if (resolver.Replacement(variable) is null)
        {
            Add(variable, Valued(name, variable));
        }
    }

    private Quantity Valued(Symbol name, Variable variable) =>
        resolver.FormulaOf(variable) switch
        {
            var formula when formula == variable.Symbol => new Parameter(name, null),
            { Symbols.Count: > 0 } formula => new Definition(name, formula),
            var number when double.IsFinite(number.Evaluate()) => new Parameter(name, number),
            _ => throw NotFinite(variable.Line, $"{variable.Symbol}"),
        };

    private InputException NotFinite(int line, string what) =>
        draft.File.Error(
            line,
            $"{what} does not come to a finite number. Look for a division by zero, or a root or logarithm of a negative number."
        );

    private void Add(Variable variable, Quantity quantity) =>
        quantities.Add(quantity with { Line = variable.Line, Meaning = quantity.Meaning ?? variable.Meaning });

    private ModelEvent Event(ModelEvent change) =>
        (
            change with
            {
                Assignments =
                [
                    .. change.Assignments.SelectMany(each =>
                        split.TryGetValue(each.Target, out var parts)
                            ? [new(parts.Kept, 0), new(parts.New, each.Value)]
                            : new[] { each }
                    ),
                ],
            }
        ).Map(resolver.Resolve);

    private Dictionary<string, Expr> Aliases()
    {
        var aliases = draft.Aliases.ToDictionary(pair => pair.Key, pair => resolver.Resolve(pair.Value));
        foreach (var variable in draft.Variables.Values)
        {
            if (resolver.Replacement(variable) is { } formula)
            {
                aliases[variable.Symbol.Name] = formula;
            }
        }

        return aliases;
    }

    /// <summary>Also refuses initial values that rest on themselves, and formulas that are too large once written out.</summary>
    private List<Definition> OrderedDefinitions(CompartmentModel model)
    {
        var formulas = new OrderedDictionary<Symbol, Expr>(
            model.Definitions.Select(each => KeyValuePair.Create(each.Symbol, each.Formula))
        );
        foreach (var state in model.States)
        {
            (formulas[state.Symbol], formulas[state.InitialSymbol]) = (state.InitialSymbol, state.Initial);
        }

        var (order, extents) = (new List<Definition>(), new Dictionary<Symbol, (long Size, int Depth)>());
        long total = 0;
        IEnumerable<int> Uses(int node) => formulas.GetAt(node).Value.Symbols.Select(formulas.IndexOf).Where(index => index >= 0);
        foreach (int[] component in Digraph.Components(formulas.Count, Uses))
        {
            var (name, formula) = formulas.GetAt(component[0]);
            if (component.Length > 1 || formula.Contains(name))
            {
                throw Resolver.Circle(
                    draft,
                    component.Select(node => formulas.GetAt(node).Key).Where(each => model.Find(each) is not null)
                );
            }

            extents[name] = Check(formula, model.Find(name)?.Line ?? 0, name.Name);
            order.AddRange(model.Find(name) is Definition definition ? [definition] : []);
        }

        var rest = model
            .States.Zip(model.Rates, (state, rate) => (rate, state.Line, $"the rate of {state.Name}"))
            .Concat(
                model.Events.SelectMany(
                    change => change.Timing.Concat(change.Assignments.Select(each => each.Value)),
                    (change, formula) => (formula, change.Line, "the event")
                )
            );
        foreach (var (formula, line, what) in rest)
        {
            Check(formula, line, what);
        }

        return order;

        (long, int) Check(Expr formula, int line, string what) =>
            (total += formula.Size) > Limits.WrittenOut
                ? throw draft.File.Error(
                    line,
                    $"Written out, the model has more than {Limits.WrittenOut:N0} operations. Make it smaller."
                )
            : formula.IsUndefined ? throw NotFinite(line, $"The formula of {what}")
            : formula.Size <= Limits.ExpandedSize
            && Extent(formula) is { Size: <= Limits.ExpandedSize, Depth: <= Limits.ExpandedDepth } extent
                ? extent
            : throw draft.File.Error(
                line,
                $"Written out, the formula of {what} has more than {Limits.ExpandedSize:N0} operations, or is nested more than {Limits.ExpandedDepth} deep. Simplify it."
            );

        (long Size, int Depth) Extent(Expr formula) =>
            formula is Symbol name && extents.TryGetValue(name, out var known)
                ? known
                : formula
                    .Operands.Select(Extent)
                    .Aggregate((Size: 1L, Depth: 1), (all, next) => (all.Size + next.Size, Math.Max(all.Depth, next.Depth + 1)));
    }
}
