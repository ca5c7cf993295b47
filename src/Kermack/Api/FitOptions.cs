namespace Kermack;

/// <summary>What to fit. Each text is written as for the option of <c>kermack fit</c> that has the same name.</summary>
public sealed record FitOptions
{
    /// <summary>The unknown parameters and initial values, one each, with any bounds: <c>I(0)</c>, <c>rho=0..1</c>.</summary>
    public required IReadOnlyList<string> Estimate { get; init; }

    /// <summary>Such as <c>cases ~ Poisson(incidence(S -> I))</c>. With none, the model's own observations are used.</summary>
    public IReadOnlyList<string> Observe { get; init; } = [];

    /// <summary>Values besides R0 that get an interval, such as <c>1/gamma</c> or <c>max(I)</c>.</summary>
    public IReadOnlyList<string> Report { get; init; } = [];

    /// <summary>The column of times; by default the one that looks like it.</summary>
    public string? Time { get; init; }

    /// <summary>The time or date at which the model starts.</summary>
    public string? Origin { get; init; }

    /// <summary>The time or date to which the fit is carried on.</summary>
    public string? To { get; init; }

    /// <summary><c>dmy</c>, <c>mdy</c>, <c>ymd</c> or <c>serial</c>, where the table does not show it.</summary>
    public string? Dates { get; init; }

    /// <summary>Tests that a row must meet, such as <c>region=North</c>.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>Columns of running totals, whose differences are fitted.</summary>
    public IReadOnlyList<string> Cumulative { get; init; } = [];
}
