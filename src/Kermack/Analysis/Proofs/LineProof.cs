using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Analysis.Steady;
using Kermack.Numerics;

namespace Kermack.Analysis.Proofs;

/// <summary>An open interval with no equilibrium in it, on which the state only rises or only falls.</summary>
/// <param name="Lower">Its lower end.</param>
/// <param name="Upper">Its upper end.</param>
/// <param name="Direction">The sign of the rate.</param>
/// <param name="Goal">The equilibrium that it runs into; null if it runs to infinity or out of the feasible region.</param>
internal sealed record Stretch(double Lower, double Upper, int Direction, SteadyPoint? Goal);

/// <summary>Where every solution of one equation goes. A continuous rate keeps its sign between consecutive equilibria.</summary>
internal sealed class LineProof
{
    private LineProof(Symbol state, IReadOnlyList<Stretch> stretches) => (State, Stretches) = (state, stretches);

    public Symbol State { get; }

    /// <summary>They cover the states with all populations positive, but for the equilibria between them.</summary>
    public IReadOnlyList<Stretch> Stretches { get; }

    /// <param name="state">The one state.</param>
    /// <param name="rate">Its rate of change, in numbers.</param>
    /// <param name="domain">Where all populations are positive, ends excluded.</param>
    /// <param name="equilibria">A list that is proved to hold every equilibrium there.</param>
    /// <exception cref="RefusedException">The rate may jump, or a sign cannot be told.</exception>
    public static LineProof Check(Symbol state, Expr rate, Interval domain, IReadOnlyList<SteadyPoint> equilibria)
    {
        RefusedException.Unless(rate.Nodes().All(node => IsContinuous(node, domain)), "the rate may not be continuous");
        double[] ends =
        [
            domain.Lower,
            .. equilibria.Select(point => point[state]).Where(place => place > domain.Lower && place < domain.Upper).Order(),
            domain.Upper,
        ];
        RefusedException.Unless(
            equilibria.DistinctBy(point => point[state]).Count() == equilibria.Count,
            "two equilibria are too close to tell apart"
        );
        return new LineProof(state, [.. ends.Zip(ends.Skip(1), (lower, upper) =>
                {
                    double inside =
                        double.IsFinite(lower) && double.IsFinite(upper) ? lower / 2 + upper / 2
                        : double.IsFinite(lower) ? lower + Math.Abs(lower) + 1
                        : double.IsFinite(upper) ? upper - Math.Abs(upper) - 1
                        : 0;
                    var value = rate.Substitute(state, Rationals.FromDouble(inside)).Enclose(_ => Interval.Entire);
                    RefusedException.Unless(
                        inside > lower && inside < upper && !value.Contains(0) && !value.MayBeUndefined,
                        "the sign of the rate cannot be told"
                    );
                    return new Stretch(
                        lower,
                        upper,
                        Math.Sign(value.Middle),
                        equilibria.FirstOrDefault(point => point[state] == (value.Lower > 0 ? upper : lower))
                    );
                })]);
    }

    public bool AllLeadTo(SteadyPoint point) => Stretches.All(stretch => stretch.Goal == point);

    private static bool IsContinuous(Expr node, Interval domain) =>
        node switch
        {
            Call { Function: Function.If or Function.Floor or Function.Ceil } or Call { Function.IsCondition: true } => false,
            Power { WholeExponent: null or < 0 }
            or Call { Function: Function.Log or Function.Log10 }
                when SignRules.Of(node.Operands[0], _ => domain.Lower >= 0 ? Signs.Positive : Signs.Any) == Signs.Positive =>
                true,
            Power or Call => !node.Enclose(_ => domain).MayBeUndefined,
            _ => true,
        };
}
