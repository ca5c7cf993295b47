using System.Buffers;
using System.Text;
using Kermack.Language.Diagnostics;

namespace Kermack.Language.Syntax;

/// <summary>Cuts text into tokens, giving typeset characters their plain spelling.</summary>
internal sealed class Lexer
{
    private static readonly SearchValues<char> HeadingEnds = SearchValues.Create("~∼\n#;=");

    private readonly MistakeLog log;
    private readonly string text;
    private int at;

    public Lexer(MistakeLog log)
    {
        (this.log, text) = (log, log.Source.Text);
        if (text.Length > Limits.Characters)
        {
            throw log.Fatal(
                Mistake.TooLarge,
                default,
                $"The text is longer than {Limits.Characters:N0} characters.",
                "Check that this is a model, and not a data file."
            );
        }

        while (at < text.Length)
        {
            if (!ReadColumn())
            {
                ReadToken();
            }
        }

        Tokens.Add(new Token(TokenKind.End, "", new Place(at, at)));
        Tokens = Subscripts.Attach(Tokens);
    }

    /// <summary>Every line ends with an <see cref="TokenKind.End"/>, the last one too.</summary>
    public List<Token> Tokens { get; } = [];

    /// <summary>The comment on each line that has one.</summary>
    public Dictionary<int, string> Comments { get; } = [];

    private Rune Current =>
        at >= text.Length ? new Rune('\n')
        : Rune.TryGetRuneAt(text, at, out var rune) ? Characters.Plain(rune)
        : Rune.ReplacementChar;

    private bool AtDigit => Current.Value is >= '0' and <= '9';

    /// <summary>A statement such as <c>new cases ~ Poisson(I)</c> opens with a heading, which may be any text.</summary>
    private bool ReadColumn()
    {
        if (Tokens is not ([] or [.., { Kind: TokenKind.End } or { Text: ";" }]) || Characters.IsBlank(Current))
        {
            return false;
        }

        var rest = text.AsSpan(at);
        int quoted = rest is ['"' or '“', ..] ? rest[1..].IndexOfAny("\"”\n") + 1 : 0;
        int tilde = quoted + rest[quoted..].IndexOfAny(HeadingEnds);
        if (tilde <= quoted || rest[tilde] is not ('~' or '∼') || !rest[tilde..].Contains('('))
        {
            return false;
        }

        var heading = quoted > 0 && rest[(quoted + 1)..tilde].IsWhiteSpace() ? rest[1..quoted] : rest[..tilde];
        int start = at;
        at += tilde + 1;
        Add(TokenKind.Column, $"{heading.Trim()}~", start);
        return true;
    }

    private void ReadToken()
    {
        int start = at;
        var rune = Current;
        if (rune.Value == '#')
        {
            SkipLine();
            if (text[start..at].Trim('#', ' ', '\t', '-', '=', '*').Length > 0)
            {
                Comments[log.Source.LineOf(start)] = log.Source.Printable(new Place(start, at)).TrimStart('#').Trim();
            }
        }
        else if (
            rune.Value is '"' or '“' or '\''
            && Tokens is [.., { Text: "table" }, { Text: "(" }] or [.., { Kind: TokenKind.Quotation }, { Text: "," }]
        )
        {
            ReadQuotation();
        }
        else if (AtDigit || (rune.Value == '.' && at + 1 < text.Length && char.IsAsciiDigit(text[at + 1])))
        {
            ReadNumber();
        }
        else if (Characters.StartsName(rune))
        {
            ReadName();
        }
        else if (Characters.IsSuperscript(rune))
        {
            ReadSuperscript();
        }
        else if (Characters.Mark(rune) is not null)
        {
            ReadMark();
        }
        else if (Take().Value == '\n')
        {
            Add(TokenKind.End, "", start);
        }
        else if (!Characters.IsBlank(rune) && Tokens is not [.., { Kind: TokenKind.Stray }])
        {
            string shown = Rune.IsControl(rune) ? "" : $"{rune} ";
            Stray(start, $"The character {shown}(U+{rune.Value:X4}) has no meaning here.", Characters.Advice(rune));
        }
    }

    private void ReadQuotation()
    {
        int start = at;
        int length = text.AsSpan(at + 1).IndexOfAny(text[at] == '\'' ? "'\n" : "\"”\n");
        if (length < 0 || text[at + 1 + length] == '\n')
        {
            SkipLine();
            Stray(start, "The quotation mark is never closed.", "Write table(\"contacts.csv\").");
            return;
        }

        at += length + 2;
        Add(TokenKind.Quotation, text[start..at], start);
    }

    private void ReadNumber()
    {
        int start = at;
        var digits = new StringBuilder();
        TakeDigits(digits);
        if (Current.Value == '.' && !text.AsSpan(at).StartsWith(".."))
        {
            digits.Append(Take());
            TakeDigits(digits);
        }

        // The e of 2e is a name; that of 2e3 and 2e−3 is not.
        int beforeExponent = at;
        if (Current.Value is 'e' or 'E')
        {
            string marker = Take() + (Characters.Mark(Current) is "+" or "-" ? Characters.Mark(Take()) : "");
            if (AtDigit)
            {
                TakeDigits(digits.Append(marker));
            }
            else
            {
                at = beforeExponent;
            }
        }

        Add(TokenKind.Number, digits.ToString(), start);
    }

    private void ReadName()
    {
        int start = at;
        var name = new StringBuilder();
        bool dotted = false;
        while (Characters.ContinuesName(Current) || Current.Value == Characters.DotAbove)
        {
            var letter = Take();
            dotted |= letter.Value == Characters.DotAbove;
            name.Append(letter.Value == Characters.DotAbove ? "" : letter.ToString());
        }

        // Ṡ and Ṡ_h are derivatives; İnfekte is a word.
        if (Characters.Dotted.IndexOf(name[0]) is >= 0 and var found && (name.Length == 1 || !char.IsAsciiLetter(name[1])))
        {
            (name[0], dotted) = (Characters.Undotted[found], true);
        }

        Add(TokenKind.Name, name.ToString(), start);
        if (dotted)
        {
            Add(TokenKind.Mark, "'", at);
        }
    }

    /// <summary>I⁻¹ becomes I ^ ( - 1 ).</summary>
    private void ReadSuperscript()
    {
        Add(TokenKind.Mark, "^", at);
        Add(TokenKind.Mark, "(", at);
        while (Characters.IsSuperscript(Current))
        {
            int start = at;
            var plain = new StringBuilder();
            do
            {
                plain.Append(Characters.SuperscriptMeanings[Characters.Superscripts.IndexOf(text[at++])]);
            } while (char.IsDigit(plain[0]) && at < text.Length && Characters.Superscripts.IndexOf(text[at]) is >= 0 and < 10);

            Add(
                char.IsDigit(plain[0]) ? TokenKind.Number
                    : plain[0] == 'n' ? TokenKind.Name
                    : TokenKind.Mark,
                plain.ToString(),
                start
            );
        }

        Add(TokenKind.Mark, ")", at);
    }

    private void ReadMark()
    {
        int start = at;
        string mark = Characters.Mark(Take())!;
        while (
            (mark + Characters.Mark(Current))
                is ("--" or "->" or "-->" or "**" or "<=" or ">=" or "==" or ":=" or ".." or "//")
                    and var longer
            && longer != mark
            && (longer != "--" || text.AsSpan(at + 1).StartsWith(">"))
        )
        {
            mark = longer;
            Take();
        }

        if (mark == "//" || (mark == "%" && Tokens is not [.., { IsNumber: true } or { Text: "[" }]))
        {
            log.Add(
                Mistake.StrayCharacter,
                new Place(start, at),
                $"{mark} does not start a comment here.",
                "Start a comment with #."
            );
            SkipLine();
            return;
        }

        Add(
            TokenKind.Mark,
            mark switch
            {
                "-->" => "->",
                "**" => "^",
                ":=" => "=",
                _ => mark,
            },
            start
        );
    }

    private void Stray(int start, string message, string fix)
    {
        // One report a line is enough for a line of LaTeX.
        if (Tokens.FindLast(token => token.Kind is TokenKind.Stray or TokenKind.End)?.Kind != TokenKind.Stray)
        {
            log.Add(Mistake.StrayCharacter, new Place(start, at), message, fix);
        }

        Add(TokenKind.Stray, "?", start);
    }

    private void TakeDigits(StringBuilder digits)
    {
        while (AtDigit)
        {
            digits.Append(Take());
        }
    }

    private Rune Take()
    {
        var rune = Current;
        at += char.IsSurrogatePair(text, at) ? 2 : 1;
        return rune;
    }

    private void SkipLine() => at = text.IndexOf('\n', at) is >= 0 and var end ? end : text.Length;

    private void Add(TokenKind kind, string spelling, int start) => Tokens.Add(new Token(kind, spelling, new Place(start, at)));
}
