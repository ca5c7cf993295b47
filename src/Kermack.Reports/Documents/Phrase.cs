using System.Runtime.CompilerServices;
using Kermack.Algebra.Expressions;

namespace Kermack.Reports.Documents;

/// <summary>A piece of a sentence. Each format decides how to set it, and escapes the text.</summary>
internal abstract record Inline;

internal sealed record Words(string Text) : Inline;

internal sealed record Maths(Expr Formula) : Inline;

/// <summary>A computed number, shown to so many significant digits.</summary>
internal sealed record Number(double Value, int Digits) : Inline;

/// <summary>Something that a user would type: a line of a model, or an option.</summary>
internal sealed record Code(string Text) : Inline;

/// <summary>
/// Words, formulas and numbers in a row, written as an interpolated string: <c>$"{formula} = {value:3}"</c>. A number's format
/// is its count of significant digits, or % for a fraction shown as a percentage. A string is always text, never markup.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Phrase
{
    private const int UsualDigits = 4;
    private const int MostListed = 12;

    private readonly List<Inline> parts;

    public Phrase(int literalLength, int formattedCount) =>
        parts = new(Math.Min(literalLength, formattedCount + 1) + formattedCount);

    public static Phrase Empty => new(0, 0);

    public IReadOnlyList<Inline> Parts => parts;

    public bool IsEmpty => parts.Count == 0;

    /// <summary>Makes a choice between two interpolated strings a phrase; without it, the choice would be a string.</summary>
    public static Phrase Say(Phrase phrase) => phrase;

    public static Phrase Join(string separator, IEnumerable<Phrase> phrases) =>
        phrases.Where(phrase => !phrase.IsEmpty).Aggregate(Empty, (all, next) => all.IsEmpty ? next : $"{all}{separator}{next}");

    /// <summary>"S, I and R"; a long list ends with a count of the rest.</summary>
    public static Phrase List(IEnumerable<Phrase> items, string conjunction = "and") =>
        items.ToArray() switch
        {
            [] => Empty,
            [var only] => only,
            { Length: > MostListed } all => $"{Join(", ", all.Take(MostListed - 4))} and {all.Length - MostListed + 4} more",
            var all => $"{Join(", ", all.SkipLast(1))} {conjunction} {all[^1]}",
        };

    public static Phrase List(IEnumerable<Expr> formulas) => List(formulas.Select(Phrase (formula) => $"{formula}"));

    public void AppendLiteral(string text) => AppendFormatted(text);

    public void AppendFormatted(string? text) => parts.AddRange(string.IsNullOrEmpty(text) ? [] : [new Words(text)]);

    public void AppendFormatted(int count) => AppendFormatted(count.ToString(System.Globalization.CultureInfo.InvariantCulture));

    public void AppendFormatted(Expr formula) => parts.Add(new Maths(formula));

    public void AppendFormatted(Inline part) => parts.Add(part);

    public void AppendFormatted(Phrase phrase) => parts.AddRange(phrase.parts);

    public void AppendFormatted(double value, string? format = null) =>
        parts.AddRange(
            format switch
            {
                "%" => [new Number(100 * value, value is > 0.999 and < 1 ? 6 : 3), new Words("%")],
                [>= '1' and <= '9' and var digit] => [new Number(value, digit - '0')],
                _ => [new Number(value, UsualDigits)],
            }
        );
}
