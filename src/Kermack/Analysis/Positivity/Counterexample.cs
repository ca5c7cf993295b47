using Kermack.Algebra.Expressions;
using Kermack.Models;

namespace Kermack.Analysis.Positivity;

/// <summary>A state from which a population goes negative. With no flow and no event at fault, it is the initial state.</summary>
/// <param name="Population">The one that does.</param>
/// <param name="State">Every state's value there.</param>
internal sealed record Counterexample(Symbol Population, IReadOnlyList<double> State)
{
    /// <summary>The flows that drain the population although it is empty.</summary>
    public IReadOnlyList<Flow> Flows { get; init; } = [];

    public ModelEvent? Event { get; init; }

    /// <summary>When, if the rate depends on the time.</summary>
    public double? Time { get; init; }
}
