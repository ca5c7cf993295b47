namespace Kermack.Numerics;

/// <summary>
/// The leading eigenvalue of an irreducible matrix with no negative entry off its diagonal, known only by its products:
/// Arnoldi's method, restarted from the Ritz vector (Saad, 2011, chapter 6).
/// </summary>
internal static class Arnoldi
{
    private const int Dimension = 40,
        MostRestarts = 60;
    private const double Residual = 1e-11;

    /// <summary>Null if it does not converge. The vector has no negative entry, and length 1.</summary>
    public static (double Value, double[] Vector)? Leading(int size, Func<double[], double[]> apply)
    {
        double[] start = [.. Enumerable.Repeat(1 / Math.Sqrt(size), size)];
        for (int restart = 0; restart < MostRestarts; restart++)
        {
            var (basis, hessenberg, left) = Krylov(start, apply);
            double scale = hessenberg.Max(row => row.Max(Math.Abs));
            if (!double.IsFinite(scale + left))
            {
                return null;
            }

            double value = Eigenvalues.Of(hessenberg).Max(each => each.Real);
            if ((scale == 0 ? [1] : Eigenvector(hessenberg, value + 1e-13 * scale)) is not { } weights)
            {
                return null;
            }

            start = new double[size];
            foreach (var (vector, weight) in basis.Zip(weights))
            {
                Vectors.AddMultiple(start, weight, vector);
            }

            double sign = start.Sum() < 0 ? -1 : 1;
            if (left * Math.Abs(weights[^1]) <= Residual * scale)
            {
                // Only the leading eigenvector has entries of one sign.
                return start.Min(entry => sign * entry) > -1e-6 ? (value, Array.ConvertAll(start, Math.Abs)) : null;
            }

            start = Normalised(start);
        }

        return null;
    }

    private static (List<double[]> Basis, double[][] Hessenberg, double Left) Krylov(
        double[] start,
        Func<double[], double[]> apply
    )
    {
        List<double[]> basis = [start],
            columns = [];
        while (true)
        {
            Algebra.Interruption.Check();
            double[] next = apply(basis[^1]),
                column = new double[Dimension + 1];
            double before = Vectors.Length(next);

            // One pass of Gram–Schmidt loses orthogonality as the basis converges.
            for (int k = 0; k < 2 * basis.Count; k++)
            {
                double overlap = Vectors.Dot(basis[k % basis.Count], next);
                column[k % basis.Count] += overlap;
                Vectors.AddMultiple(next, -overlap, basis[k % basis.Count]);
            }

            double left = column[basis.Count] = Vectors.Length(next);
            columns.Add(column);
            if (basis.Count == Dimension || basis.Count == start.Length || !(left > 1e-13 * before))
            {
                return (basis, [.. basis.Select((_, row) => columns.Select(each => each[row]).ToArray())], left);
            }

            basis.Add(Normalised(next));
        }
    }

    /// <summary>By inverse iteration.</summary>
    private static double[]? Eigenvector(double[][] matrix, double value)
    {
        var lu = new DenseLu(matrix.Length);
        for (int k = 0; k < lu.Entries.Length; k++)
        {
            var (row, column) = Math.DivRem(k, matrix.Length);
            lu.Entries[k] = matrix[row][column] - (row == column ? value : 0);
        }

        if (!lu.Factor())
        {
            return null;
        }

        double[] vector = [.. matrix.Select((_, k) => 1.0 / (k + 1))];
        for (int round = 0; round < 3; round++)
        {
            lu.Solve(vector);
            vector = Normalised(vector);
        }

        return vector;
    }

    private static double[] Normalised(double[] vector)
    {
        double length = Vectors.Length(vector);
        return Array.ConvertAll(vector, entry => entry / length);
    }
}
