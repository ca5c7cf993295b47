using Kermack.Algebra.Expressions;

namespace Kermack.Models;

/// <summary>What the model's author says about infection, in place of what would be inferred.</summary>
internal sealed record InfectionHints
{
    /// <summary>The infected compartments: null to infer them, empty for a model that has no infection.</summary>
    public IReadOnlyList<Symbol>? Infected { get; init; }

    /// <summary>Values of uninfected states at the disease-free state, as formulas in parameters and initial values.</summary>
    public IReadOnlyList<Assignment> DiseaseFree { get; init; } = [];

    /// <summary>For an infected compartment, the part of its rate of change that counts as new infections.</summary>
    public IReadOnlyList<Assignment> NewInfections { get; init; } = [];
}
