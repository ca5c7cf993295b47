using Kermack.Algebra.Expressions;

namespace Kermack.Models;

/// <summary>In lower case, these are the words that reports use.</summary>
internal enum MeasureKind
{
    Final,
    Max,
    Min,
    ArgMax,
    Equilibrium,
    Extinction,
}

/// <summary>One number taken from the course of a formula through a run.</summary>
internal sealed record Measure(MeasureKind Kind, Expr Of)
{
    public Symbol Symbol => new($"{Kind.ToString().ToLowerInvariant()}({Of})");

    /// <summary>The formula whose highest point gives it; null unless it is an extreme.</summary>
    public Expr? Climbed =>
        Kind switch
        {
            MeasureKind.Max or MeasureKind.ArgMax => Of,
            MeasureKind.Min => -Of,
            _ => null,
        };

    /// <summary>An extreme's value, from the highest point of <see cref="Climbed"/>.</summary>
    public double FromSummit(double time, double height) =>
        Kind switch
        {
            MeasureKind.ArgMax => time,
            MeasureKind.Min => -height,
            _ => height,
        };
}

/// <summary>A column with one number a run.</summary>
/// <param name="Text">As the user wrote it.</param>
/// <param name="Formula">In the symbols of its measures, R0, parameters and initial values.</param>
/// <param name="Measures">Those that it uses.</param>
internal sealed record Report(string Text, Expr Formula, IReadOnlyList<Measure> Measures)
{
    /// <summary>The basic reproduction number, unless the model gives that name a meaning of its own.</summary>
    public static readonly Symbol R0 = new("R0");

    public bool NeedsR0(CompartmentModel model) => Formula.Contains(R0) && model.Find(R0) is null;
}
