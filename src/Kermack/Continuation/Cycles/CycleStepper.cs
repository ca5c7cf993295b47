using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace Kermack.Continuation.Cycles;

/// <summary>Pseudo-arclength steps along a family of periodic orbits, with a secant for the tangent and a new mesh for each.</summary>
/// <param name="solver">The equations.</param>
/// <param name="unitAt">The size of a large change in the parameter, near a value of it.</param>
internal sealed class CycleStepper(Collocation solver, Func<double, double> unitAt)
{
    public const double FirstAmplitude = 0.004;

    private const double ShortestStep = 1e-6;

    public double LongestStep { get; init; } = 0.15;

    /// <summary>A point at rest, and the small ellipse around it that a complex pair of eigenvalues describes.</summary>
    public static (Orbit AtRest, Orbit Ellipse) Around(CycleField field, double[] place, Complex eigenvalue, double parameter)
    {
        var jacobian = field.Source.Jacobian(place);
        var shifted = Matrix<Complex>.Build.Dense(field.Size, field.Size, (i, j) =>
            jacobian[field.Present[i]][field.Present[j]] * field.Stretch(j, place) / field.Stretch(i, place) - (i == j ? eigenvalue * (1 + 1e-9) : 0)).LU();
        var mode = CreateVector.Dense(field.Size, k => Complex.FromPolarCoordinates(1, k + 1));
        for (int step = 0; step < 3; step++)
        {
            mode = shifted.Solve(mode).Normalize(double.PositiveInfinity);
        }

        double[] centre = field.Coordinates(place), mesh = Orbit.Even(Orbit.FewestIntervals);
        Orbit Ellipse(double size) => Orbit.Sample(
            mesh,
            phase => [.. centre.Select((value, k) => value + (mode[k] * Complex.FromPolarCoordinates(size, 2 * Math.PI * phase)).Real)],
            2 * Math.PI / eigenvalue.Imaginary,
            parameter);
        return (Ellipse(0), Ellipse(FirstAmplitude));
    }

    /// <summary>The solution across from a point on the line through two orbits, on the mesh of the first.</summary>
    public Orbit? Between(Orbit from, Orbit to, double share, double tolerance = 1e-7) =>
        to.On(from.Mesh) is var other ? solver.Solve(from.Towards(other, share), Across(from, other).Weights, tolerance) : null;

    public double Distance(Orbit from, Orbit to) => Across(from, to.On(from.Mesh)).Length;

    /// <summary>The solutions beyond two that follow one another. It ends when no step succeeds, or the effort is spent.</summary>
    public IEnumerable<Orbit> Beyond(Orbit before, Orbit last)
    {
        double step = 2 * Distance(last, before), longest = LongestStep;
        while (step > ShortestStep && !solver.Effort.IsSpent)
        {
            // A cycle that shrinks must not pass through its equilibrium and grow again.
            double amplitude = last.Amplitude(), shrinking = before.Amplitude() - amplitude;
            var from = last.On(last.AdaptedMesh(Orbit.Coarse));
            var behind = before.On(from.Mesh);
            double gap = Distance(from, behind);
            step = Math.Min(Math.Min(step, longest), shrinking > 0 && !solver.Field.IsForced ? 0.6 * gap * amplitude / shrinking : step);
            var guess = from.Towards(behind, -step / gap);
            if (solver.Solve(guess, Across(from, behind).Weights, 1e-5, 6) is not { } next || Distance(guess, next) is var miss && miss > 0.5 * step)
            {
                step /= 2.5;
                continue;
            }

            step *= miss < 0.1 * step && solver.Iterations <= 4 ? 1.8 : miss < 0.25 * step ? 1.1 : 0.7;
            (before, last) = (last, next);
            yield return next;
        }
    }

    /// <summary>The difference of two orbits on one mesh, as the weights of an inner product, and its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Weights, double Length) Across(Orbit from, Orbit to)
    {
        var weights = new double[from.Intervals * from.Size + 2];
        double unit = Math.Max(1, from.Amplitude() / 2), square = 0;
        for (int k = 0; k < weights.Length; k++)
        {
            var (interval, state) = Math.DivRem(k, from.Size);
            bool isState = k < weights.Length - 2;
            int place = isState ? interval * Orbit.NodeCount * from.Size + state : from.Values.Length - weights.Length + k;
            double metric = isState ? from.Width(interval) / (unit * unit * from.Size) : k == weights.Length - 2 ? 1 : Math.Pow(unitAt(from.Parameter), -2);
            weights[k] = metric * (to.Values[place] - from.Values[place]);
            square += weights[k] * (to.Values[place] - from.Values[place]);
        }

        return (weights, Math.Sqrt(square));
    }
}
