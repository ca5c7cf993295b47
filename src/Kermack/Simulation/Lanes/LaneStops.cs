using Kermack.Compilation;
using Kermack.Compilation.Lanes;
using Kermack.Simulation.Switching;

namespace Kermack.Simulation.Lanes;

/// <summary>The scalar work of one lane between its steps: switches, events, and the stops that keep it from missing a pulse.</summary>
internal sealed class LaneStops
{
    /// <summary>So many switchings with next to no time between them mean that the run is held on a threshold.</summary>
    private const int MostQuickSwitchings = 12;

    private readonly OdeSystem ode;
    private readonly LaneSystem system;
    private readonly Evaluator[] arguments;
    private readonly Evaluator forcings,
        heights;
    private readonly StateScale scale;
    private readonly double[] state;
    private EventRunner? events;
    private int quickSwitchings;
    private double changedAt,
        safeLength,
        safeUntil;

    public LaneStops(LaneSystem system)
    {
        (this.system, ode, state, scale) = (system, system.Ode, new double[system.Ode.Size], new StateScale(system.Ode.Size));
        Inputs = new Inputs(new double[ode.Variables.InputCount]);
        arguments = [.. ode.SwitchArguments.Select(argument => argument.Bind(Inputs))];
        (forcings, heights) = (system.Forcings.Arguments.Bind(Inputs), system.Heights.Bind(Inputs));
    }

    public Inputs Inputs { get; }

    public double NextEvent => events?.NextTime ?? double.PositiveInfinity;

    /// <summary>Begins a run, and offers the heights from before any event.</summary>
    public void Begin(RunStart start, double end, Summit[] summits)
    {
        for (int slot = 0; slot < start.Parameters.Length + state.Length; slot++)
        {
            Inputs[slot] =
                slot < start.Parameters.Length ? start.Parameters[slot] : start.Initial[slot - start.Parameters.Length];
        }

        (quickSwitchings, changedAt, safeLength, safeUntil) = (0, 0, end, 0);
        events = ode.Events.Count > 0 ? new EventRunner(ode, Inputs, scale, start) : null;
        SetModes(0, start.Initial);
        var values = new double[summits.Length];
        heights.Evaluate(0, start.Initial, values);
        for (int k = 0; k < values.Length; k++)
        {
            summits[k].Offer(0, values[k]);
        }
    }

    /// <summary>Sets the modes and fires what is due. False if the run needs more than lanes can do.</summary>
    public bool ApplyChanges(LaneStepper slots, LaneFrame frame, int lane)
    {
        double time = frame[slots.Time, lane];
        quickSwitchings = time - changedAt <= 1e-7 * frame[slots.Size, lane] ? quickSwitchings + 1 : 0;
        (changedAt, safeUntil) = (time, time);
        frame.Read(slots.Now.State, lane, state);
        try
        {
            do
            {
                SetModes(time, state);
            } while (events?.FireNext(time, state, frame[slots.Size, lane]) is not null && !scale.IsActive);
        }
        catch (ComputationException)
        {
            return false;
        }

        frame.Write(slots.Now.State, lane, state);
        foreach (int slot in slots.InputsRead)
        {
            frame[slots.Inputs + slot, lane] = Inputs[slot];
        }

        bool isSound = !scale.IsActive && quickSwitchings <= MostQuickSwitchings + arguments.Length;
        for (int k = 0; k < arguments.Length; k++)
        {
            var range = ode.Switches[k].RangeIn(Inputs[ode.Variables.SlotOf(ode.Switches[k].Mode)]);
            (frame[slots.Lowest + k, lane], frame[slots.Highest + k, lane]) = (range.Lower, range.Upper);
            isSound &= !range.IsEmpty;
        }

        for (int i = 0; scale.IsActive; i++)
        {
            scale.SetExponent(i, 0);
        }

        return isSound;
    }

    /// <summary>How far the lane may go by itself.</summary>
    public double NextStop(LaneStepper slots, LaneFrame frame, int lane, double end)
    {
        double time = frame[slots.Time, lane];
        if (!system.Forcings.IsEmpty && time >= safeUntil)
        {
            frame.Read(slots.Now.State, lane, state);
            safeLength = system.Forcings.SafeStep(forcings, time, state, Math.Min(2 * safeLength, end));
            safeUntil = Math.Max(time + safeLength, Math.BitIncrement(time));
        }

        return Math.Min(Math.Min(end, NextEvent), system.Forcings.IsEmpty ? end : safeUntil);
    }

    private void SetModes(double time, double[] at)
    {
        for (int k = 0; k < arguments.Length; k++)
        {
            Inputs[ode.Variables.SlotOf(ode.Switches[k].Mode)] = ode.Switches[k].ModeAt(arguments[k].Evaluate(time, at));
        }
    }
}
