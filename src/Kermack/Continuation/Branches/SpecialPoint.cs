using Kermack.Algebra.Expressions;

namespace Kermack.Continuation.Branches;

internal enum PointKind
{
    /// <summary>Transcritical or pitchfork.</summary>
    Branch,
    Fold,
    Hopf,
    NodeFocus,
    CycleFold,
    PeriodDoubling,

    /// <summary>The period of a cycle grows without bound, as it comes to touch one equilibrium or more.</summary>
    Homoclinic,
    Torus,

    /// <summary>Two branches of cycles cross, as where a population invades a cycle.</summary>
    CycleBranch,

    /// <summary>An equilibrium turns back or changes stability at a switch in the rates.</summary>
    Switch,

    /// <summary>An equilibrium leaves the feasible region without meeting another.</summary>
    Boundary,
    Cusp,
    BogdanovTakens,

    /// <summary>A Hopf point changes between supercritical and subcritical.</summary>
    GeneralisedHopf,
}

/// <summary>A place where the long run changes.</summary>
/// <param name="Kind">What happens there.</param>
/// <param name="Place">The free states, then the parameters. For a cycle it is one point of it.</param>
/// <param name="State">Every state.</param>
internal sealed record SpecialPoint(PointKind Kind, double[] Place, IReadOnlyList<double> State)
{
    public double Parameter => Place[^1];

    /// <summary>Of a cycle, or of the one that is born at a Hopf point.</summary>
    public double? Period { get; init; }

    /// <summary>
    /// The sign of the first Lyapunov coefficient at a Hopf point: negative for supercritical, zero for undecided.
    /// </summary>
    public int Criticality { get; init; }

    /// <summary>The eigenvalue that is double at a change between node and focus.</summary>
    public double DoubleEigenvalue { get; init; }

    /// <summary>Whether, at a branch point, one of the branches turns back.</summary>
    public bool IsPitchfork { get; init; }

    /// <summary>The number of equilibria that the loop at the end of a branch of cycles runs through.</summary>
    public int Corners { get; init; }

    /// <summary>The range of each state along a cycle.</summary>
    public (double[] Least, double[] Most)? Extremes { get; init; }

    /// <summary>The parameter's exact value, in the other parameters.</summary>
    public Expr? Formula { get; init; }

    /// <summary>The basic reproduction number there, in an epidemic model.</summary>
    public double? R0 { get; init; }

    public Standing Standing => Formula is null ? Standing.Numerical : Standing.Proved;
}
