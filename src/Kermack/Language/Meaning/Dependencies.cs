using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Language.Diagnostics;
using Kermack.Models;

namespace Kermack.Language.Meaning;

/// <summary>
/// Orders definitions and initial values so that each follows those that it uses, and refuses circles and runaway growth.
/// A state leads to its initial value, since that is what it stands for in another initial value.
/// </summary>
internal sealed class Dependencies
{
    private readonly CompartmentModel model;
    private readonly MistakeLog log;
    private readonly OrderedDictionary<Symbol, Expr> formulas = [];
    private readonly Dictionary<Symbol, (long Size, int Depth)> extents = [];
    private readonly Dictionary<Expr, (long Size, int Depth)> sums = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<Symbol> changing = [Symbol.Time];

    public Dependencies(CompartmentModel model, Func<Symbol, Place> placeOf, MistakeLog log)
    {
        (this.model, this.log) = (model, log);
        foreach (var definition in model.Definitions)
        {
            formulas[definition.Symbol] = definition.Formula;
        }

        foreach (var state in model.States)
        {
            (formulas[state.Symbol], formulas[state.InitialSymbol]) = (state.InitialSymbol, state.Initial);
        }

        IEnumerable<int> Uses(int node) => formulas.GetAt(node).Value.Symbols.Select(formulas.IndexOf).Where(index => index >= 0);
        foreach (int[] component in Digraph.Components(formulas.Count, Uses))
        {
            var (name, formula) = formulas.GetAt(component[0]);
            if (component.Length > 1 || formula.Contains(name))
            {
                ReportCircle([.. component.Select(node => formulas.GetAt(node).Key)], placeOf);
                continue;
            }

            Order.Add((name, formula));
            extents[name] = CheckExtent(formula, placeOf(name));
            if (model.Find(name) is State || (model.Find(name) is Definition && formula.ContainsAny(changing)))
            {
                changing.Add(name);
            }
        }
    }

    /// <summary>Definitions, initial values, and states as names for their initial values.</summary>
    public List<(Symbol Name, Expr Formula)> Order { get; } = [];

    public IReadOnlyList<Definition> Definitions => [.. Order.Select(entry => model.Find(entry.Name)).OfType<Definition>()];

    /// <summary>Whether a formula depends on a state or on time.</summary>
    public bool Changes(Expr formula) => formula.ContainsAny(changing);

    public void Check(PlacedFormula placed)
    {
        CheckExtent(placed.Formula, placed.Place);
        if (placed.ConstantAs is { } what && placed.Formula.Symbols.FirstOrDefault(changing.Contains) is { } name)
        {
            log.Add(
                Mistake.MustBeConstant,
                placed.Place,
                $"{what} cannot depend on {name}, which changes during a run.",
                "Use parameters and initial values such as S(0). For an event that waits on a state, write when I > 100: …."
            );
        }
    }

    private (long Size, int Depth) CheckExtent(Expr formula, Place place)
    {
        var (size, depth) = Extent(formula);
        if (depth > Limits.ExpandedDepth)
        {
            throw log.Fatal(
                Mistake.TooDeep,
                place,
                $"With its definitions written out, this is nested more than {Limits.ExpandedDepth} deep.",
                "Shorten the chain of definitions."
            );
        }

        return size <= Limits.ExpandedSize
            ? (size, depth)
            : throw log.Fatal(
                Mistake.TooLarge,
                place,
                $"With its definitions written out, this has more than {Limits.ExpandedSize:N0} operations.",
                "Simplify the definitions."
            );
    }

    private (long Size, int Depth) Extent(Expr formula)
    {
        if (formula is Sum && sums.TryGetValue(formula, out var known))
        {
            return known;
        }

        var (size, depth) = formula is Symbol name ? extents.GetValueOrDefault(name) : default;
        foreach (var operand in formula.Operands)
        {
            var inner = Extent(operand);
            (size, depth) = (size + inner.Size, Math.Max(depth, inner.Depth));
        }

        return formula is Sum ? sums[formula] = (size + 1, depth + 1) : (size + 1, depth + 1);
    }

    private void ReportCircle(Symbol[] circle, Func<Symbol, Place> placeOf)
    {
        var named = circle.Where(name => model.Find(name) is not State).ToList();
        var initial = named.Find(name => model.Find(name) is null);
        log.Add(
            Mistake.Circular,
            placeOf(initial ?? named[0]),
            named.Count == 1
                ? $"{named[0]} is defined in terms of itself."
                : $"{Spelling.List(named.Select(name => name.Name))} are defined in terms of each other, in a circle.",
            initial is null
                ? "Give one name in the circle a plain number. A quantity that changes needs an equation: x' = …."
                : $"A total of states is not known until they all are: give {initial} a number, or use a parameter such as N0."
        );
    }
}
