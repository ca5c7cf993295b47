using System.Numerics;

namespace Kermack.Algebra.Polynomials;

/// <summary>
/// A polynomial as a number times powers of primitive, square-free, pairwise coprime factors. It finds every factor that
/// lacks one of the variables, every repeated one, and splits quadratics: nearly all that a model's algebra holds. A factor
/// may still be reducible, so nothing may rely on its not being.
/// </summary>
internal sealed record Factorization(BigInteger Number, IReadOnlyList<(Polynomial Factor, int Multiplicity)> Factors)
{
    public IEnumerable<Polynomial> Distinct => Factors.Select(power => power.Factor);

    public static Factorization Of(Polynomial polynomial)
    {
        if (polynomial.IsConstant)
        {
            return new Factorization(polynomial.Leading, []);
        }

        var found = new OrderedDictionary<Polynomial, int>();
        var common = polynomial.CommonMonomial;
        for (int k = 0; k < common.Count; k++)
        {
            found[Polynomial.Variable(common.VariableAt(k))] = common.ExponentAt(k);
        }

        var content = polynomial.Content;
        Split(polynomial / Polynomial.Of(content, common), 1, found);
        return new Factorization(content, [.. found.Select(pair => (pair.Key, pair.Value))]);
    }

    private static void Split(Polynomial primitive, int multiplicity, OrderedDictionary<Polynomial, int> found)
    {
        if (primitive.IsConstant)
        {
            return;
        }

        int[] byDegree = [.. primitive.Variables.OrderBy(primitive.Degree)];
        int main = byDegree[0],
            degree = primitive.Degree(main);

        // With no content in a variable of degree one it is irreducible, and the other variables need no trial.
        foreach (int variable in degree == 1 ? [main] : byDegree)
        {
            if (PolynomialGcd.Content(primitive, variable) is { IsOne: false } content)
            {
                Split(content, multiplicity, found);
                Split(primitive / content, multiplicity, found);
                return;
            }
        }

        if (degree > 1 && PolynomialGcd.Of(primitive, primitive.Derivative(main)) is { IsConstant: false } repeated)
        {
            // Musser's square-free decomposition.
            var remaining = primitive / repeated;
            for (int power = 1; !remaining.IsConstant; power++)
            {
                var higher = PolynomialGcd.Of(remaining, repeated);
                Split(remaining / higher, power * multiplicity, found);
                (remaining, repeated) = (higher, repeated / higher);
            }
        }
        else if (degree == 2 && LinearFactor(primitive, main) is { } factor)
        {
            Split(factor, multiplicity, found);
            Split(primitive / factor, multiplicity, found);
        }
        else
        {
            found[primitive] = found.GetValueOrDefault(primitive) + multiplicity;
        }
    }

    private static Polynomial? LinearFactor(Polynomial quadratic, int variable)
    {
        var c = quadratic.Coefficients(variable);
        if ((c[1] * c[1] - 4 * c[2] * c[0]).SquareRoot() is not { } root)
        {
            return null;
        }

        var multiple = 2 * c[2] * Polynomial.Variable(variable) + c[1] + root;
        return (multiple / PolynomialGcd.Content(multiple, variable)).Primitive;
    }
}
