using System.Globalization;

namespace Kermack.Models;

/// <summary>Ages, places or stages: the labels that some indices run over.</summary>
internal sealed class LabelSet(IReadOnlyList<string> indices, IReadOnlyList<string> labels)
{
    private readonly Dictionary<string, int> positions = labels.Index().ToDictionary(each => each.Item, each => each.Index);

    public IReadOnlyList<string> Indices => indices;

    public IReadOnlyList<string> Labels => labels;

    public bool IsNumbered { get; } = labels.All(label => label.All(char.IsAsciiDigit));

    /// <summary>As an index statement gives them: <c>child, adult</c> or <c>1..100</c>.</summary>
    public string WrittenLabels =>
        IsNumbered && labels.Count > 2 && Enumerable.Range(0, labels.Count).All(k => NumberAt(k) == NumberAt(0) + k)
            ? $"{labels[0]}..{labels[^1]}"
            : string.Join(", ", labels);

    /// <summary>From 0, or −1.</summary>
    public int PositionOf(string label) => positions.GetValueOrDefault(label, -1);

    /// <summary>What an index comes to in a formula: its label, or where the labels are words its position from 1.</summary>
    public int NumberAt(int position) => IsNumbered ? int.Parse(labels[position], CultureInfo.InvariantCulture) : position + 1;
}

/// <summary>A square matrix that weighs a sum over a group, as contacts do in a force of infection.</summary>
/// <param name="Matrix">The family's name.</param>
/// <param name="Group">That of its rows and its columns.</param>
/// <param name="SumsOverColumns">Whether the sum runs along a row, as in <c>sum(b, C[a, b]*…)</c>.</param>
/// <param name="Population">The family that the sum divides by, if any.</param>
internal sealed record Mixing(string Matrix, LabelSet Group, bool SumsOverColumns, string? Population);

/// <summary>What remains of a model's indices once each statement is written out for each label.</summary>
internal sealed record Grouping
{
    /// <summary>With more states than this, reports speak of families, and not of each member.</summary>
    public const int MostStatesListed = 12;

    /// <summary>With more than this, no method takes each state for itself.</summary>
    public const int MostStatesWrittenOut = 200;

    public static readonly Grouping None = new();

    public IReadOnlyList<LabelSet> Groups { get; init; } = [];

    /// <summary>For each family, such as the S of <c>S[a, p]</c>, the group of each subscript.</summary>
    public IReadOnlyDictionary<string, LabelSet[]> Families { get; init; } = new Dictionary<string, LabelSet[]>();

    public IReadOnlyList<Mixing> Mixings { get; init; } = [];

    /// <summary>The dynamics with their indices and sums left in, in names such as <c>S[a]</c>. It is for show alone.</summary>
    public CompartmentModel? Outline { get; init; }

    /// <summary>A member's label in one group; null if its family has no subscript of that group.</summary>
    public string? LabelOf(string member, LabelSet group) =>
        Array.IndexOf(Families.GetValueOrDefault(MemberName.FamilyOf(member) ?? "", []), group) is >= 0 and int axis
            ? MemberName.LabelsOf(member)[axis]
            : null;

    /// <summary>The position of <see cref="LabelOf"/>, or −1.</summary>
    public int PositionOf(string member, LabelSet group) => LabelOf(member, group) is { } label ? group.PositionOf(label) : -1;

    public LabelSet? GroupOf(string index) => Groups.FirstOrDefault(group => group.Indices.Contains(index));
}
