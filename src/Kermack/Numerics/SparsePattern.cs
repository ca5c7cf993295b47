namespace Kermack.Numerics;

/// <summary>Where a square matrix may be non-zero. Its entries are stored row by row, with columns ascending.</summary>
internal sealed class SparsePattern
{
    public SparsePattern(IReadOnlyList<IEnumerable<int>> rows)
    {
        var columns = new List<int>();
        RowStarts = new int[rows.Count + 1];
        for (int row = 0; row < rows.Count; row++)
        {
            columns.AddRange(rows[row].Order());
            RowStarts[row + 1] = columns.Count;
        }

        Columns = [.. columns];
    }

    public int Size => RowStarts.Length - 1;

    public int[] RowStarts { get; }

    public int[] Columns { get; }

    public ArraySegment<int> Row(int row) => new(Columns, RowStarts[row], RowStarts[row + 1] - RowStarts[row]);

    /// <summary>Where an entry is stored; negative if it is always zero.</summary>
    public int IndexOf(int row, int column) =>
        Array.BinarySearch(Columns, RowStarts[row], RowStarts[row + 1] - RowStarts[row], column);
}
