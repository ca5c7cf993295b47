using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Positivity;

/// <summary>
/// The states at which a weighted sum of populations is at most a bound. Dividing each population by that sum plus a slack maps
/// all non-negative values onto the simplex, so that a sign there can be read off coefficients (as in Pólya's theorem).
/// </summary>
/// <param name="Sum">The weighted sum.</param>
/// <param name="Bound">Positive and free of states, or else a population of which the sum is a part.</param>
/// <param name="Members">The states in the sum.</param>
internal sealed record Simplex(Expr Sum, Expr Bound, IReadOnlyList<Symbol> Members)
{
    /// <summary>
    /// A formula over the whole simplex. The slack is a fresh name, which is positive; the edge follows by continuity.
    /// </summary>
    public Expr Inside(Expr formula, PolynomialRing ring) => Scaled(formula, Bound / (Sum + ring[ring.Fresh()]));

    /// <summary>A formula where the sum equals the bound.</summary>
    public Expr OnEdge(Expr formula) => Scaled(formula, Bound / Sum);

    /// <summary>A formula where the sum exceeds the bound.</summary>
    public Expr Beyond(Expr formula, PolynomialRing ring) => Scaled(formula, Bound * (1 + ring[ring.Fresh()]) / Sum);

    /// <summary>Null where the values do not decide it exactly.</summary>
    public bool? HoldsAtStart(Subject subject) =>
        subject.Values.Of((Bound - Sum).Substitute(name => subject.Model.IndexOf(name) >= 0 ? subject.InitialValue(name) : null))
            is Constant slack
            ? !slack.Value.IsNegative
            : null;

    public Simplex Map(Func<Expr, Expr> change) => this with { Sum = change(Sum), Bound = change(Bound) };

    private Expr Scaled(Expr formula, Expr factor) => formula.Substitute(name => Members.Contains(name) ? factor * name : null);
}
