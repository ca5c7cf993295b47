namespace Kermack.Formats.Tables;

/// <summary>What the user says about a table, where its file leaves room for doubt. Messages name these as options.</summary>
internal sealed record TableOptions
{
    public static readonly TableOptions None = new();

    /// <summary>The name of a workbook's sheet, or its number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>Such as windows-1251 or shift_jis.</summary>
    public string? Encoding { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>Such as <c>region=North</c>. A row must meet all of them.</summary>
    public IReadOnlyList<string> Filters { get; init; } = [];
}
