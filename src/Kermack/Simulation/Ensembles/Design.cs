using System.Globalization;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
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

    public double[] this[long run]
    {
        get
        {
            if (listed is not null)
            {
                return listed(run);
            }

            var point = new double[Variations.Count];
            var (rest, drawn) = Math.DivRem(run, sample?.Count ?? 1);
            for (int k = 0, dimension = 0; k < point.Length; k++)
            {
                point[k] = Variations[k].Count is null ? Variations[k].At(sample!.Coordinate(drawn, dimension++)) : 0;
            }

            for (int k = point.Length - 1; k >= 0; k--)
            {
                if (Variations[k].Count is { } count)
                {
                    (rest, long place) = Math.DivRem(rest, count);
                    point[k] = Variations[k][place];
                }
            }

            return point;
        }
    }
}
