using Kermack.Algebra;
using Kermack.Language.Diagnostics;

namespace Kermack.Language.Syntax;

/// <summary>Reads a unit in square brackets: <c>[1/day]</c>, <c>[day⁻¹]</c>, <c>[per person per week]</c>.</summary>
internal static class UnitParser
{
    private const int MostTokens = 40;

    /// <summary>Papers also use square brackets in formulas, but a unit ends its value and holds no sum.</summary>
    public static bool IsAtUnit(TokenCursor cursor)
    {
        if (cursor.Current.Text != "[")
        {
            return false;
        }

        int close = cursor.Closing(0);
        return cursor.Peek(close + 1).Text is "" or "," or ":" or "."
            && !Enumerable
                .Range(1, close)
                .Any(k =>
                    cursor.Peek(k).Text is "+" or "-"
                    && cursor.Peek(k - 1).Text is not ("^" or "(" or "[")
                    && !IsFlattenedPower(cursor, k)
                );
    }

    public static UnitSyntax Parse(TokenCursor cursor)
    {
        var whole = cursor.Current.Place.To(cursor.Peek(cursor.Closing(0)).Place);
        if (cursor.Closing(0) > MostTokens)
        {
            throw Fail(cursor, whole);
        }

        cursor.Take();

        // Tables mark a pure number with [-].
        var unit = cursor.Accept("-") ? new UnitSyntax(Rational.One, [], whole) : Product(cursor, whole);
        return cursor.Accept("]") ? unit : throw Fail(cursor, whole);
    }

    /// <summary>Everything after a slash divides, up to the next <c>*</c>, which would be ambiguous and is refused.</summary>
    private static UnitSyntax Product(TokenCursor cursor, Place whole)
    {
        var scale = Rational.One;
        var powers = new List<(string, Rational)>();
        bool divides = false;
        do
        {
            divides |= cursor.Accept("/") || cursor.Accept("per");
            if (cursor.Accept("*") && divides)
            {
                throw Fail(cursor, whole);
            }

            var factor = Factor(cursor, whole);
            var exponent = Exponent(cursor, whole) * (divides ? -1 : 1);
            if (
                (factor.Scale != Rational.One && !exponent.IsInteger)
                || factor.Scale.IsZero
                || factor.Scale.Bits > 1000
                || factor.Powers.Any(power => (power.Exponent * exponent).Abs() > Limits.UnitExponent)
            )
            {
                throw Fail(cursor, whole);
            }

            scale *= exponent.IsInteger ? Rationals.Power(factor.Scale, (int)exponent.Numerator) : Rational.One;
            powers.AddRange(factor.Powers.Select(power => (power.Word, power.Exponent * exponent)));
        } while (!cursor.Current.Closes && !cursor.AtEnd);

        return new UnitSyntax(scale, powers, whole);
    }

    private static UnitSyntax Factor(TokenCursor cursor, Place whole)
    {
        if (cursor.Current.IsNumber)
        {
            return new UnitSyntax(cursor.TakeNumber(), [], whole);
        }

        if (cursor.Current is { IsName: true, Text: not "per" } || cursor.Current.Text == "%")
        {
            return new UnitSyntax(Rational.One, [(cursor.Take().Text, Rational.One)], whole);
        }

        return cursor.Accept("(") && Product(cursor, whole) is var inner && cursor.Accept(")")
            ? inner
            : throw Fail(cursor, whole);
    }

    private static Rational Exponent(TokenCursor cursor, Place whole)
    {
        if (!cursor.Accept("^") && !IsFlattenedPower(cursor, 0))
        {
            return Rational.One;
        }

        bool bracketed = cursor.Accept("("),
            negative = cursor.Accept("-");
        var size = cursor.Current.IsNumber ? cursor.TakeNumber() : throw Fail(cursor, whole);
        return size <= Limits.UnitExponent && (!bracketed || cursor.Accept(")"))
            ? (negative ? -size : size)
            : throw Fail(cursor, whole);
    }

    /// <summary>day-1, as day⁻¹ comes out of a PDF.</summary>
    private static bool IsFlattenedPower(TokenCursor cursor, int ahead) =>
        cursor.Peek(ahead - 1) is { IsName: true, Text.Length: > 1 } word
        && cursor.Peek(ahead) is { Text: "-" } sign
        && word.Touches(sign)
        && cursor.Peek(ahead + 1).IsNumber;

    private static AbandonedStatementException Fail(TokenCursor cursor, Place whole) =>
        cursor.Fail(
            Mistake.BadUnit,
            whole,
            $"{cursor.Quote(whole)} cannot be read as a unit.",
            "Write a unit such as [1/day], [1/(person*week)] or [km^2]."
        );
}
