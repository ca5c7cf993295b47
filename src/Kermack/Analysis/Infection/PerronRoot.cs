using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Linear;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Infection;

/// <summary>Formulas for the largest real eigenvalue of an irreducible matrix with no negative entry off its diagonal.</summary>
internal static class PerronRoot
{
    /// <summary>Null if it takes more than square roots, or a root of a product, to write it.</summary>
    public static Expr? Of(Expr[][] block, Notation notation)
    {
        var (ring, simplifier) = (notation.Ring, notation.Simplifier);
        var trace = Expr.Add(block.Select((row, k) => row[k]));
        if (block.Length == 1)
        {
            return trace;
        }

        if (block.All(row => row.Count(entry => !entry.IsZero) == 1))
        {
            var loop = simplifier.Simplify(Expr.Multiply(block.SelectMany(row => row).Where(entry => !entry.IsZero)));
            return Expr.Pow(loop, new Rational(1, block.Length));
        }

        // The coefficients below the leading one, with zero roots left out.
        var lower = ExactMatrix
            .CharacteristicPolynomial(block.Map(ring.Convert))
            .SkipWhile(coefficient => coefficient.IsZero)
            .SkipLast(1)
            .Select(coefficient => -coefficient)
            .ToArray();
        Expr Larger(Expr sum, Expr negatedProduct) => (sum + Expr.Sqrt(Expr.Pow(sum, 2) + 4 * negatedProduct)) / 2;

        return (block, lower) switch
        {
            (_, [_]) when notation.Assumed.Of(lower[0]).Certain != -1 && trace.Evaluate(notation.Value) is not < 0 => trace,
            ([[var a, var b], [var c, var d]], _) => (
                a
                + d
                + Expr.Sqrt(
                    Expr.Pow(Expr.Add((a - d).Terms.OrderBy(term => term.Coefficient.IsNegative)), 2)
                        + 4 * simplifier.Simplify(b * c)
                )
            ) / 2,
            (_, [var constant, .. var rest]) when rest.Length > 0 && rest.All(coefficient => coefficient.IsZero) => Expr.Pow(
                simplifier.Write(constant),
                new Rational(1, lower.Length)
            ),
            (_, [var constant, _]) => Larger(trace, simplifier.Write(constant)),
            (_, [var constant, { IsZero: true }, var square, { IsZero: true }]) => Expr.Sqrt(
                Larger(simplifier.Write(square), simplifier.Write(constant))
            ),
            _ => null,
        };
    }
}
