using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Models;

namespace Kermack.Analysis.Conservation;

/// <summary>
/// A model that is written for its formulas alone often has no initial values. Its conserved totals are then unknown, not zero.
/// </summary>
internal static class UnknownTotals
{
    /// <summary>The model with a parameter for each such total. It is unchanged if an empty start makes sense for it.</summary>
    public static CompartmentModel Named(CompartmentModel model)
    {
        if (!model.States.All(state => state.Initial.IsZero))
        {
            return model;
        }

        var subject = new Subject(model);
        if (
            subject.IsLarge
            || (subject.Values.IsComplete && !subject.RatesAtValues.Any(rate => rate.Substitute(_ => Expr.Zero).IsUndefined))
            || LinearLaws.Of(subject.Notation.Ring, subject.States, subject.RatesAtValues) is not { } laws
        )
        {
            return model;
        }

        var sizes = laws
            .Weights.Where(law => law.All(weight => weight.CommonSign >= 0))
            .Select(law => subject.States[Array.FindIndex(law, weight => !weight.IsZero)])
            .Distinct()
            .ToDictionary(state => state, state => subject.Notation.Unused(state.Name + "0", state.Name + "_start"));
        return model with
        {
            States =
            [
                .. model.States.Select(state =>
                    sizes.TryGetValue(state.Symbol, out var size) ? state with { Initial = size } : state
                ),
            ],
            Parameters =
            [
                .. model.Parameters,
                .. sizes.Select(size => new Parameter(size.Value, null)
                {
                    Meaning = $"{size.Key}(0), which the file does not give",
                }),
            ],
        };
    }
}
