// The reader makes these and library users read them, so they are public although they lie below Api/.
namespace Kermack;

/// <summary>One mistake in a model's text, or one warning about it.</summary>
public sealed class Diagnostic
{
    internal Diagnostic() { }

    /// <summary>A stable code such as <c>K301</c>, which <c>kermack explain</c> describes.</summary>
    public string Code { get; internal init; } = "";

    /// <summary>Whether the model can be used all the same.</summary>
    public bool IsWarning { get; internal init; }

    /// <summary>The line, from 1.</summary>
    public int Line { get; internal init; }

    /// <summary>The column, from 1, in UTF-16 code units.</summary>
    public int Column { get; internal init; }

    /// <summary>What is wrong.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>How to mend it.</summary>
    public string Fix { get; internal init; } = "";

    /// <summary>Of the faulty text, in UTF-16 code units.</summary>
    internal int Length { get; init; }

    internal string Source { get; init; } = "";

    internal string Excerpt { get; init; } = "";

    /// <summary>The place, the cause, the line with a caret under the fault, and the fix.</summary>
    public override string ToString() =>
        $"{Source}:{Line}:{Column}: {(IsWarning ? "warning" : "error")} {Code}: {Message}\n{Excerpt}".TrimEnd('\n')
        + $"\n  {Fix}";
}

/// <summary>A model's text has mistakes. The message shows them all.</summary>
public sealed class ModelException : InputException
{
    internal ModelException(IReadOnlyList<Diagnostic> diagnostics, string? closingNote = null)
        : base(string.Join("\n\n", diagnostics) + (closingNote is null ? "" : "\n\n" + closingNote)) => Diagnostics = diagnostics;

    /// <summary>The mistakes, in the order of the text.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }
}
