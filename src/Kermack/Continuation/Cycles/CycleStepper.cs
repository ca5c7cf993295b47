namespace Kermack.Continuation.Cycles;

/// <summary>
/// Pseudo-arclength steps along a family of periodic orbits, with a secant for the tangent and a new mesh for each.
/// </summary>
/// <param name="solver">The equations.</param>
/// <param name="unitAt">The size of a large change in the parameter, near a value of it.</param>
internal sealed class CycleStepper(Collocation solver, Func<double, double> unitAt)
{
    private const double ShortestStep = 1e-6;

    public double LongestStep { get; init; } = 0.15;

    /// <summary>The solution across from a point on the line through two orbits, on the mesh of the first.</summary>
    public Orbit? Between(Orbit from, Orbit to, double share, double tolerance = 1e-7) =>
        to.On(from.Mesh) is var other ? solver.Solve(from.Towards(other, share), Across(from, other).Weights, tolerance) : null;

    public double Distance(Orbit from, Orbit to) => Across(from, to.On(from.Mesh)).Length;

    /// <summary>
    /// The solutions beyond two that follow one another. It ends when no step succeeds, or the effort is spent.
    /// </summary>
    public IEnumerable<Orbit> Beyond(Orbit before, Orbit last)
    {
        double step = 2 * Distance(last, before);
        while (step > ShortestStep && !solver.Effort.IsSpent)
        {
            var from = last.On(last.AdaptedMesh(Orbit.Coarse));
            var behind = solver.Field.IsForced ? before.On(from.Mesh) : before.InPhaseWith(from);
            if (step < 0.01)
            {
                // The change of mesh moves a solution a little, which would swamp a short step.
                (from, behind) = (Between(from, behind, 0) ?? from, Between(from, behind, 1) ?? behind);
            }

            // A cycle must not shrink through its equilibrium, or a doubled one through the single one, and grow again.
            double gap = Distance(from, behind),
                swing = Swing(from),
                shrinking = Swing(behind) - swing;
            step = Math.Min(Math.Min(step, LongestStep), shrinking > 0 ? 0.6 * gap * swing / shrinking : step);
            var guess = from.Towards(behind, -step / gap);
            var next = solver.Solve(guess, Across(from, behind).Weights, 1e-5, 6);
            double miss = next is null || Swing(next) < 0.2 * swing ? double.PositiveInfinity : Distance(guess, next) / step;
            if (next is null || !(miss < 0.4))
            {
                // A long secant points the wrong way however short the step, so it is shortened too.
                step /= 2.5;
                (before, last) = (gap > step ? Between(from, behind, step / gap) ?? behind : behind, from);
                continue;
            }

            step *=
                miss < 0.1 && solver.Iterations <= 4 ? 1.8
                : miss < 0.25 ? 1.1
                : 0.7;
            (before, last) = (from, next);
            yield return next;
        }
    }

    /// <summary>
    /// How far an orbit is from being at rest, or from repeating after half its period; NaN where that cannot happen.
    /// </summary>
    public double Swing(Orbit orbit)
    {
        double widest = 0;
        for (int j = 0; j < orbit.Intervals; j++)
        {
            double[] opposite = orbit.At(orbit.Mesh[j] + 0.5);
            for (int k = 0; k < opposite.Length; k++)
            {
                widest = Math.Max(widest, Math.Abs(opposite[k] - orbit.Node(j)[k]) / 2);
            }
        }

        return solver.Field.IsForced && !(widest < 0.3 * orbit.Amplitude()) ? double.NaN : widest;
    }

    /// <summary>The part of the distance between two near orbits that lies in the parameter.</summary>
    public double Slope(Orbit from, Orbit to) =>
        Math.Abs(to.Parameter - from.Parameter) / (unitAt(from.Parameter) * Distance(from, to));

    /// <summary>The difference of two orbits on one mesh, as the weights of an inner product, and its length.</summary>
    private (double[] Weights, double Length) Across(Orbit from, Orbit to)
    {
        var weights = new double[from.Intervals * from.Size + 2];
        double unit = Math.Max(1, from.Amplitude() / 2),
            square = 0;
        for (int k = 0; k < weights.Length; k++)
        {
            var (interval, state) = Math.DivRem(k, from.Size);
            bool isState = k < weights.Length - 2;
            int place = isState ? interval * Orbit.NodeCount * from.Size + state : from.Values.Length - weights.Length + k;
            double metric =
                isState ? from.Width(interval) / (unit * unit * from.Size)
                : k == weights.Length - 2 ? 1
                : Math.Pow(unitAt(from.Parameter), -2);
            weights[k] = metric * (to.Values[place] - from.Values[place]);
            square += weights[k] * (to.Values[place] - from.Values[place]);
        }

        return (weights, Math.Sqrt(square));
    }
}
