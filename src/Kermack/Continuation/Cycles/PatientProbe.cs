using Kermack.Analysis.Stability;
using Kermack.Continuation.Families;
using Kermack.Numerics;

namespace Kermack.Continuation.Cycles;

/// <summary>
/// The second try for an attracting cycle, where nothing else is known to attract. It follows a solution for many more turns
/// than a <see cref="CycleProbe"/>, as slow births and fast infection need, and through troughs of any depth.
/// </summary>
/// <param name="field">The equations.</param>
/// <param name="sizes">The usual size of each free state.</param>
/// <param name="effort">The work allowed.</param>
internal sealed class PatientProbe(FamilyField field, double[] sizes, Effort effort)
{
    private const int MostCrestsInCycle = 8,
        MostStepsInTurn = 3000,
        MostTries = 4,
        TurnsOfTrend = 10;

    /// <summary>Far above the error of a step.</summary>
    private const double LeastDip = 1e-3;

    /// <inheritdoc cref="CycleProbe.Varies"/>
    public bool Varies { get; init; }

    /// <summary>
    /// Whether a solution turned many times with no order. It is false if the last turns repeated, or changed steadily as on the
    /// way to a cycle, and null if too few were seen.
    /// </summary>
    public bool? MetIrregular { get; private set; }

    /// <summary>The first stable cycle that is reached, if any is.</summary>
    /// <param name="starts">The free states of each.</param>
    /// <param name="values">The open parameters.</param>
    public Cycle? From(IEnumerable<double[]> starts, double[] values) =>
        starts.Select(start => From(start, values)).FirstOrDefault(cycle => cycle is not null);

    private Cycle? From(double[] start, double[] values)
    {
        var coordinates = new CycleField(field, field.AbsentAt(start), sizes, values) { Varies = Varies };
        double parameter = Varies ? values[^1] : 0;
        double[] first = coordinates.Coordinates([.. start.Select((value, k) => value == 0 ? 1e-9 * sizes[k] : value)]);
        if (coordinates.Size < 2 || !Vectors.AllFinite(first))
        {
            return null;
        }

        var path = new LogarithmicPath(coordinates, first, parameter, effort);
        double Rise(double[] point) => path.Velocity(point).Sum();

        // A crest is where the product of the populations is greatest.
        List<Crest> crests = [];
        var (rise, tries, best, hasLeapt) = (Rise(first), 0, 0.01, false);
        while (
            tries < MostTries && path.Times.Count - (crests is [.., var last] ? last.Step : 0) < MostStepsInTurn && path.Advance()
        )
        {
            (double before, rise) = (rise, Rise(path.Points[^1]));
            if (!(before > 0 && rise <= 0))
            {
                continue;
            }

            double time = RootBracket.Narrow(at => Rise(path.At(at)), path.Times[^2], path.Times[^1]).Middle;
            crests.Add(new Crest(time, path.At(time), path.Times.Count - 1));
            int lag = Enumerable
                .Range(1, Math.Min(MostCrestsInCycle, (crests.Count - 1) / 2))
                .FirstOrDefault(each =>
                    Miss(crests, 1, each) is var miss
                    && miss < Miss(crests, 1 + each, each)
                    && miss < best * Math.Min(1, Reach(path, crests[^(1 + each)]))
                );
            if (lag > 0)
            {
                (tries, best) = (tries + 1, best / 10);
                if (
                    Close(path, coordinates, crests[^(1 + lag)], crests[^1], parameter) is { Verdict: Verdict.Stable } cycle
                    && !Enumerable.Range(2, lag - 1).Any(times => CycleProbe.Repeats(cycle.Orbit, times))
                )
                {
                    return cycle;
                }
            }

            if (Leap(path, crests) is { } ahead)
            {
                (path, crests, hasLeapt) = (new LogarithmicPath(coordinates, ahead, parameter, effort), [], true);
                rise = 0;
            }
        }

        bool isOrderly =
            (hasLeapt && crests.Count <= TurnsOfTrend + 1)
            || Enumerable.Range(1, MostCrestsInCycle).Any(lag => HasTrend(crests, lag))
            || Enumerable.Range(0, crests.Count / 2).Any(lag => Miss(crests, 1, lag + 1) < 1e-4);
        MetIrregular ??=
            isOrderly ? false
            : crests.Count > 10 * TurnsOfTrend && coordinates.Size > 2 && Swings(path, crests) ? true
            : null;
        return null;
    }

    /// <summary>
    /// Whether most of the last turns have a real dip. Where the product hardly changes, the solver's error makes crests.
    /// </summary>
    private static bool Swings(LogarithmicPath path, List<Crest> crests)
    {
        double Dip(Crest from, Crest to) =>
            Math.Min(from.Point.Sum(), to.Point.Sum())
            - Enumerable.Range(from.Step, to.Step - from.Step).Min(k => path.Points[k].Sum());

        return Enumerable.Range(1, TurnsOfTrend).Count(back => Dip(crests[^(back + 1)], crests[^back]) > LeastDip)
            > TurnsOfTrend / 2;
    }

    /// <summary>How far a crest, counted from the last, lies from an earlier one.</summary>
    private static double Miss(List<Crest> crests, int back, int lag) =>
        Vectors.Length(Vectors.Difference(crests[^back].Point, crests[^(back + lag)].Point));

    /// <summary>How far the solution has gone from a crest.</summary>
    private static double Reach(LogarithmicPath path, Crest from) =>
        path.Points.Skip(from.Step).Max(point => Vectors.Length(Vectors.Difference(point, from.Point)));

    /// <summary>
    /// Where crests that creep along a line will be many turns later; null unless they do so. A leap can only change which
    /// cycle is found, since each is solved for afresh.
    /// </summary>
    private static double[]? Leap(LogarithmicPath path, List<Crest> crests)
    {
        if (crests is not [_, .., var first, var second, var third])
        {
            return null;
        }

        double[] earlier = Vectors.Difference(second.Point, first.Point),
            later = Vectors.Difference(third.Point, second.Point),
            ahead = [.. third.Point];
        double pace = Vectors.Length(later),
            ratio = pace / Vectors.Length(earlier),
            turns = Math.Min(0.3 * Reach(path, second) / pace, 1 / Math.Abs(1 - ratio));
        Vectors.AddMultiple(ahead, turns, later);
        return turns > 5 && Vectors.AllFinite(ahead) && Vectors.Dot(earlier, later) * ratio > 0.999 * pace * pace ? ahead : null;
    }

    private static bool HasTrend(List<Crest> crests, int lag) =>
        crests.Count > (TurnsOfTrend + 1) * lag
        && Enumerable
            .Range(0, TurnsOfTrend)
            .Select(turn => Miss(crests, 1 + turn * lag, lag) > Miss(crests, 1 + (turn + 1) * lag, lag))
            .Distinct()
            .Count() == 1;

    private Cycle? Close(LogarithmicPath path, CycleField coordinates, Crest from, Crest to, double parameter)
    {
        double period = to.Time - from.Time;
        int stride = 1 + (to.Step - from.Step) / Orbit.MostIntervals;
        double[] mesh =
        [
            0,
            .. path.Times[from.Step..to.Step]
                .Where((_, k) => k % stride == 0)
                .Select(at => (at - from.Time) / period)
                .Where(phase => phase is > 1e-9 and < 1 - 1e-9),
            1,
        ];
        var solver = new Collocation(coordinates, effort);
        var guess = Orbit.Sample(mesh, phase => path.At(from.Time + phase * period), period, parameter);
        return solver.Solve(guess, null, 1e-5, 10) is { } rough && rough.Amplitude() > 1e-4 && solver.Polish(rough) is { } orbit
            ? new Cycle(coordinates, orbit)
            : null;
    }

    /// <param name="Time">When it is.</param>
    /// <param name="Point">Where it is.</param>
    /// <param name="Step">The first end of a step after it.</param>
    private sealed record Crest(double Time, double[] Point, int Step);
}
