using Kermack.Algebra.Expressions;
using Kermack.Language;
using Kermack.Models;

namespace Kermack.Formats.Drafts;

/// <summary>Works out, on demand, the formula of each name of a draft, and refuses circles.</summary>
internal sealed class Resolver
{
    private readonly Draft draft;
    private readonly ILookup<Symbol, Flow> flows;
    private readonly HashSet<Symbol> assigned;
    private readonly Dictionary<(Symbol, Aspect), Expr> known = [];
    private readonly List<(Symbol Name, Aspect Aspect)> open = [];
    private readonly Dictionary<Symbol, bool> varies = [];

    public Resolver(Draft draft)
    {
        this.draft = draft;
        flows = draft
            .Flows.SelectMany(
                flow => flow.From.Concat(flow.To).Select(share => share.State).Distinct(),
                (flow, state) => (flow, state)
            )
            .ToLookup(pair => pair.state, pair => pair.flow);
        assigned = [.. draft.Events.SelectMany(change => change.Assignments, (_, assignment) => assignment.Target)];
    }

    private enum Aspect
    {
        Formula,
        Start,
        Slope,
    }

    /// <summary>For each name that events change and whose first value is still needed after, the name of that value.</summary>
    public Dictionary<Symbol, Symbol> Starts { get; } = [];

    public bool IsState(Variable variable) => variable.Rate is not null || flows.Contains(variable.Symbol);

    public bool IsAssigned(Variable variable) => assigned.Contains(variable.Symbol);

    /// <summary>The rule of a name, or the first value of one that is no state; the name itself where there is neither.</summary>
    public Expr FormulaOf(Variable variable) => Once(variable, Aspect.Formula, () => variable.RateOf is { } moving
                ? Slope(Resolve(moving))
            : variable.Rule is { } rule ? Resolve(rule)
            : variable.Start is { } start && !IsState(variable) ? AtStart(Resolve(start))
            : variable.Symbol);

    /// <summary>What stands for a name that the model does without: an incidental one, or a constant copy of another.</summary>
    public Expr? Replacement(Variable variable) =>
        IsState(variable) || IsAssigned(variable) || FormulaOf(variable) is var formula && formula == variable.Symbol ? null
        : variable.IsIncidental || (variable.Rule is null && FormulaOf(variable) is Symbol) ? FormulaOf(variable)
        : null;

    public Expr Resolve(Expr formula) => formula.Substitute(name => Find(name) is { } variable ? Replacement(variable) : null);

    /// <summary>Whether a resolved formula can change during a run.</summary>
    public bool Varies(Expr formula) => formula.Symbols.Any(Varies);

    public Symbol StartName(Variable variable) =>
        Starts.TryGetValue(variable.Symbol, out var start)
            ? start
            : Starts[variable.Symbol] = draft.Names.Fresh(variable.Symbol.Name + "_start");

    private Variable? Find(Symbol name) => draft.Variables.GetValueOrDefault(name);

    private bool Varies(Symbol name) =>
        varies.TryGetValue(name, out bool answer)
            ? answer
            : varies[name] = Find(name) is not { } variable
                ? name == Symbol.Time
                : IsState(variable) || IsAssigned(variable) || (FormulaOf(variable) != name && Varies(FormulaOf(variable)));

    private Expr AtStart(Expr formula) =>
        formula.Substitute(name =>
            !Varies(name) ? null
            : Find(name) is not { } variable ? Expr.Zero
            : IsState(variable) ? new Symbol(name.Name + "(0)")
            : IsAssigned(variable) ? StartName(variable)
            : Once(variable, Aspect.Start, () => AtStart(FormulaOf(variable)))
        );

    private Expr Slope(Expr formula) =>
        formula.Derivative(name =>
            !Varies(name) ? null
            : Find(name) is not { } variable ? Expr.One
            : IsState(variable)
                ? Once(variable, Aspect.Slope, () =>
                    Resolve(variable.Rate ?? Expr.Add(flows[name].Select(flow => flow.Change(name) * flow.Rate)))
                )
            : IsAssigned(variable) ? null
            : Once(variable, Aspect.Slope, () => Slope(FormulaOf(variable)))
        );

    private Expr Once(Variable variable, Aspect aspect, Func<Expr> work)
    {
        var key = (variable.Symbol, aspect);
        if (known.TryGetValue(key, out var formula))
        {
            return formula;
        }

        if (open.IndexOf(key) is >= 0 and int first)
        {
            throw Circle(draft, open.Skip(first).Select(entry => entry.Name));
        }

        if (open.Count > Limits.Nesting)
        {
            throw draft.File.Error(
                variable.Line,
                $"{variable.Symbol} lies in a chain of more than {Limits.Nesting} rules. Shorten the chain."
            );
        }

        open.Add(key);
        formula = work();
        open.RemoveAt(open.Count - 1);
        return known[key] = Operators.Excess(formula) is { } excess
            ? throw draft.File.Error(variable.Line, $"The formula of {variable.Symbol} {excess}. Simplify it.")
            : formula;
    }

    public static InputException Circle(Draft draft, IEnumerable<Symbol> names) =>
        draft.File.Error(
            names.Select(name => draft.Variables.GetValueOrDefault(name)?.Line ?? 0).Max(),
            $"The value of {Language.Diagnostics.Spelling.List(names.Select(name => name.Name).Distinct())} rests on itself, in a circle. "
                + "Give one name in the circle a plain number."
        );
}
