namespace Kermack.Explorer.Sessions;

/// <summary>The page's state, and how it is to be drawn now.</summary>
internal sealed record ViewRequest(PageState State)
{
    /// <summary>False while a value is moving: what is slow is then left out.</summary>
    public bool Settled { get; init; }

    public bool Dark { get; init; }

    /// <summary>The width and height of each view.</summary>
    public Dictionary<string, double[]> Sizes { get; init; } = [];

    /// <summary>The windows that are on screen, by chart.</summary>
    public Dictionary<string, double[]> Held { get; init; } = [];

    /// <summary>For a download: a view, or csv, model or report.</summary>
    public string? Wanted { get; init; }

    public ViewRequest Validated() =>
        State.Fault() is { } fault ? throw new InputException(fault)
        : !Held.Values.All(PageState.IsWindow) || !Sizes.Values.All(size => size is [>= 0 and <= 10_000, >= 0 and <= 10_000])
            ? throw new InputException("A view must have a size, of at most 10,000 pixels.")
        : this;
}
