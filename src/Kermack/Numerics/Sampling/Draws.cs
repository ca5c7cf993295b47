using System.Runtime.CompilerServices;

namespace Kermack.Numerics.Sampling;

/// <summary>Random variates that are the same to the bit on every machine.</summary>
internal static class Draws
{
    public const double LogOfTwo = 0.6931471805599453;
    public const long BitsOfRootHalf = 0x3FE6A09E667F3BCD;

    private const double LogOfTwoPi = 1.8378770664093453;

    private static readonly double[] Factorials = [1, 1, 2, 6, 24, 120, 720, 5040, 40320, 362880];

    /// <summary>
    /// The logarithm of a positive normal number, by the series of artanh. It has no branch and no table, so that vector lanes
    /// can repeat it, and the last bit of <see cref="Math.Log(double)"/> differs between systems.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Log(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value),
            exponent = (bits - BitsOfRootHalf) >> 52;
        double mantissa = BitConverter.Int64BitsToDouble(bits - (exponent << 52));
        double ratio = (mantissa - 1) / (mantissa + 1),
            square = ratio * ratio,
            fourth = square * square;
        double even = 2 + fourth * (2.0 / 5 + fourth * (2.0 / 9 + fourth * (2.0 / 13 + fourth * (2.0 / 17))));
        double odd = 2.0 / 3 + fourth * (2.0 / 7 + fourth * (2.0 / 11 + fourth * (2.0 / 15 + fourth * (2.0 / 19))));
        return exponent * LogOfTwo + ratio * (even + square * odd);
    }

    /// <summary>A wait with mean 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Exponential(this ref RandomStream random) => -Log(random.Uniform());

    /// <summary>Small means count arrivals; the others use transformed rejection (Hörmann, 1993).</summary>
    public static double Poisson(this ref RandomStream random, double mean)
    {
        if (mean < 10)
        {
            int arrivals = 0;
            while ((mean -= random.Exponential()) > 0)
            {
                arrivals++;
            }

            return arrivals;
        }

        double spread = 0.931 + 2.53 * Math.Sqrt(mean),
            tail = -0.059 + 0.02483 * spread;
        double hat = 1.1239 + 1.1328 / (spread - 3.4),
            squeeze = 0.9277 - 3.6224 / (spread - 2);
        while (true)
        {
            double place = random.Uniform() - 0.5,
                height = random.Uniform(),
                edge = 0.5 - Math.Abs(place);
            double count = Math.Floor((2 * tail / edge + spread) * place + mean + 0.43);
            if (
                (edge >= 0.07 && height <= squeeze)
                || (
                    count >= 0
                    && (edge >= 0.013 || height <= edge)
                    && Log(height * hat / (tail / (edge * edge) + spread)) <= LogOfChance(count, mean)
                )
            )
            {
                return count;
            }
        }
    }

    /// <summary>Stirling's series is arranged so that the large terms cancel before they are rounded.</summary>
    private static double LogOfChance(double count, double mean) =>
        count < Factorials.Length
            ? count * Log(mean) - mean - Log(Factorials[(int)count])
            : count * Log(mean / count)
                + (count - mean)
                - (LogOfTwoPi + Log(count)) / 2
                - (1 - 1 / (30 * count * count)) / (12 * count);
}
