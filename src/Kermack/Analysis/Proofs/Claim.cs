using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;

namespace Kermack.Analysis.Proofs;

/// <summary>
/// A weighted sum of states L with L′ = −decay·(L − level): conserved if the decay is zero, else tending to the level.
/// </summary>
internal sealed record Total(Expr Sum, RationalFunction Level, RationalFunction Decay);

/// <summary>
/// That every solution which starts with all populations positive, and with given totals, tends to one equilibrium.
/// </summary>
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
    IReadOnlyDictionary<Symbol, RationalFunction> Equilibrium
)
{
    /// <summary>A name for a sum of states that has been made a state itself. It is positive because they are.</summary>
    public (Symbol Name, Expr Sum)? Census { get; private init; }

    public PolynomialRing Ring => Orthant.Ring;

    /// <summary>The same claim with a head count among the states, so that V may have a term in it.</summary>
    public Claim WithCensus(Symbol name, IReadOnlyList<Symbol> members) =>
        new(
            Orthant with
            {
                States = Orthant.States.Append(name).ToHashSet(),
            },
            [.. States, name],
            new Dictionary<Symbol, Expr>(Rates) { [name] = RateOf(Expr.Add(members)) },
            [.. Conserved, new Total(Expr.Add(members) - name, RationalFunction.Zero, RationalFunction.Zero)],
            new Dictionary<Symbol, RationalFunction>(Equilibrium)
            {
                [name] = RationalFunction.Sum(members.Select(state => Equilibrium[state])),
            }
        )
        {
            Census = (name, Expr.Add(members)),
        };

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

        return echelon
            .Rows.Where(row => row.Pivot < order.Count)
            .ToDictionary(
                row => order[row.Pivot],
                row =>
                    -RationalFunction.Sum(
                        row.Row.Where(entry => entry.Key != row.Pivot)
                            .Select(entry => entry.Key < order.Count ? entry.Value * Ring.Convert(order[entry.Key]) : entry.Value)
                    )
            );
    }
}
