using System.Globalization;
using Kermack.Language.Diagnostics;

namespace Kermack.Language.Syntax;

/// <summary>One place in square brackets: an index, which may be shifted as in <c>a + 1</c>, or a label.</summary>
internal sealed record Subscript(string Word, int Shift, Place Place)
{
    public override string ToString() => Shift == 0 ? Word : $"{Word}{Shift:+0;-0}";
}

/// <summary>
/// Joins a name and its subscripts into one token. Papers also multiply by square brackets, as in <c>r[1 - x]</c>,
/// so a shift makes a subscript only of a word that the text uses as an index.
/// </summary>
internal static class Subscripts
{
    public static List<Token> Attach(List<Token> tokens)
    {
        if (!tokens.Exists(token => token.Text == "["))
        {
            return tokens;
        }

        var (indices, labels) = WordsOfGroups(tokens);
        var joined = new List<Token>(tokens.Count);
        bool mayTakeUnit = false;
        for (int at = 0; at < tokens.Count; at++)
        {
            var token = tokens[at];
            mayTakeUnit = StartsStatement(tokens, at) ? token.Text == "parameter" : mayTakeUnit;
            int open = token.IsName && tokens[at + 1].Text == "'" ? at + 2 : at + 1;
            if (
                token.IsName
                && !BuiltIns.Contains(token.Text)
                && tokens[open].Text == "["
                && (tokens[open - 1].Touches(tokens[open]) || indices.Contains(tokens[open + 1].Text))
                && Read(tokens, open, indices) is var (subscripts, close)
                && (
                    !mayTakeUnit
                    || subscripts.Count > 1
                    || indices.Contains(subscripts[0].Word)
                    || labels.Contains(subscripts[0].Word)
                    || (indices.Count > 0 && tokens[open + 1].IsNumber)
                )
            )
            {
                joined.Add(token with { Subscripts = subscripts, Place = token.Place.To(tokens[close].Place) });
                joined.AddRange(tokens[(at + 1)..open].Select(prime => prime with { Place = tokens[close].Place }));
                at = close;
            }
            else
            {
                joined.Add(token);
            }
        }

        return joined;
    }

    /// <summary>A whole number without its leading zeros; null for any other token, or one too long to be a label.</summary>
    public static int? WholeNumber(Token token) =>
        token.IsNumber && token.Text.Length <= 9 && token.Text.All(char.IsAsciiDigit)
            ? int.Parse(token.Text, CultureInfo.InvariantCulture)
            : null;

    public static string? Label(Token token) =>
        token.IsName ? token.Text : WholeNumber(token)?.ToString(CultureInfo.InvariantCulture);

    private static bool StartsStatement(List<Token> tokens, int at) =>
        at == 0 || tokens[at - 1] is { Kind: TokenKind.End } or { Text: ";" };

    private static (HashSet<string> Indices, HashSet<string> Labels) WordsOfGroups(List<Token> tokens)
    {
        HashSet<string> indices = [],
            labels = [];
        HashSet<string>? listing = null;
        for (int at = 0; at < tokens.Count - 1; at++)
        {
            var token = tokens[at];
            if (StartsStatement(tokens, at) && !(at > 1 && tokens[at - 2].Text == ","))
            {
                listing = token.Text == "index" && tokens[at + 1].IsName ? indices : null;
            }
            else if (listing is not null && token.Text == "=")
            {
                listing = labels;
            }
            else if (token.IsName)
            {
                (at > 1 && tokens[at - 2].Text == "sum" && tokens[at + 1].Text == "," ? indices : listing)?.Add(token.Text);
            }
        }

        return (indices, labels);
    }

    private static (List<Subscript> Subscripts, int Close)? Read(List<Token> tokens, int at, HashSet<string> indices)
    {
        var subscripts = new List<Subscript>();
        do
        {
            var (first, shift) = (tokens[++at], 0);
            if (Label(first) is not { } word)
            {
                return null;
            }

            if (indices.Contains(word) && tokens[at + 1].Text is "+" or "-" && WholeNumber(tokens[at + 2]) is { } size)
            {
                shift = tokens[at + 1].Text == "+" ? size : -size;
                at += 2;
            }

            subscripts.Add(new Subscript(word, shift, first.Place.To(tokens[at].Place)));
        } while (tokens[++at].Text == ",");

        return tokens[at].Text == "]" ? (subscripts, at) : null;
    }
}
