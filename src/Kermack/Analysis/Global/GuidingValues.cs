using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Equilibria;

namespace Kermack.Analysis.Global;

/// <summary>Parameter values at which to run the linear program for a proof in symbols.</summary>
internal static class GuidingValues
{
    private const int MostTrials = 200;

    /// <summary>
    /// Values at which an equilibrium exists and is stable. The first are just inside the edge of its stability, where only a
    /// function that reaches that edge will do; the next are the current ones, if they qualify.
    /// </summary>
    public static IEnumerable<Func<Symbol, double>> For(EquilibriumFormula formula)
    {
        var notation = formula.Source.System.Subject.Notation;
        Expr[] feasible = [formula.Exists!.Plain, .. notation.Shares.Select(share => Expr.Apply(Function.Greater, share, 0))];
        var stable = formula.Linearisation?.Stable?.Plain ?? 1;
        bool IsFeasible(Func<Symbol, double> values) => feasible.All(condition => condition.Evaluate(values) != 0);
        bool IsStable(Func<Symbol, double> values) => IsFeasible(values) && stable.Evaluate(values) != 0;

        WorkBudget.Spend(MostTrials * (stable.Size + feasible[0].Size) / 4);
        var random = new SamplePoints(formula.Source.System.Subject);
        var trials = Enumerable
            .Range(0, MostTrials)
            .Select(trial => Scattered(notation, random, trial < 3 ? 1e-3 : Math.Min(4, trial / 15.0)))
            .ToList();
        if (trials.Find(IsStable) is not { } inside)
        {
            yield break;
        }

        if (trials.Find(values => IsFeasible(values) && !IsStable(values)) is { } outside)
        {
            Func<Symbol, double> Between(double share) =>
                WithMeanings(notation, name => inside(name) * Math.Pow(outside(name) / inside(name), share));

            double reach = 0;
            for (double step = 0.5; step > 1e-3; step /= 2)
            {
                reach += IsStable(Between(reach + step)) ? step : 0;
            }

            yield return Between(reach);
        }

        yield return inside;
    }

    /// <summary>Even the least spread keeps chance equalities among the current values from shaping the proof.</summary>
    private static Func<Symbol, double> Scattered(Notation notation, SamplePoints random, double spread)
    {
        var values = new Dictionary<Symbol, double>();
        return WithMeanings(notation, name =>
            values.TryGetValue(name, out double known)
                ? known
                : values[name] =
                    (notation.Value(name) is not 0 and var now && double.IsFinite(now) ? now : 0.3)
                    * Math.Exp(spread * (2 * random.Uniform() - 1))
        );
    }

    private static Func<Symbol, double> WithMeanings(Notation notation, Func<Symbol, double> values) =>
        name => notation.MeaningOf(name) is { } meaning ? meaning.Evaluate(values) : values(name);
}
