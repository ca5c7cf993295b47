namespace Kermack.Algebra.Expressions;

/// <summary>Replacing parts of a formula. Shared subtrees are visited once.</summary>
internal static class Substitution
{
    /// <summary>Replaces each name for which <paramref name="valueOf"/> gives a formula, all at once.</summary>
    public static Expr Substitute(this Expr formula, Func<Symbol, Expr?> valueOf) =>
        formula.Replace(node => node is Symbol symbol ? valueOf(symbol) : null);

    public static Expr Substitute(this Expr formula, IReadOnlyDictionary<Symbol, Expr> values) =>
        formula.Substitute(values.GetValueOrDefault);

    public static Expr Substitute(this Expr formula, Symbol symbol, Expr value) =>
        formula.Substitute(name => name == symbol ? value : null);

    /// <summary>Replaces each outermost node for which <paramref name="replacement"/> gives a formula.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="replacement">Gives null for a node that is to stay.</param>
    /// <param name="longSums">What earlier calls with the same replacement made of long sums, which many formulas may share.</param>
    public static Expr Replace(this Expr formula, Func<Expr, Expr?> replacement, LongSums? longSums = null)
    {
        var done = new Dictionary<Expr, Expr>(ReferenceEqualityComparer.Instance);
        return Visit(formula);

        Expr Visit(Expr node)
        {
            if (node.Operands.Count == 0)
            {
                return replacement(node) ?? node;
            }

            if (!done.TryGetValue(node, out var result))
            {
                done[node] = result =
                    longSums is not null && LongSums.Keeps(node)
                        ? longSums.GetOrAdd(node, each => replacement(each) ?? Rebuild(each))
                        : replacement(node) ?? Rebuild(node);
            }

            return result;
        }

        Expr Rebuild(Expr node)
        {
            var operands = new Expr[node.Operands.Count];
            bool changed = false;
            for (int k = 0; k < operands.Length; k++)
            {
                operands[k] = Visit(node.Operands[k]);
                changed |= !ReferenceEquals(operands[k], node.Operands[k]);
            }

            return changed ? node.WithOperands(operands) : node;
        }
    }

    /// <summary>Every distinct node of the formula, parents first.</summary>
    public static IEnumerable<Expr> Nodes(this Expr formula) => NodesOf([formula]);

    /// <summary>Every distinct node of some formulas, each once.</summary>
    public static IEnumerable<Expr> NodesOf(IEnumerable<Expr> formulas)
    {
        var seen = new HashSet<Expr>();
        var pending = new Stack<Expr>(formulas.Reverse());
        while (pending.TryPop(out var node))
        {
            if (seen.Add(node))
            {
                yield return node;
                for (int k = node.Operands.Count - 1; k >= 0; k--)
                {
                    pending.Push(node.Operands[k]);
                }
            }
        }
    }
}
