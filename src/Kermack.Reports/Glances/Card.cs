using Kermack.Reports.Documents;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Glances;

/// <summary>One finding, short enough to be read while it changes.</summary>
/// <param name="Key">The same at all values.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Standing">Null where none applies.</param>
/// <param name="Entries">Null if the finding waits for a full analysis.</param>
internal sealed record Card(string Key, string Title, Standing? Standing, IReadOnlyList<CardEntry>? Entries)
{
    /// <summary>A formula beside it, which only a full analysis gives.</summary>
    public Phrase Aside { get; init; } = Phrase.Empty;

    public IReadOnlyList<string> Notes { get; init; } = [];

    public Table? Table { get; init; }
}

internal sealed record CardEntry(Phrase Lead, Phrase Detail)
{
    /// <summary>How the figures mark it.</summary>
    public MarkerKind? Marker { get; init; }
}
