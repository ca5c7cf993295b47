using MathNet.Numerics.LinearAlgebra;

namespace Kermack.Numerics;

/// <summary>Linear systems that are solved once, outside any inner loop.</summary>
internal static class DenseSolver
{
    /// <summary>Null if the matrix is singular.</summary>
    public static double[][]? Inverse(int size, Func<int, int, double> entry)
    {
        double[][] inverse = size == 1 ? [[1 / entry(0, 0)]] : Matrix<double>.Build.Dense(size, size, entry).Inverse().ToRowArrays();
        return inverse.All(row => row.All(double.IsFinite)) ? inverse : null;
    }

    /// <summary>Null if the matrix is singular.</summary>
    public static double[]? Solve(double[][] matrix, double[] rightSide)
    {
        double[] solution = Matrix<double>.Build.DenseOfRowArrays(matrix).Solve(Vector<double>.Build.Dense(rightSide)).ToArray();
        return solution.All(double.IsFinite) ? solution : null;
    }
}
