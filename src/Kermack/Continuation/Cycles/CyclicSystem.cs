using Kermack.Numerics;

namespace Kermack.Continuation.Cycles;

/// <summary>
/// Solves y[j + 1] = G[j]·y[j] + C[j]·q + r[j] around a ring, with two more unknowns q and two homogeneous conditions on them
/// all. Eliminating with pivots from two intervals at a time keeps it stable where the product of the G would overflow.
/// </summary>
internal static class CyclicSystem
{
    /// <summary>The y in order and then q; null if the system is singular.</summary>
    /// <param name="size">The length of each y.</param>
    /// <param name="links">For each interval and each row: G, C and r.</param>
    /// <param name="conditions">Each is a weight for every unknown.</param>
    public static double[]? Solve(int size, double[] links, double[][] conditions)
    {
        // The columns are y[j], y[j + 1], y[0], q and the right side. The rows are those carried, the new ones and the
        // conditions.
        int count = links.Length / (size * (size + 3)),
            width = 3 * size + 3,
            rows = 2 * size + 2;
        double[] work = new double[rows * width],
            pivots = new double[count * size * width];
        for (int i = 0; i < size; i++)
        {
            (work[i * width + i], work[i * width + 2 * size + i]) = (1, -1);
        }

        for (int c = 0; c < 2; c++)
        {
            conditions[c].AsSpan(count * size, 2).CopyTo(work.AsSpan((2 * size + c) * width + 3 * size));
        }

        for (int j = 0; j < count; j++)
        {
            for (int i = 0; i < size; i++)
            {
                Span<double> row = work.AsSpan((size + i) * width, width),
                    link = links.AsSpan((j * size + i) * (size + 3), size + 3);
                row.Clear();
                link[..size].CopyTo(row);
                (row[size + i], row[^3], row[^2], row[^1]) = (-1, link[^3], link[^2], -link[^1]);
                work[2 * size * width + i] += conditions[0][j * size + i];
                work[(2 * size + 1) * width + i] += conditions[1][j * size + i];
            }

            Eliminate(work, size, width);
            Array.Copy(work, 0, pivots, j * size * width, size * width);
            Array.Copy(work, size * width, work, 0, size * width);
            for (int i = 0; i < rows; i++)
            {
                Array.Copy(work, i * width + size, work, i * width, size);
                Array.Clear(work, i * width + size, size);
            }
        }

        return Close(work, size, width) is { } ends ? Unwind(pivots, ends, size, count) : null;
    }

    private static void Eliminate(double[] work, int size, int width)
    {
        for (int k = 0; k < size; k++)
        {
            int best = k;
            for (int i = k + 1; i < 2 * size; i++)
            {
                best = Math.Abs(work[i * width + k]) > Math.Abs(work[best * width + k]) ? i : best;
            }

            for (int column = k; column < width; column++)
            {
                (work[k * width + column], work[best * width + column]) = (work[best * width + column], work[k * width + column]);
            }

            for (int i = k + 1; i < 2 * size + 2; i++)
            {
                Vectors.AddMultiple(
                    work.AsSpan(i * width + k, width - k),
                    -work[i * width + k] / work[k * width + k],
                    work.AsSpan(k * width + k, width - k)
                );
            }
        }
    }

    /// <summary>What is left once the last y is the first: y[0] and q.</summary>
    private static double[]? Close(double[] work, int size, int width)
    {
        var (matrix, ends) = (new DenseLu(size + 2), new double[size + 2]);
        for (int i = 0; i < size + 2; i++)
        {
            var row = work.AsSpan((i < size ? i : size + i) * width, width);
            for (int k = 0; k < size + 2; k++)
            {
                matrix.Entries[i * (size + 2) + k] = row[2 * size + k] + (k < size ? row[k] : 0);
            }

            ends[i] = row[^1];
        }

        if (!matrix.Factor())
        {
            return null;
        }

        matrix.Solve(ends);
        return ends;
    }

    private static double[] Unwind(double[] pivots, double[] ends, int size, int count)
    {
        int width = 3 * size + 3;
        double[] solution = new double[count * size + 2],
            known = new double[width - 1];
        ends.CopyTo(known, 2 * size);
        Array.Copy(ends, known, size);
        Array.Copy(ends, size, solution, count * size, 2);
        for (int j = count - 1; j >= 0; j--)
        {
            Array.Copy(known, 0, known, size, size);
            for (int k = size - 1; k >= 0; k--)
            {
                var row = pivots.AsSpan((j * size + k) * width, width);
                solution[j * size + k] = known[k] = (row[^1] - Vectors.Dot(row[(k + 1)..^1], known.AsSpan(k + 1))) / row[k];
            }
        }

        return solution;
    }
}
