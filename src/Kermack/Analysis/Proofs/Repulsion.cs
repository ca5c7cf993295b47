using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;

namespace Kermack.Analysis.Proofs;

/// <summary>Checks that no solution with positive populations tends to a given equilibrium on the boundary.</summary>
internal static class Repulsion
{
    /// <summary>
    /// Populations that are absent there, stay absent once they all are, and invade: their block of the Jacobian is irreducible,
    /// has no negative entry off its diagonal, and is unstable. Their sum weighted by its Perron vector then grows nearby.
    /// </summary>
    /// <param name="claim">The equations.</param>
    /// <param name="signAt">The sign of a function of the states at that equilibrium.</param>
    public static Symbol[]? Invaders(Claim claim, Func<RationalFunction, int?> signAt)
    {
        Symbol[] absent = [.. claim.States.Where(state => signAt(claim.Ring.Convert(state)) == 0)];
        Expr Without(Expr formula, Symbol[] states) => formula.Substitute(name => states.Contains(name) ? Expr.Zero : null);

        var slopes = ExactMatrix.Create(absent.Length, absent.Length, (i, j) =>
            claim.Ring.TryConvert(Without(claim.Rates[absent[i]].Derivative(absent[j]), absent))
        );
        int?[][] signs = slopes.Map(slope => slope is null ? null : signAt(slope));
        if (slopes.Any(row => row.Contains(null)))
        {
            return null;
        }

        return ExactMatrix
            .Blocks(signs, sign => sign == 0)
            .Where(block => block.All(i => block.All(j => i == j || signs[i][j] >= 0)))
            .Where(block =>
                Enumerable
                    .Range(1, block.Length)
                    .Any(order => signAt(ExactMatrix.Determinant(slopes.Block(block[..order]).Map(slope => -slope!))) < 0)
            )
            .Select(block => Array.ConvertAll(block, k => absent[k]))
            .FirstOrDefault(states =>
                states.All(state =>
                    claim.Ring.TryConvert(Without(claim.Rates[state], states)) is { } rate && claim.Orthant.IsZero(rate)
                )
            );
    }
}
