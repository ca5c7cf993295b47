using Kermack.Language;
using Kermack.Language.Diagnostics;

namespace Kermack.Formats.Drafts;

/// <summary>The file that is being read, for messages that name the place.</summary>
internal sealed class SourceFile(string name)
{
    private const int LongestQuote = 60;

    public string Name => name;

    public List<Diagnostic> Warnings { get; } = [];

    /// <summary>Text from the file, made short and safe for a terminal.</summary>
    public static string Quote(string text) =>
        string.Concat(text.Trim().Take(LongestQuote).Select(letter => char.IsControl(letter) ? ' ' : letter))
        + (text.Trim().Length > LongestQuote ? "…" : "");

    /// <summary>Text from the file as one line of a comment; null if it is blank.</summary>
    public static string? Remark(string? text) =>
        string.Join(
            ' ',
            string.Concat((text ?? "").Select(letter => char.IsControl(letter) ? ' ' : letter))
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        )
            is { Length: > 0 } line
            ? line
            : null;

    public InputException Error(int line, string message) => new($"{Place(line)}: {message}");

    public void Warn(int line, string message, string fix)
    {
        if (Warnings.Count < Limits.Mistakes && !Warnings.Exists(other => other.Line == line && other.Message == message))
        {
            Warnings.Add(
                new Diagnostic
                {
                    Code = Mistake.Assumed.Code,
                    IsWarning = true,
                    Source = name,
                    Line = line,
                    Column = 1,
                    Message = message,
                    Fix = fix,
                }
            );
        }
    }

    private string Place(int line) => line > 0 ? $"{name}:{line}" : name;
}
