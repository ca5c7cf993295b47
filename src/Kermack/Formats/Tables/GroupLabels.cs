using Kermack.Language.Diagnostics;
using Kermack.Models;

namespace Kermack.Formats.Tables;

/// <summary>Finds a group's series, such as <c>cases[child]</c>, in a table that has no heading of just that name.</summary>
internal sealed class GroupLabels(HeadedTable table, IReadOnlyList<string> names)
{
    private readonly Dictionary<string, int[]> labelColumns = [];

    /// <summary>With one family, a label alone can only mean its member.</summary>
    public bool IsOneFamily { get; } = names.DistinctBy(StemOf).Count() == 1;

    public static string StemOf(string name) => MemberName.FamilyOf(name) ?? name;

    /// <summary>Whether an option such as <c>--cumulative cases</c> speaks of a series or of its family.</summary>
    public static bool Covers(string? given, string name) =>
        name.Equals(given, StringComparison.OrdinalIgnoreCase) || StemOf(name).Equals(given, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether some cells hold every label of a member, and its family's name if that is needed.</summary>
    public bool AreIn(string name, Cell[] cells) =>
        MemberName.FamilyOf(name) is { } family
        && MemberName.LabelsOf(name).Concat(IsOneFamily ? [] : [family]).All(label => cells.Any(cell => IsLabel(cell, label)));

    /// <summary>The column of a series' values, and whether other groups have rows in it too.</summary>
    public (int Column, bool IsShared) ColumnOf(string name) =>
        table.Find(name) is { } own ? (own, false)
        : MemberName.FamilyOf(name) is not { } family ? (table.Column(name), false)
        : IsOneFamily && table.Find(string.Join(' ', MemberName.LabelsOf(name))) is { } labelled ? (labelled, false)
        : table.Find(family) is { } shared ? (shared, true)
        : (table.Column(name), false);

    /// <summary>The test for a member's rows. Each subscript is read from the one column that holds all its labels.</summary>
    /// <param name="name">The member.</param>
    /// <param name="taken">The columns of times and values.</param>
    public Func<Row, bool> RowsOf(string name, int[] taken)
    {
        string[] labels = MemberName.LabelsOf(name);
        if (!labelColumns.TryGetValue(StemOf(name), out int[]? columns))
        {
            labelColumns[StemOf(name)] = columns = [.. labels.Select((_, place) => LabelColumn(name, place, taken))];
        }

        return row => labels.Zip(columns).All(pair => IsLabel(row[pair.Second], pair.First));
    }

    private static bool IsLabel(Cell cell, string label) =>
        label.All(char.IsAsciiDigit)
            ? cell.Text.TrimStart('0') == label.TrimStart('0') && !cell.IsBlank
            : Headings.Folded(cell.Text) == Headings.Folded(label);

    private int LabelColumn(string name, int place, int[] taken)
    {
        string[] labels =
        [
            .. names
                .Where(other => MemberName.FamilyOf(other) == StemOf(name))
                .Select(other => MemberName.LabelsOf(other).ElementAtOrDefault(place))
                .OfType<string>()
                .Distinct(),
        ];
        var absent = Enumerable
            .Range(0, table.Columns.Count)
            .Except(taken)
            .Select(k => (Column: k, Cells: table.Rows.Select(row => row[k]).Distinct().ToList()))
            .Select(each =>
                (each.Column, Labels: Array.FindAll(labels, label => !each.Cells.Exists(cell => IsLabel(cell, label))))
            )
            .OrderBy(each => each.Labels.Length)
            .ToList();
        return absent.FindAll(each => each.Labels.Length == 0) switch
        {
            [var only] => only.Column,
            [] => throw new InputException(
                $"{table.Grid.Name} has no column called {name}, and "
                    + (
                        absent is [var nearest, ..] && nearest.Labels.Length < labels.Length
                            ? $"its column {table.Columns[nearest.Column]} has no row for {Spelling.List(nearest.Labels)}. "
                            : $"none that holds {Spelling.List(labels)}. "
                    )
                    + "Spell the labels alike in the model and the table, or observe each group that has data by its label."
            ),
            var several => throw new InputException(
                $"In {table.Grid.Name}, the labels of {name} could be those in "
                    + $"{string.Join(" or ", several.Select(each => table.Columns[each.Column]))}. Remove all but one of these "
                    + "columns, or give each group a column of its own."
            ),
        };
    }
}
