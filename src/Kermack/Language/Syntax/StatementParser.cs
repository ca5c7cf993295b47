using Kermack.Language.Diagnostics;

namespace Kermack.Language.Syntax;

/// <summary>Reads statements. One with a mistake is reported and stood in for, so that the rest can still be checked.</summary>
internal sealed partial class StatementParser
{
    private readonly TokenCursor cursor;
    private readonly FormulaParser formulas;
    private readonly List<Statement> statements;

    private StatementParser(TokenCursor cursor, List<Statement> statements) =>
        (this.cursor, formulas, this.statements) = (cursor, new FormulaParser(cursor), statements);

    public static List<Statement> Parse(List<Token> tokens, MistakeLog log)
    {
        var statements = new List<Statement>();
        bool lacksIndex = false;
        foreach (var line in LineJoiner.Join(tokens))
        {
            if (line[0].Kind == TokenKind.Column)
            {
                statements.Add(new ObservationStatement(line) { Place = line[0].Place.To(line[^1].Place) });
                continue;
            }

            try
            {
                new StatementParser(new TokenCursor(line, log), statements).ReadLine(LineJoiner.Keyword(line));
            }
            catch (AbandonedStatementException)
            {
                lacksIndex |= LineJoiner.Keyword(line) == "index";
                statements.Add(new BrokenStatement([.. NamesAtStake(line)]) { Place = line[0].Place });
            }
        }

        // Without its index, every later line would repeat the same mistake.
        if (lacksIndex)
        {
            log.ThrowIfAny();
        }

        return statements;
    }

    private static IEnumerable<string> NamesAtStake(List<Token> line) =>
        line.Take(line.FindLastIndex(token => token.Text is "=" or ":") is >= 0 and var end ? end : line.Count)
            .Where(token => token.IsName)
            .SelectMany(token => token.Text is ['d', _, ..] ? [token.Text, token.Text[1..]] : new[] { token.Text });

    /// <summary>Papers put commas between equations and a full stop after the last.</summary>
    private void ReadLine(string? keyword)
    {
        if (keyword is not null)
        {
            ReadKeywordStatement();
        }
        else
        {
            do
            {
                Ambiguities.CheckEquationNumber(cursor);
                var head = cursor.Until(token => token.Text is "=" or "->");
                var start = cursor.Current.Place;
                Add(cursor.Peek(head.Count).Text == "->" ? ReadFlow() : ReadAssignment(head), start);
            } while (AcceptComma());
        }

        cursor.Accept(".");
        Ambiguities.CheckEquationNumber(cursor);
        if (!cursor.AtEnd)
        {
            throw formulas.Unexpected();
        }
    }

    private Statement ReadAssignment(List<Token> head)
    {
        var place = head.Count == 0 ? cursor.Current.Place : head[0].Place.To(head[^1].Place);
        if (head.Find(token => token.Text == "[") is { } bracket && head[0].Touches(bracket))
        {
            throw cursor.FailOnSubscripts(place);
        }

        if (
            head is [{ IsName: true } word, { IsName: true }, ..]
            && Spelling.Nearest(word.Text, LineJoiner.Keywords) is { } keyword
        )
        {
            throw cursor.Fail(
                Mistake.UnreadableStatement,
                word.Place,
                $"{word.Text} is not a keyword.",
                $"Did you mean {keyword}?"
            );
        }

        cursor.Position += head.Count;
        if (!cursor.Accept("="))
        {
            throw cursor.Fail(
                Mistake.UnreadableStatement,
                place,
                "This is not a statement: it has no = and no ->.",
                "Put # before a remark. If it continues a formula, start it with an operator."
            );
        }

        if (LeftSides.Differentiated(head) is { } state)
        {
            return new EquationStatement(state, Recovering(formulas.Parse));
        }

        return head switch
        {
            [{ IsName: true }] or [{ IsName: true }, { Text: "(" }, { Text: "t" }, { Text: ")" }] => new ValueStatement(
                NameSyntax.Of(head[0]),
                Recovering(formulas.ParseMeasured)
            ),
            [{ IsName: true }, { Text: "(" }, { Text: "0" }, { Text: ")" }] => new InitialStatement(
                NameSyntax.Of(head[0]),
                Recovering(formulas.ParseMeasured)
            ),
            _ => throw LeftSides.Refuse(head, place, cursor),
        };
    }

    private FlowStatement ReadFlow()
    {
        var start = cursor.Current.Place;
        var from = ReadSide("->");
        var to = ReadSide(":");
        return from.Count + to.Count > 0
            ? new FlowStatement(from, to, Recovering(formulas.Parse))
            : throw cursor.Fail(
                Mistake.BadFlow,
                cursor.Since(start),
                "The flow moves nothing.",
                "Name a state on at least one side of ->."
            );
    }

    private List<ShareSyntax> ReadSide(string terminator)
    {
        var shares = new List<ShareSyntax>();
        if (cursor.Current.Text == "0" && cursor.Peek(1).Text == terminator)
        {
            cursor.Take();
        }

        while (!cursor.Accept(terminator))
        {
            bool joined = shares.Count == 0 || cursor.Accept("+");
            var count = joined && cursor.Current.IsNumber ? cursor.TakeNumber() : Rational.One;
            if (cursor.Previous.IsNumber)
            {
                cursor.Accept("*");
            }

            var place = cursor.Current.Place;
            if (!joined || !cursor.Current.IsName || count.IsZero)
            {
                throw cursor.Current.Text == "["
                    ? cursor.FailOnSubscripts(place)
                    : cursor.Fail(
                        Mistake.BadFlow,
                        place,
                        cursor.AtEnd ? "The flow has no rate." : $"{cursor.Quote(place)} does not belong here in a flow.",
                        "Write one arrow, a colon and the rate: S -> I : beta*S*I, or S + I -> 2 I : beta*S*I."
                    );
            }

            shares.Add(new ShareSyntax(NameSyntax.Of(cursor.Take()), count));
        }

        return shares;
    }

    /// <summary>A broken right side leaves the left side standing, unless more statements are lost with it.</summary>
    private Formula Recovering(Func<Formula> parse)
    {
        var start = cursor.Current.Place;
        try
        {
            var formula = parse();
            Ambiguities.CheckComma(cursor);
            return cursor.Current.Text is "" or "," or "." ? formula : throw formulas.Unexpected();
        }
        catch (AbandonedStatementException) when (!cursor.Ahead("="))
        {
            cursor.SkipRest();
            return new BrokenSyntax(start);
        }
    }

    private bool AcceptComma() => cursor.Accept(",") && !cursor.AtEnd;

    private void Add(Statement statement, Place start) => statements.Add(statement with { Place = cursor.Since(start) });
}
