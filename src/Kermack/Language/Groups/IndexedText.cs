using Kermack.Language.Diagnostics;
using Kermack.Language.Syntax;
using Kermack.Models;

namespace Kermack.Language.Groups;

/// <summary>Free indices in what a command asks for: the column <c>I[a]</c> is one column a label.</summary>
internal static class IndexedText
{
    public static IEnumerable<string> ForEachLabel(CompartmentModel model, string text)
    {
        var log = new MistakeLog(new SourceText(text, "formula"));
        var indices = new Indices(model.Grouping, log);
        var tokens = indices.Groups.Count == 0 ? [] : new Lexer(log).Tokens;
        string[] free = Free(tokens, indices);
        if (free.Length == 0 || log.ErrorCount > 0)
        {
            return [text];
        }

        if (indices.Count(free) > Limits.States)
        {
            throw new InputException(
                $"{text} stands for more than {Limits.States:N0} formulas. Name a label, or sum over an index."
            );
        }

        var positions = new Dictionary<string, int>();
        return [.. indices.Each(free, positions).Select(_ => Spelt(log.Source.Text, tokens, At(tokens, indices, positions)))];
    }

    /// <summary>The same for a name that is followed by its range or distribution, as in <c>u[a]=0..1</c>.</summary>
    public static IEnumerable<string> ForEachMember(CompartmentModel model, string text)
    {
        int end = text.AsSpan().IndexOfAny('=', '~', '∼') is >= 0 and var found ? found : text.Length;
        return ForEachLabel(model, text[..end]).Select(name => name + text[end..]);
    }

    /// <summary>The indices in subscripts that no sum among the tokens runs over.</summary>
    public static string[] Free(List<Token> tokens, Indices indices)
    {
        var summed = new HashSet<string>();
        for (int at = 0; at < tokens.Count; at++)
        {
            for (
                int next = at + 2;
                tokens[at].Text == "sum" && next + 1 < tokens.Count && tokens[next + 1].Text == ",";
                next += 2
            )
            {
                summed.Add(tokens[next].Text);
            }
        }

        return [.. tokens.SelectMany(token => indices.In(NameSyntax.Of(token))).Except(summed)];
    }

    /// <summary>The tokens with labels in place of some indices. A shift off the end is left, for the reader to refuse.</summary>
    public static List<Token> At(List<Token> tokens, Indices indices, Dictionary<string, int> positions)
    {
        Subscript Labelled(Subscript each) =>
            positions.TryGetValue(each.Word, out int position)
            && indices[each.Word].Labels.ElementAtOrDefault(position + each.Shift) is { } label
                ? new(label, 0, each.Place)
                : each;
        return tokens.ConvertAll(token => token with { Subscripts = [.. token.Subscripts.Select(Labelled)] });
    }

    private static string Spelt(string text, List<Token> written, List<Token> labelled)
    {
        for (int at = written.Count - 1; at >= 0; at--)
        {
            if (written[at] is { Subscripts.Count: > 0, Place: var place })
            {
                text = text[..place.Start] + NameSyntax.Of(labelled[at]).Spelling + text[place.End..];
            }
        }

        return text;
    }
}
