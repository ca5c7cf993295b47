using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Stability;

/// <summary>When a pair of eigenvalues is complex, and the period and e-folding time of the oscillation that it gives.</summary>
internal sealed record Oscillation(Formula When, Formula Period, Formula? EFolding);

/// <param name="Polynomial">Monic, in the eigenvalue.</param>
/// <param name="Roots">Empty if its degree is above two.</param>
internal sealed record CharacteristicFactor(Expr Polynomial, IReadOnlyList<Expr> Roots);

/// <summary>The linearisation at an equilibrium, in symbols. Each part is null where the algebra did not reach it.</summary>
/// <param name="States">The states that its rows and columns belong to.</param>
/// <param name="Jacobian">The matrix.</param>
internal sealed record Linearisation(IReadOnlyList<Symbol> States, Expr[][] Jacobian)
{
    /// <summary>The factors of the characteristic polynomial, lowest degree first.</summary>
    public IReadOnlyList<CharacteristicFactor>? Factors { get; init; }

    /// <summary>When every eigenvalue has a negative real part, given that the equilibrium exists.</summary>
    public Formula? Stable { get; init; }

    public Oscillation? Oscillation { get; init; }
}
