using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.Solving;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Conservation;

/// <summary>A basis of the weighted sums of states that a set of rates keeps constant.</summary>
/// <param name="Weights">For each law, a weight for each state. Laws whose weights are numbers come first.</param>
/// <param name="IsComplete">Whether it is proved that there is no other.</param>
internal sealed record LinearLaws(IReadOnlyList<RationalFunction[]> Weights, bool IsComplete)
{
    /// <summary>Null if the work budget does not reach, or a rate has no value.</summary>
    public static LinearLaws? Of(PolynomialRing ring, IReadOnlyList<Symbol> states, IReadOnlyList<Expr> rates) =>
        rates.Any(rate => rate.IsUndefined) ? null : WorkBudget.Within(Budgets.Question, () => Find(ring, states, rates));

    private static LinearLaws Find(PolynomialRing ring, IReadOnlyList<Symbol> states, IReadOnlyList<Expr> rates)
    {
        HashSet<Symbol> varying = [.. states, Symbol.Time];
        bool Varies(int atom) => ring[atom].ContainsAny(varying);

        // With the states that nobody leaves last, each gets a law of its own with no negative weight.
        var feeding = rates.SelectMany(rate => rate.Symbols).ToHashSet();
        int[] order =
        [
            .. Enumerable
                .Range(0, states.Count)
                .OrderBy(k => !feeding.Contains(states[k]))
                .ThenBy(k => !rates[k].Contains(states[k])),
        ];
        Expr[] ordered = [.. order.Select(k => Piecewise.WithIndicators(rates[k]))];

        var table = KernelTable.Of(ring, ordered, Varies);
        var cleared = WorkBudget.Within(Budgets.Formula, () => table.OverCommonDenominator(Varies).Relations());
        var all = cleared ?? table.Relations();
        var numeric = all.TrueForAll(HasNumbersOnly) ? [] : KernelTable.Of(ring, ordered, _ => true).Relations();

        var independent = new Echelon<RationalFunction>();
        var laws = numeric
            .Concat(all.OrderBy(law => !HasNumbersOnly(law)).ThenBy(law => law.Sum(weight => weight.TermCount)))
            .Where(law => independent.Add(law))
            .Select(law => Tidy([.. law.Zip(order).OrderBy(pair => pair.Second).Select(pair => pair.First)]));

        // Powers of one exponential, or a sine and a cosine, may be related in ways that their kernels do not show.
        bool isRational = !ordered
            .SelectMany(rate => rate.Nodes())
            .Distinct()
            .Any(node => node is Call or Power { WholeExponent: null } && node.ContainsAny(varying));
        return new LinearLaws(WithoutDifferences([.. laws]), cleared is not null && isRational);
    }

    /// <summary>E + C and S + C + P say more than E + C and E − S − P, and bound every state.</summary>
    private static List<RationalFunction[]> WithoutDifferences(List<RationalFunction[]> laws)
    {
        static bool IsPositive(RationalFunction[] law) => Array.TrueForAll(law, weight => weight.CommonSign >= 0);

        var positive = laws.FindAll(law => IsPositive(law) && HasNumbersOnly(law));
        return laws.ConvertAll(law =>
            IsPositive(law) || !HasNumbersOnly(law)
                ? law
                : (
                    from start in new[] { law, Array.ConvertAll(law, weight => -weight) }
                    let lifted = positive.Aggregate(start, (sum, other) =>
                    {
                        var times = RationalFunction.From(
                            sum.Zip(other)
                                .Where(pair => !pair.Second.IsZero)
                                .Select(pair => (-pair.First / pair.Second).Constant!.Value)
                                .Append(0)
                                .Max()
                        );
                        return [.. sum.Zip(other, (weight, lift) => weight + times * lift)];
                    })
                    where IsPositive(lifted)
                    orderby lifted.Count(weight => !weight.IsZero)
                    select Tidy(lifted)
                ).FirstOrDefault(law)
        );
    }

    private static bool HasNumbersOnly(RationalFunction[] law) => Array.TrueForAll(law, weight => weight.Constant is not null);

    /// <summary>Scaled so that the first weight is one, where that keeps it short.</summary>
    private static RationalFunction[] Tidy(RationalFunction[] law)
    {
        var first = law.First(weight => !weight.IsZero);
        RationalFunction[] scaled = [.. law.Select(weight => weight / first)];
        return scaled.Sum(weight => weight.TermCount) <= law.Sum(weight => weight.TermCount) ? scaled : law;
    }
}
