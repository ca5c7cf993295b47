using Kermack.Algebra.Linear;
using Kermack.Numerics;

namespace Kermack.Continuation.Cycles;

/// <summary>The start of the branch of cycles that is born where a multiplier passes through −1.</summary>
internal static class Doubling
{
    private const double FirstDeparture = 0.01;

    /// <summary>The orbit run through twice, and the same pushed along the mode that changes sign each time round.</summary>
    public static (Orbit Twice, Orbit Pushed)? Of(Orbit orbit)
    {
        int size = orbit.Size;
        double[] Step(double[] change, int interval) =>
            [
                .. Enumerable
                    .Range(0, size)
                    .Select(row => Vectors.Dot(orbit.Transfers.AsSpan((interval * size + row) * (size + 3), size), change)),
            ];

        var columns = ExactMatrix
            .Create(size, size, (i, j) => i == j ? 1.0 : 0)
            .Select(unit => Enumerable.Range(0, orbit.Intervals).Aggregate(unit, Step))
            .ToArray();
        var shifted = ExactMatrix.Create(size, size, (i, j) => columns[j][i] + (i == j ? 1 + 1e-9 : 0));
        if (DenseSolver.Solve(shifted, [.. Enumerable.Range(1, size).Select(k => Math.Sqrt(k))]) is not { } start)
        {
            return null;
        }

        List<double[]> mode = [start];
        for (int j = 0; j < orbit.Intervals; j++)
        {
            mode.Add(Step(mode[^1], j));
        }

        double[] mesh = [.. orbit.Mesh.Select(phase => phase / 2), .. orbit.Mesh.Skip(1).Select(phase => (1 + phase) / 2)];
        var twice = Orbit.Sample(mesh, phase => orbit.At(2 * phase), 2 * orbit.Period, orbit.Parameter);
        double[] pushed = [.. twice.Values];
        double scale = FirstDeparture / mode.Max(change => change.Max(Math.Abs));
        for (int k = 0; k < pushed.Length - 2; k++)
        {
            var (round, j) = Math.DivRem(k / size / Orbit.NodeCount, orbit.Intervals);
            pushed[k] +=
                (round == 0 ? scale : -scale)
                * double.Lerp(mode[j][k % size], mode[j + 1][k % size], Gauss.Nodes[k / size % Orbit.NodeCount]);
        }

        return (twice, new Orbit(mesh, pushed));
    }
}
