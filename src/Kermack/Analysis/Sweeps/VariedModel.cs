using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Simulation.Ensembles;

namespace Kermack.Analysis.Sweeps;

/// <summary>A model in which all that is varied is a parameter: a varied initial value gets one of its own.</summary>
internal sealed class VariedModel
{
    private readonly int[] slots;
    private readonly double[] values;

    public VariedModel(CompartmentModel model, Design design)
    {
        Symbol[] names =
        [
            .. design.Variations.Select(each => model.Find(each.Name) is Parameter ? each.Name : StandIn(each.Name)),
        ];
        List<Parameter> parameters =
        [
            .. model.Parameters,
            .. names.Where(name => model.Find(name) is null).Select(name => new Parameter(name, null)),
        ];
        slots = Array.ConvertAll(names, name => parameters.FindIndex(parameter => parameter.Symbol == name));
        Model = model with
        {
            Parameters = parameters,
            States =
            [
                .. model.States.Select(state =>
                    names.Contains(StandIn(state.InitialSymbol)) ? state with { Initial = StandIn(state.InitialSymbol) } : state
                ),
            ],
        };
        Model = At(design[0]);
        values = [.. Model.Parameters.Select(parameter => parameter.Value?.Evaluate() ?? double.NaN)];
    }

    /// <summary>At the first point.</summary>
    public CompartmentModel Model { get; }

    /// <summary>Every parameter's values at some points.</summary>
    public Column[] ParametersAt(Column[] points)
    {
        Column[] all = [.. values];
        for (int k = 0; k < slots.Length; k++)
        {
            all[slots[k]] = points[k];
        }

        return all;
    }

    /// <summary>Every parameter's value at one point.</summary>
    public double[] ValuesAt(double[] point) => RunBlock.ValuesOf(0, ParametersAt([.. point]));

    /// <summary>The model at a point, for exact algebra.</summary>
    public CompartmentModel At(double[] point) =>
        Model with
        {
            Parameters =
            [
                .. Model.Parameters.Select(
                    (parameter, slot) =>
                        Array.IndexOf(slots, slot) is >= 0 and int k
                            ? parameter with
                            {
                                Value = Rationals.FromShortestDecimal(point[k]),
                            }
                            : parameter
                ),
            ],
        };

    private static Symbol StandIn(Symbol initial) => new($"[{initial.Name}]");
}
