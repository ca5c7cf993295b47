using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;

namespace Kermack.Analysis.Scaling;

/// <summary>
/// Positive formulas with independent weights, by which every other formula is measured. Any such choice is a symmetry of
/// the equations: measuring each name in its unit leaves their form as it is.
/// </summary>
internal sealed class BaseUnits(Symmetries symmetries)
{
    private readonly List<Expr> units = [];
    private readonly Dictionary<Expr, Expr> measures = [];

    // Beyond the columns of a weight, each unit has one that records how much of it a row holds.
    private readonly Echelon<RationalFunction> weights = new();

    /// <summary>Makes <paramref name="unit"/> the measure of a formula, unless the units so far already give it one.</summary>
    public void Offer(Expr measured, Expr unit)
    {
        if (!Measures(measured))
        {
            weights.Add([.. symmetries.WeightOf(measured)!, new(symmetries.Width + units.Count, RationalFunction.One)]);
            units.Add(unit);
        }
    }

    public bool Measures(Expr formula) => weights.Reduce(symmetries.WeightOf(formula)!).Keys.All(key => key >= symmetries.Width);

    /// <summary>The unit of a part of the equations, once every name has one.</summary>
    public Expr Of(Expr formula) =>
        measures.TryGetValue(formula, out var known)
            ? known
            : measures[formula] = Expr.Multiply(
                weights
                    .Reduce(symmetries.WeightOf(formula)!)
                    .OrderBy(entry => entry.Key)
                    .Select(entry => Raise(units[entry.Key - symmetries.Width], symmetries.Ring.ToExpr(-entry.Value)))
            );

    /// <summary>A power of a unit, spread over its factors. They are all positive.</summary>
    public static Expr Raise(Expr unit, Expr exponent) =>
        Expr.Multiply(
            unit.Factors.Prepend(unit.Coefficient)
                .Select(factor =>
                    factor is Power power ? Expr.Pow(power.Base, power.Exponent * exponent) : Expr.Pow(factor, exponent)
                )
        );
}
