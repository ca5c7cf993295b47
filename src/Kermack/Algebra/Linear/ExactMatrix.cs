namespace Kermack.Algebra.Linear;

/// <summary>Small dense matrices with exact entries, held as arrays of rows.</summary>
internal static class ExactMatrix
{
    public static T[][] Create<T>(int rows, int columns, Func<int, int, T> entry) =>
        [.. Enumerable.Range(0, rows).Select(i => Enumerable.Range(0, columns).Select(j => entry(i, j)).ToArray())];

    public static TResult[][] Map<T, TResult>(this T[][] matrix, Func<T, TResult> convert) =>
        [.. matrix.Select(row => row.Select(convert).ToArray())];

    /// <summary>The entries in the chosen rows and the same columns.</summary>
    public static T[][] Block<T>(this T[][] matrix, IReadOnlyList<int> chosen) =>
        Create(chosen.Count, chosen.Count, (i, j) => matrix[chosen[i]][chosen[j]]);

    public static T[][] Transpose<T>(this T[][] matrix) =>
        Create(matrix.Length == 0 ? 0 : matrix[0].Length, matrix.Length, (i, j) => matrix[j][i]);

    public static T Dot<T>(IEnumerable<T> left, IEnumerable<T> right)
        where T : IRing<T> => left.Zip(right, (a, b) => a * b).Aggregate(T.Zero, (sum, product) => sum + product);

    /// <summary>The solution x of matrix · x = b for each given b; null if the square matrix is singular.</summary>
    public static T[][]? Solve<T>(T[][] matrix, IReadOnlyList<T[]> rightSides)
        where T : IField<T>
    {
        int size = matrix.Length;
        var echelon = new Echelon<T>();
        for (int i = 0; i < size; i++)
        {
            echelon.Add([.. matrix[i], .. rightSides.Select(side => side[i])]);
        }

        var rows = echelon.Rows.Where(row => row.Pivot < size).Select(row => row.Row).ToList();
        return rows.Count < size ? null : Create(rightSides.Count, size, (k, i) => rows[i].GetValueOrDefault(size + k, T.Zero));
    }

    public static List<T[]> NullSpace<T>(T[][] matrix)
        where T : IField<T>
    {
        var echelon = new Echelon<T>();
        Array.ForEach(matrix, row => echelon.Add(row));
        return echelon.NullSpace(matrix.Length == 0 ? 0 : matrix[0].Length);
    }

    /// <summary>The coefficients of det(λ − matrix), from λ⁰ up, with no division (Berkowitz, 1984).</summary>
    public static T[] CharacteristicPolynomial<T>(T[][] matrix)
        where T : IRing<T>
    {
        T[] descending = [T.One];
        for (int size = 0; size < matrix.Length; size++)
        {
            List<T> toeplitz = [T.One, -matrix[size][size]];
            T[] column = [.. matrix.Take(size).Select(row => row[size])];
            for (int power = 0; power < size; power++)
            {
                toeplitz.Add(-Dot(matrix[size], column));
                column = power + 1 < size ? [.. matrix.Take(size).Select(row => Dot(row, column))] : column;
            }

            descending = [.. Enumerable.Range(0, size + 2).Select(i => Dot(descending, toeplitz.Take(i + 1).Reverse()))];
        }

        return [.. descending.Reverse()];
    }

    public static T Determinant<T>(T[][] matrix)
        where T : IRing<T>
    {
        var constant = CharacteristicPolynomial(matrix)[0];
        return matrix.Length % 2 == 0 ? constant : -constant;
    }

    /// <summary>The diagonal blocks of the finest block-triangular form. Their eigenvalues are the matrix's.</summary>
    public static List<int[]> Blocks<T>(T[][] matrix, Func<T, bool> isZero) =>
        Digraph.Components(matrix.Length, i => Enumerable.Range(0, matrix.Length).Where(j => !isZero(matrix[i][j])));
}
