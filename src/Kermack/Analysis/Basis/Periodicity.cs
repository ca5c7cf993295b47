using Kermack.Algebra.Expressions;

namespace Kermack.Analysis.Basis;

/// <summary>The period of rates that change with time.</summary>
internal static class Periodicity
{
    private const int MostMultiples = 60;

    /// <summary>The period of each sine and floor of t.</summary>
    public static IEnumerable<Expr> Waves(IEnumerable<Expr> rates) =>
        rates
            .SelectMany(rate => rate.Nodes())
            .OfType<Call>()
            .Where(call =>
                call.Function is Function.Sin or Function.Cos or Function.Floor or Function.Ceil && call.Contains(Symbol.Time)
            )
            .Select(call =>
                (call.Function is Function.Sin or Function.Cos ? 2 * Expr.Pi : 1) / call.Operands[0].Derivative(Symbol.Time)
            );

    /// <summary>The waves suggest it, and the rates' values confirm it. Null if none does.</summary>
    /// <param name="rates">With numbers for the parameters that set a period.</param>
    /// <param name="place">A value for each other name but t.</param>
    public static double? Of(IReadOnlyList<Expr> rates, Func<Symbol, double> place)
    {
        Expr[] changing = [.. rates.Where(rate => rate.HasTime)];
        double At(Expr rate, double time) => rate.Evaluate(name => name == Symbol.Time ? time : place(name));
        bool Repeats(double period) =>
            Enumerable
                .Range(1, 97)
                .Select(k => k * 0.0618034 * period * (k % 8 == 0 ? 100 : 1))
                .All(time =>
                    changing.All(rate =>
                        At(rate, time) is var now && Math.Abs(now - At(rate, time + period)) <= 1e-7 * Math.Abs(now)
                    )
                );

        return Waves(changing)
            .Select(wave => Math.Abs(wave.Evaluate()))
            .Where(period => double.IsFinite(period) && period > 0)
            .Distinct()
            .SelectMany(period => Enumerable.Range(1, MostMultiples).Select(times => (double?)times * period))
            .Order()
            .FirstOrDefault(period => Repeats(period!.Value));
    }
}
