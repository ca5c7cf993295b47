using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Infection;
using Kermack.Models;
using Kermack.Numerics;
using Kermack.Simulation;

namespace Kermack.Analysis.Outbreaks;

/// <summary>R0 once interventions have run their course, whether they are events or rates that tend to a limit.</summary>
internal static class FinalReproduction
{
    /// <summary>A rate has a limit if it stays in a narrow range over these times. A product with t must not overflow.</summary>
    private static readonly Interval Late = new(1e12, 1e100);

    /// <summary>Null if it is the same as at the start, or if the rates do not settle.</summary>
    public static double? Find(Subject subject, Reproduction start, LongRunResult run)
    {
        var model = subject.Model;
        var changed = model.Assigned;
        changed.RemoveWhere(name => !run.Parameters.TryGetValue(name, out double value) || value == subject.Values.Number(name));
        if (changed.Count == 0 && (subject.IsBrief || !subject.DependsOnTime))
        {
            return null;
        }

        model = model with
        {
            Parameters =
            [
                .. model.Parameters.Select(each =>
                    changed.Contains(each.Symbol)
                        ? each with
                        {
                            Value = Rationals.FromShortestDecimal(run.Parameters[each.Symbol]),
                        }
                        : each
                ),
            ],
        };
        double final =
            !new Subject(model).DependsOnTime ? Reproduction.ValueOf(model, start.Structure)
            : !subject.IsLarge
            && Settled(model, start.Structure) is { } settled
            && InfectionStructure.Find(new Subject(settled)) is { } structure
                ? Reproduction.ValueOf(settled, structure)
            : double.NaN;
        return double.IsFinite(final) && !(Math.Abs(final - (start.Value ?? double.NaN)) <= 1e-9 * final) ? final : null;
    }

    /// <summary>The model with each function of t alone at its limit; null if one has none.</summary>
    private static CompartmentModel? Settled(CompartmentModel model, InfectionStructure structure)
    {
        bool settles = true;
        Expr Limit(Expr clock)
        {
            var range = model.AtCurrentValues(clock).Enclose(_ => Late);
            bool isNarrow = range is { IsBounded: true, MayBeUndefined: false } && range.Width <= 1e-9 * range.Magnitude + 1e-300;
            settles &= isNarrow;
            return isNarrow && range.Magnitude > 1e-300 ? Rationals.FromShortestDecimal(range.Middle) : 0;
        }

        Expr AtLimit(Expr formula) =>
            model
                .Expand(formula)
                .Replace(node =>
                    !node.HasTime ? node
                    : node.ContainsAny(model.StateSymbols) ? null
                    : Limit(node)
                );

        var settled = model with
        {
            States =
            [
                .. model.States.Select(state =>
                    state with
                    {
                        Equation = state.Equation is null ? null : AtLimit(state.Equation),
                    }
                ),
            ],
            WrittenFlows = [.. model.WrittenFlows.Select(flow => flow with { Rate = AtLimit(flow.Rate) })],
            Infection = model.Infection with
            {
                Infected = structure.Infected,
                NewInfections = [.. model.Infection.NewInfections.Select(hint => hint with { Value = AtLimit(hint.Value) })],
            },
        };
        return settles ? settled : null;
    }
}
