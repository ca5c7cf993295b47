using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Proofs;

namespace Kermack.Analysis.Global;

internal enum GlobalVerdict
{
    Proved,
    Disproved,
    NotProved,
}

internal enum WitnessKind
{
    /// <summary>An eigenvalue has a positive real part, so almost every start misses the equilibrium.</summary>
    Unstable,

    /// <summary>Another equilibrium, which is stable or has all populations positive.</summary>
    OtherEquilibrium,

    /// <summary>A start whose solution goes elsewhere.</summary>
    Start,

    /// <summary>A first integral, whose value differs between starts.</summary>
    FirstIntegral,
}

/// <summary>Why an equilibrium does not attract every positive state.</summary>
internal sealed record Witness(WitnessKind Kind, IReadOnlyList<double>? State = null);

/// <summary>
/// Whether one equilibrium attracts every state with the same totals and all populations positive, at the current values.
/// </summary>
internal sealed record GlobalStability(Equilibrium Equilibrium, GlobalVerdict Verdict) : Finding
{
    /// <summary>The proof at the current values, if it is by a Lyapunov function or by linearity.</summary>
    public LyapunovProof? Lyapunov { get; init; }

    /// <summary>How its constants are held; null if it is the proof in symbols.</summary>
    public SampledClaim? Numbers { get; init; }

    /// <summary>A proof in symbols. Its condition may fail at the current values.</summary>
    public GeneralProof? General { get; init; }

    /// <summary>Whether that condition holds now.</summary>
    public bool IsGeneralNow { get; init; }

    public Witness? Witness { get; init; }

    public BasinSample? Sample { get; init; }

    /// <summary>Populations such that it is proved to attract every state where they are zero and the others positive.</summary>
    public IReadOnlyList<Symbol> AttractsWithout { get; init; } = [];

    /// <summary>Whether a first integral has a strict minimum there, in a plane: nearby orbits are then closed.</summary>
    public bool IsCentre { get; init; }

    /// <summary>The equilibrium's values, by their starred names.</summary>
    public Dictionary<Symbol, Expr> Stars =>
        Equilibrium.Point.States.ToDictionary(ProofFormulas.Star, state =>
            (Expr)Rationals.FromShortestDecimal(Equilibrium.Point[state])
        );

    /// <summary>V in the states alone, with long constants rounded to double precision; null if there is none.</summary>
    public Expr? FunctionAtValues(Subject subject) =>
        Lyapunov is null
            ? null
            : new ProofFormulas(Lyapunov, constant =>
                constant.Constant is { Bits: < 64 } exact
                    ? exact
                    : Rationals.FromShortestDecimal(
                        Numbers?.Number(constant)
                            ?? subject.Notation.Ring.ToExpr(constant).Substitute(Stars).Evaluate(subject.Notation.Value)
                    )
            ).Explicit;
}
