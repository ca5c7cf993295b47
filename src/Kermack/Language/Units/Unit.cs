namespace Kermack.Language.Units;

/// <summary>A unit. Those of one kind convert into each other by the ratio of their sizes.</summary>
internal sealed record Unit(string Name, string Kind, Rational Size)
{
    /// <summary>The kinds. Their names cannot be typed, so no other word is mistaken for one.</summary>
    public const string Time = "<time>",
        People = "<people>",
        Number = "<number>";

    private static readonly Dictionary<string, Unit> Known = ListUnits();

    public static IEnumerable<string> KnownWords => Known.Keys;

    public bool IsKnown => Kind.StartsWith('<');

    /// <summary>Any unknown word, such as mosquito or cells, is a unit of its own kind; its plural is the same unit.</summary>
    public static Unit Named(string word)
    {
        string lower = word.Length > 3 || word.Equals("day", StringComparison.OrdinalIgnoreCase) ? word.ToLowerInvariant() : word;
        string singular = lower is [_, _, .., not 's', 's'] ? lower[..^1] : lower;
        return Known.GetValueOrDefault(lower)
            ?? Known.GetValueOrDefault(singular)
            ?? new Unit(word, singular is [_, _, .., 'e'] ? singular[..^1] : singular, Rational.One);
    }

    private static Dictionary<string, Unit> ListUnits()
    {
        (string Kind, long Above, long Below, string Words)[] table =
        [
            (Time, 1, 86_400, "second sec s"),
            (Time, 1, 1440, "minute min"),
            (Time, 1, 24, "hour hr h"),
            (Time, 1, 1, "day d"),
            (Time, 7, 1, "week wk"),
            (Time, 14, 1, "fortnight"),
            (Time, 1461, 48, "month mo"),
            (Time, 1461, 4, "year yr y annum"),
            (Time, 14_610, 4, "decade"),
            (People, 1, 1, "person"),
            (People, 1, 1, "people"),
            (People, 1, 1, "individual"),
            (People, 1, 1, "human"),
            (Number, 1, 1, "dimensionless capita"),
            (Number, 1, 100, "percent %"),
            (Number, 1000, 1, "thousand"),
            (Number, 1_000_000, 1, "million"),
            ("<length>", 1, 1000, "mm"),
            ("<length>", 1, 100, "cm"),
            ("<length>", 1, 1, "m metre meter"),
            ("<length>", 1000, 1, "km"),
            ("<volume>", 1, 1_000_000, "μL μl uL ul"),
            ("<volume>", 1, 1000, "mL ml"),
            ("<volume>", 1, 1, "L l litre liter"),
            ("<mass>", 1, 1_000_000, "μg ug"),
            ("<mass>", 1, 1000, "mg"),
            ("<mass>", 1, 1, "g gram"),
            ("<mass>", 1000, 1, "kg"),
            ("<mass>", 1_000_000, 1, "tonne"),
            ("<amount>", 1, 1_000_000, "μmol umol"),
            ("<amount>", 1, 1000, "mmol"),
            ("<amount>", 1, 1, "mol mole"),
        ];
        var units = new Dictionary<string, Unit>();
        foreach (var (kind, above, below, words) in table)
        {
            string[] spellings = words.Split(' ');
            foreach (string word in spellings)
            {
                units[word] = new Unit(spellings[0], kind, new Rational(above, below));
            }
        }

        return units;
    }
}
