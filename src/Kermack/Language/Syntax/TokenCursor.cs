using System.Globalization;
using Kermack.Algebra;
using Kermack.Language.Diagnostics;

namespace Kermack.Language.Syntax;

/// <summary>A position among one statement's tokens.</summary>
internal sealed class TokenCursor(List<Token> tokens, MistakeLog log)
{
    private readonly Token end = new(
        TokenKind.End,
        "",
        tokens is [.., var last] ? new Place(last.Place.End, last.Place.End) : default
    );

    public MistakeLog Log => log;

    public int Position { get; set; }

    public Token Current => Peek(0);

    public Token Previous => Peek(-1);

    public bool AtEnd => Position >= tokens.Count;

    public Token Peek(int ahead) => Position + ahead is var index && index >= 0 && index < tokens.Count ? tokens[index] : end;

    /// <summary>The tokens from here on, up to the first for which <paramref name="stop"/> holds.</summary>
    public List<Token> Until(Func<Token, bool> stop) => [.. tokens.Skip(Position).TakeWhile(token => !stop(token))];

    /// <summary>Whether any token from here on has this text.</summary>
    public bool Ahead(string text) => tokens.Skip(Position).Any(token => token.Text == text);

    public Token Take() => AtEnd ? end : tokens[Position++];

    public bool Accept(string text)
    {
        bool found = Current.Text == text;
        Position += found ? 1 : 0;
        return found;
    }

    public void SkipRest() => Position = tokens.Count;

    /// <summary>From the start of a place to the end of the last token taken.</summary>
    public Place Since(Place first) => new(first.Start, Math.Max(first.End, Previous.Place.End));

    public string Quote(Place place) => log.Source.Quote(place);

    /// <summary>
    /// How many tokens ahead the bracket that opens <paramref name="ahead"/> tokens ahead is closed; else the end.
    /// </summary>
    public int Closing(int ahead)
    {
        for (int depth = 0; Peek(ahead).Kind != TokenKind.End; ahead++)
        {
            depth +=
                Peek(ahead).Opens ? 1
                : Peek(ahead).Closes ? -1
                : 0;
            if (depth == 0)
            {
                break;
            }
        }

        return ahead;
    }

    public Rational TakeNumber()
    {
        var token = Take();
        double rough = double.Parse(token.Text, CultureInfo.InvariantCulture);
        bool isZero = token.Text.TakeWhile(digit => digit is not ('e' or 'E')).All(digit => digit is '0' or '.');
        if (token.Text.Length > Limits.Digits || !(isZero || double.IsNormal(rough)))
        {
            throw Fail(
                Mistake.NumberOutOfRange,
                token.Place,
                $"The number {Quote(token.Place)} is out of range.",
                $"Keep numbers between 1e-307 and 1e308 in size, with at most {Limits.Digits} digits."
            );
        }

        return isZero ? Rational.Zero : Rationals.ParseDecimal(token.Text);
    }

    /// <summary>Reports a mistake, and gives the exception that abandons the statement.</summary>
    public AbandonedStatementException Fail(Mistake mistake, Place place, string message, string fix)
    {
        // The lexer has reported a stray character, and what follows from it would be noise.
        if (!tokens.Any(token => token.Kind == TokenKind.Stray))
        {
            log.Add(mistake, place, message, fix);
        }

        return new AbandonedStatementException();
    }

    public AbandonedStatementException FailOnSubscripts(Place place) =>
        Fail(
            Mistake.BadIndex,
            place,
            "A subscript is a label, an index, or an index plus or minus a whole number.",
            "Write S[child], S[a] or S[a + 1], with the index declared: index a = 1..5. To multiply by a bracket, put * before it."
        );
}

/// <summary>Unwinds to the end of the statement, where reading resumes.</summary>
internal sealed class AbandonedStatementException() : Exception("The statement has a mistake, which has been reported.");
