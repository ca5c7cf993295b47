using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Numerics.Sampling;
using Kermack.Simulation.Ensembles;

namespace Kermack.Simulation.Jumps;

/// <summary>Formulas along one run.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Rows">One for each time, to be read once. A row is overwritten by the next.</param>
/// <param name="Warnings">Complete once the rows have been read.</param>
internal sealed record JumpPath(long Number, IEnumerable<double[]> Rows, Func<IReadOnlyList<SolverWarning>> Warnings);

/// <summary>Runs of a jump process, in order and from all threads. Run k depends on the seed and k alone.</summary>
internal sealed class JumpEnsemble(JumpSystem system, RunStart start, JumpOptions options, long runs, int threads)
{
    /// <summary>A longer path is not held whole, but computed as it is read.</summary>
    private const long LongestHeldPath = 1_000_000;

    private const long MostSummaryValues = 20_000_000,
        RoomOfASpread = 12;

    /// <summary>Fewer would seldom repay the compiling.</summary>
    private const int FewestRunsForLanes = 4;

    public long Runs => runs;

    /// <summary>The number of its first run.</summary>
    private long First { get; init; } = 1;

    /// <summary>So many of the runs, after skipping some.</summary>
    public JumpEnsemble Part(long skipped, long count) => new(system, start, options, count, threads) { First = First + skipped };

    /// <summary>Each row holds the time, and then the formulas. A run that fails ends them all.</summary>
    public IEnumerable<JumpPath> Paths(IReadOnlyList<Expr> formulas, OutputTimes times)
    {
        system.Ode.RequireValues(formulas);
        var columns = system.Ode.Compile([Symbol.Time, .. formulas]);
        long size = times.Times.LongCount() * columns.OutputCount;
        if (size > LongestHeldPath)
        {
            return OrderedWork.Run(runs, 1, size, index =>
            {
                var run = new JumpRun(system, start, options, First + index);
                return new JumpPath(First + index, RowsOf(run, First + index, columns, times), () => run.Warnings);
            });
        }

        var held = Recorded([.. times.Times], columns, null, (number, record) =>
            (Number: number, record.Values, record.Failure, record.Run.Warnings)
        );
        return held.Select(path =>
            path.Failure is { } reason
                ? throw Failed(path.Number, reason)
                : new JumpPath(path.Number, path.Values.Chunk(columns.OutputCount), () => path.Warnings)
        );
    }

    /// <summary>Refuses a summary that would not fit in memory.</summary>
    public void RequireRoom(int formulas, OutputTimes times)
    {
        if (times.Times.LongCount() * formulas * (Math.Min(runs, Spread.Room) + RoomOfASpread) > MostSummaryValues)
        {
            throw new InputException(
                $"The quantiles of so many rows and columns would hold over {MostSummaryValues:n0} values in memory. "
                    + "Choose fewer with --step, --times or --columns."
            );
        }
    }

    /// <summary>For each time and each formula, its spread over the paths.</summary>
    public Spread[][] Summarise(IEnumerable<JumpPath> paths, int formulas, OutputTimes times)
    {
        RequireRoom(formulas, times);
        Spread[][] spreads = [.. times.Times.Select(_ => Enumerable.Range(0, formulas).Select(_ => new Spread(runs)).ToArray())];
        foreach (var path in paths)
        {
            foreach (var (place, row) in path.Rows.Index())
            {
                for (int k = 0; k < formulas; k++)
                {
                    spreads[place]
                        [k]
                        .Add(
                            double.IsFinite(row[k + 1])
                                ? row[k + 1]
                                : throw new ComputationException(
                                    $"In run {path.Number}, column {k + 1} has no finite value at t = {row[0]:g6}, so it has "
                                        + $"no mean. Look for 0/0."
                                )
                        );
                }
            }
        }

        return spreads;
    }

    /// <summary>One row a run. A run that fails marks its own.</summary>
    public IEnumerable<ReportRow> Report(ReportSet reports, Outcome reproduction)
    {
        var measures = new JumpMeasures(system.Ode, reports.Measures);
        return Recorded([options.End], measures.Formulas, measures.Tallied, (number, record) =>
        {
            var outcomes = reports.NewOutcomes();
            measures.Take(record, outcomes);
            outcomes[^1] = reproduction;
            return new ReportRow([number], reports.Cells(start, outcomes), record.Run.Warnings);
        });
    }

    private static ComputationException Failed(long number, string reason) => new($"Run {number} failed. {reason}");

    /// <summary>What is kept of each run. The lanes are compiled at once, and the runs made as they are read.</summary>
    private IEnumerable<T> Recorded<T>(double[] times, Kernel columns, Kernel? tallied, Func<long, JumpRecord, T> keep)
    {
        var stepper =
            options is { LeapShare: null, Lanes: { } width } && runs >= FewestRunsForLanes && JumpStepper.Covers(system)
                ? new JumpStepper(system, tallied, width)
                : null;
        long valuesEach = (long)times.Length * columns.OutputCount + 200 + 8 * (system.Jumps.Length + system.Ode.Size);
        return OrderedWork
            .InBatches(runs, threads, valuesEach, Batch, smallest: stepper is null ? 1 : stepper.Layout.Width.Count)
            .SelectMany(batch => batch);

        T[] Batch(long first, int count)
        {
            JumpRecord[] records =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(k => new JumpRecord(new JumpRun(system, start, options, First + first + k), times, columns, tallied)),
            ];
            if (stepper is not null)
            {
                new JumpLanes(stepper).Complete(records);
            }

            Array.ForEach(records, record => record.Complete());
            return [.. records.Select((record, k) => keep(First + first + k, record))];
        }
    }

    private static IEnumerable<double[]> RowsOf(JumpRun run, long number, Kernel columns, OutputTimes times)
    {
        var (evaluator, row) = (columns.Bind(run.Inputs), new double[columns.OutputCount]);
        foreach (double time in times.Times)
        {
            try
            {
                run.AdvanceTo(time);
            }
            catch (ComputationException failure)
            {
                throw Failed(number, failure.Message);
            }

            evaluator.Evaluate(time, run.State, row);
            yield return row;
        }
    }
}
