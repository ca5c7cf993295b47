using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Proofs;

namespace Kermack.Analysis.Global;

/// <summary>Looks for a Dulac function among the products of powers of the two states and of the rates' denominator.</summary>
internal static class DulacSearch
{
    /// <param name="ring">The atoms.</param>
    /// <param name="plane">The two states, with their rates in numbers.</param>
    /// <param name="scales">A typical size of each state.</param>
    public static Expr? Find(PolynomialRing ring, IReadOnlyList<(Symbol State, Expr Rate)> plane, IReadOnlyList<double> scales)
    {
        var (x, y) = (plane[0].State, plane[1].State);
        var below = plane
            .SelectMany(each => each.Rate.Nodes())
            .OfType<Power>()
            .Where(power => power is { WholeExponent: < 0, Base: Sum })
            .Select(power => power.Base)
            .Distinct()
            .Take(2);
        Expr[] plain =
        [
            .. below
                .Prepend(1)
                .SelectMany(extra => new Expr[] { 1, 1 / y, 1 / x, 1 / (x * y) }.Select(monomial => extra * monomial)),
        ];
        return plain
            .Concat(plain.SelectMany(start => Tuned(plane, start, x, scales).Concat(Tuned(plane, start, y, scales))))
            .FirstOrDefault(candidate => PlanarProof.RulesOutCycles(ring, plane, candidate));
    }

    /// <summary>
    /// The divergence is linear in an exponent, so each sample point bounds that from one side (as in Hsu, 1978).
    /// </summary>
    private static IEnumerable<Expr> Tuned(
        IReadOnlyList<(Symbol State, Expr Rate)> plane,
        Expr start,
        Symbol state,
        IReadOnlyList<double> scales
    )
    {
        var divergence = PlanarProof.DivergenceOver(plane, start);
        var perHead = plane.Single(each => each.State == state).Rate / state;
        var (least, most) = (-1e3, 1e3);
        for (int sample = 0; sample < 1500 && least < most; sample++)
        {
            double ValueOf(Symbol name) =>
                name == plane[0].State
                    ? scales[0] * Math.Pow(10, 6 * (sample * 0.7548776662 % 1) - 4)
                    : scales[1] * Math.Pow(10, 6 * (sample * 0.5698402910 % 1) - 4);

            double slope = perHead.Evaluate(ValueOf),
                bound = -divergence.Evaluate(ValueOf) / slope;
            (least, most) = slope > 0 ? (least, Math.Min(most, bound)) : (Math.Max(least, bound), most);
        }

        double middle = least / 2 + most / 2;
        return Enumerable
            .Range(0, least < most ? 7 : 0)
            .Select(digits => Math.Round(middle, digits))
            .Where(exponent => exponent > least && exponent < most)
            .Take(2)
            .Select(exponent => start * Expr.Pow(state, Rationals.FromShortestDecimal(exponent)));
    }
}
