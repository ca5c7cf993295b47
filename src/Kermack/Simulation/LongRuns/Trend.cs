namespace Kermack.Simulation;

/// <summary>
/// One quantity's behaviour over windows of time that double in length. Its range in a window shrinks if it settles, doubles
/// if it drifts, however slowly, and stays put if it oscillates. Ranges are judged against the quantity's own size, so a tiny
/// population that is growing is never taken to be at rest.
/// </summary>
/// <param name="accuracy">The relative error wanted of a limit.</param>
/// <param name="noise">The relative change that the solver's own error can cause.</param>
internal sealed class Trend(double accuracy, double noise)
{
    private readonly List<Window> windows = [];
    private double lowest = double.PositiveInfinity,
        highest = double.NegativeInfinity,
        turningPoint = double.NaN;
    private (double Time, double Value) last = (double.NaN, 0),
        beforeLast;
    private double largest;
    private int turns,
        allTurns,
        direction;

    public double Value => last.Value;

    /// <summary>The highest value in the last whole window.</summary>
    public double RecentHigh => windows[^1].High;

    public bool IsNearlyStill => windows[^1].Range <= 1e-7 * largest;

    /// <summary>When it turned for the tenth time.</summary>
    public double? TenthTurn { get; private set; }

    /// <summary>The limit that the last windows point to, if they do.</summary>
    public double? Limit =>
        windows switch
        {
            [.., var a, var b]
                when a.Range <= accuracy * a.Size
                    && b.Range <= accuracy * b.Size
                    && b.Range <= Math.Max(0.75 * a.Range, noise * b.Size + b.Drift) => b.Last,
            [.., var a, var b, var c]
                when b.Size <= accuracy * largest
                    && b.Size <= 0.9 * a.Size
                    && c.Size <= 0.9 * b.Size
                    && (c.Turns > 0 || Math.Abs(c.Last) <= 0.9 * c.Size) => 0,
            _ => null,
        };

    /// <summary>Whether it moves away from zero, by no less in each window than in the one before.</summary>
    public bool IsGrowing =>
        windows is [.., var a, var b, var c]
        && c.Range > accuracy * c.Size
        && b.Size > a.Size
        && c.Size - b.Size >= 0.999 * (b.Size - a.Size)
        && (c.Turns == 0 || c.Size > 1.5 * b.Size);

    /// <summary>Whether it grows by a steady amount a unit of time, on average.</summary>
    public bool IsGrowingSteadily => IsGrowing && Math.Abs(windows[^1].Range / windows[^2].Range - 2) < 0.05;

    /// <summary>
    /// Whether it swings often, over a range that has changed by less than a given share in two windows running.
    /// </summary>
    public bool Oscillates(double share) =>
        windows is [.., var a, var b, var c]
        && c.Turns >= 8
        && c.Turns > 1.5 * b.Turns
        && Math.Abs(c.Range - b.Range) <= share * b.Range
        && Math.Abs(b.Range - a.Range) <= share * a.Range;

    /// <summary>Whether its range falls ever faster from window to window, as it does under slow exponential damping.</summary>
    public bool IsFading =>
        windows is [.., var a, var b, var c]
        && a.Range - b.Range > 1e-4 * a.Range
        && (b.Range - c.Range) / (a.Range - b.Range) is > 1.5 and < 2.5;

    public void Observe(double time, double value)
    {
        double extreme = VertexBefore(time, value) ?? value;
        (lowest, highest) = (Math.Min(lowest, Math.Min(value, extreme)), Math.Max(highest, Math.Max(value, extreme)));
        (beforeLast, last, largest) = (last, (time, value), Math.Max(largest, Math.Abs(value)));
        double move = value - turningPoint;
        if (move * direction > 0 || double.IsNaN(turningPoint))
        {
            turningPoint = value;
        }
        else if (Math.Abs(move) > accuracy * Math.Abs(value))
        {
            (turns, allTurns) = direction == 0 ? (turns, allTurns) : (turns + 1, allTurns + 1);
            (direction, turningPoint) = (Math.Sign(move), value);
            TenthTurn ??= allTurns == 10 ? time : null;
        }
    }

    /// <summary>Ends a window, in which rounding alone could have moved the quantity by <paramref name="drift"/>.</summary>
    public void CloseWindow(Func<double> drift)
    {
        // The drift is dear to find, and decides only for a range between these two.
        var window = new Window(lowest, highest, Value, turns, Drift: 0);
        bool isInDoubt = window.Range > noise * window.Size && window.Range <= accuracy * window.Size;
        windows.Add(isInDoubt ? window with { Drift = drift() } : window);
        (lowest, highest, turns) = (Value, Value, 0);
    }

    /// <summary>Where the last sample was a turning point, the extreme of the parabola through it and its neighbours.</summary>
    private double? VertexBefore(double time, double value)
    {
        double before = last.Time - beforeLast.Time,
            after = time - last.Time;
        double slopeBefore = (last.Value - beforeLast.Value) / before,
            slopeAfter = (value - last.Value) / after;
        double curvature = (slopeAfter - slopeBefore) / (before + after),
            slope = slopeBefore + curvature * before;
        return slopeBefore * slopeAfter < 0 && after / before is > 0.2 and < 5
            ? last.Value - slope * slope / (4 * curvature)
            : null;
    }

    private readonly record struct Window(double Low, double High, double Last, int Turns, double Drift)
    {
        public double Range => High - Low;

        public double Size => Math.Max(High, -Low);
    }
}
