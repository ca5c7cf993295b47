using System.Text;
using System.Text.RegularExpressions;
using Kermack.Algebra.Expressions;

namespace Kermack.Reports.Documents;

/// <summary>A name in the parts that print sets differently: mu_h as μ with h below, and S*, R0 and S(0) likewise.</summary>
internal sealed partial record SetName(string Stem, string Below, string Above, string After)
{
    /// <summary>Words and Greek capitals stand upright.</summary>
    public bool IsItalic => IsLetter(Stem) && Stem[0] is not (>= 'Α' and <= 'Ω');

    public static SetName Of(Symbol symbol)
    {
        if (Member().Match(symbol.Name) is { Success: true, Groups: var member })
        {
            var family = Of(new Symbol(member["family"].Value + member["marks"].Value.Replace("∞", "").Replace("₀", "")));
            string[] scripts =
            [
                family.Below,
                member["labels"].Value,
                member["marks"].Value.Contains('∞') ? "∞"
                : member["marks"].Value.Contains('₀') ? "0"
                : "",
            ];
            return family with { Below = string.Join(',', scripts.Where(script => script != "")) };
        }

        var parts = Parts().Match(GreekLetters.Lettered(symbol.Name)).Groups;
        string below = string.Concat(
            GreekLetters
                .Lettered(parts["below"].Value)
                .Select(digit => digit is >= '₀' and <= '₉' ? (char)(digit - '₀' + '0') : digit)
        );
        return new SetName(parts["stem"].Value, below, parts["above"].Value, parts["after"].Value);
    }

    public static bool IsLetter(string text) => text.Length == 1 && Rune.TryCreate(text[0], out var rune) && Rune.IsLetter(rune);

    [GeneratedRegex(
        @"^(?:(?<stem>\p{L})(?:_(?<below>[^*′(]+?)|(?<below>[0-9₀-₉]+))|(?<stem>.+?)(?<below>∞|[₀-₉]+)?)"
            + @"(?<above>\*|⁻¹)?(?<after>′*(?:\([0t]\))?)$",
        RegexOptions.Singleline
    )]
    private static partial Regex Parts();

    [GeneratedRegex(@"^(?<family>\w+)\[(?<labels>[\w,+-]+)\](?<marks>[∞₀*′]*(?:\([0t]\))?)$")]
    private static partial Regex Member();
}
