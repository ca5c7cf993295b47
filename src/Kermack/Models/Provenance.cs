using Kermack.Algebra.Expressions;

namespace Kermack.Models;

/// <summary>What is kept of a file in another format, beyond the model that it was turned into.</summary>
internal sealed record Provenance
{
    /// <summary>Names that the file has and the model does without, such as <c>amount(S)</c>, with their formulas.</summary>
    public IReadOnlyDictionary<string, Expr> Aliases { get; init; } = new Dictionary<string, Expr>();

    /// <summary>How long the file says that a run lasts.</summary>
    public Rational? EndTime { get; init; }

    /// <summary>Why the flows are not the file's own jumps; null if they are.</summary>
    public string? WhyNotJumps { get; init; }

    /// <summary>Reads the file again, with an amount for each concentration that reactions move; null if there is none.</summary>
    public Func<CompartmentModel>? InAmounts { get; init; }
}
