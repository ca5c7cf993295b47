using System.Numerics;
using Kermack.Analysis.Stability;
using Kermack.Numerics;

namespace Kermack.Continuation.Branches;

/// <summary>The eigenvalues of a Jacobian in floating point, rightmost first, counted with allowance for rounding.</summary>
internal sealed class Modes
{
    /// <summary>Rounding splits a triple eigenvalue by about a third of this share of its size.</summary>
    private const double LeastTurning = 3e-5;

    public Modes(double[][] jacobian)
    {
        Values = [.. Of(jacobian).OrderByDescending(each => each.Real).ThenByDescending(each => each.Imaginary)];
        foreach (var value in Values)
        {
            double noise = 1e-11 * Math.Abs(value.Imaginary);
            Growing += value.Real > noise ? 1 : 0;
            Decaying += value.Real < -noise ? 1 : 0;
            Turning += IsComplex(value) ? 1 : 0;
        }
    }

    public Complex[] Values { get; }

    public int Growing { get; }

    public int Decaying { get; }

    /// <summary>How many are complex.</summary>
    public int Turning { get; }

    public Verdict Verdict =>
        Growing > 0 ? Verdict.Unstable
        : Decaying == Values.Length ? Verdict.Stable
        : Verdict.Marginal;

    public bool IsSaddle => Growing > 0 && Decaying > 0;

    public static bool IsComplex(Complex value) => Math.Abs(value.Imaginary) > LeastTurning * value.Magnitude;

    /// <summary>The square of the gap between the two that are nearest to a real number: negative for a complex pair.</summary>
    public double Discriminant(double near) =>
        Values.OrderBy(value => (value - near).Magnitude).ToArray() is [var first, var second, ..]
            ? ((first - second) * (first - second)).Real
            : 0;

    /// <summary>The middle of the complex pair that is nearest to being real.</summary>
    public double NearlyDouble() => Values.Where(IsComplex).MinBy(value => Math.Abs(value.Imaginary) / value.Magnitude).Real;

    /// <summary>Two by two is common enough, and the general method slow enough, for the quadratic formula to pay.</summary>
    private static Complex[] Of(double[][] matrix)
    {
        if (matrix is not [[var a, not 0 and var b], [not 0 and var c, var d]])
        {
            return matrix is [[var first, _], [_, var second]] ? [first, second] : Eigenvalues.Of(matrix);
        }

        double mean = (a + d) / 2,
            square = (a - d) * (a - d) / 4 + b * c,
            larger = mean + Math.CopySign(Math.Sqrt(square), mean);
        return square < 0
            ? [new(mean, Math.Sqrt(-square)), new(mean, -Math.Sqrt(-square))]
            : [larger, larger == 0 ? 0 : (a * d - b * c) / larger];
    }
}
