namespace Kermack.Numerics;

/// <summary>
/// An order of diagonal pivots that keeps LU factors sparse (Markowitz, 1957), and the pattern of those factors.
/// It depends on the matrix's pattern alone, so it is worked out once and shared.
/// </summary>
internal sealed class EliminationPlan
{
    public EliminationPlan(SparsePattern matrix)
    {
        int size = matrix.Size;
        var rows = Enumerable.Range(0, size).Select(row => matrix.Row(row).Append(row).ToHashSet()).ToArray();
        (Matrix, Order) = (matrix, Eliminate(rows));
        var place = new int[size];
        for (int k = 0; k < size; k++)
        {
            place[Order[k]] = k;
        }

        Factors = new SparsePattern([.. Order.Select(row => rows[row].Select(column => place[column]))]);
        Diagonal = [.. Enumerable.Range(0, size).Select(k => Factors.IndexOf(k, k))];
        Places =
        [
            .. Enumerable
                .Range(0, size)
                .SelectMany(row => matrix.Row(row).Select(column => Factors.IndexOf(place[row], place[column]))),
        ];
        for (int row = 0; row < size; row++)
        {
            Work += Factors
                .Row(row)
                .Where(pivot => pivot < row)
                .Sum(pivot => (long)Factors.RowStarts[pivot + 1] - Diagonal[pivot]);
        }
    }

    public SparsePattern Matrix { get; }

    /// <summary>The matrix's rows, in the order in which they serve as pivots.</summary>
    public int[] Order { get; }

    /// <summary>L and U together, with rows and columns in that order.</summary>
    public SparsePattern Factors { get; }

    /// <summary>Where each pivot lies in <see cref="Factors"/>.</summary>
    public int[] Diagonal { get; }

    /// <summary>Where each entry of the matrix lies in <see cref="Factors"/>.</summary>
    public int[] Places { get; }

    /// <summary>The multiplications in one factoring.</summary>
    public long Work { get; }

    /// <summary>Chooses the pivots, and adds to each row the entries that fill in.</summary>
    private static int[] Eliminate(HashSet<int>[] rows)
    {
        var openRows = rows.Select(row => row.ToHashSet()).ToArray();
        var openColumns = rows.Select(_ => new HashSet<int>()).ToArray();
        for (int row = 0; row < rows.Length; row++)
        {
            foreach (int column in rows[row])
            {
                openColumns[column].Add(row);
            }
        }

        var order = new List<int>();
        var remaining = Enumerable.Range(0, rows.Length).ToList();
        while (remaining.Count > 0)
        {
            int pivot = remaining.MinBy(k => (long)(openRows[k].Count - 1) * (openColumns[k].Count - 1));
            if (openRows[pivot].Count == remaining.Count && openColumns[pivot].Count == remaining.Count)
            {
                // What is left is full: nothing more can fill in, and any order will do.
                break;
            }

            order.Add(pivot);
            remaining.Remove(pivot);
            openRows[pivot].Remove(pivot);
            openColumns[pivot].Remove(pivot);
            foreach (int row in openColumns[pivot])
            {
                openRows[row].Remove(pivot);
                foreach (int column in openRows[pivot].Where(openRows[row].Add))
                {
                    rows[row].Add(column);
                    openColumns[column].Add(row);
                }
            }

            foreach (int column in openRows[pivot])
            {
                openColumns[column].Remove(pivot);
            }
        }

        return [.. order, .. remaining];
    }
}
