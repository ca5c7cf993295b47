using Kermack.Language.Diagnostics;
using Kermack.Language.Units;

namespace Kermack.Language.Syntax;

/// <summary>Pasted text that could mean two things. It is refused with both readings, never guessed at.</summary>
internal static class Ambiguities
{
    /// <summary>1/2 S.</summary>
    public static void CheckDivisor(TokenCursor cursor, Place start, (Formula Factor, bool Divides) last, Formula next)
    {
        if (last.Divides)
        {
            string above = cursor.Quote(new Place(start.Start, last.Factor.Place.Start));
            string divisor = cursor.Quote(last.Factor.Place),
                factor = cursor.Quote(next.Place);
            cursor.Log.Add(
                Mistake.AmbiguousDivision,
                last.Factor.Place.To(next.Place),
                $"It is not clear whether {factor} is above or below the line.",
                $"Write ({above}{divisor})*{factor} or {above}({divisor}*{factor})."
            );
        }
    }

    /// <summary>A factor is about to follow another with no operator between them.</summary>
    public static void CheckBeforeFactor(TokenCursor cursor, Formula last)
    {
        var (previous, next) = (cursor.Previous, cursor.Current);
        CheckEquationNumber(cursor);
        CheckBareUnit(cursor, last);
        if (next.IsNumber && BuiltIns.Contains(previous.Text))
        {
            throw cursor.Fail(
                Mistake.BadCall,
                previous.Place,
                $"{previous.Text} is a function, and needs brackets.",
                $"Write {previous.Text}(…)."
            );
        }

        if (next.IsNumber)
        {
            string left = cursor.Quote(previous.IsName || previous.IsNumber ? previous.Place : last.Place);
            throw cursor.Fail(
                Mistake.StrayNumber,
                next.Place,
                $"The number {next.Text} follows {left} with no operator between them.",
                previous.IsNumber
                    ? "Write a number with no spaces and one decimal point at most, or put * between two numbers."
                    : $"Write {left}*{next.Text} for a product or {left}^{next.Text} for a power; a subscript takes no space."
            );
        }

        if (
            last is PowerSyntax power
            && !previous.Closes
            && (previous.Touches(next) || (previous.IsName && power.Exponent is SumSyntax))
        )
        {
            string factor = next.Opens ? "(…)" : next.Text;
            throw cursor.Fail(
                Mistake.AmbiguousExponent,
                last.Place.To(next.Place),
                "It is not clear where the exponent or root ends.",
                $"Write ({cursor.Quote(last.Place)})*{factor}, or put all of the exponent or root in brackets."
            );
        }
    }

    /// <summary>0.4 per day, and 0.4 d⁻¹, which would otherwise divide by a death rate called d.</summary>
    private static void CheckBareUnit(TokenCursor cursor, Formula last)
    {
        var word = cursor.Current.Text == "per" ? cursor.Peek(1) : cursor.Current;
        if (!last.IsArithmetic(isPi: _ => false) || !word.IsName || Unit.Named(word.Text) is not { Kind: Unit.Time } unit)
        {
            return;
        }

        // The longest such unit, d⁻¹, is six tokens.
        var rest = Enumerable.Range(0, 7).Select(cursor.Peek).TakeWhile(token => token.Text is not ("" or "," or ":")).ToList();
        bool isInverse = string.Concat(rest.Skip(1).Select(token => token.Text)) is "^(-1)" or "^-1" or "-1";
        if (cursor.Current.Text == "per" || (isInverse && word.Touches(rest[1]) && !cursor.Previous.Touches(word)))
        {
            throw cursor.Fail(
                Mistake.BadUnit,
                rest[0].Place.To(rest[^1].Place),
                "This looks like a unit with no brackets.",
                $"Write [1/{unit.Name}]. If it is part of the formula, put * before it."
            );
        }
    }

    /// <summary>The (2) that numbers an equation in a paper would otherwise double its last term.</summary>
    public static void CheckEquationNumber(TokenCursor cursor)
    {
        int close = cursor.Peek(2) is { IsName: true, Text.Length: 1 } letter && cursor.Peek(1).Touches(letter) ? 3 : 2;
        if (
            cursor.Current.Text == "("
            && cursor.Peek(1).IsNumber
            && cursor.Peek(close).Text == ")"
            && cursor.Peek(close + 1).Kind == TokenKind.End
            && !cursor.Previous.Touches(cursor.Current)
        )
        {
            var place = cursor.Current.Place.To(cursor.Peek(close).Place);
            throw cursor.Fail(
                Mistake.StrayNumber,
                place,
                $"{cursor.Quote(place)} looks like the number of an equation.",
                "Remove it, or put # before it. If it is a factor, put * before it."
            );
        }
    }

    /// <summary>5 × 10−3, which has lost its superscript, and 2E+3I.</summary>
    public static void CheckNumber(TokenCursor cursor)
    {
        var (number, sign, power) = (cursor.Current, cursor.Peek(1), cursor.Peek(2));
        if (
            number.Text == "10"
            && sign.Text == "-"
            && power.IsNumber
            && number.Touches(sign)
            && sign.Touches(power)
            && (cursor.Quote(sign.Place) != "-" || (cursor.Previous.Text == "*" && cursor.Peek(-2).IsNumber))
        )
        {
            throw cursor.Fail(
                Mistake.AmbiguousExponent,
                number.Place.To(power.Place),
                "This may be a power of ten that has lost its ^.",
                $"Write 10^-{power.Text} for the power, or 10 - {power.Text}, with spaces, for the difference."
            );
        }

        if (sign.IsName && number.Touches(sign) && number.Text.IndexOfAny(['+', '-']) is > 0 and var at)
        {
            string twoTerms = $"{number.Text[..at]} {number.Text[at]} {number.Text[(at + 1)..]}{sign.Text}";
            throw cursor.Fail(
                Mistake.AmbiguousExponent,
                number.Place.To(sign.Place),
                "This could be one term or two.",
                $"Write {number.Text}*{sign.Text}, or {twoTerms}."
            );
        }
    }

    /// <summary>0,5.</summary>
    public static void CheckComma(TokenCursor cursor)
    {
        var (whole, comma, rest) = (cursor.Previous, cursor.Current, cursor.Peek(1));
        if (comma.Text == "," && whole.IsNumber && rest.IsNumber && whole.Touches(comma) && comma.Touches(rest))
        {
            bool mayGroupThousands = rest.Text.Length == 3 && whole.Text != "0";
            throw cursor.Fail(
                Mistake.DecimalComma,
                whole.Place.To(rest.Place),
                "A number cannot hold a comma.",
                $"Write {whole.Text}.{rest.Text} with a decimal point"
                    + (mayGroupThousands ? ", or leave out commas between thousands." : ".")
            );
        }
    }

    /// <summary>f(I) and S(10) read as calls, though r(1 − x) reads as a product. The cursor is at the bracket.</summary>
    public static void CheckCall(TokenCursor cursor)
    {
        var (name, first, second) = (cursor.Previous, cursor.Peek(1), cursor.Peek(2));
        if (name.Text == "sum" && first.Subscripts.Count > 0)
        {
            throw cursor.Fail(
                Mistake.BadCall,
                name.Place,
                "A sum names its index first.",
                $"Write sum({first.Subscripts[0].Word}, {NameSyntax.Of(first).Spelling})."
            );
        }

        if (name.Text == "table" && first.IsName && second.Text is "." or "/")
        {
            throw cursor.Fail(
                Mistake.BadTable,
                first.Place,
                "The path of a table goes in quotation marks.",
                "Write table(\"contacts.csv\")."
            );
        }

        if (
            name.Touches(cursor.Current)
            && (first.IsName || first.IsNumber)
            && (second.Text == ")" || (first.IsName && second.Text == ","))
        )
        {
            var place = name.Place.To(cursor.Peek(cursor.Closing(0)).Place);
            throw name.Text == "mod" && second.Text == ","
                ? cursor.Fail(
                    Mistake.BadCall,
                    name.Place,
                    "There is no function mod.",
                    $"Write mod(t, T) as t - T*floor(t/T). {EventStatement.HowToRepeat}"
                )
            : Spelling.Nearest(name.Text, BuiltIns.Names) is { } function
                ? cursor.Fail(Mistake.BadCall, name.Place, $"There is no function {name.Text}.", $"Did you mean {function}?")
            : cursor.Fail(
                Mistake.AmbiguousCall,
                place,
                $"{cursor.Quote(place)} reads as a call, but {name.Text} is not a built-in function.",
                $"Write {name.Text}*{first.Text} for a product, or define {name.Text} = … and drop the brackets."
            );
        }
    }
}
