using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.RealNumbers;

namespace Kermack.Analysis.Steady;

/// <summary>A curve or surface of states at rest that reaches into the feasible region.</summary>
/// <param name="Part">Its equations, at the current values.</param>
/// <param name="Sample">One feasible member.</param>
internal sealed record SteadyFamily(SteadyPart Part, IReadOnlyList<double> Sample)
{
    /// <summary>Whether a state lies on the family or its edge.</summary>
    public bool Holds(PolynomialRing ring, IReadOnlyList<Symbol> states, IReadOnlyList<double> state)
    {
        double ValueOf(Symbol name) => states.Zip(state).FirstOrDefault(pair => pair.Item1 == name, (name, double.NaN)).Item2;

        double size = state.Max(Math.Abs);
        return state
            .Zip(Part.Set.Values)
            .All(pair => Math.Abs(ring.ToExpr(pair.Second).Evaluate(ValueOf) - pair.First) <= 1e-12 * size);
    }

    /// <summary>The places where some polynomial in one variable changes sign, and a rational in each gap around them.</summary>
    public static (List<RealRoot> Roots, List<Rational> Between) Cells(IEnumerable<Polynomial> polynomials)
    {
        var roots = RealRoot.Isolate(
            polynomials.Where(polynomial => !polynomial.IsZero).Aggregate(Polynomial.One, PolynomialGcd.Lcm)
        );
        roots.ForEach(root => root.NarrowTo(64));
        return roots.Count == 0
            ? (roots, [Rational.One])
            : (
                roots,
                [
                    roots[0].Lower - 1,
                    .. roots.Zip(roots.Skip(1), (left, right) => (left.Upper + right.Lower) / 2),
                    roots[^1].Upper + 1,
                ]
            );
    }
}
