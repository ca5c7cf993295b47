using Kermack.Language.Diagnostics;

namespace Kermack.Language.Syntax;

/// <summary>The ways of writing a derivative to the left of <c>=</c>, and what to say of anything else there.</summary>
internal static class LeftSides
{
    private const int MostTokens = 12;

    /// <summary>The state in S', S'(t), dS/dt, dS(t)/dt, d(S)/dt, d/dt S, or dS dt where the bar is lost.</summary>
    public static NameSyntax? Differentiated(List<Token> head)
    {
        var name =
            head.Count > MostTokens
                ? null
                : WithoutBrackets(head) switch
                {
                    [var state, { Text: "'" }] => state,
                    [{ Text: "d" }, { Text: "/" }, { Text: "dt" }, var state] => state,
                    [{ Text: "d" }, var state, .. var rest] when IsOverTime(rest) => state,
                    [{ Text: ['d', _, ..] } joined, .. var rest] when IsOverTime(rest) => joined with { Text = joined.Text[1..] },
                    _ => null,
                };
        return name is { IsName: true } && Characters.StartsName(System.Text.Rune.GetRuneAt(name.Text, 0))
            ? NameSyntax.Of(name)
            : null;
    }

    public static AbandonedStatementException Refuse(List<Token> head, Place place, TokenCursor cursor)
    {
        string written = cursor.Quote(place);
        return head switch
        {
            [_, { Text: "'" }, { Text: "'" }, ..] or [{ Text: "d" }, { Text: "^" }, ..] => cursor.Fail(
                Mistake.UnsupportedDerivative,
                place,
                "Only first derivatives can be written.",
                "Make the first derivative a state of its own: x' = v, and v' = …."
            ),
            [{ Text: ['d', _, ..] } state, { Text: "/" }, { Text: ['d', _, ..] }] => cursor.Fail(
                Mistake.UnsupportedDerivative,
                place,
                "Time is always called t.",
                $"Write {state.Text}/dt."
            ),
            [{ IsName: true } name, { Text: "(" }, { IsNumber: true }, { Text: ")" }] => cursor.Fail(
                Mistake.UnreadableStatement,
                place,
                "A model starts at t = 0.",
                $"Write {name.Text}(0) = …, or change it later with an event: at t = {head[2].Text}: {name.Text} = …."
            ),
            [{ IsName: true } name, { Text: "(" }, { IsName: true }, .., { Text: ")" }] => cursor.Fail(
                Mistake.UnreadableStatement,
                place,
                "A definition takes no arguments.",
                $"Write {name.Text} = …, and {name.Text} alone wherever {written} stands."
            ),
            [{ IsName: true } name, { Text: "(" }, { Text: "t" }] => cursor.Fail(
                Mistake.UnreadableStatement,
                place,
                "A statement has only one =.",
                $"Write {name.Text}(0) = …."
            ),
            [{ Text: "if" } word, ..] => cursor.Fail(
                Mistake.BadEvent,
                word.Place,
                "An event opens with when, not if.",
                "Write when I > 100: beta = 0.1."
            ),
            [{ IsName: true }, not { Text: ":" }, ..] when head.Exists(token => token.Text == ":") => cursor.Fail(
                Mistake.BadEvent,
                head[0].Place,
                $"An event opens with at or when, not {head[0].Text}.",
                $"Write at t = 30: beta = 0.2. {EventStatement.HowToRepeat}"
            ),
            [{ IsName: true } word, { IsName: true }, ..] => cursor.Fail(
                Mistake.UnreadableStatement,
                place,
                $"Only one name can stand before =, not {written}.",
                $"Remove {word.Text}, or join the words of a name with _."
            ),
            _ => cursor.Fail(
                Mistake.UnreadableStatement,
                place,
                head.Count == 0 ? "Nothing stands before =." : $"{written} cannot stand before =.",
                "Put one name there (beta), a derivative (S' or dS/dt) or an initial value (S(0))."
            ),
        };
    }

    private static bool IsOverTime(Token[] rest) => string.Concat(rest.Select(token => token.Text)) is "/dt" or "dt";

    /// <summary>Drops each (t), and the brackets around a name.</summary>
    private static Token[] WithoutBrackets(List<Token> head)
    {
        var kept = new List<Token>();
        foreach (var token in head)
        {
            kept.Add(token);
            if (kept is [.., _, { Text: "(" }, { IsName: true } inner, { Text: ")" }])
            {
                kept.RemoveRange(kept.Count - 3, 3);
                kept.AddRange(inner.Text == "t" ? [] : [inner]);
            }
        }

        return [.. kept];
    }
}
