using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Models;

namespace Kermack.Analysis.Geometry;

/// <summary>All that moves from one state to another. A null end is the world outside.</summary>
internal sealed record Transfer(Symbol? From, Symbol? To, Expr Rate);

/// <summary>A model as arrows, such that each state's rate of change is its arrows in less its arrows out.</summary>
internal static class FlowGraph
{
    public static List<Transfer> Of(CompartmentModel model) =>
        [
            .. Absorption
                .Separated(model)
                .SelectMany(Split)
                .GroupBy(each => (each.From, each.To))
                .Select(group => new Transfer(
                    group.Key.From,
                    group.Key.To,
                    Total([.. group.SelectMany(each => model.Abbreviate(each.Rate).Terms)])
                ))
                .Where(transfer => !transfer.Rate.IsZero),
        ];

    /// <summary>
    /// Each state's place along the longest chain of arrows that leads to it, with arrows that close a loop left out.
    /// </summary>
    public static Dictionary<Symbol, int> Stages(IReadOnlyList<Symbol> states, IReadOnlyList<Transfer> transfers)
    {
        var onward = transfers
            .Where(each => each is { From: not null, To: not null })
            .ToLookup(each => each.From!, each => each.To!);
        var (seen, finished) = (new HashSet<Symbol>(), new List<Symbol>());
        void Visit(Symbol state)
        {
            if (seen.Add(state))
            {
                onward[state].ToList().ForEach(Visit);
                finished.Insert(0, state);
            }
        }

        states.ToList().ForEach(Visit);
        var stages = states.ToDictionary(state => state, _ => 0);
        foreach (var (place, state) in finished.Index())
        {
            foreach (var next in onward[state].Where(next => finished.IndexOf(next) > place))
            {
                stages[next] = Math.Max(stages[next], stages[state] + 1);
            }
        }

        return stages;
    }

    /// <summary>A flow that does not simply move individuals is shown by what it does to each state.</summary>
    private static IEnumerable<Transfer> Split(Flow flow) =>
        (flow.Sources.ToList(), flow.Targets.ToList()) is ([var from], [var to]) && flow.Change(from) == -flow.Change(to)
            ? [new Transfer(from, to, flow.Change(to) * flow.Rate)]
            : flow
                .Sources.Select(state => new Transfer(state, null, -flow.Change(state) * flow.Rate))
                .Concat(flow.Targets.Select(state => new Transfer(null, state, flow.Change(state) * flow.Rate)));

    /// <summary>The sum, with the factors that all its terms share taken out.</summary>
    private static Expr Total(Expr[] rates)
    {
        var shared =
            rates.Length <= 1
                ? 1
                : Expr.Multiply(rates[0].Factors.Where(factor => rates.All(rate => rate.Factors.Contains(factor))));
        return Expr.Add(rates.Select(rate => rate / shared)) * shared;
    }
}
