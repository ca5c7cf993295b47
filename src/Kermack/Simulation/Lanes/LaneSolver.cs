using System.Numerics;
using Kermack.Algebra;
using Kermack.Compilation;
using Kermack.Compilation.Lanes;
using Kermack.Simulation.Ensembles;

namespace Kermack.Simulation.Lanes;

/// <summary>Where the runs of a block ended.</summary>
/// <param name="Inputs">As events left them.</param>
/// <param name="States">One column a state.</param>
/// <param name="Summits">For each height, its highest point in each run.</param>
/// <param name="Abandoned">The runs that have no result here.</param>
internal sealed record LaneResults(Column[] Inputs, double[][] States, Summit[][] Summits, List<int> Abandoned);

/// <summary>
/// Solves blocks of runs from t = 0, one run a lane. A lane that finishes takes the next run. It serves any number of threads.
/// </summary>
internal sealed class LaneSolver
{
    private readonly LaneSystem system;
    private readonly SolverOptions options;
    private readonly Lazy<LaneStepper> plain,
        watchingTroughs;
    private readonly int[] assigned;

    public LaneSolver(LaneSystem system, SolverOptions options, LaneWidth width)
    {
        (this.system, this.options) = (system, options.Validated());
        plain = new(() => new LaneStepper(system, options, width, watchesTroughs: false));
        watchingTroughs = new(() => new LaneStepper(system, options, width, watchesTroughs: true));

        // The system's events need not be its model's.
        assigned =
        [
            .. system
                .Ode.Events.SelectMany(change => change.Assignments, (_, assignment) => assignment.Target)
                .Where(target => system.Ode.Model.IndexOf(target) < 0)
                .Select(system.Ode.Variables.SlotOf)
                .Distinct(),
        ];
    }

    /// <summary>Compiles what a block like this one needs.</summary>
    public void Prepare(RunBlock block) => StepperFor(CountsIndividuals(block));

    /// <param name="block">Where the runs begin.</param>
    /// <param name="end">Where they end.</param>
    /// <param name="times">Rising times, up to the end, at which to note each run.</param>
    /// <param name="onVisited">Gets the place and the notes of each run that finishes.</param>
    public LaneResults Solve(
        RunBlock block,
        double end,
        double[]? times = null,
        Action<int, IReadOnlyList<Visit>>? onVisited = null
    )
    {
        bool[] counts = CountsIndividuals(block);
        var slots = StepperFor(counts);
        var frame = new LaneFrame(slots.Layout);
        LaneRun[] lanes =
        [
            .. Enumerable
                .Range(0, frame.Width)
                .Select(lane => new LaneRun(system, slots, frame, lane, end, options) { VisitTimes = times ?? [] }),
        ];
        double[][] changed = [.. assigned.Select(_ => new double[block.Count])];
        var results = new LaneResults(
            [.. block.Inputs.Select((column, slot) => Array.IndexOf(assigned, slot) is >= 0 and int k ? changed[k] : column)],
            [.. block.Initial.Select(_ => new double[block.Count])],
            [.. lanes[0].Summits.Select(_ => new Summit[block.Count])],
            []
        );

        int next = 0,
            active = (1 << frame.Width) - 1,
            unprimed = 0;
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            Settle(lane, Refill(lane));
        }

        for (long rounds = long.MaxValue; active != 0;)
        {
            Interruption.Check();
            bool primes = unprimed != 0;
            int waiting = (primes ? slots.Prime : slots.Advance)(ref frame[0, 0], ref rounds) | unprimed;
            for (unprimed = 0; waiting != 0; waiting &= waiting - 1)
            {
                int lane = BitOperations.TrailingZeroCount(waiting);
                Settle(lane, primes ? lanes[lane].Resume() : lanes[lane].Attend());
            }
        }

        return results;

        LaneStatus Refill(int lane)
        {
            if (next < block.Count)
            {
                return lanes[lane].Begin(block, next, counts[next++]);
            }

            active &= ~(1 << lane);
            lanes[lane].Rest();
            return LaneStatus.Stepping;
        }

        void Settle(int lane, LaneStatus status)
        {
            for (var run = lanes[lane]; status is LaneStatus.Finished or LaneStatus.Abandoned; status = Refill(lane))
            {
                if (status == LaneStatus.Abandoned)
                {
                    results.Abandoned.Add(run.Run);
                    continue;
                }

                for (int i = 0; i < results.States.Length; i++)
                {
                    results.States[i][run.Run] = frame[slots.Now.State + i, lane];
                }

                Keep(run, results.Summits, changed, block);
                onVisited?.Invoke(run.Run, run.Visits);
            }

            unprimed |= status == LaneStatus.Changed ? 1 << lane : 0;
        }
    }

    private void Keep(LaneRun run, Summit[][] summits, double[][] changed, RunBlock block)
    {
        for (int k = 0; k < summits.Length; k++)
        {
            summits[k][run.Run] = run.Summits[k];
        }

        for (int k = 0; k < changed.Length; k++)
        {
            changed[k][run.Run] = run.Stops!.Inputs[assigned[k]];
        }

        if (run.Note is { } note)
        {
            block.Warn(run.Run, [note]);
        }
    }

    // The two differ only in their notes, so the choice changes no number.
    private LaneStepper StepperFor(bool[] counts) => (counts.AsSpan().Contains(true) ? watchingTroughs : plain).Value;

    private bool[] CountsIndividuals(RunBlock block)
    {
        var (counts, start) = (new bool[block.Count], new double[block.Initial.Length]);
        for (int run = 0; run < counts.Length; run++)
        {
            for (int i = 0; i < start.Length; i++)
            {
                start[i] = block.Initial[i][run];
            }

            counts[run] = TroughWatch.CountsIndividuals(start, system.IsReal);
        }

        return counts;
    }
}
