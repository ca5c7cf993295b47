namespace Kermack.Numerics.Sampling;

/// <summary>
/// The mean, deviation and quantiles of a stream of numbers, in bounded room. When the room is full, equal values are merged; if
/// that is not enough, so are those within about a thousandth of the range.
/// </summary>
internal sealed class Spread(long expected)
{
    public const int Room = 4096;

    private readonly double[] values = new double[Math.Min(expected, Room)];
    private readonly int[] counts = new int[Math.Min(expected, Room)];
    private long count;
    private int held;
    private double origin,
        sum,
        squares,
        width;

    public double Mean => origin + sum / count;

    public double Deviation => Math.Sqrt(Math.Max(0, squares - sum * sum / count) / (count - 1));

    public void Add(double value)
    {
        // Sums about the first value do not cancel, and are exact for whole numbers.
        origin = count++ == 0 ? value : origin;
        (sum, squares) = (sum + (value - origin), squares + (value - origin) * (value - origin));
        if (held == Room)
        {
            Merge();
            while (held > Room / 2)
            {
                width = Math.Max(2 * width, Math.ScaleB(1, Math.ILogB(values[held - 1] / 2 - values[0] / 2) - 10));
                Merge();
            }
        }

        (values[held], counts[held]) = (value, 1);
        held++;
    }

    /// <summary>The least value that at least so many percent of all do not exceed.</summary>
    public double Quantile(int percent)
    {
        Array.Sort(values, counts, 0, held);
        int place = 0;
        for (long below = counts[0]; 100 * below < percent * count; below += counts[place])
        {
            place++;
        }

        return values[place];
    }

    private void Merge()
    {
        Array.Sort(values, counts, 0, held);
        int last = 0;
        for (int k = 1; k < held; k++)
        {
            if (values[k] == values[last] || (width > 0 && Math.Floor(values[k] / width) == Math.Floor(values[last] / width)))
            {
                counts[last] += counts[k];
            }
            else
            {
                last++;
                (values[last], counts[last]) = (values[k], counts[k]);
            }
        }

        held = last + 1;
    }
}
