using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Scaling;
using Kermack.Models;

namespace Kermack.Analysis.Reductions;

/// <summary>What is left to solve once some totals are known.</summary>
/// <param name="Eliminated">The states that the totals give, in terms of the others.</param>
/// <param name="Followers">The states that feed nothing back, and can be found afterwards.</param>
/// <param name="Core">The remaining states, each with its rate of change in those alone.</param>
internal sealed record ReducedSystem(
    IReadOnlyDictionary<Symbol, Expr> Eliminated,
    IReadOnlyList<Symbol> Followers,
    IReadOnlyList<(Symbol State, Expr Rate)> Core
)
{
    /// <param name="subject">The model.</param>
    /// <param name="laws">The totals that are known.</param>
    /// <param name="infected">These are eliminated last, and never dropped.</param>
    public static ReducedSystem Of(Subject subject, IReadOnlyList<Law> laws, IReadOnlyList<Symbol> infected)
    {
        // Whatever sets off an event, or goes into another name's new value, may steer every state.
        Symbol[] steering =
        [
            .. subject.Model.Events.SelectMany(change =>
                change
                    .Assignments.SelectMany(each => subject.Model.Expand(each.Value).Symbols.Where(name => name != each.Target))
                    .Concat(change is StateEvent ? change.Timing.SelectMany(each => subject.Model.Expand(each).Symbols) : [])
            ),
        ];
        var sums = laws.Select(law => law.Sum).ToHashSet();
        var feeding = subject
            .Rates.SelectMany(rate => rate.Replace(node => sums.Contains(node) ? Expr.One : null).Symbols)
            .Concat(steering)
            .ToHashSet();
        Symbol[] dispensable = [.. subject.States.Except(infected).Reverse().OrderBy(feeding.Contains), .. infected];
        var system = new ConservedClass(subject, formula => formula, subject.States, subject.Rates, laws, dispensable);
        var (states, rates) = (system.Free, system.ReducedRates);
        var place = states.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        IEnumerable<int> Places(Expr formula) => formula.Symbols.Where(place.ContainsKey).Select(name => place[name]);

        // A state that nothing else moves is kept, so that parts which have nothing to do with one another all stay.
        var sources = Digraph
            .Components(states.Count, k => Places(rates[k]))
            .Where(group => !group.SelectMany(k => Places(rates[k])).Except(group).Any())
            .SelectMany(group => group);
        var core = Digraph.Reachable(
            sources.Concat(infected.Concat(steering).SelectMany(name => Places(system.Reduce(name)))),
            k => Places(rates[k])
        );
        var dynamics = new Dynamics(rates, [], new HashSet<Symbol>([Symbol.Time, .. states]));
        return new ReducedSystem(
            system.Eliminated,
            [.. states.Where((_, k) => !core.Contains(k))],
            [.. core.Order().Select(k => (states[k], dynamics.WithCoefficients(rates[k], coefficient => coefficient)))]
        );
    }
}
