using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.Solving;

namespace Kermack.Analysis.Proofs;

/// <summary>A term of a rate: a constant of some sign, times a monomial in the states, over a polynomial in them.</summary>
internal sealed record RateTerm(int? Sign, Monomial Above, Polynomial Below, RationalFunction Weight);

/// <summary>
/// Signs of polynomials in states that are not negative, read off their coefficients. A coefficient is a constant: a number, a
/// polynomial in one algebraic number, or a formula in parameters under some assumptions.
/// </summary>
/// <param name="Ring">The atoms.</param>
/// <param name="States">The names that vary.</param>
/// <param name="SignOfConstant">The exact sign of a constant; null if it is not known.</param>
internal sealed record Orthant(PolynomialRing Ring, IReadOnlySet<Symbol> States, Func<RationalFunction, int?> SignOfConstant)
{
    public bool Varies(int atom) => Ring[atom].ContainsAny(States);

    /// <summary>The terms in the states whose coefficients are not known to be zero.</summary>
    public List<(Monomial Monomial, Polynomial Coefficient, int? Sign)> Terms(Polynomial polynomial) =>
        [
            .. polynomial
                .Collect(Varies)
                .Select(term => (term.Monomial, term.Coefficient, Sign: SignOfConstant(term.Coefficient)))
                .Where(term => term.Sign != 0),
        ];

    /// <summary>
    /// The terms of a rate as it is written, with like ones gathered. Each denominator has a positive leading term.
    /// </summary>
    public List<RateTerm> Terms(Expr rate) =>
        [
            .. KernelTable
                .Of(Ring, [rate], Varies)
                .Terms(0)
                .Select(term => new RateTerm(
                    SignOfConstant(term.Weight) * CommonSign(term.Below),
                    term.Above,
                    term.Below,
                    term.Weight
                ))
                .Where(term => term.Sign != 0),
        ];

    public bool IsZero(RationalFunction function) =>
        Terms(function.Numerator).Count == 0 && Terms(function.Denominator).Exists(term => term.Sign is not null);

    /// <summary>The sign that all coefficients share; null if they do not.</summary>
    public int? CommonSign(Polynomial polynomial) =>
        Terms(polynomial).Select(term => term.Sign).Distinct().ToList() is [var sign] ? sign : null;

    /// <summary>Whether a polynomial cannot be zero where the given states are positive.</summary>
    public bool IsDefinite(Polynomial polynomial, IReadOnlySet<int> positive) =>
        CommonSign(polynomial) is not null && Terms(polynomial).Exists(term => Variables(term.Monomial).All(positive.Contains));

    public static IEnumerable<int> Variables(Monomial monomial) =>
        Enumerable.Range(0, monomial.Count).Select(monomial.VariableAt);
}
