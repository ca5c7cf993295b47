using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Geometry;
using Kermack.Numerics;
using Kermack.Reports.Documents;

namespace Kermack.Reports.Plots;

/// <summary>One version of a model. Its name is empty if it is the only one.</summary>
internal sealed record Scenario(Phrase Name, ModelAnalysis Analysis)
{
    public Course Course { get; } = new(Analysis);
}

/// <summary>What a figure is to show. Whatever is left out is chosen to suit the model.</summary>
internal sealed record PlotRequest(params IReadOnlyList<Scenario> Scenarios)
{
    private readonly HashSet<Expr> axes = [];

    /// <summary>The curves of a time series, or the axes of a portrait.</summary>
    public IReadOnlyList<Expr> Shown { get; init; } = [];

    public double? End { get; init; }

    public IReadOnlyDictionary<Expr, Interval> Ranges { get; init; } = new Dictionary<Expr, Interval>();

    /// <summary>Where the orbits besides the model's own begin.</summary>
    public IReadOnlyList<IReadOnlyDictionary<Symbol, double>> Starts { get; init; } = [];

    /// <summary>The index whose labels a figure of groups shows.</summary>
    public string? Index { get; init; }

    public bool IsLogarithmic { get; init; }

    /// <summary>Whether it is redrawn as values change. Orbits of its own choosing would then jump about.</summary>
    public bool IsLive { get; init; }

    /// <summary>The columns and rows of a direction field; null for those that suit a printed figure.</summary>
    public (int Columns, int Rows)? Arrows { get; init; }

    public Backdrop? Backdrop { get; init; }

    /// <summary>Has the last word on the range of a portrait's axis, given the one that suits the model.</summary>
    public Func<Expr, Interval, Interval> Framing { get; init; } = (_, suitable) => suitable;

    public Look Look
    {
        get => field ??= new Look(Analysis);
        init;
    }

    public ModelAnalysis Analysis => Scenarios[0].Analysis;

    public static PlotRequest Of(ModelAnalysis analysis) => new(new Scenario(Phrase.Empty, analysis));

    /// <summary>The ranges that no axis has asked for.</summary>
    public IEnumerable<Expr> UnusedRanges => Ranges.Keys.Except(axes);

    public Interval? RangeOf(Expr formula)
    {
        axes.Add(formula);
        return Ranges.TryGetValue(formula, out var range) ? range : null;
    }
}
