namespace Kermack.Algebra.Linear;

/// <summary>Matrices with no negative entry off the diagonal, whose rightmost eigenvalue is real.</summary>
internal static class MetzlerMatrix
{
    /// <summary>
    /// The sign of the rightmost eigenvalue; null if the entries are known too roughly. An irreducible block is stable exactly
    /// when all its pivots are negative (Berman and Plemmons, Nonnegative Matrices in the Mathematical Sciences, chapter 6).
    /// </summary>
    public static int? LeadingSign<T>(T[][] matrix)
        where T : IRealField<T>
    {
        int?[] signs = [.. ExactMatrix.Blocks(matrix, entry => entry.IsZero).Select(block => OfIrreducible(matrix.Block(block)))];
        return signs.Contains(1) ? 1
            : signs.Contains(null) ? null
            : signs.Max() ?? -1;
    }

    private static int? OfIrreducible<T>(T[][] block)
        where T : IRealField<T>
    {
        for (int k = 0; k < block.Length - 1; k++)
        {
            if (block[k][k].Sign is not -1)
            {
                return block[k][k].Sign is null ? null : 1;
            }

            foreach (var row in block.Skip(k + 1).Where(row => !row[k].IsZero))
            {
                var factor = row[k] / block[k][k];
                foreach (int j in Enumerable.Range(k + 1, block.Length - k - 1).Where(j => !block[k][j].IsZero))
                {
                    row[j] -= factor * block[k][j];
                }
            }
        }

        return block[^1][^1].Sign;
    }
}
