using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kermack.Numerics;

/// <summary>Inner loops. Their results do not depend on the width of the machine's vectors.</summary>
internal static class Vectors
{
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

    /// <summary>Sets <paramref name="target"/> to origin + factor · term. The arrays have one length.</summary>
    public static void Add(double[] target, double[] origin, double factor, double[] term)
    {
        int whole = Many.Whole(target.Length);
        Add<Many>(0, whole);
        Add<One>(whole, target.Length);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Add<T>(int from, int to)
            where T : struct, IPack<T>
        {
            for (int k = from; k < to; k += T.Count)
            {
                (T.At(origin, k) + factor * T.At(term, k)).Put(target, k);
            }
        }
    }

    /// <summary>Sets <paramref name="target"/> to origin + scale · Σ weights[j] · terms[j]. The arrays have one length.</summary>
    public static void Combine(
        double[] target,
        double[] origin,
        double scale,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> terms
    )
    {
        int whole = Many.Whole(target.Length);
        Combine<Many>(0, whole, target, origin, scale, weights, terms[..weights.Length]);
        Combine<One>(whole, target.Length, target, origin, scale, weights, terms[..weights.Length]);
    }

    /// <summary>For a few entries, this is quicker than a call to the runtime's copy. It checks no bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(double[] source, int from, double[] target, int to, int count)
    {
        int k = 0;
        for (; k < Many.Whole(count); k += Many.Count)
        {
            Many.At(source, from + k).Put(target, to + k);
        }

        for (; k < count; k++)
        {
            One.At(source, from + k).Put(target, to + k);
        }
    }

    /// <summary>Raises each peak to the size of its value.</summary>
    public static void RaisePeaks(double[] peaks, double[] values)
    {
        int whole = Many.Whole(peaks.Length);
        Raise<Many>(0, whole);
        Raise<One>(whole, peaks.Length);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Raise<T>(int from, int to)
            where T : struct, IPack<T>
        {
            for (int k = from; k < to; k += T.Count)
            {
                T.Max(T.At(peaks, k), T.Abs(T.At(values, k))).Put(peaks, k);
            }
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

    public static double Length(double[] vector) => Math.Sqrt(Dot(vector, vector));

    public static double[] Difference(double[] to, double[] from) => [.. to.Select((value, k) => value - from[k])];

    public static bool AllFinite(ReadOnlySpan<double> values)
    {
        // A few values have just been stored one by one, and reading them as a vector would stall.
        int k = 0;
        var sums = Vector<double>.Zero;
        for (; values.Length > 8 && k <= values.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            sums |= new Vector<double>(values[k..]) * 0;
        }

        bool all = Vector.Sum(sums) == 0;
        for (; k < values.Length; k++)
        {
            all &= double.IsFinite(values[k]);
        }

        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine<T>(
        int from,
        int to,
        double[] target,
        double[] origin,
        double scale,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> terms
    )
        where T : struct, IPack<T>
    {
        for (int k = from; k < to; k += T.Count)
        {
            T sum = 0;
            for (int j = 0; j < weights.Length; j++)
            {
                sum += weights[j] * T.At(terms[j], k);
            }

            (T.At(origin, k) + scale * sum).Put(target, k);
        }
    }
}
