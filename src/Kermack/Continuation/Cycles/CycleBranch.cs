using Kermack.Analysis.Stability;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Families;
using Kermack.Numerics;

namespace Kermack.Continuation.Cycles;

/// <summary>A part of a branch of cycles along which their stability is the same.</summary>
internal sealed record CycleStretch(IReadOnlyList<Cycle> Cycles, Verdict Verdict);

/// <summary>One family of cycles against one parameter, cut where a multiplier crosses the unit circle.</summary>
internal sealed class CycleBranch
{
    public const string OutOfWork = "the work allowed for cycles ran out";

    private const int MostSteps = 500;

    private readonly Collocation solver;
    private readonly CycleStepper stepper;
    private readonly ParameterRange range;
    private readonly BranchSet? equilibria;
    private readonly List<CycleStretch> stretches = [];
    private readonly List<SpecialPoint> points = [];
    private readonly List<LooseEnd> looseEnds = [];
    private readonly List<Cycle> vanishing = [];
    private bool isClosed;

    private CycleBranch(CycleField coordinates, ParameterRange range, BranchSet? equilibria, Effort effort)
    {
        (solver, this.range, this.equilibria) = (new Collocation(coordinates, effort), range, equilibria);
        stepper = new CycleStepper(solver, value => 2 * range.UnitAt(value));
    }

    public IReadOnlyList<CycleStretch> Stretches => stretches;

    public IReadOnlyList<SpecialPoint> Points => points;

    public IReadOnlyList<LooseEnd> LooseEnds => looseEnds;

    /// <summary>The cycles at which a stable one doubles its period.</summary>
    public List<Cycle> Doublings { get; } = [];

    /// <summary>Where a population dwindles to nothing all round the cycle, so that the branch meets the one without it.</summary>
    public List<SpecialPoint> Extinctions { get; } = [];

    private CycleField Field => solver.Field;

    public static CycleBranch FromHopf(
        SpecialPoint hopf,
        CycleField coordinates,
        ParameterRange range,
        BranchSet equilibria,
        Effort effort
    )
    {
        var branch = new CycleBranch(coordinates, range, equilibria, effort);
        var spiral = new Spiral(coordinates, hopf.Place, new(0, 2 * Math.PI / hopf.Period!.Value));
        var (rest, ellipse) = (spiral.Ellipse(0, hopf.Parameter), spiral.Ellipse(Spiral.FirstAmplitude, hopf.Parameter));
        if ((branch.stepper.Between(rest, ellipse, 1) ?? branch.stepper.Between(rest, ellipse, 0.1)) is { } first)
        {
            branch.Cut(branch.Follow(rest, first), new Cycle(coordinates, rest));
        }
        else
        {
            branch.GiveUp(new Cycle(coordinates, rest), "no cycle could be computed beside the Hopf point");
        }

        return branch;
    }

    public static CycleBranch Through(Cycle seed, ParameterRange range, BranchSet? equilibria, Effort effort)
    {
        var branch = new CycleBranch(seed.Field, range, equilibria, effort);
        double shift = 1e-3 * range.UnitAt(seed.Parameter) * (seed.Parameter > range.Least + range.Width / 2 ? -1 : 1);
        if (branch.solver.Solve(seed.Orbit.WithParameter(seed.Parameter + shift), null) is { } beside)
        {
            var ahead = branch.Follow(seed.Orbit, beside);
            branch.Cut(
                [.. branch.isClosed ? [seed] : branch.Follow(beside, seed.Orbit).AsEnumerable().Reverse(), .. ahead],
                null
            );
        }
        else
        {
            branch.GiveUp(seed, "the cycle there could not be continued");
        }

        return branch;
    }

    /// <summary>The cycles of twice the period that are born from one with a multiplier of −1.</summary>
    public static CycleBranch FromDoubling(Cycle single, ParameterRange range, BranchSet? equilibria, Effort effort)
    {
        var branch = new CycleBranch(single.Field, range, equilibria, effort);
        if (Doubling.Of(single.Orbit) is var (twice, pushed) && branch.stepper.Between(twice, pushed, 1) is { } first)
        {
            branch.Cut(branch.Follow(twice, first), new Cycle(single.Field, twice));
        }
        else
        {
            branch.GiveUp(single, effort.IsSpent ? OutOfWork : "the cycle of twice the period could not be computed there");
        }

        return branch;
    }

    /// <summary>The solution between two near ones at which the parameter has a given value.</summary>
    public static Orbit? Where(CycleStepper stepper, Orbit from, Orbit to, double value)
    {
        Orbit? found = null;
        double tolerance = 1e-6 * Math.Abs(to.Parameter - from.Parameter) + 1e-14 * Math.Abs(value);
        RootBracket.Narrow(
            share =>
                (
                    found =
                        share == 0 ? from
                        : share == 1 ? to
                        : stepper.Between(to, from, 1 - share)
                )?.Parameter - value
                    is { } gap
                && Math.Abs(gap) > tolerance
                    ? gap
                    : 0,
            0,
            1
        );
        return found;
    }

    /// <summary>The cycles of this branch at one value of the parameter.</summary>
    public IEnumerable<(Cycle Cycle, Verdict Verdict)> At(double value)
    {
        var unlimited = new CycleStepper(new Collocation(Field, new Effort(long.MaxValue)), at => 2 * range.UnitAt(at));
        return from stretch in stretches
               from step in stretch
                   .Cycles.Zip(stretch.Cycles.Skip(1))
                   .Where(step => step.First.Parameter <= value != step.Second.Parameter <= value)
                   .Take(1)
               select (
                   Where(unlimited, step.First.Orbit, step.Second.Orbit, value) is { } orbit ? new Cycle(Field, orbit) : step.Second,
                   stretch.Verdict
               );
    }

    /// <summary>Whether the cycles shrink into a Hopf point at one end.</summary>
    public bool EndsAt(SpecialPoint hopf) =>
        vanishing.Exists(end =>
            end.Orbit.Amplitude() < 0.1
            && range.Agree(end.Parameter, hopf.Parameter, 0.02)
            && Math.Abs(end.Period / hopf.Period!.Value - 1) < 0.02
            && Field.Coordinates(hopf.Place).Zip(end.Orbit.At(0)).All(pair => Math.Abs(pair.First - pair.Second) < 0.1)
        );

    /// <summary>Whether one end of the branch is a cycle run through twice.</summary>
    public bool Doubles(Cycle single) =>
        vanishing.Exists(end =>
            range.Agree(end.Parameter, single.Parameter, 0.01) && Math.Abs(end.Period / single.Period - 2) < 0.01
        );

    private void GiveUp(Cycle cycle, string reason) => looseEnds.Add(new LooseEnd([cycle.Parameter], cycle.StateAt(0), reason));

    private List<Cycle> Follow(Orbit before, Orbit first)
    {
        List<Cycle> cycles = [new(Field, first)];
        foreach (var next in stepper.Beyond(before, first).Take(MostSteps))
        {
            var last = cycles[^1].Orbit;
            if (Math.Clamp(next.Parameter, range.Floor, range.Most) is var edge && edge != next.Parameter)
            {
                cycles.AddRange(
                    Where(stepper, last, next, edge) is { } end
                        ? [new Cycle(Field, end.WithParameter(edge) with { Transfers = end.Transfers })]
                        : []
                );
                return cycles;
            }

            var cycle = new Cycle(Field, next);
            if (!cycle.IsFeasible)
            {
                GiveUp(cycles[^1], "a population on the cycle turns negative");
                return cycles;
            }

            cycles.Add(cycle);
            if (HasEnded(cycles, before))
            {
                return cycles;
            }
        }

        if (Homoclinic.Near(cycles, range, equilibria, 1e-4) is { } loop)
        {
            points.Add(loop);
        }
        else
        {
            GiveUp(
                cycles[^1],
                solver.Effort.IsSpent || cycles.Count > MostSteps ? OutOfWork
                    : cycles[^1].Orbit.Values.SkipLast(2).Min() < -600 ? "a population on the cycle falls below 1e-260"
                    : "the collocation equations no longer converge"
            );
        }

        return cycles;
    }

    private bool HasEnded(List<Cycle> cycles, Orbit start)
    {
        var (last, next) = (cycles[^2].Orbit, cycles[^1].Orbit);
        if (stepper.Swing(next) < Math.Min(Spiral.FirstAmplitude, 0.9 * stepper.Swing(last)))
        {
            vanishing.Add(cycles[^1]);
            return true;
        }

        if (Homoclinic.Near(cycles, range, equilibria, 1e-7) is { } loop)
        {
            points.Add(loop);
            return true;
        }

        if (
            cycles.Count > 3
            && !cycles[^1].IsIsolated
            && range.Agree(cycles[0].Parameter, next.Parameter, 1e-8)
            && next.Amplitude() > 0.2
        )
        {
            GiveUp(cycles[^1], "the closed orbits there form a family, and none is a limit cycle");
            return true;
        }

        var dwindled = Enumerable
            .Range(0, Field.Size)
            .Where(k => Field.Source.IsPopulation[Field.Present[k]] && Peak(next, k) < Peak(start, k) - 12)
            .ToList();
        if (dwindled.Count > 0 && range.Agree(last.Parameter, next.Parameter, 1e-4))
        {
            Extinctions.Add(Extinction(last, cycles[^1], dwindled));
            return true;
        }

        isClosed =
            cycles.Count > 8
            && start.Transfers is not null
            && last.Parameter <= start.Parameter != next.Parameter <= start.Parameter
            && Where(stepper, last, next, start.Parameter) is { } again
            && new Cycle(Field, again).IsSameAs(new Cycle(Field, start));
        return isClosed;
    }

    /// <summary>Near the end, the parameter is linear in the size of what dwindles, whose logarithms are the coordinates.</summary>
    private SpecialPoint Extinction(Orbit last, Cycle end, List<int> dwindled)
    {
        var next = end.Orbit;
        double shrinking = Math.Max(Math.Exp(Peak(last, dwindled[0]) - Peak(next, dwindled[0])) - 1, 0.01);
        double[] place = end.PlaceAt(0);
        dwindled.ForEach(k => place[Field.Present[k]] = 0);
        place[^1] += (next.Parameter - last.Parameter) / shrinking;
        return new SpecialPoint(PointKind.CycleBranch, place, Field.Source.WholeState(place)) { Period = next.Period };
    }

    private static double Peak(Orbit orbit, int coordinate) =>
        Enumerable.Range(0, orbit.Intervals).Max(j => orbit.Node(j)[coordinate]);

    private void Cut(List<Cycle> cycles, Cycle? origin)
    {
        var decided = cycles.FindAll(cycle => cycle.IsIsolated && Homoclinic.IsResolved(cycle, points, range));
        var cuts = decided
            .Zip(decided.Skip(1))
            .Where(step => step.First.Growing != step.Second.Growing)
            .ToDictionary(step => step.Second, step => CycleBifurcations.Between(stepper, step.First, step.Second));
        List<Cycle> run = origin is null ? [] : [origin];
        void Close() =>
            stretches.AddRange(
                run.Count < 2
                    ? []
                    :
                    [
                        new CycleStretch(
                            run,
                            run.Intersect(decided).ToList() is { Count: > 0 } known ? known[known.Count / 2].Verdict
                                : run[0] == origin ? Verdict.Marginal
                                : stepper.Between(run[0].Orbit, run[1].Orbit, 0.5) is { } middle
                                    ? new Cycle(Field, middle).Verdict
                                : Verdict.Marginal
                        ),
                    ]
            );

        foreach (var cycle in cycles)
        {
            foreach (var (point, at) in cuts.GetValueOrDefault(cycle) ?? [])
            {
                points.Add(point);
                Doublings.AddRange(point.Kind == PointKind.PeriodDoubling && at.Multipliers[0].Magnitude < 1.01 ? [at] : []);
                run.Add(at);
                Close();
                run = [at];
            }

            run.Add(cycle);
        }

        Close();
    }
}
