using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Continuation.Families;

namespace Kermack.Continuation.Forcing;

/// <summary>The period of rates that change with time.</summary>
internal static class ForcingPeriod
{
    private const int MostMultiples = 60;

    /// <summary>The periods of the sines and floors in the rates suggest it, and the rates' values confirm it.</summary>
    public static double Of(ModelFamily family)
    {
        var field = family.Field;
        var waves = field
            .Rates.SelectMany(rate => rate.Nodes())
            .OfType<Call>()
            .Where(call =>
                call.Function is Function.Sin or Function.Cos or Function.Floor or Function.Ceil && call.Contains(Symbol.Time)
            )
            .Select(call =>
                (call.Function is Function.Sin or Function.Cos ? 2 * Expr.Pi : 1) / call.Operands[0].Derivative(Symbol.Time)
            )
            .ToList();
        if (waves.Exists(wave => wave.Contains(family.Symbols[0])))
        {
            throw new InputException(
                $"{family.Ranges[0].Name} changes the period of the forcing, which must stay fixed. Vary another parameter."
            );
        }

        var periods = waves
            .Select(wave => Math.Abs(wave.Evaluate()))
            .Where(period => double.IsFinite(period) && period > 0)
            .SelectMany(period => Enumerable.Range(1, MostMultiples).Select(times => times * period))
            .Order();
        var samples = new SamplePoints(family.Analysis.Subject).Next();
        double[] place = [.. field.Free.Select(state => samples[state]), family.Ranges[0].Spread(1).First()];
        double[] RatesAt(double time)
        {
            var rates = new double[field.Size];
            field.Linearise(time, place, rates, new double[field.Size * field.Width]);
            return rates;
        }

        bool Repeats(double period) =>
            Enumerable
                .Range(1, 97)
                .Select(k => k * 0.0618034 * period * (k % 8 == 0 ? 100 : 1))
                .All(time =>
                    RatesAt(time)
                        .Zip(RatesAt(time + period))
                        .All(pair => Math.Abs(pair.First - pair.Second) <= 1e-7 * Math.Abs(pair.First))
                );
        return periods.FirstOrDefault(Repeats) is > 0 and var found
            ? found
            : throw new InputException(
                "The rates change with time, and not periodically, so the model has neither equilibria nor cycles to trace. "
                    + "Set the part that changes to zero with --set."
            );
    }
}
