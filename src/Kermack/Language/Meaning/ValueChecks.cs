using System.Globalization;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Models;

namespace Kermack.Language.Meaning;

/// <summary>Checks that parameters and initial values are numbers, and not negative unless declared real.</summary>
internal static class ValueChecks
{
    public static void Run(CompartmentModel model, Dependencies dependencies, Func<Symbol, Place> placeOf, MistakeLog log)
    {
        // A name is missing here if it rests on a parameter with no value, or on one whose mistake is reported.
        var values = new Dictionary<Symbol, double> { [Symbol.Time] = 0 };
        var initials = model.States.ToDictionary(state => state.InitialSymbol);
        var valued = model
            .Parameters.Where(parameter => parameter.Value is not null)
            .Select(parameter => (parameter.Symbol, parameter.Value!));
        foreach (
            var (name, formula) in valued.Concat(dependencies.Start).Where(entry => entry.Item2.Symbols.All(values.ContainsKey))
        )
        {
            double value = formula.Evaluate(symbol => values[symbol]);
            var owner = model.Find(name) as Parameter ?? (Quantity?)initials.GetValueOrDefault(name);
            if (owner is not null && !double.IsFinite(value))
            {
                log.Add(
                    Mistake.NoValue,
                    placeOf(name),
                    $"{name} does not come to a finite number.",
                    "Look for a division by zero, an overflow, or a root or logarithm of a negative number."
                );
            }
            else if (
                value < 0
                && owner is Parameter { IsReal: false } or State { IsReal: false }
                && !IsRounding(model, name, value)
            )
            {
                ReportNegative(owner, name, value, placeOf(name), log);
            }
            else
            {
                values[name] = value;
            }
        }
    }

    /// <summary>An event or a hint that assigns a plain negative number.</summary>
    public static void Check(CompartmentModel model, PlacedFormula placed, MistakeLog log)
    {
        if (
            placed is { Target: { } target, Formula.Symbols: [] }
            && placed.Formula.Evaluate() is < 0 and var value
            && model.Find(target) is (Parameter { IsReal: false } or State { IsReal: false }) and var owner
        )
        {
            ReportNegative(owner, target, value, placed.Place, log);
        }
    }

    /// <summary>1 − a − b can be exactly zero, and still round to below it.</summary>
    private static bool IsRounding(CompartmentModel model, Symbol name, double value) =>
        value > -1e-3 && model.AtCurrentValues(name) is Constant { Value.Sign: >= 0 };

    private static void ReportNegative(Quantity owner, Symbol name, double value, Place place, MistakeLog log) =>
        log.Add(
            Mistake.Negative,
            place,
            $"{name} is {value.ToString("G6", CultureInfo.InvariantCulture)}, "
                + $"but a {(owner is State ? "population" : "parameter")} cannot be negative.",
            $"Correct the value. If {owner.Name} may be negative, add to the model the line: real {owner.Name}"
        );
}
