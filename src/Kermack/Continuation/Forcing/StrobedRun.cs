using Kermack.Continuation.Families;
using Kermack.Simulation;

namespace Kermack.Continuation.Forcing;

/// <summary>One column of an orbit diagram: a solution seen once in each period of the forcing, after it has settled.</summary>
/// <param name="Parameter">The parameter's value.</param>
/// <param name="States">The free states at the last few whole periods.</param>
/// <param name="Repeat">After how many periods it repeats; 0 if it does not.</param>
/// <param name="Failure">Why it could not be followed; null if it could.</param>
internal sealed record StrobedRun(double Parameter, IReadOnlyList<double[]> States, int Repeat, string? Failure = null)
{
    public const int LongestRepeat = 16;

    private const int Kept = 48,
        MostPeriods = 500,
        FewestPeriods = 150,
        UsualSteps = 20_000;

    public static readonly SolverOptions Options = new() { RelativeTolerance = 1e-6, MostSteps = 400_000 };

    /// <summary>
    /// A population that has stayed this far below its start through all the periods kept has died out.
    /// So has one that has fallen by the same factor in each.
    /// </summary>
    private const double Gone = 1e-20;

    /// <summary>Whether it is far from repeating, and not merely slow to settle.</summary>
    public bool IsErratic => Repeat == 0 && States.Count > 0 && RepeatOf([.. States], States[0], 0.3) == 0;

    /// <summary>It uses nothing of the field that changes, so runs may go side by side.</summary>
    public static StrobedRun Follow(FamilyField field, double[] start, double parameter, double period)
    {
        var states = new List<double[]>();
        try
        {
            var run = new Integrator(field.Ode, new RunStart([parameter], start), Options);
            while (states.Count < MostPeriods && (states.Count < FewestPeriods || run.Work < UsualSteps))
            {
                states.Add(new double[field.Size]);
                run.Read(states.Count * period, states.Count * period, states[^1]);
                if (
                    Enumerable.Range(0, field.Size).FirstOrDefault(k => field.IsPopulation[k] && states[^1][k] < 0, -1)
                    is >= 0
                        and var drained
                )
                {
                    return new StrobedRun(parameter, [], 0, $"{field.Free[drained]} goes negative.");
                }

                if (
                    states.Count % 8 == 0
                    && RepeatOf(states, start, 1e-4) is > 0 and var settled
                    && RepeatOf(states, start, 3e-2) == settled
                )
                {
                    return new StrobedRun(parameter, WithoutTheDead(states, start, settled), settled);
                }
            }

            int repeat = RepeatOf(states, start, 2e-3);
            return new StrobedRun(parameter, WithoutTheDead(states, start, repeat > 0 ? repeat : Kept), repeat);
        }
        catch (Exception failure) when (failure is ComputationException or InputException)
        {
            return new StrobedRun(parameter, [], 0, failure.Message);
        }
    }

    private static bool IsGone(List<double[]> states, double[] start, int state)
    {
        if (states.Count <= Kept)
        {
            return false;
        }

        double[] sizes = [.. states.TakeLast(Kept + 1).Select(each => Math.Abs(each[state]))];
        var (steps, ratio) = (sizes.Zip(sizes.Skip(1)), sizes[^1] / sizes[^2]);
        return steps.All(step => step.Second <= Math.Min(Gone * start.Max(Math.Abs), step.First))
            || (ratio < 0.999 && steps.All(step => Math.Abs(step.Second / step.First - ratio) < 0.01 * (1 - ratio)));
    }

    private static List<double[]> WithoutTheDead(List<double[]> states, double[] start, int count) =>
        [.. states.TakeLast(count).Select(state => state.Select((value, k) => IsGone(states, start, k) ? 0 : value).ToArray())];

    private static int RepeatOf(List<double[]> states, double[] start, double tolerance)
    {
        int[] alive = [.. Enumerable.Range(0, start.Length).Where(k => !IsGone(states, start, k))];
        return Enumerable
            .Range(1, LongestRepeat)
            .FirstOrDefault(repeat =>
                states.Count > 2 * repeat + 8
                && Enumerable
                    .Range(1, repeat + 8)
                    .All(back =>
                        Array.TrueForAll(alive, k =>
                            Math.Abs(states[^back][k] - states[^(back + repeat)][k]) <= tolerance * Math.Abs(states[^back][k])
                        )
                    )
            );
    }
}
