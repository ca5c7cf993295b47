using System.Globalization;
using System.Text;

namespace Kermack.Formats.Tables;

/// <summary>Numbers as people write them: 1234.5, 1,234.5, 1.234,5, 1 234,5, 1'234.5, −3, 12% and 1.2E+03.</summary>
internal static class Numerals
{
    private static readonly HashSet<string> Missing = new(
        [
            "",
            "NA",
            "N/A",
            "N.A.",
            "#N/A",
            "#NV",
            "<NA>",
            "NaN",
            "null",
            "none",
            "missing",
            "-",
            "--",
            "–",
            "—",
            ".",
            "..",
            ":",
            "?",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    public static bool IsMissing(Cell cell) => Missing.Contains(cell.Text);

    public static bool IsSpreadsheetError(string text) => text is "#N/A" or "#NAME?" or ['#', >= 'A' and <= 'Z', .., '!'];

    /// <summary>Whether it is a number with one decimal mark or the other.</summary>
    public static bool IsNumber(Cell cell) => (Parse(cell, '.') ?? Parse(cell, ',')) is not null;

    /// <summary>Null unless the cell is a finite number with this decimal mark.</summary>
    public static double? Parse(Cell cell, char mark)
    {
        if (cell.Number is not null)
        {
            return cell.Number;
        }

        // Excel keeps a number as text with ' or ="...".
        string text = Plain(cell.Text is ['=', '"', .., '"'] ? cell.Text[2..^1] : cell.Text.TrimStart('\''));
        bool isPercentage = text.EndsWith('%');
        text = isPercentage ? text[..^1].TrimEnd() : text;
        int start = text is ['-' or '+', ..] ? 1 : 0,
            end = text.IndexOfAny([mark, 'e', 'E']) is >= 0 and var found ? found : text.Length;
        string[] groups = text[start..end].Split(mark == '.' ? ',' : '.', ' ', '\'');

        // India groups lakhs and crores in twos.
        bool isGrouped =
            groups is [{ Length: >= 1 and <= 3 } and not ['0', ..], .. var middle, { Length: 3 }]
            && (middle.All(group => group.Length == 3) || middle.All(group => group.Length == 2));
        string rest = text[end..];
        return
            (groups.Length == 1 || isGrouped)
            && !(mark == ',' && rest.Contains('.'))
            && double.TryParse(
                text[..start] + string.Concat(groups) + rest.Replace(mark, '.'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value
            )
            && double.IsFinite(value)
            ? value / (isPercentage ? 100 : 1)
            : null;
    }

    /// <summary>The decimal mark of a cell that is a number with only one of the two.</summary>
    public static char? MarkShownBy(Cell cell) =>
        !cell.Text.AsSpan().ContainsAny('.', ',')
            ? null
            : (Parse(cell, '.'), Parse(cell, ',')) switch
            {
                (not null, null) => '.',
                (null, not null) => ',',
                _ => null,
            };

    /// <summary>With ASCII digits, signs and spaces.</summary>
    public static string Plain(string text) =>
        Ascii.IsValid(text)
            ? text
            : string.Concat(
                text.Select(letter =>
                    letter switch
                    {
                        '−' or '–' or '‐' or '‑' => '-',
                        '’' => '\'',
                        >= '！' and <= '～' => (char)(letter - '！' + '!'),
                        _ when char.IsWhiteSpace(letter) => ' ',
                        _ when char.IsDigit(letter) => (char)('0' + char.GetNumericValue(letter)),
                        _ => letter,
                    }
                )
            );
}
