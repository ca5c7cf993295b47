using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Stability;
using Kermack.Simulation;

namespace Kermack.Analysis.Geometry;

/// <summary>
/// The basins of the stable equilibria in a phase plane, found by following solutions from along rows of starts.
/// </summary>
internal sealed class Basins(Slice slice, Window window)
{
    private const int Rows = 70,
        Columns = 24,
        Bisections = 6;

    /// <summary>In shares of the window. A saddle nearer than three times this shrinks it.</summary>
    private const double Arrived = 5e-3;

    private static readonly SolverOptions Rough = new() { RelativeTolerance = 1e-5, MostSteps = 2000 };

    private readonly List<(Equilibrium Goal, double[] Place, double Radius)> attractors =
    [
        .. from goal in slice.Equilibria
        where goal.Stability.Verdict == Verdict.Stable
        let place = slice.PlaceOf(goal)
        select (
            goal,
            place,
            slice
                .Equilibria.Where(other => other != goal)
                .Select(other => window.Distance(place, slice.PlaceOf(other)) / 3)
                .Append(Arrived)
                .Min()
        ),
    ];

    /// <summary>Polygons that together cover each basin. Starts whose fate is not plain belong to none.</summary>
    public IEnumerable<(Equilibrium Goal, List<double[]> Outline)> Find()
    {
        List<List<Run>> strips = [];
        List<Run> below = [];
        for (int row = 0; row <= Rows; row++)
        {
            // A run continues a strip if it and the strip's top touch nothing else.
            var runs = RunsAt(Math.Max(1e-4, (double)row / Rows));
            foreach (var run in runs)
            {
                var strip =
                    below.FindAll(run.Touches) is [var only] && runs.Count(only.Touches) == 1
                        ? strips.Find(each => each[^1] == only)
                        : null;
                if (strip is null)
                {
                    strips.Add(strip = [run with { Height = Math.Max(0, row - 1.0) / Rows }]);
                }

                strip.Add(run);
            }

            below = runs;
        }

        return strips.Select(strip =>
            (
                strip[0].Goal,
                (List<double[]>)
                    [
                        .. strip.Select(run => window.At(run.Left, run.Height)),
                        .. Enumerable.Reverse(strip).Select(run => window.At(run.Right, run.Height)),
                    ]
            )
        );
    }

    private List<Run> RunsAt(double height)
    {
        var runs = new List<Run>();
        var (start, from, goal) = (0.0, 1e-4, GoalOf(1e-4, height));
        for (int column = 1; column <= Columns; column++)
        {
            double to = (double)column / Columns;
            var next = GoalOf(to, height);
            if (next != goal)
            {
                double edge = Edge(from, to, height, goal);
                runs.AddRange(goal is null ? [] : [new Run(goal, start, edge, height)]);
                (start, goal) = (edge, next);
            }

            from = to;
        }

        return goal is null ? runs : [.. runs, new Run(goal, start, 1, height)];
    }

    private double Edge(double inside, double outside, double height, Equilibrium? goal)
    {
        for (int step = 0; step < Bisections; step++)
        {
            double middle = (inside + outside) / 2;
            (inside, outside) = GoalOf(middle, height) == goal ? (middle, outside) : (inside, middle);
        }

        return (inside + outside) / 2;
    }

    private Equilibrium? GoalOf(double across, double up)
    {
        double[] start = window.At(across, up);
        Equilibrium? Near(double[] point) => attractors.Find(each => window.Distance(each.Place, point) < each.Radius).Goal;

        return
            slice.IsFeasible(start)
            && Arrival.Follow(new Integrator(slice.System, slice.StartAt(start), Rough), point => Near(point) is not null)
                is { } end
            ? Near(end)
            : null;
    }

    private sealed record Run(Equilibrium Goal, double Left, double Right, double Height)
    {
        public bool Touches(Run other) => other.Goal == Goal && other.Left < Right && Left < other.Right;
    }
}
