using Kermack.Algebra.Expressions;

namespace Kermack.Simulation;

/// <summary>What a solution, or one state of it, does as t grows.</summary>
internal enum Fate
{
    Settles,
    KeepsOscillating,
    GrowsWithoutBound,

    /// <summary>It ceases to exist at a finite time.</summary>
    BlowsUp,

    /// <summary>The work ran out, or the solver failed.</summary>
    Undecided,
}

/// <summary>The largest value of a formula.</summary>
/// <param name="Time">When it is first reached; infinite if it is only approached.</param>
/// <param name="Value">Infinite if the formula grows without bound.</param>
internal sealed record Peak(double Time, double Value)
{
    public bool IsOnlyApproached => double.IsInfinity(Time);

    /// <summary>The top of the parabola through the samples −1, 0 and 1; the middle one, if that is a corner.</summary>
    public static Peak Through(Func<int, (double Time, double Value)> sample)
    {
        var (before, here, after) = (sample(-1), sample(0), sample(1));
        double rise = (here.Value - before.Value) / (here.Time - before.Time),
            fall = (after.Value - here.Value) / (after.Time - here.Time);
        double bend = (fall - rise) / (after.Time - before.Time),
            slope = rise + bend * (here.Time - before.Time);
        return double.IsFinite(bend) && bend < 0
            ? new Peak(here.Time - slope / (2 * bend), here.Value - slope * slope / (4 * bend))
            : new Peak(here.Time, here.Value);
    }
}

/// <param name="Fate">What one state does.</param>
/// <param name="Limit">Null unless it settles. It is exactly 0 for a state that dies out.</param>
internal sealed record FinalValue(Fate Fate, double? Limit = null);

/// <summary>The numerical findings of a <see cref="LongRun"/>.</summary>
internal sealed record LongRunResult
{
    /// <summary>
    /// One for each watched formula, over all time; but only up to <see cref="EndTime"/> where the fate is undecided or a blow-up.
    /// </summary>
    public required IReadOnlyList<Peak> Peaks { get; init; }

    /// <summary>That of the first.</summary>
    public Peak Peak => Peaks[0];

    /// <summary>That of the whole solution. A counter, on which no rate depends, may grow for ever in one that settles.</summary>
    public required Fate Fate { get; init; }

    /// <summary>In the order of the model's states.</summary>
    public required IReadOnlyList<FinalValue> Final { get; init; }

    /// <summary>
    /// A time span for a plot: until every state is within 1% of its range from its limit, or a few oscillations.
    /// </summary>
    public required double SettlingTime { get; init; }

    /// <summary>How far the solution was followed: the time of a blow-up, if there is one.</summary>
    public required double EndTime { get; init; }

    /// <summary>The parameters that have a value, as they stand after all events.</summary>
    public required IReadOnlyDictionary<Symbol, double> Parameters { get; init; }

    public required IReadOnlyList<SolverWarning> Warnings { get; init; }
}
