namespace Kermack.Algebra.Expressions;

/// <summary>Formulas with no choice left in them, and the conditions under which they are the ones in force.</summary>
internal sealed record Piece(IReadOnlyList<Expr> Formulas, IReadOnlyList<Expr> Guards);

/// <summary>Takes <c>if</c>, <c>abs</c>, <c>min</c> and <c>max</c> apart into their branches.</summary>
internal static class Piecewise
{
    /// <summary>The branches of a choice, with guards of which exactly one holds; none for any other node.</summary>
    public static List<(Expr Guard, Expr Value)> Branches(Expr node) =>
        node switch
        {
            Call { Function: Function.If, Operands: [var holds, var then, var otherwise] } =>
            [
                (holds, then),
                (Expr.Apply(Function.Not, holds), otherwise),
            ],
            Call { Function: Function.Abs, Operands: [var x] } =>
            [
                (Expr.Apply(Function.GreaterOrEqual, x, 0), x),
                (Expr.Apply(Function.Less, x, 0), -x),
            ],
            Call { Function: Function.Min } => Extremes(node.Operands, Function.Less, Function.LessOrEqual),
            Call { Function: Function.Max } => Extremes(node.Operands, Function.Greater, Function.GreaterOrEqual),
            _ => [],
        };

    /// <summary>Every combination of branches. It draws on the work budget, as there may be very many.</summary>
    public static IEnumerable<Piece> Pieces(IReadOnlyList<Expr> formulas)
    {
        var pending = new Stack<Piece>([new Piece(formulas, [])]);
        while (pending.TryPop(out var piece))
        {
            WorkBudget.Spend(piece.Formulas.Sum(formula => (long)formula.Size));
            if (piece.Formulas.SelectMany(formula => formula.Nodes()).Where(IsChoice).MinBy(node => node.Depth) is not { } choice)
            {
                yield return piece;
                continue;
            }

            foreach (var (guard, value) in Branches(choice))
            {
                pending.Push(
                    new Piece(
                        [.. piece.Formulas.Select(formula => formula.Replace(node => node == choice ? value : null))],
                        [.. piece.Guards, guard]
                    )
                );
            }
        }
    }

    /// <summary>The formula with each choice made whose guard is known to hold.</summary>
    public static Expr Resolve(Expr formula, Func<Expr, int?> signOf) =>
        formula.Replace(node =>
            Branches(node)
                .Where(branch => Holds(branch.Guard, signOf) == true)
                .Select(branch => Resolve(branch.Value, signOf))
                .FirstOrDefault()
        );

    /// <summary>Whether a condition holds, given the signs of differences; null where they do not settle it.</summary>
    public static bool? Holds(Expr condition, Func<Expr, int?> signOf) =>
        condition switch
        {
            Call { Function.IsComparison: true, Operands: [var left, var right] } call => signOf(left - right) is { } sign
                ? call.Function.Holds(sign)
                : null,
            Call { Function: Function.And, Operands: [var left, var right] } => Holds(left, signOf) & Holds(right, signOf),
            Call { Function: Function.Or, Operands: [var left, var right] } => Holds(left, signOf) | Holds(right, signOf),
            Call { Function: Function.Not } => !Holds(condition.Operands[0], signOf),
            _ => signOf(condition) is { } sign ? sign != 0 : null,
        };

    /// <summary>The differences that are zero where a formula switches branch.</summary>
    public static IEnumerable<Expr> Boundaries(Expr formula) =>
        formula
            .Nodes()
            .SelectMany(node => Branches(node).Select(branch => branch.Guard).Append(node))
            .SelectMany(guard => guard.Nodes())
            .Where(node => node is Call { Function.IsComparison: true })
            .Select(node => node.Operands[0] - node.Operands[1])
            .Distinct();

    /// <summary>With if(c, a, b) written as c·a + (1 − c)·b, so that opposite branches in two formulas cancel.</summary>
    public static Expr WithIndicators(Expr formula) =>
        formula.Replace(node =>
            node is Call { Function: Function.If, Operands: [Call { Function.IsCondition: true } holds, var then, var otherwise] }
                ? holds * WithIndicators(then) + (1 - holds) * WithIndicators(otherwise)
                : null
        );

    private static bool IsChoice(Expr node) =>
        node is Call { Function: Function.If or Function.Abs or Function.Min or Function.Max };

    private static List<(Expr, Expr)> Extremes(IReadOnlyList<Expr> arguments, Function beats, Function matches) =>
        [
            .. arguments.Select(
                (chosen, k) =>
                    (
                        arguments
                            .Select((other, j) => j == k ? Expr.One : Expr.Apply(j < k ? beats : matches, chosen, other))
                            .Aggregate((all, next) => Expr.Apply(Function.And, all, next)),
                        chosen
                    )
            ),
        ];
}
