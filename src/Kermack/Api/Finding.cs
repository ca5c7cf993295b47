namespace Kermack;

/// <summary>The answer to one question about a model, with how far it can be trusted.</summary>
/// <typeparam name="T">The answer's type.</typeparam>
public sealed class Finding<T>
{
    internal Finding(T value, Analysis.Basis.Finding source) =>
        (Value, Standing, Reason, Notes) = (value, source.Standing, source.Reason, [.. source.Notes]);

    /// <summary>The answer. It is null or empty where nothing was found.</summary>
    public T Value { get; }

    /// <summary>Whether it is proved, numerical or not found.</summary>
    public Standing Standing { get; }

    /// <summary>Why the standing is not higher, in words for people.</summary>
    public string? Reason { get; }

    /// <summary>What a reader must know in order not to be misled.</summary>
    public IReadOnlyList<string> Notes { get; }
}
