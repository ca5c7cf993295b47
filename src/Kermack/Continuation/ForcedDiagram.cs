using Kermack.Analysis.Stability;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Cycles;
using Kermack.Continuation.Families;
using Kermack.Continuation.Forcing;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;

namespace Kermack.Continuation;

/// <summary>
/// The long run of a periodically forced model against one parameter. Solutions from the initial state give the orbit diagram,
/// and each that repeats seeds a branch of fixed points of the map over one period of the forcing, or over several.
/// </summary>
internal sealed class ForcedDiagram : ParameterDiagram
{
    private const int Columns = 120,
        LongestFollowed = 8;
    private const long Work = 2_000_000;

    private readonly List<LooseEnd> unfollowed = [];

    public ForcedDiagram(ModelFamily family, int threads = 1)
        : base(family)
    {
        Period = ForcingPeriod.Of(family);
        var field = family.Field;
        double[] values =
        [
            .. Enumerable.Range(0, Columns).Select(k => ParameterRange.Between(Range.Least, Range.Most, (k + 0.5) / Columns)),
        ];
        double[][] starts = [.. values.Select(value => field.Start([value]))];
        _ = field.Ode;
        StrobedRun[] runs =
        [
            .. OrderedWork.Run(Columns, threads, 64, k => StrobedRun.Follow(field, starts[k], values[k], Period)),
        ];
        Runs = runs;
        if (Array.TrueForAll(runs, run => run.Failure is not null))
        {
            throw new ComputationException($"At {Range.Name} = {values[0]:G4}: {runs[0].Failure}");
        }

        double[] sizes = BranchSet.UsualSizes(family, [.. runs.SelectMany(run => run.States)], [values[0]]);
        var effort = new Effort(Work);
        foreach (var run in runs.Where(run => run.Repeat is > 0 and <= LongestFollowed).OrderBy(run => run.Repeat))
        {
            if (IsKnown(run, sizes))
            {
                continue;
            }

            if (effort.IsSpent)
            {
                unfollowed.Add(
                    new LooseEnd([run.Parameter], field.WholeState([.. run.States[0], run.Parameter]), CycleBranch.OutOfWork)
                );
                break;
            }

            if (Close(run, sizes, effort) is { } cycle && !CyclesAt(run.Parameter).Any(known => known.Cycle.IsSameAs(cycle)))
            {
                Add(CycleBranch.Through(cycle, Range, null, effort), null, effort);
            }
        }
    }

    /// <summary>Of the forcing.</summary>
    public double Period { get; }

    public IReadOnlyList<StrobedRun> Runs { get; }

    public override IEnumerable<LooseEnd> LooseEnds => base.LooseEnds.Concat(unfollowed);

    public int RepeatOf(Cycle cycle) => (int)Math.Round(cycle.Period / Period);

    public override Regime At(double value)
    {
        var regime = Regime.Of(Family, [], StableCyclesAt(value));
        var (from, to) = Gaps(withNodeFocus: false).FirstOrDefault(gap => value <= gap.To);
        var within = Runs.Where(run => run.Parameter > from && run.Parameter < to && run.Failure is null).ToList();
        if (
            regime.Attractors.Count == 0
            && within.MinBy(run => Math.Abs(run.Parameter - value)) is { Repeat: > 0 } nearest
            && 2 * within.Count(run => run.Repeat == nearest.Repeat) > within.Count
        )
        {
            var attractor = Attractor.Of(
                Family,
                Approach.Cycle,
                Family.Field.WholeState([.. nearest.States[0], nearest.Parameter])
            );
            return regime with { Attractors = [attractor with { Period = nearest.Repeat * Period }] };
        }

        return regime with
        {
            IsIrregular = within.Exists(run => run.Repeat == 0 && (regime.Attractors.Count == 0 || run.IsErratic)),
        };
    }

    /// <summary>Between neighbouring runs in which different populations survive.</summary>
    protected override IEnumerable<double> RoughCuts(IReadOnlyList<double> known)
    {
        var settled = Runs.Where(run => run.Repeat > 0).ToList();
        return settled
            .Zip(settled.Skip(1))
            .Where(pair =>
                !Family.Field.AbsentAt(pair.First.States[^1]).SequenceEqual(Family.Field.AbsentAt(pair.Second.States[^1]))
            )
            .Select(pair =>
                (Middle: (pair.First.Parameter + pair.Second.Parameter) / 2, Width: pair.Second.Parameter - pair.First.Parameter)
            )
            .Where(change => !known.Any(cut => Math.Abs(cut - change.Middle) < 1.5 * change.Width))
            .Select(change => change.Middle);
    }

    /// <summary>Whether a run has settled on a cycle of a known branch, by a rough comparison that needs no solving.</summary>
    private bool IsKnown(StrobedRun run, double[] sizes) =>
        Cycles
            .SelectMany(branch => branch.Stretches)
            .Where(stretch => stretch.Verdict == Verdict.Stable && RepeatOf(stretch.Cycles[0]) == run.Repeat)
            .SelectMany(stretch => stretch.Cycles.Zip(stretch.Cycles.Skip(1)))
            .Where(step => step.First.Parameter <= run.Parameter != step.Second.Parameter <= run.Parameter)
            .Select(step =>
                step.First.Orbit.Towards(
                    step.Second.Orbit,
                    (run.Parameter - step.First.Parameter) / (step.Second.Parameter - step.First.Parameter)
                )
                    is var orbit
                    ? step.First.Field.Place(orbit.At(0), run.Parameter)
                    : []
            )
            .Any(place =>
                run.States.Any(state =>
                    state
                        .Select((value, k) => Math.Abs(value - place[k]) <= 0.1 * Math.Abs(value) + 1e-30 * sizes[k])
                        .All(near => near)
                )
            );

    private Cycle? Close(StrobedRun run, double[] sizes, Effort effort)
    {
        double period = run.Repeat * Period;
        var coordinates = new CycleField(Family.Field, Family.Field.AbsentAt(run.States[^1]), sizes, [run.Parameter])
        {
            Varies = true,
            IsForced = true,
        };
        var solution = new DenseSolution(
            Family.Field.Ode,
            new RunStart([run.Parameter], run.States[^1]),
            period,
            StrobedRun.Options
        );
        if (coordinates.Size == 0 || solution.Failure is not null)
        {
            return null;
        }

        var solver = new Collocation(coordinates, effort);
        var guess = Orbit.Sample(
            Orbit.Even(32 * run.Repeat),
            phase => coordinates.Coordinates(solution.At(phase * period)),
            period,
            run.Parameter
        );
        return
            solver.Solve(guess, null, 1e-5, 10) is { } rough
            && solver.Polish(rough) is { } orbit
            && !Enumerable.Range(2, run.Repeat - 1).Any(times => run.Repeat % times == 0 && CycleProbe.Repeats(orbit, times))
            ? new Cycle(coordinates, orbit)
            : null;
    }
}
