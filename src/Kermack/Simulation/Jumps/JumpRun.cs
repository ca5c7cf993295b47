using System.Runtime.CompilerServices;
using Kermack.Algebra;
using Kermack.Compilation;
using Kermack.Compilation.Lanes;
using Kermack.Numerics.Sampling;

namespace Kermack.Simulation.Jumps;

/// <param name="Seed">With its number, it settles a run.</param>
/// <param name="End">When runs stop.</param>
internal sealed record JumpOptions(ulong Seed, double End)
{
    /// <summary>The share of a population that may turn over in one leap; null for exact paths.</summary>
    public double? LeapShare { get; init; }

    /// <summary>The tries after which a run gives up.</summary>
    public long MostJumps { get; init; } = 1_000_000_000;

    /// <summary>The vectors in which exact paths are hurried along; null for none. It changes no path.</summary>
    public LaneWidth? Lanes { get; init; } = LaneWidth.Widest;
}

/// <summary>
/// One path of a jump process, by the direct method (Gillespie, 1977). Each try draws its wait, and then its flow.
/// </summary>
internal sealed partial class JumpRun
{
    /// <summary>Doubles count exactly to nine times this.</summary>
    public const double LargestCount = 1e15;

    private const int JumpsBetweenLeapTrials = 20;

    private readonly JumpSystem system;
    private readonly JumpOptions options;
    private readonly Propensities propensities;
    private readonly Thinning? thinning;
    private readonly JumpEvents? events;
    private readonly TauLeap? leap;
    private readonly double[] state;
    private RandomStream random;
    private double next;
    private bool isPlanned = true,
        isJumpNext;
    private long work,
        nextLeapTrial;
    private byte turns;

    public JumpRun(JumpSystem system, RunStart start, JumpOptions options, long number)
    {
        (this.system, this.options, state, Inputs) = (system, options, [.. start.State], system.Ode.NewInputs(start));
        random = RandomStream.Of(options.Seed, number);
        propensities = new Propensities(system, Inputs, state);
        thinning = system.Forced.Length > 0 ? new Thinning(system, Inputs, state, propensities, options.End) : null;
        events = system.Ode.Events.Count > 0 ? new JumpEvents(system, Inputs, state) : null;
        leap = options.LeapShare is { } share ? new TauLeap(system, state, propensities, thinning, share) : null;
    }

    public Inputs Inputs { get; }

    /// <summary>The time of the last change.</summary>
    public double Time { get; private set; }

    public ReadOnlySpan<double> State => state;

    /// <summary>Called after each change of the state or the parameters.</summary>
    public Action? Observer { get; set; }

    public IReadOnlyList<SolverWarning> Warnings { get; private set; } = [];

    public static ComputationException NoRate(Jump jump, double time) =>
        new(
            $"At t = {time:g6} {jump} has no finite rate. "
                + "Look for a division by zero, or a root or logarithm of a negative number."
        );

    /// <summary>Makes every change up to and at a time. An exact path does not depend on where it is stopped.</summary>
    public void AdvanceTo(double until)
    {
        while (TakeTurn(until)) { }
    }

    /// <summary>Makes the next try, leap or change. False if none is due by the time given.</summary>
    public bool TakeTurn(double until)
    {
        if (++turns == 0)
        {
            Interruption.Check();
        }

        if (!isPlanned && leap is not null && work >= nextLeapTrial && Time < until && TryLeap(until))
        {
            return true;
        }

        if (!isPlanned && Time < until)
        {
            Plan();
        }

        if (!isPlanned || next > until)
        {
            return false;
        }

        (Time, isPlanned) = (next, false);
        if (isJumpNext)
        {
            TryJump();
        }
        else
        {
            Restart();
        }

        return true;
    }

    /// <summary>Waits have no memory, so one that passes an event or the end of a window is dropped there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Plan()
    {
        Spend(1);
        (next, isPlanned, isJumpNext) = (Time + random.Exponential() / propensities.Total, true, true);
        if (thinning is not null && thinning.WindowEnd <= next)
        {
            (next, isJumpNext) = (thinning.WindowEnd, false);
        }

        if (events is not null && FirstEvent(Math.Min(next, options.End)) is { } due)
        {
            (next, isJumpNext) = (due, false);
        }
    }

    private double? FirstEvent(double until) =>
        events is null
            ? null
            : events.FirstChange(Time, Math.Min(until, events.NextTime)) ?? (events.NextTime <= until ? events.NextTime : null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TryJump()
    {
        int jump = propensities.Choose(random.Uniform());
        int direction = (propensities.Factors[jump] < 0 ? -1 : 1) * (thinning?.Try(jump, Time, random.Uniform()) ?? 1);
        bool hasMoved = direction != 0 && Move(jump, direction);
        if (hasMoved)
        {
            Observer?.Invoke();
            if (events?.Fire(Time, ref random) == true)
            {
                Restart();
                return;
            }

            propensities.UpdateAfter(jump, Time);
        }

        if (thinning is not null && (thinning.IsWasteful || (hasMoved && thinning.ReadsStates)))
        {
            thinning.Open(Time);
        }
    }

    /// <summary>False, with nothing changed, if the jump needs individuals who are not there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Move(int jump, int direction)
    {
        var changes = system.Jumps[jump].Changes;
        foreach (var (index, by) in changes)
        {
            if (state[index] + direction * by < 0)
            {
                WarnOfShortage(jump, index);
                return false;
            }
        }

        foreach (var (index, by) in changes)
        {
            state[index] += direction * by;
        }

        return true;
    }

    private void WarnOfShortage(int jump, int index) =>
        Warnings =
            Warnings.Count > 0
                ? Warnings
                :
                [
                    new(
                        WarningKind.Negative,
                        Time,
                        $"At t = {Time:g6} {system.Jumps[jump]} would take {system.Model.States[index].Name} below zero. "
                            + "Such jumps are left out."
                    ),
                ];

    private void Restart()
    {
        Spend(20);
        events?.Fire(Time, ref random);
        Observer?.Invoke();
        propensities.Evaluate(Time, state, propensities.Factors);
        propensities.Sum();
        thinning?.Open(Time);
    }

    private bool TryLeap(double until)
    {
        double step = leap!.Propose(Time, until - Time);
        if (step == 0)
        {
            nextLeapTrial = work + JumpsBetweenLeapTrials;
            return false;
        }

        double stop = step == until - Time ? until : Math.Min(Time + step, until);
        stop = FirstEvent(stop) ?? stop;
        var (taken, jump, direction) = leap.Take(Time, stop - Time, ref random);
        if (stop == Time || Array.Exists(state, count => count > LargestCount))
        {
            throw new ComputationException(
                $"At t = {Time:g6} the populations grow too large or too fast to count. Stop before that time."
            );
        }

        Time = taken == stop - Time ? stop : Math.Min(Time + taken, stop);
        if (jump >= 0)
        {
            Move(jump, direction);
        }

        Observer?.Invoke();
        Restart();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spend(int tries)
    {
        if ((work += tries) > options.MostJumps || !double.IsFinite(propensities.Total))
        {
            throw OutOfWork();
        }
    }

    private ComputationException OutOfWork() =>
        new(
            $"The run gave up at t = {Time:g6}, after the work of {work - 1:n0} jumps. "
                + $"Choose an earlier end{(leap is null ? ", or --method tau" : "")}, or look for a population that grows "
                + $"without bound."
        );
}
