namespace Kermack.Language.Syntax;

/// <summary>Finds where statements end: at <c>;</c>, and at the end of a line unless the statement plainly runs on.</summary>
internal static class LineJoiner
{
    public static readonly string[] Keywords =
    [
        "real",
        "parameter",
        "infected",
        "disease_free",
        "new_infections",
        "at",
        "when",
        "index",
    ];

    public static List<List<Token>> Join(List<Token> tokens)
    {
        var statements = new List<List<Token>>();
        var line = new List<Token>();
        int openBrackets = 0;
        bool mayRunOn = false;
        foreach (var token in tokens)
        {
            if (token.Kind != TokenKind.End && token.Text != ";")
            {
                line.Add(token);
                continue;
            }

            if (line.Count > 0)
            {
                if (!mayRunOn || !Continues(statements[^1], line, openBrackets > 0))
                {
                    statements.Add([]);
                    openBrackets = 0;
                }

                statements[^1].AddRange(line);
                openBrackets += line.Count(part => part.Opens) - line.Count(part => part.Closes);
                mayRunOn = true;
                line.Clear();
            }

            mayRunOn &= token.Text != ";";
        }

        return statements;
    }

    /// <summary>The keyword that opens a statement. The same words are ordinary names in <c>infected' = ...</c>.</summary>
    public static string? Keyword(List<Token> statement) =>
        statement switch
        {
            [var word, { IsName: true }, ..] when Keywords.Contains(word.Text) => word.Text,
            [{ Text: "at" or "when" }, { Text: not ("=" or "'" or "->" or "+") }, ..]
            and not [_, { Text: "(" }, _, { Text: ")" }, ..] => statement[0].Text,
            _ => null,
        };

    private static bool Continues(List<Token> statement, List<Token> line, bool inBrackets)
    {
        var (last, first) = (statement[^1], line[0]);

        // A stacked fraction, as a PDF yields it: dS on one line and dt on the next.
        if (
            first.Text is "=" or ":"
            || (
                first.Text == "dt"
                && statement.Count <= 4
                && statement[0].Text.StartsWith('d')
                && !statement.Any(token => token.Text == "=")
            )
        )
        {
            return true;
        }

        // The arrow of an incidence is no flow of its own.
        if (inBrackets && statement[0].Kind == TokenKind.Column && !line.Any(token => token.Text is ":" or "="))
        {
            return first.Kind != TokenKind.Column;
        }

        if (Keyword(line) is not null || first.Kind == TokenKind.Column || line.Any(token => token.Text == "->"))
        {
            return false;
        }

        if (line.Any(token => token.Text == "="))
        {
            return last.Text is "," or ":" && Keyword(statement) is "at" or "when" or "disease_free" or "new_infections";
        }

        return inBrackets || last.IsOperator || last.Text is "=" or ":" or "," or "->" || first.IsOperator;
    }
}
