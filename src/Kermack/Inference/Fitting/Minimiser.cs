using Kermack.Inference.Likelihoods;
using Kermack.Numerics;

namespace Kermack.Inference.Fitting;

/// <summary>Where a descent ended, and whether that is a minimum.</summary>
internal sealed record Descent(Loss Loss, bool HasConverged);

/// <summary>
/// Fisher scoring in a trust region, inside the unknowns' bounds. Near the minimum, where the residuals' own curvature slows
/// scoring down, it goes over to BFGS updates (after Fletcher and Xu, 1987).
/// </summary>
/// <param name="Unknowns">With their bounds.</param>
/// <param name="LossAt">Null where there is none.</param>
internal sealed record Minimiser(IReadOnlyList<Unknown> Unknowns, Func<double[], Loss?> LossAt)
{
    /// <summary>No logarithm moves further in one step.</summary>
    private const double LongestStep = 2;

    /// <summary>A descent that takes more steps than this is probably in a narrow, curved valley.</summary>
    private const int Patience = 8;

    /// <summary>The gain, in log-likelihood, that is not worth another step.</summary>
    public double Tolerance { get; init; } = 1e-9;

    public int MostSteps { get; init; } = 300;

    /// <summary>The coordinates that keep their starting values.</summary>
    public IReadOnlyList<int> Held { get; init; } = [];

    /// <summary>Whether the minimum may lie on a kink, where the gradient does not vanish.</summary>
    public bool HasKinks { get; init; }

    /// <summary>Null if the start has no loss.</summary>
    public Descent? From(double[] start)
    {
        var found = LossAt(Inside(start)) is { } first ? Descend(first) : null;
        return found is { HasConverged: false } && HasKinks ? AlongKinks(found.Loss) : found;
    }

    private static double[] Times(double[,] matrix, double[] vector)
    {
        var product = new double[vector.Length];
        for (int i = 0; i < vector.Length; i++)
        {
            for (int j = 0; j < vector.Length; j++)
            {
                product[i] += matrix[i, j] * vector[j];
            }
        }

        return product;
    }

    private static double ExpectedGain(double[] gradient, double[,] curvature, double[] step) =>
        -Vectors.Dot(gradient, step) - Vectors.Dot(step, Times(curvature, step)) / 2;

    /// <summary>The step that gains most within a radius.</summary>
    private static double[] Step(Direction[] directions, double[] gradient, double radius)
    {
        double[] downhill = Array.ConvertAll(gradient, slope => -slope);
        double damping = 1e-12 + 1e-15 * (directions.LastOrDefault()?.Curvature ?? 0);
        double[] step = Direction.Solve(directions, downhill, damping);
        while (Vectors.Length(step) is var length && length > 1.1 * radius)
        {
            // Newton's method on 1/length, which comes up to the root from below (Moré and Sorensen, 1983).
            damping += (length / radius - 1) * length * length / Vectors.Dot(step, Direction.Solve(directions, step, damping));
            step = Direction.Solve(directions, downhill, damping);
        }

        return step;
    }

    private static double[,] Updated(double[,] curvature, double[] step, double[] change)
    {
        double[] expected = Times(curvature, step);
        double along = Vectors.Dot(step, expected),
            measured = Vectors.Dot(step, change);
        if (!(along > 1e-100 && measured < 1e6 * along))
        {
            return curvature;
        }

        // Powell's damping keeps the matrix positive where the loss is not convex.
        double share = measured >= 0.2 * along ? 1 : 0.8 * along / (along - measured);
        change = [.. change.Select((value, i) => double.Lerp(expected[i], value, share))];
        measured = Vectors.Dot(step, change);
        var updated = (double[,])curvature.Clone();
        for (int i = 0; i < step.Length; i++)
        {
            for (int j = 0; j < step.Length; j++)
            {
                updated[i, j] += change[i] * change[j] / measured - expected[i] * expected[j] / along;
            }
        }

        return updated;
    }

    private Descent Descend(Loss here)
    {
        var (curvature, radius, updates) = (here.Curvature, 1.0, 0);
        double milestone = here.Value;
        for (int steps = 0; steps < MostSteps; steps++)
        {
            if (steps % (2 * Patience) == 2 * Patience - 1)
            {
                if (milestone - here.Value < Math.Max(1e-4, 30 * Tolerance) && radius > 1e-3)
                {
                    // Long steps gain nothing: the valley is level.
                    return new Descent(here, true);
                }

                milestone = here.Value;
            }

            var directions = FreeDirections(here, curvature, radius);
            double[] bold = Step(directions, here.Gradient, 1);
            double remaining = ExpectedGain(here.Gradient, curvature, bold);
            if (remaining < Tolerance || radius < 1e-8)
            {
                if (updates > 0 && (radius < 1e-8 || updates > 3))
                {
                    // The updates may have made the loss look more curved than it is.
                    (curvature, updates, radius) = (here.Curvature, 0, Math.Max(radius, 1e-6));
                    continue;
                }

                return new Descent(here, remaining < Math.Max(Tolerance, 1e-3) || Vectors.Length(bold) < 1e-6);
            }

            double[] next = Ahead(here.Point, Step(directions, here.Gradient, radius)),
                step = Vectors.Difference(next, here.Point);
            double expected = ExpectedGain(here.Gradient, curvature, step);
            var there = expected > 0 ? LossAt(next) : null;
            double gain = here.Value - there?.Value ?? double.NegativeInfinity;
            if (gain <= 0 && expected > 0 && remaining < 1e-6 + 10 * Tolerance)
            {
                // What is left is lost in the solver's error.
                return new Descent(here, true);
            }

            bool isCorrected = false;
            if (
                steps >= Patience
                && there is not null
                && gain < 0.7 * expected
                && Vectors.Length(step) > radius / 2
                && Corrected(there, Vectors.Length(step)) is { } lower
            )
            {
                (there, gain, isCorrected) = (lower, here.Value - lower.Value, true);
            }

            radius =
                !(gain > 0.25 * expected) ? Math.Min(radius, Vectors.Length(step)) / 3
                : gain > 0.7 * expected ? Math.Max(radius, 2 * Vectors.Length(step))
                : radius;
            if (gain > 0)
            {
                bool restarts = isCorrected || gain > 1 || updates > 10 + step.Length;
                curvature = restarts
                    ? there!.Curvature
                    : Updated(curvature, step, Vectors.Difference(there!.Gradient, here.Gradient));
                (here, updates) = (there, restarts ? 0 : updates + 1);
            }
        }

        return new Descent(here, false);
    }

    /// <summary>A straight step climbs the wall of a curved valley. A shorter one from there regains its floor. Null if that fails.</summary>
    private Loss? Corrected(Loss there, double stride)
    {
        var directions = FreeDirections(there, there.Curvature, stride / 3);
        return LossAt(Ahead(there.Point, Step(directions, there.Gradient, stride / 3))) is { } lower && lower.Value < there.Value
            ? lower
            : null;
    }

    /// <summary>A kink stops all steps that cross it. Holding the coordinate that it lies in frees the others.</summary>
    private Descent AlongKinks(Loss here)
    {
        var smooth = this with { HasKinks = false, MostSteps = 60 };
        for (int round = 0; round < 4; round++)
        {
            double before = here.Value;
            foreach (int held in Enumerable.Range(0, Unknowns.Count).Except(Held).OrderBy(j => !Unknowns[j].IsTime))
            {
                var along = (smooth with { Held = [.. Held, held] }).Descend(here);
                here = along.Loss;
                if (along.HasConverged && Unknowns[held].IsTime)
                {
                    break;
                }
            }

            var freed = smooth.Descend(here);
            if (freed.HasConverged || before - freed.Loss.Value < 1e-4)
            {
                return freed with { HasConverged = true };
            }

            here = freed.Loss;
        }

        return new Descent(here, false);
    }

    /// <summary>A coordinate on a bound stays there while the gradient, or else the step, would take it outside.</summary>
    private Direction[] FreeDirections(Loss here, double[,] curvature, double radius)
    {
        bool Leaves(int j, double move) => move < 0 ? here.Point[j] <= Unknowns[j].Least : here.Point[j] >= Unknowns[j].Most;
        var free = Enumerable.Range(0, Unknowns.Count).Where(j => !Held.Contains(j) && !Leaves(j, -here.Gradient[j])).ToList();
        while (true)
        {
            var directions = Direction.Principal(curvature, free);
            double[] step = Step(directions, here.Gradient, radius);
            if (free.RemoveAll(j => Leaves(j, step[j])) == 0)
            {
                return directions;
            }
        }
    }

    private double[] Ahead(double[] point, double[] step)
    {
        double longest = step.Where((_, j) => Unknowns[j].IsLogarithmic).Select(Math.Abs).Append(LongestStep).Max();
        return Inside([.. point.Select((value, j) => value + step[j] * LongestStep / longest)]);
    }

    /// <summary>What is within rounding of a bound is put on it.</summary>
    private double[] Inside(double[] point) => [.. Unknowns.Zip(point, (unknown, value) => value < unknown.Least + 1e-9
                    ? unknown.Least
                : value > unknown.Most - 1e-9 ? unknown.Most
                : value)];
}
