using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;

namespace Kermack.Analysis.Proofs;

/// <summary>A weighted sum of states L with L′ = −decay·(L − level): conserved if the decay is zero, else tending to the level.</summary>
internal sealed record Total(Expr Sum, RationalFunction Level, RationalFunction Decay);

/// <summary>That every solution which starts with all populations positive, and with given totals, tends to one equilibrium.</summary>
/// <param name="Orthant">How signs are decided.</param>
/// <param name="States">All are populations.</param>
/// <param name="Rates">Their rates of change.</param>
/// <param name="Conserved">The totals.</param>
/// <param name="Equilibrium">A constant for each state.</param>
internal sealed record Claim(
    Orthant Orthant,
    IReadOnlyList<Symbol> States,
    IReadOnlyDictionary<Symbol, Expr> Rates,
    IReadOnlyList<Total> Conserved,
    IReadOnlyDictionary<Symbol, RationalFunction> Equilibrium)
{
    public PolynomialRing Ring => Orthant.Ring;

    public Expr RateOf(Expr formula) => formula.Derivative(Rates.GetValueOrDefault);

    /// <summary>A rational function with values for some states; null if it then has none.</summary>
    public RationalFunction? At(RationalFunction function, IEnumerable<KeyValuePair<Symbol, RationalFunction>> values) =>
        values.Aggregate((RationalFunction?)function, (partial, next) => partial?.Substitute(Ring.IndexOf(next.Key), next.Value));

    /// <summary>The states that some totals determine, each in terms of the rest. Those first in the order go first.</summary>
    public Dictionary<Symbol, RationalFunction> Solve(IEnumerable<Total> totals, IReadOnlyList<Symbol> order)
    {
        var echelon = new Echelon<RationalFunction>();
        foreach (var total in totals)
        {
            echelon.Add([.. order.Select(state => Ring.Convert(total.Sum.Derivative(state))), -total.Level]);
        }

        return echelon.Rows.Where(row => row.Pivot < order.Count).ToDictionary(row => order[row.Pivot], row => -RationalFunction.Sum(row.Row
            .Where(entry => entry.Key != row.Pivot).Select(entry => entry.Key < order.Count ? entry.Value * Ring.Convert(order[entry.Key]) : entry.Value)));
    }
}
