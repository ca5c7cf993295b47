using Kermack.Compilation;
using Kermack.Numerics;
using Kermack.Simulation.Methods;
using Kermack.Simulation.Switching;

namespace Kermack.Simulation;

/// <summary>
/// One run of a system, forwards in time and a step at a time. Switches keep their modes during a step, which ends where the
/// first of them would change; so the methods only ever see smooth rates.
/// </summary>
internal sealed partial class Integrator
{
    /// <summary>Locating a switch and starting again costs about so many steps.</summary>
    private const int RestartWork = 30;

    private const int MostMultistepFailures = 8;

    private readonly SolverOptions options;
    private readonly List<SolverWarning> warnings = [];
    private readonly StateScale scale;
    private readonly RateFunction rates;
    private readonly ErrorControl control;
    private readonly SwitchTracker switches;
    private readonly EventRunner events;
    private readonly Positivity positivity;
    private readonly Underflow underflow;
    private readonly TroughWatch troughs;
    private readonly Diagnosis diagnosis;
    private readonly Evaluator forcings;
    private readonly long mostSteps;
    private readonly double[] held,
        state,
        errors,
        peaks;
    private double nextSize,
        safeUntil;
    private bool isAtChange = true,
        continues;

    /// <summary>Whether every state kept well above zero throughout the last attempt, which spares it several checks.</summary>
    private bool isClearOfZero;

    public Integrator(OdeSystem system, RunStart start, SolverOptions options)
    {
        (System, Time, this.options, Inputs) = (system, start.Time, options.Validated(), system.NewInputs(start));
        (held, state, errors, peaks) = ([.. start.State], [.. start.State], new double[system.Size], new double[system.Size]);
        diagnosis = new Diagnosis(system, Inputs);
        diagnosis.CheckStart(state);
        scale = new StateScale(system.Size);
        Step = new StepPolynomial(scale.Exponents);
        rates = new RateFunction(system, Inputs, scale);
        control = new ErrorControl(system.Size, options);
        Methods = new MethodChoice(rates, control, options.Method);
        switches = new SwitchTracker(system, Inputs, rates, Step, warnings);
        events = new EventRunner(system, Inputs, scale, start);
        positivity = new Positivity(system, rates, diagnosis, warnings);
        underflow = new Underflow(system, rates, scale, follows: options.AbsoluteTolerance == 0, warnings);
        troughs = new TroughWatch(system, rates, scale, state, warnings);
        mostSteps = options.MostSteps ?? 200_000_000 / (held.Length + 7);
        forcings = system.Forcings.Arguments.Bind(Inputs);
    }

    public OdeSystem System { get; }

    public Inputs Inputs { get; }

    public double Time { get; private set; }

    /// <summary>The state at <see cref="Time"/>: before any events there, until <see cref="ApplyChanges"/>.</summary>
    public ReadOnlySpan<double> State => state;

    /// <summary>The last step. It is the solution from its start to <see cref="Time"/>, until the next change.</summary>
    public StepPolynomial Step { get; }

    public ReadOnlySpan<bool> IsSigned => rates.IsSigned;

    public IReadOnlyList<SolverWarning> Warnings => warnings;

    public MethodChoice Methods { get; }

    /// <summary>The steps tried so far, with restarts counted at their cost.</summary>
    public long Work { get; private set; }

    public bool HasTimedEventsLeft => double.IsFinite(events.NextTime);

    public long EventsFired => events.Firings;

    /// <summary>Whether the failure that ended the run was a blow-up in finite time.</summary>
    public bool HasBlownUp { get; private set; }

    /// <summary>The state at a time no earlier than the last one asked for, after any events at that time.</summary>
    /// <param name="time">When.</param>
    /// <param name="end">
    /// The end of the run. Steps aim at it, so the solution does not depend on the times at which it is read.
    /// </param>
    /// <param name="result">Receives the state.</param>
    public void Read(double time, double end, Span<double> result)
    {
        while (Time < time)
        {
            Advance(end);
        }

        if (Time == time)
        {
            ApplyChanges();
            state.CopyTo(result);
        }
        else
        {
            Step.Read(time, IsSigned, result);
        }
    }

    /// <summary>Takes one step, which ends at <paramref name="end"/> at the latest.</summary>
    public void Advance(double end)
    {
        ApplyChanges();
        end = double.MinNative(end, events.NextTime);
        continues &= (isClearOfZero && underflow.IsIdle) || !underflow.Rescale(Time, held, Step.First);
        nextSize = nextSize > 0 ? nextSize : FirstSize(end);
        double size = SafeSize(double.MinNative(nextSize, end - Time));
        Prepare();
        for (int failures = 0; ; failures++)
        {
            Step.End = Time + 1.001 * size < end ? Math.Max(Time + size, Math.BitIncrement(Time)) : end;
            double error = Attempt(failures);
            double? change = error <= 1 && System.Switches.Count > 0 ? switches.FirstChange() : null;
            isClearOfZero = error <= 1 && change is null && Step.Lowest() > Underflow.Small;
            if (error <= 1 && (isClearOfZero || positivity.Accepts(Step, change) || size < 100 * ShortestSize))
            {
                double growth = control.GrowthAfter(error);
                growth = (Methods.IsStiff ? Methods.Current.Accept(Step, error) : null) ?? growth;
                double grown = size * double.MinNative(growth, failures > 0 || change is not null ? 1 : 5);
                nextSize = failures == 0 && Step.End == end ? Math.Max(grown, nextSize) : grown;
                Accept(change);
                return;
            }

            size *= error <= 1 ? 0.5 : ErrorControl.ShrinkageAfter(error);
            if ((failures == MostMultistepFailures || size < ShortestSize) && Methods.GiveWayToOneStep())
            {
                (continues, size) = (false, Math.Max(size, Math.Min(nextSize, Step.End - Time)));
                Prepare();
            }

            size = size < ShortestSize || IsAboutToOverflow ? Rescue() : size;
        }
    }

    /// <summary>
    /// Brings switches up to date and fires the events that are due now. True if there was anything to look at.
    /// </summary>
    public bool ApplyChanges()
    {
        if (!isAtChange)
        {
            return false;
        }

        (isAtChange, continues, isClearOfZero, safeUntil, Work) = (false, false, false, Time, Work + RestartWork);
        FireEvents();
        switches.ReviewSlides(Time, state);
        if (positivity.Clamp(Time, held, afterSwitch: true))
        {
            Publish();
            FireEvents();
            switches.ReviewSlides(Time, state);
        }

        control.Restart(held);
        troughs.Observe(Time, held, state);
        return true;
    }

    /// <summary>
    /// Whether a state that became too small to follow would grow from the present one, which is then no true limit.
    /// </summary>
    public bool HasLostAGrowingState() => underflow.WarnIfLostStatesGrow(Time, held, 1e-3 / Math.Abs(Time));

    /// <summary>How much of each present rate could be rounding error.</summary>
    public double[] RoundingOfRates() => Array.ConvertAll(rates.Enclose(Time, state), rate => rate.IsBounded ? rate.Width : 0);

    private void FireEvents()
    {
        switches.Update(Time, state);
        while (events.FireNext(Time, held, nextSize) is { } change)
        {
            double[] before = [.. state];
            Publish();
            positivity.Review(change, Time, before, state);
            switches.Forget();
            switches.Update(Time, state);
        }
    }

    private void Prepare()
    {
        Step.Start = Time;
        Vectors.Copy(held, 0, Step.First, 0, held.Length);
        Methods.Current.Prepare(Step, continues);
    }

    private double Attempt(int failures)
    {
        if (++Work > mostSteps)
        {
            throw new ComputationException(
                Diagnosis.OutOfSteps(Time, mostSteps, switches.Busiest, options.Method == SolverMethod.Explicit)
            );
        }

        if (Work % 8 == 0)
        {
            Algebra.Interruption.Check();
        }

        if (failures == 2 || Work % 256 == 0 || (control.IsNoisy && failures == 0))
        {
            control.MeasureNoise(rates, Time, state, Step.End - Time);
        }

        Methods.Current.Attempt(Step, errors);
        return control.Measure(Step, errors);
    }

    private void Accept(double? change)
    {
        Time = change ?? Step.End;
        isAtChange = change is not null || Time == events.NextTime;
        Vectors.Copy(Step.Last, 0, held, 0, held.Length);
        for (int i = 0; change is not null && i < held.Length; i++)
        {
            held[i] = Step.Held(i, Time);
        }

        // At a change, a condition such as S < 0 must see the state as it is.
        continues = !Methods.Review(Step) & (isAtChange || isClearOfZero || !positivity.Clamp(Time, held, afterSwitch: false));
        Publish();
        troughs.Observe(Time, held, state);
    }

    private void Publish()
    {
        Vectors.Copy(held, 0, state, 0, held.Length);
        for (int i = 0; scale.IsActive && i < held.Length; i++)
        {
            state[i] = scale.TrueValue(i, held[i]);
        }

        Vectors.RaisePeaks(peaks, state);
    }

    private double SafeSize(double wanted)
    {
        if (!System.Forcings.IsEmpty && Time + wanted > safeUntil)
        {
            // Looking some steps ahead spares those steps the search.
            double safe = System.Forcings.SafeStep(forcings, Time, state, 16 * wanted);
            safeUntil = Time + safe;
            return Math.Min(wanted, safe);
        }

        return wanted;
    }
}
