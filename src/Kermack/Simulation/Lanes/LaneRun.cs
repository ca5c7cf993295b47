using Kermack.Compilation.Lanes;
using Kermack.Simulation.Ensembles;

namespace Kermack.Simulation.Lanes;

internal enum LaneStatus
{
    Stepping,

    /// <summary>Its inputs or its state have been set, so it waits for <see cref="LaneStepper.Prime"/>.</summary>
    Changed,
    Finished,

    /// <summary>It has met something that only <see cref="Integrator"/> can follow or explain.</summary>
    Abandoned,
}

/// <summary>A run's state at one time, with its inputs if they can change.</summary>
internal readonly record struct Visit(double[] State, double[]? Inputs);

/// <summary>One lane, through one run after another. Every decision rests on that run alone.</summary>
internal sealed class LaneRun
{
    private const int AttemptsBetweenChecks = 100,
        MostAttempts = 200_000;

    /// <summary>A stiff run with more explicit steps than this ahead of it is cheaper with the stiff method.</summary>
    private const double MostStiffSteps = 3000;

    private readonly LaneSystem system;
    private readonly LaneStepper slots;
    private readonly LaneFrame frame;
    private readonly SolverOptions options;
    private readonly StepCutter cutter;
    private readonly int lane,
        size,
        switchCount;
    private readonly double end;
    private RunBlock block = null!;
    private int attempts,
        stiffChecks;

    public LaneRun(LaneSystem system, LaneStepper slots, LaneFrame frame, int lane, double end, SolverOptions options)
    {
        (this.system, this.slots, this.frame, this.lane, this.end, this.options) = (system, slots, frame, lane, end, options);
        (size, switchCount, Summits) = (system.Ode.Size, system.Ode.Switches.Count, new Summit[system.Heights.OutputCount]);
        cutter = new StepCutter(slots, frame, lane, switchCount, Summits);
        Stops = system.HasStops ? new LaneStops(system) : null;
        for (int k = switchCount; k < system.WatchCount; k++)
        {
            (frame[slots.Lowest + k, lane], frame[slots.Highest + k, lane]) = (double.MinValue, double.MaxValue);
        }
    }

    /// <summary>Its place in the block.</summary>
    public int Run { get; private set; }

    public Summit[] Summits { get; }

    public LaneStops? Stops { get; }

    public SolverWarning? Note { get; private set; }

    /// <summary>Rising times at which each run stops to be noted, after any events.</summary>
    public double[] VisitTimes { get; init; } = [];

    /// <summary>One for each of those times that the run has passed.</summary>
    public List<Visit> Visits { get; } = [];

    private double Floor => options.AbsoluteTolerance + ErrorControl.Negligible;

    private ref double this[int slot] => ref frame[slot, lane];

    public LaneStatus Begin(RunBlock runs, int run, bool countsIndividuals)
    {
        (block, Run, Note, attempts, stiffChecks) = (runs, run, null, 0, 0);
        Visits.Clear();
        (this[slots.Time], this[slots.Size], this[slots.IsActive]) = (0, 0, LaneFrame.Mask(true));
        this[slots.TroughLevel] = countsIndividuals ? TroughWatch.FarBelowOne : 0;
        foreach (int slot in slots.InputsRead)
        {
            this[slots.Inputs + slot] = runs.Inputs[slot][run];
        }

        for (int i = 0; i < size; i++)
        {
            (this[slots.Now.State + i], this[slots.TroughLevels + i]) = (runs.Initial[i][run], system.IsReal[i] ? -1 : 0);
        }

        if (system.WatchCount > 0)
        {
            Array.Fill(Summits, new Summit());
            cutter.Forget();
        }

        Stops?.Begin(runs.Start(run), end, Summits);
        return Stops?.ApplyChanges(slots, frame, lane) == false ? LaneStatus.Abandoned : LaneStatus.Changed;
    }

    /// <summary>Goes on from a change, once the slopes are known.</summary>
    public LaneStatus Resume()
    {
        double fastest = 0,
            birthRate = 0,
            typical = options.AbsoluteTolerance / options.RelativeTolerance;
        bool isSound = OfferHeights();
        for (int i = 0; i < size; i++)
        {
            double value = this[slots.Now.State + i],
                speed = Math.Abs(this[slots.Now.Slope + i]);
            isSound &= double.IsFinite(value + speed) && (value >= 0 || system.IsReal[i]);
            (fastest, birthRate) =
                value == 0
                    ? (fastest, double.MaxNative(birthRate, speed))
                    : (double.MaxNative(fastest, speed / (Math.Abs(value) + typical)), birthRate);
        }

        ref double step = ref this[slots.Size];
        step = step > 0 ? step : double.MaxNative(double.MinNative(0.3 / fastest, 0.02 * end), 1e-12 * end);

        // A state that starts from zero grows like a high power of t, so at first it is measured against the fastest of its kind.
        bool hasNewborn = false;
        for (int i = 0; i < size; i++)
        {
            bool isNewborn = options.AbsoluteTolerance == 0 && this[slots.Now.State + i] == 0;
            this[slots.Floors + i] = Floor + (isNewborn ? 1e-6 * options.RelativeTolerance * birthRate * step : 0);
            hasNewborn |= isNewborn;
        }

        attempts += AttemptsBetweenChecks / 2;
        this[slots.Countdown] = hasNewborn ? 4 : AttemptsBetweenChecks / 2;
        return isSound && attempts < MostAttempts ? GoOn() : LaneStatus.Abandoned;
    }

    /// <summary>Does what the lane ended the loop for.</summary>
    public LaneStatus Attend()
    {
        if (this[slots.Countdown] <= 0 && !IsHealthy())
        {
            return LaneStatus.Abandoned;
        }

        if (!frame.IsSet(slots.IsWaiting, lane))
        {
            return LaneStatus.Stepping;
        }

        bool hasSwitched = false;
        if (system.WatchCount > 0)
        {
            if (cutter.Review() is { } trial)
            {
                (this[slots.Stop], this[slots.Size]) = (trial, Math.Max(this[slots.Size], trial - this[slots.Time]));
                return LaneStatus.Stepping;
            }

            hasSwitched = cutter.EndsAtSwitch();
            cutter.Forget();
        }

        if (this[slots.TroughLevel] > 0)
        {
            NoteTroughs();
        }

        this[slots.Time] = this[slots.End];
        frame.Copy(slots.Next.State, slots.Now.State, slots.Now.Length, lane);
        return !OfferHeights() ? LaneStatus.Abandoned
            : !hasSwitched && !(this[slots.Time] >= Stops?.NextEvent) ? GoOn()
            : Stops!.ApplyChanges(slots, frame, lane) ? LaneStatus.Changed
            : LaneStatus.Abandoned;
    }

    public void Rest() => this[slots.IsActive] = LaneFrame.Mask(false);

    private LaneStatus GoOn()
    {
        while (Visits.Count < VisitTimes.Length && VisitTimes[Visits.Count] <= this[slots.Time])
        {
            Visits.Add(new Visit(new double[size], Stops?.Inputs.ToArray()));
            frame.Read(slots.Now.State, lane, Visits[^1].State);
        }

        if (this[slots.Time] >= end)
        {
            return options.AbsoluteTolerance == 0 && Smallest() < 1e-240 ? LaneStatus.Abandoned : LaneStatus.Finished;
        }

        double next = Visits.Count < VisitTimes.Length ? VisitTimes[Visits.Count] : end;
        this[slots.Stop] = double.MinNative(next, Stops?.NextStop(slots, frame, lane, end) ?? end);
        return LaneStatus.Stepping;
    }

    /// <summary>False if a watched formula has no value.</summary>
    private bool OfferHeights()
    {
        bool isSound = true;
        for (int k = 0; k < system.WatchCount; k++)
        {
            double value = this[slots.Now.Watched + 2 * k];
            isSound &= double.IsFinite(value + this[slots.Now.Watched + 2 * k + 1]);
            if (k >= switchCount)
            {
                Summits[k - switchCount].Offer(this[slots.Time], value);
            }
        }

        return isSound;
    }

    private bool IsHealthy()
    {
        bool hasNewborn = false;
        for (int i = 0; i < size; i++)
        {
            hasNewborn |= this[slots.Floors + i] > Floor && this[slots.Now.State + i] == 0;
            this[slots.Floors + i] = this[slots.Now.State + i] == 0 ? this[slots.Floors + i] : Floor;
        }

        // A state that nears the smallest double is looked at often, and given up in good time.
        double smallest = options.AbsoluteTolerance == 0 ? Smallest() : 1;
        int wait = smallest < 1e-100 || (hasNewborn && attempts < AttemptsBetweenChecks) ? 10 : AttemptsBetweenChecks;
        (this[slots.Countdown], attempts) = (wait, attempts + wait);
        stiffChecks = end - this[slots.Time] > MostStiffSteps * this[slots.Size] && Stiffness() > 2 ? stiffChecks + 1 : 0;
        return attempts < Math.Min(MostAttempts, options.MostSteps ?? MostAttempts)
            && stiffChecks < 2
            && smallest >= 1e-240
            && this[slots.Size] > Math.Max(1e-13 * this[slots.Time], 1e-30 * end);
    }

    private double Smallest()
    {
        double smallest = 1;
        for (int i = 0; i < size; i++)
        {
            smallest = Math.Abs(this[slots.Now.State + i]) is > 0 and var value && value < smallest ? value : smallest;
        }

        return smallest;
    }

    /// <summary>The step times the fastest rate of the system, from two points that share a time (Hairer and Wanner, IV.2).</summary>
    private double Stiffness()
    {
        double slopeGap = 0,
            stateGap = 0;
        for (int i = 0; i < size; i++)
        {
            double scale = options.RelativeTolerance * Math.Abs(this[slots.Next.State + i]) + this[slots.Floors + i];
            slopeGap = Math.Max(slopeGap, Math.Abs(this[slots.Next.Slope + i] - this[slots.SlopeAtPoint + i]) / scale);
            stateGap = Math.Max(stateGap, Math.Abs(this[slots.Next.State + i] - this[slots.Point + i]) / scale);
        }

        return this[slots.Size] * slopeGap / stateGap;
    }

    private void NoteTroughs()
    {
        for (int i = 0; i < size; i++)
        {
            double low = this[slots.Now.State + i];
            if (low > 0 && low < this[slots.TroughLevels + i] && this[slots.Next.State + i] > low)
            {
                var state = new double[size];
                frame.Read(slots.Next.State, lane, state);
                var rates = new RateFunction(
                    system.Ode,
                    Stops?.Inputs ?? system.Ode.NewInputs(block.Start(Run)),
                    new StateScale(size)
                );
                Note ??= TroughWatch.NoteIfUnaided(
                    system.Ode,
                    rates,
                    i,
                    (this[slots.Time], Math.Log10(low)),
                    this[slots.End],
                    state
                );
                (this[slots.TroughLevels + i], this[slots.TroughLevel]) = (
                    0,
                    Note is null ? this[slots.TroughLevel] : double.Epsilon
                );
            }
        }
    }
}
