using System.Globalization;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Numerics.Sampling;

namespace Kermack.Simulation.Ensembles;

/// <summary>A parameter or an initial value, and the values that it takes.</summary>
/// <param name="Name">Such as beta or S(0).</param>
/// <param name="Given">The two ends of a range, or every value of a list.</param>
/// <param name="Count">The number of values; null for a range that has none.</param>
internal sealed record Variation(Symbol Name, IReadOnlyList<double> Given, long? Count)
{
    private readonly (double First, double Last, double Denominator) whole = OverOneDenominator(Given[0], Given[^1]);

    public bool IsList { get; init; }

    public bool IsLogarithmic { get; init; }

    /// <summary>A point of the grid. Where it is a short decimal, it is the double that that decimal reads as.</summary>
    public double this[long k]
    {
        get
        {
            long last = Count!.Value - 1;
            if (IsList || k == 0 || k == last)
            {
                return IsList ? Given[(int)k] : Given[k == 0 ? 0 : 1];
            }

            return IsLogarithmic
                    ? double.Parse(
                        At((double)k / last).ToString("g14", CultureInfo.InvariantCulture),
                        CultureInfo.InvariantCulture
                    )
                : (whole.First * (last - k) + whole.Last * k) / (whole.Denominator * last) is var value && double.IsFinite(value)
                    ? value
                : At((double)k / last);
        }
    }

    /// <summary>The value a share of the way along a range.</summary>
    public double At(double share) =>
        IsLogarithmic
            ? Math.Pow(10, Math.Log10(Given[0]) * (1 - share) + Math.Log10(Given[1]) * share)
            : Given[0] * (1 - share) + Given[1] * share;

    private static (double, double, double) OverOneDenominator(double first, double last)
    {
        var (from, to) = (Rationals.FromShortestDecimal(first), Rationals.FromShortestDecimal(last));
        var denominator = from.Denominator * (to * from.Denominator).Denominator;
        return denominator.GetBitLength() > 50
            ? (first, last, 1)
            : ((from * denominator).Approximation, (to * denominator).Approximation, (double)denominator);
    }
}

/// <summary>
/// The points of a sweep: every combination of the grids, the last changing fastest. Ranges with no count take their values
/// together from one sample, which changes faster still.
/// </summary>
internal sealed class Design
{
    public const long MostRuns = 1_000_000_000;

    private readonly IUnitSample? sample;
    private readonly Func<long, double[]>? listed;

    /// <summary>Points that are given one by one, as by a table. A variation then tells only how far its values reach.</summary>
    public Design(IReadOnlyList<Variation> variations, long count, Func<long, double[]> pointOf)
        : this([.. variations.Select(each => each with { Count = null })]) => (Count, listed) = (count, pointOf);

    public Design(IReadOnlyList<Variation> variations, IUnitSample? sample = null)
    {
        (Variations, this.sample) = (variations, sample);
        double count = variations.Aggregate((double)(sample?.Count ?? 1), (product, each) => product * (each.Count ?? 1));
        Count =
            count <= MostRuns
                ? (long)count
                : throw new InputException(
                    $"That makes {count:g3} runs, and the most is {MostRuns:n0}. Use fewer points, or --sample sobol."
                );
        if (variations.CountBy(each => each.Name).FirstOrDefault(entry => entry.Value > 1).Key is { } repeated)
        {
            throw new InputException($"{repeated} is varied twice. Give it one --vary.");
        }
    }

    public IReadOnlyList<Variation> Variations { get; }

    public long Count { get; }

    public bool IsGrid => sample is null && listed is null;

    public double[] this[long run] => RunBlock.ValuesOf(0, Columns(run, 1));

    /// <summary>The points of consecutive runs: one column for each variation.</summary>
    public Column[] Columns(long first, int count)
    {
        double[][] columns = [.. Variations.Select(_ => new double[count])];
        for (int run = 0; listed is not null && run < count; run++)
        {
            foreach (var (k, value) in listed(first + run).Index())
            {
                columns[k][run] = value;
            }
        }

        long stride = sample?.Count ?? 1;
        for (int k = columns.Length - 1; listed is null && k >= 0; k--)
        {
            if (Variations[k].Count is { } values)
            {
                FillFromGrid(columns[k], Variations[k], first, stride);
                stride *= values;
                continue;
            }

            int dimension = Variations.Take(k).Count(each => each.Count is null);
            for (int run = 0; run < count; run++)
            {
                columns[k][run] = Variations[k].At(sample!.Coordinate((first + run) % sample.Count, dimension));
            }
        }

        return [.. columns];
    }

    /// <summary>Each value lasts for a stride of runs, and the column repeats once all have been used.</summary>
    private static void FillFromGrid(double[] column, Variation grid, long first, long stride)
    {
        long count = grid.Count!.Value,
            place = first / stride % count;
        int run = 0;
        for (long left = stride - first % stride; run < Math.Min(column.Length, stride * count); left = stride)
        {
            for (double value = grid[place]; left > 0 && run < column.Length; left--)
            {
                column[run++] = value;
            }

            place = place + 1 == count ? 0 : place + 1;
        }

        for (int earlier = run - (int)Math.Min(run, stride * count); run < column.Length; run++)
        {
            column[run] = column[earlier++];
        }
    }
}
