using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;

namespace Kermack.Analysis.Stability;

/// <summary>The characteristic polynomial of a matrix in symbols, and what must be positive for it to be stable.</summary>
internal static class RouthHurwitz
{
    /// <summary>
    /// The monic factors of one block's polynomial, each as its coefficients from λ⁰ up. A repeated factor is repeated.
    /// </summary>
    public static List<RationalFunction[]> Factors(RationalFunction[][] block, PolynomialRing ring)
    {
        if (block.Length == 1)
        {
            return
            [
                [-block[0][0], RationalFunction.One],
            ];
        }

        int lambda = ring.IndexOf(new Algebra.Expressions.Symbol("the eigenvalue"));
        var whole = RationalFunction
            .Sum(
                ExactMatrix
                    .CharacteristicPolynomial(block)
                    .Select((coefficient, power) => coefficient * Polynomial.Variable(lambda, power))
            )
            .Numerator;

        // Factoring in many variables misses some roots that stand on the diagonal, such as the −μ of a total.
        List<Polynomial> factors = [];
        foreach (
            var guess in block
                .Select((row, k) => row[k])
                .Concat(ColumnSums(block))
                .Distinct()
                .Select(root => ((RationalFunction)Polynomial.Variable(lambda) - root).Numerator)
        )
        {
            for (; whole.Degree(lambda) > 1 && whole.DivideBy(guess) is { } rest; whole = rest)
            {
                factors.Add(guess);
            }
        }

        factors.AddRange(
            Factorization
                .Of(whole)
                .Factors.Where(power => power.Factor.Contains(lambda))
                .SelectMany(power => Enumerable.Repeat(power.Factor, power.Multiplicity))
        );
        return
        [
            .. factors
                .Select(factor => factor.Coefficients(lambda))
                .Select(coefficients =>
                    Array.ConvertAll(coefficients, coefficient => RationalFunction.Of(coefficient, coefficients[^1]))
                ),
        ];
    }

    /// <summary>
    /// The Routh–Hurwitz conditions in Liénard and Chipart's form: the coefficients, and every second determinant.
    /// </summary>
    public static IEnumerable<RationalFunction> Conditions(RationalFunction[] monic)
    {
        int degree = monic.Length - 1;
        RationalFunction Descending(int k) => k >= 0 && k <= degree ? monic[degree - k] : RationalFunction.Zero;

        var determinants = Enumerable
            .Range(2, Math.Max(0, degree - 2))
            .Where(order => (degree - order) % 2 == 1)
            .Select(order => ExactMatrix.Determinant(ExactMatrix.Create(order, order, (i, j) => Descending(2 * j - i + 1))));
        return monic.SkipLast(1).Concat(determinants);
    }

    /// <summary>The leading minors of −block, which decide if no entry off the diagonal is negative; else null.</summary>
    public static List<RationalFunction>? Minors(RationalFunction[][] block, Assumptions known) =>
        block.SelectMany((row, i) => row.Where((_, j) => i != j)).Any(entry => known.Of(entry).May(Signs.Negative))
            ? null
            :
            [
                .. Enumerable
                    .Range(1, block.Length)
                    .Select(order => ExactMatrix.Determinant(ExactMatrix.Create(order, order, (i, j) => -block[i][j]))),
            ];

    private static IEnumerable<RationalFunction> ColumnSums(RationalFunction[][] block) =>
        block.Transpose().Select(RationalFunction.Sum);
}
