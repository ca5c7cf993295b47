namespace Kermack.Analysis.Basis;

/// <summary>The answer to one question about a model, with how far it can be trusted.</summary>
internal abstract record Finding
{
    public required Standing Standing { get; init; }

    /// <summary>Why the standing is not higher, as a clause that can follow "because".</summary>
    public string? Reason { get; init; }

    /// <summary>What a reader must know in order not to be misled, as whole sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
