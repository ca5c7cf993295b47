using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kermack.Numerics.Sampling;

/// <summary>
/// The generator xoshiro256++ (Blackman and Vigna, 2021). A stream depends on the seed and its own number alone. Its draws use
/// only shifts, logic and the four rounded operations, so they are the same on every machine and in any lane of a vector.
/// </summary>
internal struct RandomStream(ulong first, ulong second, ulong third, ulong fourth)
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    /// <summary>Each stream starts from four words of its own in one SplitMix64 sequence.</summary>
    public static RandomStream Of(ulong seed, long stream)
    {
        ulong Word(ulong k) => Mix(Mix(seed) + (4 * (ulong)stream + k) * Golden);
        return new RandomStream(Word(1), Word(2), Word(3), Word(4));
    }

    /// <summary>The finaliser of SplitMix64: a one-to-one scrambling of the bits.</summary>
    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Next()
    {
        ulong result = BitOperations.RotateLeft(first + fourth, 23) + first,
            shifted = second << 17;
        third ^= first;
        fourth ^= second;
        second ^= third;
        first ^= fourth;
        third ^= shifted;
        fourth = BitOperations.RotateLeft(fourth, 45);
        return result;
    }

    /// <summary>One of 2⁵² evenly spaced numbers strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => BitConverter.UInt64BitsToDouble((Next() >> 12) | 0x3FF0000000000000) - (1 - 1.0 / (1L << 53));
}
