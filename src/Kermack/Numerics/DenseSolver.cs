namespace Kermack.Numerics;

/// <summary>Linear systems that are solved once, outside any inner loop.</summary>
internal static class DenseSolver
{
    /// <summary>Null if the matrix is singular.</summary>
    public static double[][]? Inverse(int size, Func<int, int, double> entry)
    {
        // Solving with the transpose gives the inverse row by row.
        var factors = Factored(size, (i, j) => entry(j, i));
        double[][] rows =
        [
            .. Enumerable
                .Range(0, size)
                .Select(i => Solved(factors, [.. new double[i], 1, .. new double[size - i - 1]]))
                .OfType<double[]>(),
        ];
        return rows.Length == size ? rows : null;
    }

    /// <summary>Null if the matrix is singular.</summary>
    public static double[]? Solve(double[][] matrix, double[] rightSide) =>
        Solved(Factored(matrix.Length, (i, j) => matrix[i][j]), [.. rightSide]);

    private static DenseLu? Factored(int size, Func<int, int, double> entry)
    {
        var factors = new DenseLu(size);
        for (int k = 0; k < size * size; k++)
        {
            factors.Entries[k] = entry(k / size, k % size);
        }

        return factors.Factor() ? factors : null;
    }

    private static double[]? Solved(DenseLu? factors, double[] vector)
    {
        factors?.Solve(vector);
        return factors is not null && Array.TrueForAll(vector, double.IsFinite) ? vector : null;
    }
}
