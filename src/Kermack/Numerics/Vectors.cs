using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kermack.Numerics;

/// <summary>Inner loops. Their results do not depend on the width of the machine's vectors.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        int k = 0;
        for (; k <= target.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            (new Vector<double>(target[k..]) + factor * new Vector<double>(source[k..])).CopyTo(target[k..]);
        }

        for (; k < target.Length; k++)
        {
            target[k] += factor * source[k];
        }
    }

    /// <summary>Sets <paramref name="target"/> to origin + scale · Σ weights[j] · terms[j].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(double[] target, double[] origin, double scale, double[] weights, double[][] terms)
    {
        int k = 0;
        for (; k <= target.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            var sum = Vector<double>.Zero;
            for (int j = 0; j < weights.Length; j++)
            {
                sum += weights[j] * new Vector<double>(terms[j], k);
            }

            (new Vector<double>(origin, k) + scale * sum).CopyTo(target, k);
        }

        for (; k < target.Length; k++)
        {
            double sum = 0;
            for (int j = 0; j < weights.Length; j++)
            {
                sum += weights[j] * terms[j][k];
            }

            target[k] = origin[k] + scale * sum;
        }
    }

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int k = 0; k < left.Length; k++)
        {
            sum += left[k] * right[k];
        }

        return sum;
    }

    public static bool AllFinite(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }

        return true;
    }
}
