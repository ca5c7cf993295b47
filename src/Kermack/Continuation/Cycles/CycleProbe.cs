using Kermack.Analysis.Stability;
using Kermack.Continuation.Families;
using Kermack.Numerics;
using Kermack.Simulation;

namespace Kermack.Continuation.Cycles;

/// <summary>Finds attracting cycles by following a solution until it nearly returns, and then closing the loop exactly.</summary>
/// <param name="field">The equations.</param>
/// <param name="sizes">The usual size of each free state.</param>
/// <param name="effort">The work allowed.</param>
internal sealed class CycleProbe(FamilyField field, double[] sizes, Effort effort)
{
    private const int StepsPerRound = 400,
        Rounds = 5,
        MostTries = 3;

    private static readonly SolverOptions Rough = new() { RelativeTolerance = 1e-6, MostSteps = 20_000 };

    /// <summary>Whether the cycles that it finds have the last open parameter as their own.</summary>
    public bool Varies { get; init; }

    /// <summary>Whether some solution went on rising and falling, and reached neither an equilibrium nor a cycle.</summary>
    public bool MetIrregular { get; private set; }

    /// <summary>Whether an orbit goes round a shorter one several times.</summary>
    public static bool Repeats(Orbit orbit, int times) =>
        Enumerable
            .Range(0, 5)
            .All(k =>
                orbit
                    .At(k / 5.0)
                    .Zip(orbit.At(k / 5.0 + 1.0 / times))
                    .All(pair => Math.Abs(pair.First - pair.Second) <= 1e-4 * orbit.Amplitude())
            );

    /// <summary>The cycles met on the way from a start; the last is stable, if any is.</summary>
    /// <param name="start">The free states.</param>
    /// <param name="values">The open parameters.</param>
    /// <param name="attractors">The stable equilibria, near which the search ends.</param>
    public List<Cycle> From(double[] start, double[] values, IReadOnlyList<double[]> attractors)
    {
        var found = new List<Cycle>();
        var steps = new List<StepPolynomial>();
        try
        {
            var run = new Integrator(field.Ode, new RunStart(values, start), Rough);
            double horizon = 1e7 / field.Jacobian([.. start, .. values]).Select((row, k) => Math.Abs(row[k])).Append(1e-9).Max();
            int turns = 0;
            for (int round = 0; round < Rounds && !effort.IsSpent; round++)
            {
                steps.Clear();
                while (steps.Count < StepsPerRound * (round + 1))
                {
                    run.Advance(horizon);
                    steps.Add(run.Step.Copy());
                    effort.Spend(2 + field.Size);
                    if (run.Time >= horizon || (steps.Count % 16 == 0 && attractors.Any(place => IsNear(run.State, place))))
                    {
                        return found;
                    }
                }

                turns = Close(run, steps, values, found);
                if (found.Exists(cycle => cycle.Verdict != Verdict.Unstable) || (turns == 0 && round > 0))
                {
                    return found;
                }
            }

            MetIrregular |= turns > 4 && attractors.Count == 0 && field.Size > 2;
        }
        catch (Exception failure) when (failure is ComputationException or InputException)
        {
            // A solution that blows up, or cannot start, reaches no cycle.
        }

        return found;
    }

    private bool IsNear(ReadOnlySpan<double> state, double[] place)
    {
        for (int k = 0; k < state.Length; k++)
        {
            // A population that is nearly absent may be in a trough, and come back.
            if (Math.Abs(state[k] - place[k]) > (place[k] == 0 ? 1e-9 * sizes[k] : 1e-3 * Math.Abs(place[k])))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Tries the latest passes through the plane across the solution's end. It gives the number of such passes.
    /// </summary>
    private int Close(Integrator run, List<StepPolynomial> steps, double[] values, List<Cycle> found)
    {
        double[] starts = [.. steps.Select(step => step.Start)],
            end = [.. run.State];
        double[] StateAt(double time)
        {
            var state = new double[field.Size];
            steps[Array.BinarySearch(starts, time) is var place && place < 0 ? Math.Max(~place - 1, 0) : place]
                .Read(time, run.IsSigned, state);
            return state;
        }

        // A population that has stayed far below its usual size is dying out.
        double[][] states = [.. starts.Select(StateAt)];
        bool[] absent = field.AbsentAt([
            .. end.Select(
                (value, k) =>
                    field.IsPopulation[k] && states.Skip(states.Length / 2).All(state => state[k] < 1e-6 * sizes[k]) ? 0 : value
            ),
        ]);
        var coordinates = new CycleField(field, absent, sizes, values) { Varies = Varies };
        double[][] path = [.. states.Select(state => coordinates.Coordinates(state))];
        double[] last = coordinates.Coordinates(end),
            heading = [.. last.Select((value, k) => value - path[^1][k])];
        double Ahead(double[] point) => point.Select((value, k) => (value - last[k]) * heading[k]).Sum();
        double Gap(double[] point) => point.Select((value, k) => Math.Abs(value - last[k])).DefaultIfEmpty(0).Max();

        var solver = new Collocation(coordinates, effort);
        var (turns, tries, reach, best) = (0, 0, 0.0, 0.25);
        for (int k = path.Length - 2; k > 0 && tries < MostTries && coordinates.Size > 1; k--)
        {
            reach = Math.Max(reach, Gap(path[k]));
            if (!(Ahead(path[k - 1]) < 0 && Ahead(path[k]) >= 0 && reach > 1e-3 && double.IsFinite(reach)))
            {
                continue;
            }

            turns++;
            double time = RootBracket.Narrow(at => Ahead(coordinates.Coordinates(StateAt(at))), starts[k - 1], starts[k]).Middle;
            double miss = Gap(coordinates.Coordinates(StateAt(time))) / reach,
                period = run.Time - time;
            if (miss < best)
            {
                (tries, best) = (tries + 1, miss / 3);
                int stride = Math.Max(1, (starts.Length - k) / 100);
                double[] mesh =
                [
                    0,
                    .. starts[k..]
                        .Where((_, j) => j % stride == 0)
                        .Select(at => (at - time) / period)
                        .Where(phase => phase > 1e-6),
                    1,
                ];
                var guess = Orbit.Sample(
                    mesh,
                    phase => coordinates.Coordinates(StateAt(time + phase * period)),
                    period,
                    Varies ? values[^1] : 0
                );
                if (
                    solver.Solve(guess, null, 1e-5, 10) is { } rough
                    && rough.Amplitude() > 1e-4
                    && solver.Polish(rough) is { } orbit
                    && !Enumerable.Range(2, Math.Max(0, turns - 1)).Any(times => Repeats(orbit, times))
                )
                {
                    found.Add(new Cycle(coordinates, orbit));
                    if (found[^1].Verdict != Verdict.Unstable)
                    {
                        break;
                    }
                }
            }
        }

        return turns;
    }
}
