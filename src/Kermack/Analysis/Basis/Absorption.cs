using Kermack.Algebra.Expressions;
using Kermack.Models;

namespace Kermack.Analysis.Basis;

/// <summary>
/// In T + V -> I a cell changes class and a virion is used up. The virion does not become the cell, so the analysis reads the
/// flow as two: T -> I, and a loss of V.
/// </summary>
internal static class Absorption
{
    /// <summary>The model's flows, with each of that kind as two.</summary>
    public static IEnumerable<Flow> Separated(CompartmentModel model)
    {
        ILookup<Symbol, Flow>? inflows = null;
        var verdicts = new Dictionary<Symbol, bool>();
        bool IsShed(Symbol state)
        {
            inflows ??= model
                .Flows.SelectMany(flow => flow.Targets.Select(target => (target, flow)))
                .ToLookup(each => each.target, each => each.flow);
            return verdicts.TryGetValue(state, out bool known)
                ? known
                : verdicts[state] = AreShedding(model, inflows[state], state);
        }

        foreach (var flow in model.Flows)
        {
            if (
                flow.From.Count > 1
                && flow.Sources.Count() > 1
                && flow.Targets.Any()
                && flow.Sources.Where(IsShed).ToList() is [var agent]
            )
            {
                var (taken, given) = (
                    flow.From.ToLookup(share => share.State == agent),
                    flow.To.ToLookup(share => share.State == agent)
                );
                yield return flow with
                {
                    From = [.. taken[false]],
                    To = [.. given[false]],
                };
                yield return flow with
                {
                    From = [.. taken[true]],
                    To = [.. given[true]],
                };
            }
            else
            {
                yield return flow;
            }
        }
    }

    /// <summary>Whether other states make this one, many for one or at no loss to themselves, and it never makes itself.</summary>
    private static bool AreShedding(CompartmentModel model, IEnumerable<Flow> inflows, Symbol state) =>
        inflows.Any(flow => model.Expand(flow.Rate).ContainsAny(model.StateSymbols))
        && inflows.All(flow =>
            !model.Expand(flow.Rate).Contains(state) && flow.Sources.All(source => flow.Change(state) > -flow.Change(source))
        );
}
