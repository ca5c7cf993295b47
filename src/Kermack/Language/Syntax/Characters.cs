using System.Globalization;
using System.Text;

namespace Kermack.Language.Syntax;

/// <summary>What the characters of typeset mathematics stand for.</summary>
internal static class Characters
{
    public const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿ";
    public const string SuperscriptMeanings = "0123456789+-()n";

    /// <summary>Letters under Newton's dot, and the same letters without it.</summary>
    public const string Dotted = "ȦḂĊḊĖḞĠḢİṀṄṖṘṠṪẆẊẎŻȧḃċḋėḟġḣṁṅṗṙṡṫẇẋẏż",
        Undotted = "ABCDEFGHIMNPRSTWXYZabcdefghmnprstwxyz";

    public const char DotAbove = '\u0307';

    private const string Latin = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    private const string Greek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψωdϵϑϰϕϱϖ";

    // Signs that double as letters, and maths-font letters that Unicode keeps outside the maths alphabets.
    private const string Letterlike = "\u00B5\u2206\u2126∂ⅆℎℬℰℱℋℐℒℳℛℯℊℴℜℓ",
        LetterlikeMeanings = "μΔΩddhBEFHILMRegoRl";

    /// <summary>The plain form of a letter or digit from a maths font; any other character as it is.</summary>
    public static Rune Plain(Rune rune) =>
        rune.Value switch
        {
            < 0x80 => rune,
            >= 0x1D400 and <= 0x1D6A3 => new(Latin[(rune.Value - 0x1D400) % Latin.Length]),
            >= 0x1D6A8 and <= 0x1D7C9 => new(Greek[(rune.Value - 0x1D6A8) % Greek.Length]),
            >= 0x1D7CE and <= 0x1D7FF => new('0' + (rune.Value - 0x1D7CE) % 10),
            >= 0xFF01 and <= 0xFF5E => new(rune.Value - 0xFF01 + '!'),
            <= 0xFFFF when Letterlike.IndexOf((char)rune.Value) is >= 0 and var found => new(LetterlikeMeanings[found]),
            _ => rune,
        };

    public static bool IsSuperscript(Rune rune) => rune.IsBmp && Superscripts.Contains((char)rune.Value);

    public static bool IsBlank(Rune rune) =>
        rune.Value != '\n' && (Rune.IsWhiteSpace(rune) || Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format);

    public static bool StartsName(Rune rune) =>
        rune.Value == '_' || (Rune.IsLetter(rune) && !IsSuperscript(rune) && Mark(rune) is null);

    public static bool ContinuesName(Rune rune) =>
        StartsName(rune)
        || rune.Value is (>= '0' and <= '9') or (>= '₀' and <= '₉')
        || (
            rune.Value != DotAbove
            && Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark
        );

    /// <summary>The ASCII spelling of an operator or of punctuation.</summary>
    public static string? Mark(Rune rune) =>
        rune.Value switch
        {
            '-' or '−' or '–' or '—' or '‐' or '‑' or '‒' => "-",
            '*' or '·' or '×' or '⋅' or '∙' or '∗' or '•' => "*",
            '/' or '÷' or '∕' or '⁄' => "/",
            '^' or 'ˆ' => "^",
            '\'' or '′' or '’' or '‘' or '´' or 'ʹ' or 'ʼ' => "'",
            '→' or '⟶' or '⇒' or '➔' or '➝' => "->",
            '≤' or '⩽' => "<=",
            '≥' or '⩾' => ">=",
            '=' or '≔' or '≡' => "=",
            '+' or '(' or ')' or '[' or ']' or '{' or '}' or ',' or ':' or ';' or '<' or '>' or '.' or '%' or '√' =>
                rune.ToString(),
            _ => null,
        };

    /// <summary>What to write in place of a character that the language does not have.</summary>
    public static string Advice(Rune rune) =>
        rune.Value switch
        {
            '\\' or '$' => @"LaTeX is not read: write \beta as beta or β, and \frac{a}{b} as (a)/(b).",
            '&' => "Join conditions with the word and.",
            '|' => "Write |x| as abs(x), and join conditions with the word or.",
            '!' or '≠' or '¬' => "A condition uses < <= > >= and or not.",
            '↔' or '⇌' or '⇄' or '←' => "Write each direction as a flow of its own, with ->.",
            '½' or '¼' or '¾' or '⅓' or '⅔' => "Write the fraction with a slash, in brackets: (1/2).",
            '≈' => "Give the value with =.",
            '~' or '∼' => "Give a value with =, or an observation as: cases ~ Poisson(I).",
            '∑' or '∫' => "Write the terms out one by one.",
            '\uFFFD' or '?' => "A letter may have been lost when the file was saved. Type it again, and save the file as UTF-8.",
            _ => "Remove it, or put # before it to make the rest of the line a comment.",
        };
}
