using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Kermack.Compilation.Lanes;

/// <summary>Hands out the slots of a <see cref="LaneFrame"/>. A slot is one vector.</summary>
internal sealed class LaneLayout(LaneWidth width)
{
    public LaneWidth Width => width;

    public int SlotCount { get; private set; }

    /// <summary>The first of so many new slots in a row.</summary>
    public int Take(int count = 1) => (SlotCount += count) - count;
}

/// <summary>All the memory that lane code works on, for one thread. It is aligned, so no vector straddles two cache lines.</summary>
internal sealed class LaneFrame
{
    private const int CacheLine = 64;

    private readonly double[] numbers;
    private readonly int origin;

    /// <param name="layout">Complete: no slot may be taken after this.</param>
    /// <param name="copies">How many sets of slots lie one after another.</param>
    public LaneFrame(LaneLayout layout, int copies = 1)
    {
        Width = layout.Width.Count;
        numbers = GC.AllocateArray<double>(copies * layout.SlotCount * Width + CacheLine / sizeof(double), pinned: true);
        origin = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(numbers, 0) & (CacheLine - 1)) / sizeof(double);
    }

    public int Width { get; }

    public ref double this[int slot, int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref numbers[origin + slot * Width + lane];
    }

    /// <summary>A mask's lane.</summary>
    public static double Mask(bool isSet) => BitConverter.Int64BitsToDouble(isSet ? -1 : 0);

    public bool IsSet(int slot, int lane) => double.IsNegative(this[slot, lane]);

    /// <summary>Copies one lane of a row of slots out.</summary>
    public void Read(int slot, int lane, Span<double> values)
    {
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = this[slot + k, lane];
        }
    }

    public void Write(int slot, int lane, ReadOnlySpan<double> values)
    {
        for (int k = 0; k < values.Length; k++)
        {
            this[slot + k, lane] = values[k];
        }
    }

    public void Copy(int from, int to, int count, int lane)
    {
        for (int k = 0; k < count; k++)
        {
            this[to + k, lane] = this[from + k, lane];
        }
    }
}
