using System.Globalization;

namespace Kermack.Language.Groups;

/// <summary>Gives what <c>table("path")</c> names, or throws an <see cref="InputException"/>.</summary>
internal delegate LabelledNumbers TableSource(string path);

/// <summary>A block of numbers, such as a contact matrix, with any labels above it and to its left.</summary>
/// <param name="RowLabels">Null where the rows have none.</param>
/// <param name="ColumnLabels">Null where the columns have none.</param>
/// <param name="Values">Row by row. None is missing.</param>
internal sealed record LabelledNumbers(IReadOnlyList<string>? RowLabels, IReadOnlyList<string>? ColumnLabels, double[][] Values)
{
    public int Rows => Values.Length;

    public int Columns => Values[0].Length;

    public LabelledNumbers Transposed =>
        new(
            ColumnLabels,
            RowLabels,
            [.. Enumerable.Range(0, Columns).Select(column => Values.Select(row => row[column]).ToArray())]
        );

    /// <summary>Where there is one row too many, and the first counts off evenly as 0, 5, 10 do, it is a heading.</summary>
    public LabelledNumbers WithRows(int wanted)
    {
        double[] first = Values[0];
        bool isHeading =
            Rows == wanted + 1
            && ColumnLabels is null
            && first.Length > 2
            && Array.TrueForAll(first, double.IsInteger)
            && first[^1] > first[^2]
            && first.Skip(2).Zip(first.Skip(1)).All(pair => pair.First - pair.Second == first[^1] - first[^2]);
        return isHeading
            ? new(
                RowLabels?.Skip(1).ToList(),
                [.. first.Select(label => label.ToString(CultureInfo.InvariantCulture))],
                Values[1..]
            )
            : this;
    }

    public LabelledNumbers WithColumns(int wanted) => Transposed.WithRows(wanted).Transposed;
}
