using Kermack.Continuation.Families;

namespace Kermack.Continuation.Cycles;

/// <summary>
/// The rates in the coordinates that cycles are computed in: the logarithm of each population that is present, which
/// resolves the deepest troughs and needs no scale, and any other state over its usual size.
/// </summary>
internal sealed class CycleField
{
    /// <summary>Logarithms of populations. One below the first is near underflow; those below the second affect only each other.</summary>
    private const double TooDeep = -300,
        Deep = -100,
        WidestGap = 40;

    private readonly double[] place,
        rates,
        slopes,
        sizes,
        stretch;
    private readonly bool[] isLogarithmic;

    /// <param name="source">The equations.</param>
    /// <param name="absent">
    /// For each free state, whether it is held at zero. One that may be negative never is, as it can swing about zero.
    /// </param>
    /// <param name="sizes">The usual size of each.</param>
    /// <param name="values">The open parameters.</param>
    public CycleField(FamilyField source, bool[] absent, double[] sizes, double[] values)
    {
        (Source, this.sizes) = (source, sizes);
        Present = [.. Enumerable.Range(0, source.Size).Where(k => !absent[k] || !source.IsPopulation[k])];
        Absent = [.. Enumerable.Range(0, source.Size).Except(Present)];
        (place, rates, slopes) = (
            [.. new double[source.Size], .. values],
            new double[source.Size],
            new double[source.Size * source.Width]
        );
        (isLogarithmic, stretch, Size) = (
            [.. Present.Select(k => source.IsPopulation[k])],
            new double[Present.Length],
            Present.Length
        );
    }

    public FamilyField Source { get; }

    public int[] Present { get; }

    public int[] Absent { get; }

    public int Size { get; }

    /// <summary>Whether an orbit's parameter is the model's last open one. Otherwise they all keep their values.</summary>
    public bool Varies { get; init; }

    /// <summary>If given, an orbit's parameter is the rate of an artificial pull towards a centre, within one plane.</summary>
    public (double[] Centre, double[][] Projector)? Pull { get; init; }

    /// <summary>Whether the rates are periodic in time, which fixes the period and the phase.</summary>
    public bool IsForced { get; init; }

    public double[] Coordinates(ReadOnlySpan<double> state)
    {
        var point = new double[Size];
        for (int k = 0; k < Size; k++)
        {
            point[k] = isLogarithmic[k] ? Math.Log(state[Present[k]]) : state[Present[k]] / sizes[Present[k]];
        }

        return point;
    }

    /// <summary>The change in a free state that goes with a unit change in its coordinate.</summary>
    public double Stretch(int coordinate, double[] state) =>
        isLogarithmic[coordinate] ? state[Present[coordinate]] : sizes[Present[coordinate]];

    public double[] Place(ReadOnlySpan<double> point, double parameter)
    {
        Move(point, parameter);
        return [.. place];
    }

    /// <summary>Fills the velocity, and its derivatives by the coordinates and then by the parameter, row by row.</summary>
    public void Linearise(double time, ReadOnlySpan<double> point, double parameter, Span<double> velocity, Span<double> jacobian)
    {
        Move(point, parameter);
        if (IsTooDeep(point))
        {
            Lift([.. point]);
        }

        Source.Linearise(time, place, rates, slopes);
        for (int i = 0; i < Size; i++)
        {
            var row = jacobian.Slice(i * (Size + 1), Size + 1);
            int first = Present[i] * Source.Width;
            for (int j = 0; j < Size; j++)
            {
                row[j] = slopes[first + Present[j]] * stretch[j] / stretch[i];
            }

            velocity[i] = rates[Present[i]] / stretch[i];
            row[i] -= isLogarithmic[i] ? velocity[i] : 0;
            row[Size] = Varies ? slopes[first + Source.Width - 1] / stretch[i] : 0;
            if (Pull is var (centre, projector))
            {
                for (int j = 0; j < Size; j++)
                {
                    row[Size] += projector[i][j] * (centre[j] - point[j]);
                    row[j] -= parameter * projector[i][j];
                }

                velocity[i] += parameter * row[Size];
            }
        }
    }

    private bool IsTooDeep(ReadOnlySpan<double> point)
    {
        for (int k = 0; k < Size; k++)
        {
            if (isLogarithmic[k] && point[k] < TooDeep)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Rates are linear in populations so small, so their rates per head depend only on their ratios. Raising them together, and
    /// narrowing any gap across which one is lost beside the next, keeps those and avoids underflow.
    /// </summary>
    private void Lift(double[] point)
    {
        double above = Deep,
            level = Deep;
        foreach (
            int k in Enumerable.Range(0, Size).Where(k => isLogarithmic[k] && point[k] < Deep).OrderByDescending(k => point[k])
        )
        {
            (level, above) = (level - Math.Min(above - point[k], WidestGap), point[k]);
            place[Present[k]] = stretch[k] = Math.Exp(level);
        }
    }

    private void Move(ReadOnlySpan<double> point, double parameter)
    {
        for (int k = 0; k < Size; k++)
        {
            stretch[k] = isLogarithmic[k] ? Math.Exp(point[k]) : sizes[Present[k]];
            place[Present[k]] = isLogarithmic[k] ? stretch[k] : point[k] * stretch[k];
        }

        if (Varies)
        {
            place[^1] = parameter;
        }
    }
}
