using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;

namespace Kermack.Analysis.Proofs;

/// <summary>How a state enters V, in u = x/x*; or in u = x, where x* is zero.</summary>
internal enum Shape
{
    /// <summary>u − 1 − ln u.</summary>
    Volterra,

    /// <summary>(u − 1)²/2.</summary>
    Quadratic,

    /// <summary>u, where x* is zero.</summary>
    Linear,
}

/// <summary>A term of V or of −V′, with a constant weight that is not negative.</summary>
internal abstract record Summand(RationalFunction Weight);

internal sealed record LyapunovTerm(Symbol State, Shape Shape, RationalFunction Weight) : Summand(Weight);

/// <summary>
/// weight·(monomial − mean). Those with one mean add up to no less than zero if it is their weighted geometric mean, and to zero
/// only where each monomial equals it.
/// </summary>
internal sealed record Excess(RationalFunction Weight, Monomial Monomial, Monomial Mean) : Summand(Weight);

/// <summary>weight·monomial·root².</summary>
internal sealed record Square(RationalFunction Weight, Monomial Monomial, Polynomial Root) : Summand(Weight);

/// <summary>
/// What the search hands to <see cref="LyapunovChecker"/>: a function V, and −V′ times a positive divisor as a sum of terms that
/// are not negative. In monomials and polynomials, a state's name stands for its u.
/// </summary>
/// <param name="Rates">The states that are kept, with rates that agree with the model's wherever the totals hold.</param>
/// <param name="Limits">Totals that tend to a level, and are taken to be at it.</param>
/// <param name="Bounds">Weighted sums, each bounded once those before it are.</param>
/// <param name="Terms">V.</param>
/// <param name="Divisor">The positive divisor.</param>
/// <param name="Excesses">Terms of −V′.</param>
/// <param name="Squares">The other terms of −V′.</param>
internal sealed record LyapunovCertificate(
    IReadOnlyDictionary<Symbol, Expr> Rates,
    IReadOnlyList<Total> Limits,
    IReadOnlyList<Expr> Bounds,
    IReadOnlyList<LyapunovTerm> Terms,
    Polynomial Divisor,
    IReadOnlyList<Excess> Excesses,
    IReadOnlyList<Square> Squares
)
{
    public IEnumerable<Summand> Summands => [.. Terms, .. Excesses, .. Squares];
}
