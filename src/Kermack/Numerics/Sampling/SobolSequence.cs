using System.Numerics;

namespace Kermack.Numerics.Sampling;

/// <summary>
/// Sobol's sequence in Gray-code order, with the direction numbers of Joe and Kuo (2008) and a random digital shift.
/// </summary>
internal sealed class SobolSequence(long count, ulong seed) : IUnitSample
{
    private const int Bits = 52;

    /// <summary>
    /// From the second dimension on: a primitive polynomial's inner coefficients as bits, then the first numbers.
    /// </summary>
    private static readonly int[][] Table =
    [
        [0, 1],
        [1, 1, 3],
        [1, 1, 3, 1],
        [2, 1, 1, 1],
        [1, 1, 1, 3, 3],
        [4, 1, 3, 5, 13],
        [2, 1, 1, 5, 5, 17],
        [4, 1, 1, 5, 5, 5],
        [7, 1, 1, 7, 11, 19],
        [11, 1, 1, 5, 1, 1],
        [13, 1, 1, 1, 3, 11],
        [14, 1, 3, 5, 5, 31],
        [1, 1, 3, 3, 9, 7, 49],
        [13, 1, 1, 1, 15, 21, 21],
        [16, 1, 3, 1, 13, 27, 49],
        [19, 1, 1, 1, 15, 7, 5],
        [22, 1, 3, 1, 15, 13, 25],
        [25, 1, 1, 5, 5, 19, 61],
        [1, 1, 3, 7, 11, 23, 15, 103],
        [4, 1, 3, 7, 13, 13, 15, 69],
    ];

    private static readonly ulong[][] Directions =
    [
        [.. Enumerable.Range(1, Bits).Select(k => 1UL << (Bits - k))],
        .. Table.Select(row => Extend(row[0], row[1..])),
    ];

    public static int MostDimensions => Directions.Length;

    public long Count => count;

    public double Coordinate(long point, int dimension)
    {
        ulong digits = RandomStream.Of(seed, dimension).Next() >> (64 - Bits);
        for (long gray = point ^ (point >> 1); gray != 0; gray &= gray - 1)
        {
            digits ^= Directions[dimension][BitOperations.TrailingZeroCount(gray)];
        }

        return (digits + 0.5) / (1L << Bits);
    }

    private static ulong[] Extend(int coefficients, int[] first)
    {
        var (directions, degree) = (new ulong[Bits], first.Length);
        for (int k = 0; k < Bits; k++)
        {
            directions[k] =
                k < degree ? (ulong)first[k] << (Bits - 1 - k) : directions[k - degree] ^ (directions[k - degree] >> degree);
            for (int back = 1; k >= degree && back < degree; back++)
            {
                directions[k] ^= ((coefficients >> (degree - 1 - back)) & 1) == 1 ? directions[k - back] : 0;
            }
        }

        return directions;
    }
}
