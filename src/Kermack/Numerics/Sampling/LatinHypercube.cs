using System.Numerics;

namespace Kermack.Numerics.Sampling;

/// <summary>One point in each of so many equal slices of every axis (McKay, Beckman and Conover, 1979).</summary>
internal sealed class LatinHypercube(long count, ulong seed) : IUnitSample
{
    private const int Rounds = 8;

    /// <summary>A Feistel network on very few bits favours some orders.</summary>
    private readonly int halfBits = Math.Max(4, BitOperations.Log2((ulong)count) / 2 + 1);

    public long Count => count;

    public double Coordinate(long point, int dimension)
    {
        ulong key = RandomStream.Of(seed, dimension).Next();
        return (Slice(point, key) + RandomStream.Of(key, point).Uniform()) / count;
    }

    /// <summary>
    /// A shuffle that needs no table: a Feistel network, applied until it lands in range (Black and Rogaway, 2002).
    /// </summary>
    private long Slice(long point, ulong key)
    {
        ulong mask = (1UL << halfBits) - 1,
            place = (ulong)point;
        do
        {
            var (left, right) = (place >> halfBits, place & mask);
            for (ulong round = 0; round < Rounds; round++)
            {
                (left, right) = (right, left ^ (RandomStream.Mix(key ^ (round << 56) ^ right) & mask));
            }

            place = (left << halfBits) | right;
        } while (place >= (ulong)count);

        return (long)place;
    }
}
