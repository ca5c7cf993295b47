namespace Kermack.Numerics;

/// <summary>
/// Gaussian elimination in a reusable buffer: fill <see cref="Entries"/>, factor, solve. Neither step allocates.
/// </summary>
/// <param name="size">The number of rows.</param>
/// <param name="pivotThreshold">
/// The diagonal is kept as pivot while it exceeds this share of the largest entry below it: 1 is partial pivoting.
/// </param>
internal sealed class DenseLu(int size, double pivotThreshold = 1)
{
    private readonly int[] swaps = new int[size];

    /// <summary>The matrix, row by row. Factoring overwrites it.</summary>
    public double[] Entries { get; } = new double[size * size];

    /// <summary>False if the matrix is singular or not finite.</summary>
    public bool Factor()
    {
        for (int k = 0; k < size; k++)
        {
            swaps[k] = PivotRow(k);
            Span<double> pivotRow = Row(k),
                other = Row(swaps[k]);
            for (int column = 0; swaps[k] != k && column < size; column++)
            {
                (pivotRow[column], other[column]) = (other[column], pivotRow[column]);
            }

            if (pivotRow[k] == 0 || !double.IsFinite(pivotRow[k]))
            {
                return false;
            }

            for (int below = k + 1; below < size; below++)
            {
                var row = Row(below);
                if (row[k] != 0)
                {
                    row[k] /= pivotRow[k];
                    Vectors.AddMultiple(row[(k + 1)..], -row[k], pivotRow[(k + 1)..]);
                }
            }
        }

        return true;
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public void Solve(Span<double> vector)
    {
        for (int k = 0; k < size; k++)
        {
            (vector[k], vector[swaps[k]]) = (vector[swaps[k]], vector[k]);
            vector[k] -= Vectors.Dot(Row(k)[..k], vector);
        }

        for (int k = size - 1; k >= 0; k--)
        {
            vector[k] = (vector[k] - Vectors.Dot(Row(k)[(k + 1)..], vector[(k + 1)..])) / Row(k)[k];
        }
    }

    private Span<double> Row(int index) => Entries.AsSpan(index * size, size);

    private int PivotRow(int k)
    {
        int best = k;
        for (int row = k + 1; row < size; row++)
        {
            best = Math.Abs(Entries[row * size + k]) > Math.Abs(Entries[best * size + k]) ? row : best;
        }

        return Math.Abs(Entries[k * size + k]) > pivotThreshold * Math.Abs(Entries[best * size + k]) ? k : best;
    }
}
