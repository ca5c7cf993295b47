namespace Kermack;

/// <summary>What to sweep. Each text is written as for the option of <c>kermack sweep</c> that has the same name.</summary>
public sealed record SweepOptions
{
    /// <summary>Such as <c>beta=0.1..1:50</c>, <c>beta=1e-3..1:50:log</c> or <c>I(0)=1,10</c>. The last changes fastest.</summary>
    public required IReadOnlyList<string> Vary { get; init; }

    /// <summary>Such as <c>R0</c>, <c>final(R)/N</c>, <c>max(I)</c> or <c>equilibrium(I)</c>.</summary>
    public required IReadOnlyList<string> Report { get; init; }

    /// <summary>The end of each run, which final values and extremes need.</summary>
    public double? To { get; init; }

    /// <summary>The relative error allowed in each of the solver's own steps.</summary>
    public double RelativeTolerance { get; init; } = 1e-8;
}
