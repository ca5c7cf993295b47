using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Kermack.Numerics;

/// <summary>
/// Neighbouring entries of an array, so that an inner loop is written once: it runs on <see cref="Many"/> as far as
/// <see cref="Many.Whole"/>, and on <see cref="One"/> for the rest. Both round alike. Neither checks bounds.
/// </summary>
internal interface IPack<T>
    where T : IPack<T>
{
    static abstract int Count { get; }

    /// <summary>The largest entry, where none is NaN.</summary>
    double Largest { get; }

    /// <summary>Zero if every entry is, and NaN if any is.</summary>
    double Total { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T x, T y);

    static abstract T operator -(T x, T y);

    static abstract T operator *(T x, T y);

    static abstract T operator /(T x, T y);

    static abstract T At(double[] values, int index);

    /// <summary>What this makes of NaN differs between machines.</summary>
    static abstract T Max(T x, T y);

    static abstract T Abs(T x);

    void Put(double[] values, int index);
}

internal readonly struct One(double value) : IPack<One>
{
    public static int Count => 1;

    public double Largest => value;

    public double Total => value;

    public static implicit operator One(double value) => new(value);

    public static One operator +(One x, One y) => x.Total + y.Total;

    public static One operator -(One x, One y) => x.Total - y.Total;

    public static One operator *(One x, One y) => x.Total * y.Total;

    public static One operator /(One x, One y) => x.Total / y.Total;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static One At(double[] values, int index) => Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), (uint)index);

    public static One Max(One x, One y) => double.MaxNative(x.Total, y.Total);

    public static One Abs(One x) => Math.Abs(x.Total);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(double[] values, int index) =>
        Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), (uint)index) = value;
}

internal readonly struct Many(Vector256<double> entries) : IPack<Many>
{
    public static int Count => Vector256<double>.Count;

    public double Largest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var half = Vector128.MaxNative(entries.GetLower(), entries.GetUpper());
            return double.MaxNative(half[0], half[1]);
        }
    }

    public double Total => Vector256.Sum(entries);

    private Vector256<double> Entries => entries;

    public static implicit operator Many(double value) => new(Vector256.Create(value));

    public static Many operator +(Many x, Many y) => new(x.Entries + y.Entries);

    public static Many operator -(Many x, Many y) => new(x.Entries - y.Entries);

    public static Many operator *(Many x, Many y) => new(x.Entries * y.Entries);

    public static Many operator /(Many x, Many y) => new(x.Entries / y.Entries);

    /// <summary>How many of so many entries fill whole packs.</summary>
    public static int Whole(int length) => length & -Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Many At(double[] values, int index) =>
        new(Vector256.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (uint)index));

    public static Many Max(Many x, Many y) => new(Vector256.MaxNative(x.Entries, y.Entries));

    public static Many Abs(Many x) => new(Vector256.Abs(x.Entries));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(double[] values, int index) =>
        entries.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (uint)index);
}
