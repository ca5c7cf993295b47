using Kermack.Numerics;

namespace Kermack.Continuation.Cycles;

/// <summary>
/// A solution in the coordinates of a <see cref="CycleField"/>. There a trough is a straight line, which a few steps cross
/// however deep it is. The method is Shampine's (1982) Rosenbrock pair of orders 4 and 3.
/// </summary>
internal sealed class LogarithmicPath(CycleField field, double[] start, double parameter, Effort effort)
{
    private const double Tolerance = 1e-5;

    private static readonly double[][] StateWeights =

        [
            [],
            [2],
            [48.0 / 25, 6.0 / 25],
        ],
        SlopeWeights =

        [
            [],
            [-8],
            [372.0 / 25, 12.0 / 5],
            [-112.0 / 125, -54.0 / 125, -2.0 / 5],
        ];

    private static readonly double[] Weights = [19.0 / 9, 0.5, 25.0 / 108, 125.0 / 108],
        ErrorWeights = [17.0 / 54, 7.0 / 36, 0, 125.0 / 108];

    private readonly DenseLu matrix = new(field.Size);
    private readonly double[] slopes = new double[field.Size * (field.Size + 1)];
    private readonly List<double[]> points = [start];
    private double length = 1e-6;

    /// <summary>The ends of the steps so far.</summary>
    public List<double> Times { get; } = [0];

    public IReadOnlyList<double[]> Points => points;

    /// <summary>Takes one step; false if none succeeds, or the effort is spent.</summary>
    public bool Advance()
    {
        while (!effort.IsSpent && Times[^1] + length > Times[^1] && length < 1e100)
        {
            var (end, error) = Step(points[^1], length);
            double taken = length;
            length *= double.IsFinite(error) ? Math.Clamp(0.9 * Math.Pow(Tolerance / error, 0.25), 0.1, 4) : 0.1;
            if (error <= Tolerance)
            {
                Times.Add(Times[^1] + taken);
                points.Add(end);
                return true;
            }
        }

        return false;
    }

    /// <summary>By part of a step.</summary>
    public double[] At(double time) =>
        Times.BinarySearch(time) is var found && found >= 0
            ? points[found]
            : Step(points[~found - 1], time - Times[~found - 1]).End;

    public double[] Velocity(double[] point)
    {
        var velocity = new double[field.Size];
        field.Linearise(0, point, parameter, velocity, slopes);
        return velocity;
    }

    private (double[] End, double Error) Step(double[] from, double span)
    {
        int size = field.Size;
        effort.Spend(2 + size);
        double[] velocity = Velocity(from);
        for (int k = 0; k < size * size; k++)
        {
            matrix.Entries[k] = (k % (size + 1) == 0 ? 2 / span : 0) - slopes[k + k / size];
        }

        if (!matrix.Factor())
        {
            return (from, double.NaN);
        }

        List<double[]> stages = [];
        double[] Plus(double[] origin, double[] weights, double factor = 1)
        {
            double[] sum = [.. origin];
            for (int k = 0; k < weights.Length; k++)
            {
                Vectors.AddMultiple(sum, factor * weights[k], stages[k]);
            }

            return sum;
        }

        for (int stage = 0; stage < Weights.Length; stage++)
        {
            // The last stage has the velocity of the one before.
            velocity = stage is 1 or 2 ? Velocity(Plus(from, StateWeights[stage])) : velocity;
            stages.Add(Plus(velocity, SlopeWeights[stage], 1 / span));
            matrix.Solve(stages[^1]);
        }

        return (Plus(from, Weights), Vectors.Length(Plus(new double[size], ErrorWeights)));
    }
}
