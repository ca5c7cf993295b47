namespace Kermack.Formats.Tables;

/// <summary>Matches names to headings and labels, whatever their case, spaces and punctuation.</summary>
internal static class Headings
{
    private static readonly HashSet<string> Summaries =
    [
        .. "total totals totale totaal totalt grand subtotal sum summe somme suma soma gesamt insgesamt all overall".Split(' '),
        .. "mean average итого всего 合計 合计".Split(' '),
    ];

    public static string Folded(string text) => string.Concat(Accents.LowerAndJoined(text).Where(char.IsLetterOrDigit));

    /// <summary>
    /// The places of the best matches: the exact ones, or else those that differ in form, or else those that add a unit in
    /// brackets.
    /// </summary>
    public static int[] Matches(string name, IReadOnlyList<Cell> cells)
    {
        string folded = Folded(name);
        Func<string, bool>[] tests =
        [
            text => text == name,
            text => folded != "" && Folded(text) == folded,
            text => folded != "" && Folded(text.Split('(', '[')[0]) == folded,
        ];
        return tests
            .Select(test => Enumerable.Range(0, cells.Count).Where(k => test(cells[k].Text)).ToArray())
            .FirstOrDefault(found => found.Length > 0)
            ?? [];
    }

    /// <summary>The words of a heading in lower case: day and no in "Day_No.".</summary>
    public static string[] Words(string text) =>
        string.Concat(text.Select(letter => char.IsLetter(letter) ? char.ToLowerInvariant(letter) : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Whether a label is one such as "Total".</summary>
    public static bool IsSummary(Cell label) => Words(label.Text) is [var first, ..] && Summaries.Contains(first);
}
