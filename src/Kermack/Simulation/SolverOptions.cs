using Kermack.Compilation.Lanes;

namespace Kermack.Simulation;

internal enum SolverMethod
{
    /// <summary>Explicit while that is cheaper, and stiff while it is not.</summary>
    Auto,
    Explicit,

    /// <summary>Whichever of the next two suits the model.</summary>
    Stiff,
    Rodas,
    Bdf,
}

internal sealed record SolverOptions
{
    public static readonly SolverOptions Default = new();

    public double RelativeTolerance { get; init; } = 1e-8;

    /// <summary>Zero keeps the relative accuracy of every state, however small it gets.</summary>
    public double AbsoluteTolerance { get; init; }

    public SolverMethod Method { get; init; }

    /// <summary>The work after which a run gives up, in steps; null for a limit that suits the model's size.</summary>
    public long? MostSteps { get; init; }

    /// <summary>The vectors in which many runs are solved together; null to solve each alone.</summary>
    public LaneWidth? Lanes { get; init; } = LaneWidth.Widest;

    public SolverOptions Validated() =>
        RelativeTolerance is not (>= 1e-14 and <= 0.1)
            ? throw new InputException(
                $"The relative tolerance (--rtol) must lie between 1e-14 and 0.1, but is {RelativeTolerance:g}."
            )
        : AbsoluteTolerance is not (>= 0 and < double.PositiveInfinity)
            ? throw new InputException(
                $"The absolute tolerance (--atol) must be 0 or a positive number, but is {AbsoluteTolerance:g}."
            )
        : this;
}
