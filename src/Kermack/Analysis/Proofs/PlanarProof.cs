using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.RealNumbers;
using Kermack.Analysis.Steady;

namespace Kermack.Analysis.Proofs;

/// <summary>
/// What holds for two equations. By Poincaré and Bendixson a bounded solution tends to an equilibrium, a cycle, or a loop of
/// equilibria. It comes near no equilibrium that repels it from the boundary, unless those form a loop (Butler and McGehee).
/// </summary>
internal sealed class PlanarProof
{
    private PlanarProof() { }

    /// <summary>A positive function B for which the divergence of B·f keeps one sign, so that there is no cycle.</summary>
    public Expr? Dulac { get; private init; }

    /// <summary>That divergence, over B.</summary>
    public Expr? Divergence { get; private init; }

    /// <summary>The sums that are bounded, beside the conserved totals; null if solutions are not shown to be bounded.</summary>
    public IReadOnlyList<Expr>? Bounded { get; private init; }

    /// <summary>The equilibrium that attracts every positive state.</summary>
    public SteadyPoint? Attractor { get; private init; }

    /// <summary>A repelling equilibrium, round which there must be a cycle.</summary>
    public SteadyPoint? InsideCycle { get; private init; }

    /// <param name="claim">The whole system in numbers; its equilibrium is not used.</param>
    /// <param name="plane">The two states on which the others depend, with their rates.</param>
    /// <param name="equilibria">A list that is proved to hold every equilibrium.</param>
    /// <param name="bounds">Sums that are said to be bounded; null if none were found.</param>
    /// <param name="dulac">A function that is said to rule out cycles; null if none was found.</param>
    /// <exception cref="RefusedException">What was said does not hold.</exception>
    public static PlanarProof Check(
        Claim claim,
        IReadOnlyList<(Symbol State, Expr Rate)> plane,
        IReadOnlyList<SteadyPoint> equilibria,
        IReadOnlyList<Expr>? bounds,
        Expr? dulac
    )
    {
        var replenished = claim
            .States.Where(state => Bounds.IsReplenished(claim.Orthant, state, claim.Rates[state]))
            .Select(claim.Ring.IndexOf)
            .ToHashSet();
        var onTotals = claim.Solve(claim.Conserved, claim.States);
        RefusedException.Unless(
            plane.Count == 2 && claim.States.All(state => Bounds.StaysPositive(claim.Orthant, state, claim.Rates[state])),
            "a population may go negative"
        );
        RefusedException.Unless(dulac is null || RulesOutCycles(claim.Ring, plane, dulac), "the divergence may change sign");
        if (bounds is not null)
        {
            RefusedException.Unless(
                Bounds.Bounded(claim, claim.Conserved, bounds).IsSupersetOf(claim.States),
                "the solutions are not shown to be bounded"
            );
        }

        bool isSmooth = claim
            .Rates.Values.SelectMany(claim.Orthant.Terms)
            .All(term =>
                claim.Orthant.IsDefinite(term.Below, replenished) || claim.At(term.Below, onTotals)?.Constant is { IsZero: false }
            );
        int closedEdges = claim.States.Count(state =>
            claim.Ring.TryConvert(claim.Rates[state].Substitute(state, Expr.Zero)) is not { IsZero: false }
        );
        var reachable = equilibria
            .Where(point => Repulsion.Invaders(claim, function => point.SignOf(claim.Ring.ToExpr(function))) is null)
            .ToList();
        var only = bounds is not null && isSmooth && closedEdges <= 2 && reachable is [var single] ? single : null;
        var (trace, determinant) = only is null ? (null, null) : Linearised(plane, only);
        bool isInterior = only is not null && only.Values.All(value => value > 0);

        // A cycle would enclose an equilibrium with all populations positive.
        return new PlanarProof
        {
            Dulac = dulac,
            Divergence = dulac is null ? null : DivergenceOver(plane, dulac),
            Bounded = bounds,
            Attractor =
                determinant > 0 && trace < 0 && (dulac is not null || plane.Any(each => only!.SignOf(each.State) == 0))
                    ? only
                    : null,
            InsideCycle = determinant > 0 && trace > 0 && isInterior ? only : null,
        };
    }

    public static Expr DivergenceOver(IReadOnlyList<(Symbol State, Expr Rate)> plane, Expr dulac) =>
        Expr.Add(plane.Select(each => each.Rate.Derivative(each.State) + each.Rate * LogSlope(dulac, each.State)));

    /// <summary>The Bendixson–Dulac criterion on the open quadrant.</summary>
    public static bool RulesOutCycles(PolynomialRing ring, IReadOnlyList<(Symbol State, Expr Rate)> plane, Expr dulac)
    {
        var inside = new Assumptions(ring, _ => Signs.Positive);
        if (
            !dulac.Factors.All(factor =>
                SignRules.Of(factor is Power { Exponent: Constant } power ? power.Base : factor, inside.SignsOfName)
                == Signs.Positive
            )
            || ring.TryConvert(DivergenceOver(plane, dulac)) is not { IsZero: false } divergence
            || inside.Of(divergence.Denominator).Certain is null
        )
        {
            return false;
        }

        var rest = inside.Undecided(divergence);
        return rest.IsConstant
            || (
                rest.Variables is [int only]
                && ring[only] is Symbol
                && RealRoot.Isolate(rest).TrueForAll(root => AlgebraicNumber.From(root).Sign <= 0)
            );
    }

    private static Expr LogSlope(Expr product, Symbol state) =>
        Expr.Add(
            product.Factors.Select(factor =>
                factor is Power { Exponent: Constant } power
                    ? power.Exponent * power.Base.Derivative(state) / power.Base
                    : factor.Derivative(state) / factor
            )
        );

    private static (int? Trace, int? Determinant) Linearised(IReadOnlyList<(Symbol State, Expr Rate)> plane, SteadyPoint point)
    {
        Expr Slope(int i, int j) => plane[i].Rate.Derivative(plane[j].State);
        return (point.SignOf(Slope(0, 0) + Slope(1, 1)), point.SignOf(Slope(0, 0) * Slope(1, 1) - Slope(0, 1) * Slope(1, 0)));
    }
}
