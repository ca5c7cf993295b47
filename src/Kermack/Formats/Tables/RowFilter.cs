namespace Kermack.Formats.Tables;

/// <summary>A test of one column: <c>region=North</c>, <c>region=North|South</c>, <c>age!=all</c> or <c>year>=1950</c>.</summary>
internal sealed record RowFilter(string Column, string Comparison, string Value)
{
    public static RowFilter Read(string text)
    {
        int at = text.IndexOfAny(['=', '<', '>', '!']);
        string comparison = at < 1 ? "" : text[at..(text.AsSpan(at + 1).StartsWith('=') ? at + 2 : at + 1)];
        var filter = comparison is "" or "!"
            ? throw new InputException($"--where takes a column and a value, as in 'region=North' or 'year>=1950', not '{text}'.")
            : new RowFilter(text[..at].Trim(), comparison, text[(at + comparison.Length)..].Trim().Trim('"'));
        return comparison[0] is '<' or '>' && Numerals.Parse(new Cell(filter.Value), '.') is null
            ? throw new InputException($"In --where, {comparison} takes a number, not '{filter.Value}'. For dates, use --window.")
            : filter;
    }

    public bool Accepts(Cell cell, char? decimalMark)
    {
        double? number = Numerals.Parse(cell, decimalMark ?? Numerals.MarkShownBy(cell) ?? '.');
        static double? Number(string text) => Numerals.Parse(new Cell(text), '.');
        bool Matches(string value) =>
            Accents.LowerAndJoined(value.Trim()).Equals(Accents.LowerAndJoined(cell.Text), StringComparison.OrdinalIgnoreCase)
            || (number is not null && number == Number(value));

        return Comparison switch
        {
            "<" => number < Number(Value),
            "<=" => number <= Number(Value),
            ">" => number > Number(Value),
            ">=" => number >= Number(Value),
            _ => Value.Split('|').Any(Matches) != (Comparison == "!="),
        };
    }

    public override string ToString() => $"{Column}{Comparison}{Value}";
}
