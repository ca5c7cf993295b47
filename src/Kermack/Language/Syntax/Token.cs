using Kermack.Language.Diagnostics;

namespace Kermack.Language.Syntax;

internal enum TokenKind
{
    Name,
    Number,

    /// <summary>An operator or punctuation, in its ASCII spelling.</summary>
    Mark,

    /// <summary>The heading of a column of data, with the ~ that follows it. Its text is the heading and a ~.</summary>
    Column,

    /// <summary>The path or the column of a table. Its text keeps the quotation marks.</summary>
    Quotation,

    /// <summary>A character that the lexer has already reported.</summary>
    Stray,

    /// <summary>The end of a line or of a statement.</summary>
    End,
}

/// <summary>A word of the language. Its text is normalised; its place holds what was typed.</summary>
internal sealed record Token(TokenKind Kind, string Text, Place Place)
{
    public IReadOnlyList<Subscript> Subscripts { get; init; } = [];

    public bool IsName => Kind == TokenKind.Name && Text is not ("and" or "or" or "not");

    public bool IsNumber => Kind == TokenKind.Number;

    public bool Opens => Text is "(" or "[" or "{";

    public bool Closes => Text is ")" or "]" or "}";

    public bool IsOperator => Text is "+" or "-" or "*" or "/" or "^" or "<" or "<=" or ">" or ">=" or "and" or "or";

    public bool Touches(Token next) => Place.End == next.Place.Start;
}
