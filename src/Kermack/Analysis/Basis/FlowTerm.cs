using Kermack.Algebra.Expressions;
using Kermack.Models;

namespace Kermack.Analysis.Basis;

/// <summary>One term of a flow's rate, with definitions substituted away.</summary>
internal sealed record FlowTerm(Flow Flow, Expr Rate)
{
    /// <summary>The states that the term fills.</summary>
    public IEnumerable<Symbol> Targets => Rate.Coefficient.IsNegative ? Flow.Sources : Flow.Targets;

    /// <summary>The states that the term empties.</summary>
    public IEnumerable<Symbol> Sources => Rate.Coefficient.IsNegative ? Flow.Targets : Flow.Sources;

    public static List<FlowTerm> Of(CompartmentModel model) =>
        [
            .. Absorption
                .Separated(model)
                .SelectMany(flow => RateTerms.Split(model, flow.Rate).Select(term => new FlowTerm(flow, term))),
        ];

    /// <summary>What some terms add to the rate of change of each state.</summary>
    public static Expr[] Contribution(IEnumerable<FlowTerm> terms, IEnumerable<Symbol> states)
    {
        var byState = terms
            .SelectMany(term => term.Sources.Concat(term.Targets).Select(state => (State: state, Term: term)))
            .ToLookup(entry => entry.State, entry => entry.Term.Flow.Change(entry.State) * entry.Term.Rate);
        return [.. states.Select(state => Expr.Add(byState[state]))];
    }
}
