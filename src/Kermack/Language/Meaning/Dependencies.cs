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
    private readonly Dictionary<Symbol, Extent> extents = new() { [Symbol.Time] = new(0, 0, 0, Changes: true) };
    private readonly Dictionary<Expr, Extent> sums = new(ReferenceEqualityComparer.Instance);

    /// <summary>A graph with a node for each formula, and then one for each sum, which a thousand formulas may hold.</summary>
    private readonly List<int[]> uses;
    private readonly Dictionary<Expr, int> nodeOfSum = new(ReferenceEqualityComparer.Instance);
    private readonly List<int> order = [];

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

        uses = [.. formulas.Select(_ => Array.Empty<int>())];
        for (int node = 0; node < formulas.Count; node++)
        {
            uses[node] = UsesOf([formulas.GetAt(node).Value]);
        }

        foreach (int[] component in Digraph.Components(uses.Count, node => uses[node]).Where(nodes => nodes[0] < formulas.Count))
        {
            var (name, formula) = formulas.GetAt(component[0]);
            if (component.Length > 1 || uses[component[0]].Contains(component[0]))
            {
                ReportCircle(
                    [.. component.Where(node => node < formulas.Count).Select(node => formulas.GetAt(node).Key)],
                    placeOf
                );
                continue;
            }

            order.Add(component[0]);
            var extent = CheckExtent(formula, placeOf(name));
            extents[name] = extent with
            {
                Changes = model.Find(name) is State || (model.Find(name) is Definition && extent.Changes),
            };
        }
    }

    /// <summary>The initial values and all that they rest on, in order. A state is a name for its initial value.</summary>
    public IEnumerable<(Symbol Name, Expr Formula)> Start =>
        order
            .Where(Digraph.Reachable(model.States.Select(state => formulas.IndexOf(state.Symbol)), node => uses[node]).Contains)
            .Select(node => (formulas.GetAt(node).Key, formulas.GetAt(node).Value));

    public IReadOnlyList<Definition> Definitions =>
        [.. order.Select(node => model.Find(formulas.GetAt(node).Key)).OfType<Definition>()];

    public void Check(PlacedFormula placed)
    {
        CheckExtent(placed.Formula, placed.Place);
        if (placed.ConstantAs is { } what && placed.Formula.Symbols.FirstOrDefault(each => ExtentOf(each).Changes) is { } name)
        {
            log.Add(
                Mistake.MustBeConstant,
                placed.Place,
                $"{what} cannot depend on {name}, which changes during a run.",
                "Use parameters and initial values such as S(0). For an event that waits on a state, write when I > 100: …."
            );
        }
    }

    private int[] UsesOf(IEnumerable<Expr> parts)
    {
        List<int> found = [];
        Collect(parts);
        return [.. found];

        void Collect(IEnumerable<Expr> operands)
        {
            foreach (var part in operands)
            {
                if (part is Sum)
                {
                    found.Add(NodeOf(part));
                }
                else if (part is not Symbol name)
                {
                    Collect(part.Operands);
                }
                else if (formulas.IndexOf(name) is >= 0 and int node)
                {
                    found.Add(node);
                }
            }
        }
    }

    private int NodeOf(Expr sum)
    {
        if (!nodeOfSum.TryGetValue(sum, out int node))
        {
            uses.Add(UsesOf(sum.Operands));
            nodeOfSum[sum] = node = uses.Count - 1;
        }

        return node;
    }

    private Extent CheckExtent(Expr formula, Place place)
    {
        var extent = ExtentOf(formula);
        if (extent.Depth > Limits.ExpandedDepth)
        {
            throw log.Fatal(
                Mistake.TooDeep,
                place,
                $"With its definitions written out, this is nested more than {Limits.ExpandedDepth} deep.",
                "Shorten the chain of definitions."
            );
        }

        int most =
            model.IsTooLargeForAlgebra && extent.FoldedSize <= Limits.ExpandedSize
                ? Limits.ExpandedSizeOfSums
                : Limits.ExpandedSize;
        return extent.Size <= most
            ? extent
            : throw log.Fatal(
                Mistake.TooLarge,
                place,
                $"With its definitions written out, this has more than {most:N0} operations.",
                "Simplify the definitions."
            );
    }

    private Extent ExtentOf(Expr formula)
    {
        if (formula is Sum && sums.TryGetValue(formula, out var known))
        {
            return known;
        }

        var (size, folded, depth, changes) = formula is Symbol name ? extents.GetValueOrDefault(name) : default;
        foreach (var operand in formula.Operands)
        {
            var inner = ExtentOf(operand);
            (size, depth, changes) = (size + inner.Size, Math.Max(depth, inner.Depth), changes || inner.Changes);
            folded = LongSums.IsOne(formula) ? Math.Max(folded, inner.FoldedSize) : folded + inner.FoldedSize;
        }

        var extent = new Extent(size + 1, folded + 1, depth + 1, changes);
        return formula is Sum ? sums[formula] = extent : extent;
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

    /// <summary>Of a formula with its definitions written out.</summary>
    /// <param name="Size">Its operations.</param>
    /// <param name="FoldedSize">The same, where each long sum counts as its largest term.</param>
    /// <param name="Depth">Its nesting.</param>
    /// <param name="Changes">Whether it depends on a state or on time.</param>
    private readonly record struct Extent(long Size, long FoldedSize, int Depth, bool Changes);
}
