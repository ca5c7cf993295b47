using Kermack.Numerics;

namespace Kermack.Continuation.Cycles;

/// <summary>Newton's method for a periodic orbit, by orthogonal collocation (Doedel, Keller and Kernévez, 1991).</summary>
internal sealed class Collocation(CycleField equations, Effort effort)
{
    private const int Stages = Gauss.Stages;

    private readonly int size = equations.Size;
    private readonly DenseLu stageMatrix = new(Stages * equations.Size);
    private readonly double[] velocities = new double[Stages * equations.Size],
        slopes = new double[Stages * equations.Size * (equations.Size + 1)];

    public CycleField Field { get; } = equations;

    public Effort Effort => effort;

    /// <summary>How many iterations the last solution took.</summary>
    public int Iterations { get; private set; }

    /// <summary>The solution near a guess; null if there is none to be had.</summary>
    /// <param name="guess">Its phase is kept.</param>
    /// <param name="across">
    /// The weights of a change that is forbidden: for each interval's start, the period and the parameter. Null fixes the
    /// parameter.
    /// </param>
    /// <param name="tolerance">The last correction, which is about the square root of the error.</param>
    /// <param name="mostIterations">When to give up.</param>
    public Orbit? Solve(Orbit guess, double[]? across, double tolerance = 1e-7, int mostIterations = 8)
    {
        int count = guess.Intervals,
            columns = size + 3;
        var orbit = new Orbit(guess.Mesh, (double[])guess.Values.Clone());
        double[][] conditions = [PhaseCondition(guess), across ?? new double[count * size + 2]];
        conditions[1][^1] = across?[^1] ?? 1;
        double[] links = new double[count * size * columns],
            stages = new double[links.Length * Stages];
        double scale = Field.IsForced ? 1 : Math.Min(1, 10 * guess.Amplitude()),
            last = double.PositiveInfinity;
        for (Iterations = 1; Iterations <= mostIterations && !effort.IsSpent; Iterations++)
        {
            effort.Spend(count * (2 + size * size * (size + 16) / 24));
            for (int j = 0; j < count; j++)
            {
                if (
                    !Condense(
                        orbit,
                        j,
                        stages.AsSpan(j * columns * Stages * size, columns * Stages * size),
                        links.AsSpan(j * size * columns)
                    )
                )
                {
                    return null;
                }
            }

            if (CyclicSystem.Solve(size, links, conditions) is not { } change)
            {
                return null;
            }

            double length = Apply(orbit, change, stages) / scale;
            if (length < tolerance)
            {
                return orbit with { Transfers = links };
            }

            if (!(length < (Iterations < 4 ? 30 : 2 * last)))
            {
                return null;
            }

            last = length;
        }

        return null;
    }

    /// <summary>The same solution at a fixed parameter on a fine mesh; null if it was an artefact of the coarse one.</summary>
    public Orbit? Polish(Orbit orbit) =>
        Solve(orbit.On(orbit.AdaptedMesh(Orbit.Fine)), null) is { } fine && Math.Abs(fine.Period / orbit.Period - 1) < 1e-2
            ? fine
            : null;

    /// <summary>A correction must not slide the orbit along itself; or else, under forcing, must not change the period.</summary>
    private double[] PhaseCondition(Orbit guess)
    {
        var weights = new double[guess.Intervals * size + 2];
        weights[^2] = Field.IsForced ? 1 : 0;
        for (int k = 0; k < weights.Length - 2 && !Field.IsForced; k++)
        {
            weights[k] =
                guess.Node((k / size + 1) % guess.Intervals)[k % size]
                - guess.Node((k / size + guess.Intervals - 1) % guess.Intervals)[k % size];
        }

        return weights;
    }

    /// <summary>
    /// Writes the corrections within an interval, and so that at its end, as linear in those to its start, the period and the
    /// parameter, plus a constant. <paramref name="stages"/> holds one column after another, and <paramref name="link"/> rows.
    /// </summary>
    private bool Condense(Orbit orbit, int interval, Span<double> stages, Span<double> link)
    {
        int height = Stages * size,
            pitch = size + 1;
        double period = orbit.Period,
            span = period * orbit.Width(interval);
        double[] matrix = stageMatrix.Entries,
            integrals = Gauss.Integrals;
        for (int s = 0; s < Stages; s++)
        {
            double time = period * orbit.Mesh[interval] + span * Gauss.Nodes[s + 1];
            Field.Linearise(
                time,
                orbit.Node(interval, s + 1),
                orbit.Parameter,
                velocities.AsSpan(s * size),
                slopes.AsSpan(s * size * pitch)
            );
        }

        stages.Clear();
        ReadOnlySpan<double> start = orbit.Node(interval),
            end = orbit.Node((interval + 1) % orbit.Intervals);
        for (int row = 0; row < height; row++)
        {
            int stage = row / size,
                i = row % size;
            for (int s = 0; s < Stages; s++)
            {
                double weight = span * integrals[stage * Stages + s];
                for (int k = 0; k < size; k++)
                {
                    matrix[row * height + s * size + k] = -weight * slopes[(s * size + i) * pitch + k];
                }

                stages[size * height + row] += weight * velocities[s * size + i];
                stages[(size + 1) * height + row] += weight * slopes[(s * size + i) * pitch + size];
            }

            matrix[row * height + row] += 1;
            stages[i * height + row] = 1;
            stages[(size + 2) * height + row] = start[i] - orbit.Node(interval, stage + 1)[i] + stages[size * height + row];
        }

        if (!stageMatrix.Factor())
        {
            return false;
        }

        for (int column = 0; column < size + 3; column++)
        {
            var solved = stages.Slice(column * height, height);
            stageMatrix.Solve(solved);
            for (int i = 0; i < size; i++)
            {
                double sum =
                    column == i ? 1
                    : column == size + 2 ? start[i] - end[i]
                    : 0;
                for (int s = 0; s < Stages; s++)
                {
                    int first = (s * size + i) * pitch;
                    double slope =
                        column < size ? 0
                        : column == size + 1 ? slopes[first + size]
                        : velocities[s * size + i];
                    for (int k = 0; k < size; k++)
                    {
                        slope += slopes[first + k] * solved[s * size + k];
                    }

                    sum += span * Gauss.Weights[s] * slope;
                }

                link[i * (size + 3) + column] = sum;
            }
        }

        return true;
    }

    /// <summary>Corrects the orbit, and gives the largest change.</summary>
    private double Apply(Orbit orbit, double[] change, double[] stages)
    {
        int height = Stages * size;
        double largest = Math.Abs(change[^2]);
        for (int j = 0; j < orbit.Intervals; j++)
        {
            var values = orbit.Values.AsSpan(j * (size + height), size + height);
            for (int column = 0; column < size + 3; column++)
            {
                double factor =
                    column < size ? change[j * size + column]
                    : column < size + 2 ? change[^(size + 2 - column)]
                    : 1;
                Vectors.AddMultiple(values[size..], factor, stages.AsSpan((j * (size + 3) + column) * height, height));
                if (column < size)
                {
                    values[column] += factor;
                    largest = Math.Max(largest, Math.Abs(factor));
                }
            }
        }

        orbit.Values[^2] += change[^2];
        orbit.Values[^1] += change[^1];
        return largest;
    }
}
