using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Stability;

/// <summary>When a pair of eigenvalues is complex, and the period and e-folding time of the oscillation that it gives.</summary>
internal sealed record Oscillation(Formula When, Formula Period, Formula? EFolding);

/// <summary>The linearisation at an equilibrium, in symbols. Each part is null where the algebra did not reach it.</summary>
/// <param name="States">The states that its rows and columns belong to.</param>
/// <param name="Jacobian">The matrix.</param>
internal sealed record Linearisation(IReadOnlyList<Symbol> States, Expr[][] Jacobian)
{
    /// <summary>The characteristic polynomial, as a product.</summary>
    public Expr? Characteristic { get; init; }

    /// <summary>The roots of its linear and quadratic factors.</summary>
    public IReadOnlyList<Expr> Eigenvalues { get; init; } = [];

    /// <summary>When every eigenvalue has a negative real part, given that the equilibrium exists.</summary>
    public Formula? Stable { get; init; }

    public Oscillation? Oscillation { get; init; }
}
