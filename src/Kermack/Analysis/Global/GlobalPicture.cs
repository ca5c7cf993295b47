using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Proofs;

namespace Kermack.Analysis.Global;

/// <summary>Where solutions go from any start. The standing is that of the most doubtful verdict.</summary>
internal sealed record GlobalPicture : Finding
{
    /// <summary>One for each current equilibrium, in their order.</summary>
    public IReadOnlyList<GlobalStability> Verdicts { get; init; } = [];

    /// <summary>Proofs in symbols for the equilibria that exist only at other values.</summary>
    public IReadOnlyList<(EquilibriumFormula Formula, GeneralProof Proof)> Elsewhere { get; init; } = [];

    public LineProof? PhaseLine { get; init; }

    public PlanarProof? Plane { get; init; }

    /// <summary>A sum of states and their logarithms that never changes, in symbols if it has that form.</summary>
    public Expr? FirstIntegral { get; init; }
}
