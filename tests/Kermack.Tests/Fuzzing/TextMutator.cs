using System.Text.RegularExpressions;

namespace Kermack.Tests.Fuzzing;

/// <summary>Edits a text at random: by characters, which tries the lexer, and by words and lines, which gets past it.</summary>
/// <param name="fragments">What means something in the format.</param>
internal sealed partial class TextMutator(params string[] fragments)
{
    public static readonly string[] Numbers =
    [
        .. "0 1 -1 2 0.5 13 53 171 999 1001 1e308 -1e308 1e-300 1e-320 1e999 2147483647 2147483648 99999999999999999999".Split(
            ' '
        ),
        .. "0000 1048577 20200231 1,234 NaN INF".Split(' '),
    ];

    private static readonly string[] Letters =
    [
        .. "()[]{}+-*/^=:;,.'#%<>~|&!\n\r\t\0\e\\\"019eE_ −Σ\u0307\u00A0\u200B\u2028\uFEFF\uD835".Select(letter => $"{letter}"),
    ];

    [GeneratedRegex(@"\p{L}\w*")]
    private static partial Regex Word { get; }

    [GeneratedRegex(@"\d+(\.\d+)?")]
    private static partial Regex Number { get; }

    [GeneratedRegex(@".*\n")]
    private static partial Regex Line { get; }

    /// <summary>A few bytes changed, or the end cut off.</summary>
    public static byte[] Damage(byte[] bytes, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Length > 0; edits--)
        {
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        }

        return random.Next(4) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    public string Mutate(string text, Random random)
    {
        do
        {
            text = Edit(text, random);
        } while (random.Next(2) == 0);

        return text;
    }

    private string Edit(string text, Random random)
    {
        Range Stretch(int longest) =>
            random.Next(text.Length + 1) is var start ? start..Math.Min(text.Length, start + random.Next(longest + 1)) : default;
        Range Any(Regex pattern) =>
            pattern.Matches(text) is [_, ..] all && all[random.Next(all.Count)] is var one
                ? one.Index..(one.Index + one.Length)
                : Stretch(0);
        string Put(Range place, string other) => text[..place.Start] + other + text[place.End..];
        string Repeated(Range place) => Put(place, string.Concat(Enumerable.Repeat(text[place], 1 << random.Next(1, 12))));

        return random.Next(13) switch
        {
            0 => Put(Stretch(6), ""),
            1 => Put(Stretch(0), text[Stretch(12)]),
            2 => Put(Stretch(1), random.Pick(Letters)),
            3 => Put(Stretch(0), random.Pick(fragments)),
            4 => Put(Any(Word), random.Pick(fragments)),
            5 => Put(Any(Number), random.Pick(fragments)),
            6 or 7 => Put(Any(Word), text[Any(Word)]),
            8 or 9 => Put(Any(Number), random.Pick(Numbers)),
            10 => Put(Any(Line), ""),
            11 => Put(Any(Line).Start is var start ? start..start : default, text[Any(Line)]),
            _ => Repeated(Stretch(6)),
        };
    }
}
