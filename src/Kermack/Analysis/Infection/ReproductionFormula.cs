using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Infection;

/// <summary>The cases caused from one compartment by those who reach it along a path.</summary>
/// <param name="Path">From the compartment that a new case enters to the one that infects.</param>
/// <param name="Infects">The compartment in which those cases appear.</param>
/// <param name="Cases">Their number.</param>
internal sealed record Route(IReadOnlyList<Symbol> Path, Symbol Infects, Expr Cases);

/// <summary>A name that shortens the formula for R0.</summary>
internal sealed record NamedPart(Symbol Name, Expr Formula, string Meaning);

/// <summary>R0 in symbols, with its working.</summary>
internal sealed record ReproductionFormula(Expr[][] F, Expr[][] V)
{
    /// <summary>Null if the eigenvalue has no short closed form.</summary>
    public Formula? R0 { get; init; }

    /// <summary>Where R0 is a sum of several routes, those.</summary>
    public IReadOnlyList<Route> Routes { get; init; } = [];

    /// <summary>Each is in terms of the model's names and the parts before it.</summary>
    public IReadOnlyList<NamedPart> Parts { get; init; } = [];

    /// <summary>The leading eigenvalue of F − V.</summary>
    public Expr? GrowthRate { get; init; }

    /// <summary>Whether F and V have the values that were found in numbers. A choice on a parameter that is zero can part them.</summary>
    public bool Matches(NextGeneration numbers, Notation notation)
    {
        double[] values = [.. numbers.F.Concat(numbers.V).SelectMany(row => row)];
        double noise = 1e-12 * values.Max(Math.Abs);
        return F.Concat(V)
            .SelectMany(row => row)
            .Zip(values)
            .All(pair => Math.Abs(pair.First.Evaluate(notation.Value) - pair.Second) <= 1e-6 * Math.Abs(pair.Second) + noise);
    }

    public Expr WithoutParts(Expr formula) =>
        Parts.Reverse().Aggregate(formula, (spelt, part) => spelt.Substitute(part.Name, part.Formula));
}
