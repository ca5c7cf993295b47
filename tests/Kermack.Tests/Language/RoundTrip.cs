using Kermack.Algebra.Expressions;
using Kermack.Language;
using Kermack.Models;

namespace Kermack.Tests.Language;

internal static class RoundTrip
{
    /// <summary>Writes a model, and gives it as it is read back.</summary>
    public static CompartmentModel AssertSurvives(CompartmentModel model)
    {
        var again = ModelReader.Read(ModelWriter.Write(model));
        Assert.Equal(Content(model), Content(again));
        return again;
    }

    /// <summary>A definition whose names cancel reads back as a parameter, so the two are compared together.</summary>
    private static object?[] Content(CompartmentModel model) =>
        [
            .. model.States.Select(state => (state.Symbol, state.Initial, state.IsReal)),
            .. model.Rates,
            .. model.WrittenFlows.Select(flow => (flow.Arrow, flow.Rate)),
            .. model
                .Parameters.Select(parameter => (parameter.Name, parameter.Value, parameter.IsReal))
                .Concat(
                    model.Definitions.Select(definition =>
                        (definition.Name, (Expr?)definition.Formula, definition.Formula.Evaluate() < 0)
                    )
                )
                .OrderBy(entry => entry.Name, StringComparer.Ordinal),
            .. model.Events.Select(change => (change as TimedEvent)?.Time ?? ((StateEvent)change).Condition),
            .. model
                .Events.SelectMany(change => change.Assignments)
                .Concat(model.Infection.DiseaseFree)
                .Concat(model.Infection.NewInfections),
            model.Infection.Infected is { } infected ? string.Join(' ', infected) : null,
        ];
}
