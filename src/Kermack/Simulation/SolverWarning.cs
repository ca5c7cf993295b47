namespace Kermack.Simulation;

internal enum WarningKind
{
    /// <summary>The model takes a population below zero.</summary>
    Negative,

    /// <summary>A population recovers from far below one individual.</summary>
    Trough,

    /// <summary>The solution is held on a threshold, where the rates of both sides are mixed.</summary>
    Sliding,

    /// <summary>A state was too small to follow and was set to zero, but might have come back.</summary>
    Underflow,

    /// <summary>The run ended before it had an answer.</summary>
    Stopped,
}

internal sealed record SolverWarning(WarningKind Kind, double Time, string Message)
{
    /// <summary>Whether it only helps to read a sound result.</summary>
    public bool IsNote => Kind is WarningKind.Trough or WarningKind.Sliding;
}
