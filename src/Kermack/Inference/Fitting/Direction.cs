using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Kermack.Inference.Fitting;

/// <summary>A unit vector, and the curvature of a loss along it, which is never negative.</summary>
internal sealed record Direction(double Curvature, double[] Vector)
{
    /// <summary>The eigenvectors of a symmetric matrix within some coordinates, the flattest first. They are 0 in the others.</summary>
    public static Direction[] Principal(double[,] matrix, IReadOnlyList<int> within)
    {
        if (within.Count == 0)
        {
            return [];
        }

        var found = DenseMatrix
            .Create(within.Count, within.Count, (i, j) => matrix[within[i], within[j]])
            .Evd(Symmetricity.Symmetric);
        var directions = new Direction[within.Count];
        for (int k = 0; k < directions.Length; k++)
        {
            directions[k] = new Direction(Math.Max(0, found.EigenValues[k].Real), new double[matrix.GetLength(0)]);
            for (int i = 0; i < within.Count; i++)
            {
                directions[k].Vector[within[i]] = found.EigenVectors[i, k];
            }
        }

        return directions;
    }

    /// <summary>Solves (matrix + damping)·x = right, given the matrix's principal directions.</summary>
    public static double[] Solve(Direction[] directions, double[] right, double damping)
    {
        var solution = new double[right.Length];
        foreach (var (curvature, vector) in directions)
        {
            Numerics.Vectors.AddMultiple(solution, Numerics.Vectors.Dot(vector, right) / (curvature + damping), vector);
        }

        return solution;
    }
}
