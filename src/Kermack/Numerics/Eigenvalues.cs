using System.Numerics;
using Kermack.Algebra;
using Kermack.Algebra.Linear;
using Kermack.Algebra.RealNumbers;
using MathNet.Numerics.LinearAlgebra;

namespace Kermack.Numerics;

internal static class Eigenvalues
{
    private const int MostIterations = 400;

    /// <summary>The eigenvalues of a matrix with finite entries, block by block.</summary>
    public static Complex[] Of(double[][] matrix) =>
        [
            .. ExactMatrix
                .Blocks(matrix, entry => entry == 0)
                .SelectMany(block =>
                    block.Length == 1
                        ? [new Complex(matrix[block[0]][block[0]], 0)]
                        : Matrix<double>
                            .Build.DenseOfRowArrays(Balanced(matrix.Block(block)))
                            .Evd(Symmetricity.Asymmetric)
                            .EigenValues.ToArray()
                ),
        ];

    /// <summary>
    /// The roots of a polynomial, from the power 0 up, each to double precision even where they are repeated or of very
    /// different sizes. It is Aberth's iteration (1973), with the polynomial evaluated in high precision.
    /// </summary>
    public static Complex[] RootsOf(Rational[] coefficients)
    {
        int zeros = Array.FindIndex(coefficients, coefficient => !coefficient.IsZero);
        var rest = coefficients[zeros..];
        if (rest.Length <= 2)
        {
            return [.. new Complex[zeros], .. rest.Skip(1).Select(slope => new Complex((-rest[0] / slope).Approximation, 0))];
        }

        Enclosure[] precise = [.. rest.Select(Enclosure.From)];
        var roots = StartingPoints(rest);
        var settled = new bool[roots.Length];
        for (int iteration = 0; iteration < MostIterations && settled.Contains(false); iteration++)
        {
            foreach (int k in Enumerable.Range(0, roots.Length).Where(k => !settled[k]))
            {
                var newton = WorkBudget.Apart(() => NewtonStep(precise, roots[k]));
                var repulsion = roots
                    .Where(other => other != roots[k])
                    .Aggregate(Complex.Zero, (sum, other) => sum + 1 / (roots[k] - other));
                var step = newton / (1 - newton * repulsion);
                settled[k] = !(step.Magnitude > 1e-15 * roots[k].Magnitude);
                roots[k] -= Complex.IsFinite(step) ? step : 0;
            }
        }

        return [.. new Complex[zeros], .. roots];
    }

    /// <summary>Circles whose radii come from the Newton polygon (Bini, 1996).</summary>
    private static Complex[] StartingPoints(Rational[] coefficients)
    {
        double[] logs =
        [
            .. coefficients.Select(c => BigInteger.Log(BigInteger.Abs(c.Numerator)) - BigInteger.Log(c.Denominator)),
        ];
        var points = new List<Complex>();
        for (int start = 0, end; start < logs.Length - 1; start = end)
        {
            end = Enumerable.Range(start + 1, logs.Length - start - 1).MaxBy(k => (logs[k] - logs[start]) / (k - start));
            double radius = Math.Exp((logs[start] - logs[end]) / (end - start));
            for (int k = start; k < end; k++)
            {
                points.Add(Complex.FromPolarCoordinates(radius, 0.7 + 1.1 * start + 2 * Math.PI * k / (end - start)));
            }
        }

        return [.. points];
    }

    private static Complex NewtonStep(Enclosure[] coefficients, Complex point)
    {
        var (x, y) = (Enclosure.From(Rationals.FromDouble(point.Real)), Enclosure.From(Rationals.FromDouble(point.Imaginary)));
        (Enclosure Re, Enclosure Im) value = (Enclosure.Zero, Enclosure.Zero),
            slope = value;
        foreach (var coefficient in coefficients.Reverse())
        {
            slope = (slope.Re * x - slope.Im * y + value.Re, slope.Re * y + slope.Im * x + value.Im);
            value = (value.Re * x - value.Im * y + coefficient, value.Re * y + value.Im * x);
        }

        var norm = slope.Re * slope.Re + slope.Im * slope.Im;
        return new Complex(
            ((value.Re * slope.Re + value.Im * slope.Im) / norm).Approximation,
            ((value.Im * slope.Re - value.Re * slope.Im) / norm).Approximation
        );
    }

    /// <summary>A similar matrix whose rows and columns have like sizes (Parlett and Reinsch, 1969).</summary>
    private static double[][] Balanced(double[][] matrix)
    {
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int k = 0; k < matrix.Length; k++)
            {
                double across = matrix[k].Where((_, j) => j != k).Sum(Math.Abs);
                double down = matrix.Where((_, i) => i != k).Sum(row => Math.Abs(row[k]));
                int shift = (Math.ILogB(across) - Math.ILogB(down)) / 2;
                if (Math.ScaleB(across, -shift) + Math.ScaleB(down, shift) < 0.9 * (across + down))
                {
                    changed = true;
                    for (int j = 0; j < matrix.Length; j++)
                    {
                        matrix[k][j] = Math.ScaleB(matrix[k][j], -shift);
                        matrix[j][k] = Math.ScaleB(matrix[j][k], shift);
                    }
                }
            }
        }

        return matrix;
    }
}
