using System.Numerics;

namespace Kermack.Algebra.Linear;

/// <summary>The Hermite normal form: the one basis in echelon form of the lattice that some rows of integers span.</summary>
internal static class HermiteForm
{
    /// <summary>Each pivot is positive, and the entries above it lie between zero and it. Rows of zeros are left out.</summary>
    public static List<BigInteger[]> Of(IEnumerable<BigInteger[]> matrix)
    {
        List<BigInteger[]> rows = [.. matrix.Select(row => row.ToArray())];
        int rank = 0;
        for (int column = 0; rank < rows.Count && column < rows[0].Length; column++)
        {
            // Euclid's algorithm on whole rows leaves the column's gcd in the first of them.
            for (int k = rank + 1; k < rows.Count; k++)
            {
                while (!rows[k][column].IsZero)
                {
                    Subtract(rows[rank], rows[rank][column] / rows[k][column], rows[k]);
                    (rows[rank], rows[k]) = (rows[k], rows[rank]);
                }
            }

            if (!rows[rank][column].IsZero)
            {
                var pivot = rows[rank] = Array.ConvertAll(rows[rank], entry => entry * rows[rank][column].Sign);
                foreach (var above in rows.Take(rank++))
                {
                    Subtract(above, Rationals.Floor(new Rational(above[column], pivot[column])), pivot);
                }
            }
        }

        return rows[..rank];
    }

    /// <summary>A basis, in normal form, of all the whole multipliers under which the rows add up to zero.</summary>
    public static List<BigInteger[]> Kernel(IReadOnlyList<BigInteger[]> rows)
    {
        int width = rows.Count == 0 ? 0 : rows[0].Length;
        var tracked = rows.Select(BigInteger[] (row, k) => [.. row, .. rows.Select((_, j) => new BigInteger(j == k ? 1 : 0))]);
        return [.. Of(tracked).Where(row => row.Take(width).All(entry => entry.IsZero)).Select(row => row[width..])];
    }

    private static void Subtract(BigInteger[] row, BigInteger multiple, BigInteger[] other)
    {
        WorkBudget.Spend(row.Length * (1 + multiple.GetBitLength() / 64));
        for (int k = 0; k < row.Length; k++)
        {
            row[k] -= multiple * other[k];
        }
    }
}
