namespace Kermack.Explorer.Sessions;

/// <summary>The part of a link's state that the figures depend on. docs/explorer.md gives the meaning of each member.</summary>
internal sealed record PageState(string Text)
{
    public const int MostStarts = 24,
        MostPins = 3,
        MostRuns = 100;

    public Dictionary<string, string> Values { get; init; } = [];

    public Dictionary<string, Scale> Ranges { get; init; } = [];

    public double? Until { get; init; }

    public string[]? Series { get; init; }

    public bool LogTime { get; init; }

    public string[]? Axes { get; init; }

    public string? Against { get; init; }

    public string? Height { get; init; }

    public Dictionary<string, double>[] Starts { get; init; } = [];

    public Pin[] Pins { get; init; } = [];

    public int Runs { get; init; }

    public uint Seed { get; init; } = 1;

    /// <summary>By chart: left, right, bottom and top.</summary>
    public Dictionary<string, double[]> Zoom { get; init; } = [];

    /// <summary>Null if it is sound. A link may have been written by hand.</summary>
    public string? Fault() =>
        Starts.Length > MostStarts ? $"There can be at most {MostStarts} trajectories. Clear some."
        : Pins.Length > MostPins ? $"There can be at most {MostPins} pinned scenarios. Remove one."
        : Runs is < 0 or > MostRuns ? $"There can be at most {MostRuns} random runs. For more, use kermack simulate --stochastic."
        : Until is not (null or (>= 1e-100 and <= 1e100)) ? "The end of the run must be a positive time, up to 1e100."
        : Ranges.FirstOrDefault(each => each.Value?.IsSound != true).Key is { } name
            ? $"The range of {name} must run upwards, and from above zero if it is logarithmic."
        : !Zoom.Values.All(IsWindow) ? "The view has no size. Reset the zoom."
        : Starts.Contains(null) || Pins.Contains(null) || Series?.Contains(null) == true || Axes?.Contains(null) == true
            ? "The link is damaged: one of its lists has a gap."
        : null;

    public static bool IsWindow(double[]? sides) =>
        sides is [var left, var right, var bottom, var top] && IsSpan(left, right) && IsSpan(bottom, top);

    public static bool IsSpan(double from, double to) =>
        from >= -1e300 && to <= 1e300 && to - from > 1e-300 + 1e-12 * Math.Abs(to);
}

internal sealed record Scale(double Min, double Max, bool Log)
{
    public bool IsSound => PageState.IsSpan(Min, Max) && (!Log || Min > 0);
}

internal sealed record Pin(string Name, string Text, Dictionary<string, string> Values);
