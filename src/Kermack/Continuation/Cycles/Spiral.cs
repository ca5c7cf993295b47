using System.Numerics;
using Kermack.Algebra.Linear;
using MathNet.Numerics.LinearAlgebra;
using ComplexVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Kermack.Continuation.Cycles;

/// <summary>The small oscillation about an equilibrium that a complex pair of eigenvalues describes.</summary>
internal sealed class Spiral
{
    /// <summary>The size of the first cycle of a branch.</summary>
    public const double FirstAmplitude = 0.004;

    private readonly ComplexVector right,
        left;
    private readonly double period;

    public Spiral(CycleField field, double[] place, Complex eigenvalue)
    {
        var jacobian = field.Source.Jacobian(place);
        var shifted = Matrix<Complex>.Build.Dense(field.Size, field.Size, (i, j) =>
            jacobian[field.Present[i]][field.Present[j]] * field.Stretch(j, place) / field.Stretch(i, place)
            - (i == j ? eigenvalue * (1 + 1e-9) : 0)
        );
        (right, left) = (NullVector(shifted), NullVector(shifted.Transpose()));
        (Centre, period) = (field.Coordinates(place), 2 * Math.PI / eigenvalue.Imaginary);
    }

    public double[] Centre { get; }

    /// <summary>Onto its plane, along the other modes, which a pull in that plane then leaves as they are.</summary>
    public double[][] Projector() =>
        ExactMatrix.Create(Centre.Length, Centre.Length, (i, j) => 2 * (right[i] * left[j] / left.DotProduct(right)).Real);

    public Orbit Ellipse(double size, double parameter) =>
        Orbit.Sample(
            Orbit.Even(Orbit.FewestIntervals),
            phase =>
                [
                    .. Centre.Select(
                        (value, k) => value + (right[k] * Complex.FromPolarCoordinates(size, 2 * Math.PI * phase)).Real
                    ),
                ],
            period,
            parameter
        );

    /// <summary>By inverse iteration.</summary>
    private static ComplexVector NullVector(Matrix<Complex> nearlySingular)
    {
        var factors = nearlySingular.LU();
        var vector = CreateVector.Dense(nearlySingular.RowCount, k => Complex.FromPolarCoordinates(1, k + 1));
        for (int step = 0; step < 3; step++)
        {
            vector = factors.Solve(vector).Normalize(double.PositiveInfinity);
        }

        return vector;
    }
}
