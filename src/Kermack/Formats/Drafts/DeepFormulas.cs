using Kermack.Algebra.Expressions;
using Kermack.Language;
using Kermack.Models;

namespace Kermack.Formats.Drafts;

/// <summary>Names the inner parts of formulas that are nested more deeply than the model language allows, such as long choices.</summary>
internal sealed class DeepFormulas(NameTable names)
{
    /// <summary>One level of a formula can take a sign and a bracket to write.</summary>
    private const int Deepest = Limits.Nesting / 2 - 5;

    private readonly List<Definition> definitions = [];

    public CompartmentModel Split(CompartmentModel model)
    {
        foreach (var definition in model.Definitions)
        {
            var formula = Shallow(definition.Formula);
            definitions.Add(definition with { Formula = formula });
        }

        return model with
        {
            States =
            [
                .. model.States.Select(state =>
                    state with
                    {
                        Initial = Shallow(state.Initial),
                        Equation = state.Equation is null ? null : Shallow(state.Equation),
                    }
                ),
            ],
            WrittenFlows = [.. model.WrittenFlows.Select(flow => flow with { Rate = Shallow(flow.Rate) })],
            Events = [.. model.Events.Select(change => change.Map(Shallow))],
            Definitions = definitions,
        };
    }

    private Expr Shallow(Expr formula) =>
        formula.Depth <= Deepest
            ? formula
            : formula.WithOperands([
                .. formula
                    .Operands.Select(Shallow)
                    .Select(part => part.Depth < Deepest || part.Symbols.Count == 0 ? part : Named(part)),
            ]);

    private Expr Named(Expr part)
    {
        bool isCondition = part is Call { Function.IsCondition: true };
        definitions.Add(new Definition(names.Fresh("part"), isCondition ? Operators.Number(part) : part));
        return isCondition ? Expr.Apply(Function.Greater, definitions[^1].Symbol, 0) : definitions[^1].Symbol;
    }
}
