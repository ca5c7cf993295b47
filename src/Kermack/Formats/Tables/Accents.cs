using System.Text;

namespace Kermack.Formats.Tables;

/// <summary>Joins letters to accents that are written after them, as macOS does. Without ICU the runtime cannot.</summary>
internal static class Accents
{
    private static readonly Dictionary<char, (string Plain, string Accented)> Letters = new()
    {
        ['\u0300'] = ("aeiou", "àèìòù"),
        ['\u0301'] = ("aeiouyclnrsz", "áéíóúýćĺńŕśź"),
        ['\u0302'] = ("aeioucghjswy", "âêîôûĉĝĥĵŝŵŷ"),
        ['\u0303'] = ("anoiu", "ãñõĩũ"),
        ['\u0304'] = ("aeiou", "āēīōū"),
        ['\u0306'] = ("aegiouи", "ăĕğĭŏŭй"),
        ['\u0307'] = ("cegz", "ċėġż"),
        ['\u0308'] = ("aeiouyеі", "äëïöüÿёї"),
        ['\u030A'] = ("au", "åů"),
        ['\u030B'] = ("ou", "őű"),
        ['\u030C'] = ("cdelnrstz", "čďěľňřšťž"),
        ['\u0326'] = ("st", "șț"),
        ['\u0327'] = ("cgklnrst", "çģķļņŗşţ"),
        ['\u0328'] = ("aeiu", "ąęįų"),
    };

    /// <summary>In lower case, with each accented letter of the European alphabets as one character.</summary>
    public static string LowerAndJoined(string text)
    {
        var joined = new StringBuilder(text.Length);
        foreach (char letter in text.ToLowerInvariant())
        {
            if (
                joined.Length > 0
                && Letters.TryGetValue(letter, out var known)
                && known.Plain.IndexOf(joined[^1]) is >= 0 and var place
            )
            {
                joined[^1] = known.Accented[place];
            }
            else
            {
                joined.Append(letter);
            }
        }

        return joined.ToString();
    }
}
