using System.Globalization;

namespace Kermack.Language.Diagnostics;

/// <summary>A stretch of source text; <paramref name="End"/> is just past it.</summary>
internal readonly record struct Place(int Start, int End)
{
    public Place To(Place last) => new(Start, last.End);
}

/// <summary>A named text, with every kind of line ending turned into <c>\n</c>.</summary>
internal sealed class SourceText
{
    /// <summary>An excerpt shows at most this many characters on each side of the fault's start.</summary>
    private const int Reach = 70;

    private readonly List<int> lineStarts = [0];

    public SourceText(string text, string name)
    {
        (Text, Name) = (text.TrimStart('\uFEFF').ReplaceLineEndings("\n"), name);
        for (int at = Text.IndexOf('\n'); at >= 0; at = Text.IndexOf('\n', at + 1))
        {
            lineStarts.Add(at + 1);
        }
    }

    public string Text { get; }

    public string Name { get; }

    /// <summary>The text at a place, on one line and short enough to quote in a message.</summary>
    public string Quote(Place place)
    {
        string text = string.Join(' ', Text[place.Start..place.End].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return Printable(text.Length > Reach ? text[..Reach] + "…" : text);
    }

    public string Printable(Place place) => Printable(Text[place.Start..place.End]);

    public int LineOf(int offset) => lineStarts.BinarySearch(offset) is var found && found >= 0 ? found + 1 : ~found;

    public int ColumnOf(int offset) => offset - lineStarts[LineOf(offset) - 1] + 1;

    /// <summary>The line of a place, with carets under it.</summary>
    public string Excerpt(Place place)
    {
        int line = LineOf(place.Start);
        int lineStart = lineStarts[line - 1],
            lineEnd = line < lineStarts.Count ? lineStarts[line] - 1 : Text.Length;
        int from = Math.Max(lineStart, place.Start - Reach),
            to = Math.Min(lineEnd, place.Start + Reach);
        string before = (from > lineStart ? "…" : "") + Printable(Text[from..place.Start]);
        string rest = Printable(Text[place.Start..to]) + (to < lineEnd ? "…" : "");
        string carets = new('^', Math.Max(1, Width(Printable(Text[place.Start..Math.Clamp(place.End, place.Start, to)]))));
        string number = line.ToString(CultureInfo.InvariantCulture);
        return $"  {number} | {before}{rest}".TrimEnd()
            + $"\n  {new string(' ', number.Length)} | {new string(' ', Width(before))}{carets}";
    }

    private static int Width(string text) => new StringInfo(text).LengthInTextElements;

    // Control characters would shift the caret, or command the terminal.
    private static string Printable(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    rune.Value == '\t'
                        ? " "
                        : System.Text.Rune.GetUnicodeCategory(rune) switch
                        {
                            UnicodeCategory.Control => "\uFFFD",
                            UnicodeCategory.Format => "",
                            _ => rune.ToString(),
                        }
                )
        );
}
