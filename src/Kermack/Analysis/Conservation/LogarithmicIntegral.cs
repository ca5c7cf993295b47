using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.Solving;
using Kermack.Analysis.Basis;
using Kermack.Models;

namespace Kermack.Analysis.Conservation;

/// <summary>A sum of states and of their logarithms that never changes, such as S + I − ρ·log(S).</summary>
internal sealed record LogarithmicIntegral(
    IReadOnlyDictionary<Symbol, RationalFunction> Linear,
    IReadOnlyDictionary<Symbol, RationalFunction> Logarithmic
)
{
    private const int MostStates = 30;

    /// <summary>A basis of them. They are the linear relations among the rates and the rates per head.</summary>
    public static List<LogarithmicIntegral> Of(PolynomialRing ring, IReadOnlyList<Symbol> states, IReadOnlyList<Expr> rates) =>
        states.Count > MostStates ? [] : WorkBudget.Within(Budgets.Formula, () => Find(ring, states, rates)) ?? [];

    public Expr ToExpr(Simplifier simplifier) =>
        Expr.Add(
            Linear
                .Select(term => simplifier.Write(term.Value) * term.Key)
                .Concat(Logarithmic.Select(term => simplifier.Write(term.Value) * Expr.Log(term.Key)))
        );

    public LogarithmicIntegral DividedBy(RationalFunction scale) =>
        new(
            Linear.ToDictionary(term => term.Key, term => term.Value / scale),
            Logarithmic.ToDictionary(term => term.Key, term => term.Value / scale)
        );

    private static List<LogarithmicIntegral> Find(PolynomialRing ring, IReadOnlyList<Symbol> states, IReadOnlyList<Expr> rates)
    {
        HashSet<Symbol> varying = [.. states, Symbol.Time];
        bool Varies(int atom) => ring[atom].ContainsAny(varying);

        int[] perHead = [.. Enumerable.Range(0, states.Count).Where(k => RateTerms.VanishesWith(rates[k], states[k]))];
        return
        [
            .. KernelTable
                .Of(ring, rates.Concat(perHead.Select(k => rates[k] / states[k])), Varies)
                .OverCommonDenominator(Varies)
                .Relations()
                .Select(weights => new LogarithmicIntegral(
                    states.Zip(weights).Where(term => !term.Second.IsZero).ToDictionary(),
                    perHead
                        .Select(k => states[k])
                        .Zip(weights.Skip(states.Count))
                        .Where(term => !term.Second.IsZero)
                        .ToDictionary()
                ))
                .Where(integral => integral.Logarithmic.Count > 0),
        ];
    }
}
