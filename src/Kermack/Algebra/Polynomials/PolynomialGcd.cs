using System.Numerics;

namespace Kermack.Algebra.Polynomials;

/// <summary>
/// Greatest common divisors. Polynomials from models have many variables and low degrees, and their common factors lack
/// most of the variables. So a cheap test modulo a prime finds a variable that the divisor lacks, which splits the problem
/// into far smaller ones; only what is left needs a primitive remainder sequence (Knuth, TAOCP vol. 2, section 4.6.1).
/// </summary>
internal static class PolynomialGcd
{
    private const long Prime = 2147483629;

    /// <summary>The greatest common divisor, with a positive leading coefficient.</summary>
    public static Polynomial Of(Polynomial left, Polynomial right)
    {
        if (left.IsZero || right.IsZero)
        {
            return (left + right).Times((left + right).Leading.Sign, Monomial.One);
        }

        if (left.IsOne || right.IsOne)
        {
            return Polynomial.One;
        }

        var (leftTerm, rightTerm) = (
            Polynomial.Of(left.Content, left.CommonMonomial),
            Polynomial.Of(right.Content, right.CommonMonomial)
        );
        var common = Polynomial.Of(
            BigInteger.GreatestCommonDivisor(leftTerm.Leading, rightTerm.Leading),
            Monomial.Gcd(leftTerm.Terms[0].Monomial, rightTerm.Terms[0].Monomial)
        );
        return left.Count == 1 || right.Count == 1 ? common : common * OfPrimitive(left / leftTerm, right / rightTerm);
    }

    public static Polynomial Of(IEnumerable<Polynomial> polynomials)
    {
        var divisor = Polynomial.Zero;
        foreach (var polynomial in polynomials.OrderBy(polynomial => polynomial.Count))
        {
            divisor = Of(divisor, polynomial);
            if (divisor.IsOne)
            {
                break;
            }
        }

        return divisor;
    }

    public static Polynomial Lcm(Polynomial left, Polynomial right) => left / Of(left, right) * right;

    /// <summary>The product of the factors that lack a variable.</summary>
    public static Polynomial Content(Polynomial polynomial, int variable) => Of(polynomial.Coefficients(variable));

    private static Polynomial OfPrimitive(Polynomial left, Polynomial right)
    {
        if (left.Equals(right))
        {
            return left;
        }

        var shared = left.Variables.Where(right.Contains).ToHashSet();
        if (shared.Count == 0)
        {
            return Polynomial.One;
        }

        if (shared.Count < Math.Max(left.Variables.Count, right.Variables.Count))
        {
            return Lacking(variable => !shared.Contains(variable));
        }

        int[] byDegree = [.. left.Variables.OrderBy(variable => Math.Min(left.Degree(variable), right.Degree(variable)))];
        foreach (int variable in byDegree)
        {
            if (AreCoprimeIn(left, right, variable))
            {
                return Lacking(other => other == variable);
            }
        }

        return left.DivideBy(right) is not null ? right
            : right.DivideBy(left) is not null ? left
            : ByRemainders(left, right, byDegree[0]);

        Polynomial Lacking(Func<int, bool> absent) =>
            Of(left.Collect(absent).Concat(right.Collect(absent)).Select(part => part.Coefficient));
    }

    private static Polynomial ByRemainders(Polynomial left, Polynomial right, int variable)
    {
        var (leftContent, rightContent) = (Content(left, variable), Content(right, variable));
        var (larger, smaller) = (left / leftContent, right / rightContent);
        while (!smaller.IsZero)
        {
            var remainder = larger.PseudoDivide(smaller, variable).Remainder;
            (larger, smaller) = (smaller, remainder.IsZero ? remainder : remainder / Content(remainder, variable));
        }

        return Of(leftContent, rightContent) * larger.Primitive;
    }

    /// <summary>True proves that no common factor holds the variable: such a factor would survive in the images.</summary>
    private static bool AreCoprimeIn(Polynomial left, Polynomial right, int variable)
    {
        var (larger, smaller) = (Image(left, variable), Image(right, variable));
        if (larger[^1] == 0 || smaller[^1] == 0)
        {
            return false;
        }

        while (smaller.Count > 1)
        {
            while (larger.Count >= smaller.Count)
            {
                long top = larger[^1];
                int shift = larger.Count - smaller.Count;
                for (int k = 0; k < larger.Count; k++)
                {
                    larger[k] = (larger[k] * smaller[^1] + (k < shift ? 0 : (Prime - top) * smaller[k - shift] % Prime)) % Prime;
                }

                while (larger.Count > 0 && larger[^1] == 0)
                {
                    larger.RemoveAt(larger.Count - 1);
                }
            }

            (larger, smaller) = (smaller, larger);
        }

        return smaller.Count == 1;
    }

    /// <summary>The coefficients modulo the prime, with a fixed arbitrary number in place of each other variable.</summary>
    private static List<long> Image(Polynomial polynomial, int variable)
    {
        WorkBudget.Spend(polynomial.Count);
        var image = new List<long>(new long[polynomial.Degree(variable) + 1]);
        foreach (var (coefficient, monomial) in polynomial.Terms)
        {
            long value = ((long)(coefficient % Prime) + Prime) % Prime;
            for (int k = 0; k < monomial.Count; k++)
            {
                ulong mixed = (ulong)(monomial.VariableAt(k) + 1) * 0x9E3779B97F4A7C15;
                long point = (long)((mixed ^ (mixed >> 29)) * 0xBF58476D1CE4E5B9 % Prime);
                for (int power = 0; monomial.VariableAt(k) != variable && power < monomial.ExponentAt(k); power++)
                {
                    value = value * point % Prime;
                }
            }

            image[monomial.Degree(variable)] = (image[monomial.Degree(variable)] + value) % Prime;
        }

        return image;
    }
}
