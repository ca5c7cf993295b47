using Kermack.Algebra.Expressions;

namespace Kermack.Models;

/// <summary>A jump process moves whole individuals, so its states must be amounts.</summary>
internal static class Counting
{
    /// <summary>The model at its current values, with each concentration defined from a state that holds its amount.</summary>
    public static CompartmentModel AsCounts(this CompartmentModel model)
    {
        if (model.Provenance?.InAmounts?.Invoke() is not { } counted)
        {
            return model;
        }

        var starts = new Dictionary<Symbol, Expr>();
        foreach (var state in model.States)
        {
            var held = counted.Find(state.Symbol) is Definition concentration ? concentration.Formula : state.Symbol;
            var amount = held.Symbols.First(name => counted.StateSymbols.Contains(name));
            starts[amount] = model.AtCurrentValues(state.InitialSymbol) * amount / held;
        }

        return counted with
        {
            States = [.. counted.States.Select(state => state with { Initial = starts[state.Symbol] })],
            Parameters = [.. counted.Parameters.Select(parameter => model.Find(parameter.Symbol) as Parameter ?? parameter)],
        };
    }
}
