using Kermack.Compilation;
using Kermack.Models;
using Kermack.Numerics;

namespace Kermack.Simulation.Switching;

/// <summary>
/// Fires one run's events. Of those due together, timed ones go first, and otherwise the order is that of the file.
/// </summary>
internal sealed class EventRunner
{
    /// <summary>So many firings with next to no time between them mean that time will never get past this point.</summary>
    private const int MostFiringsAtOnce = 1000;

    private readonly OdeSystem system;
    private readonly Inputs inputs;
    private readonly StateScale scale;
    private readonly Evaluator conditions;
    private readonly double[] holds,
        held;
    private readonly Queue<(double Time, int Event)> timetable;
    private readonly Queue<int> triggered = [];
    private readonly List<int> burst = [];
    private double lastFiring;

    public EventRunner(OdeSystem system, Inputs inputs, StateScale scale, RunStart start)
    {
        (this.system, this.inputs, this.scale) = (system, inputs, scale);
        conditions = system.EventConditions.Bind(inputs);
        (holds, held) = (new double[system.Events.Count], new double[system.Events.Count]);
        var times = new double[system.Events.Count];
        system.EventTimes.Bind(inputs).Evaluate(0, start.Initial, times);
        timetable = new(
            times
                .Select((time, index) => (Time: time, Event: index))
                .Where(entry => system.Events[entry.Event] is TimedEvent && entry.Time >= start.Time)
                .Order()
        );
    }

    /// <summary>When the next timed event is due; infinite if none is left.</summary>
    public double NextTime => timetable.TryPeek(out var next) ? next.Time : double.PositiveInfinity;

    public long Firings { get; private set; }

    /// <summary>Fires the next event that is due in the present modes, if there is one.</summary>
    public ModelEvent? FireNext(double time, double[] heldState, double stepSize)
    {
        conditions.Evaluate(time, heldState, holds);
        for (int k = 0; k < holds.Length; k++)
        {
            if (holds[k] != 0 && held[k] == 0)
            {
                triggered.Enqueue(k);
            }

            held[k] = holds[k];
        }

        if (NextTime > time && triggered.Count == 0)
        {
            return null;
        }

        int due = NextTime <= time ? timetable.Dequeue().Event : triggered.Dequeue();
        RefuseEndlessFiring(due, time, stepSize);
        Assign(due, time, heldState);
        return system.Events[due];
    }

    private void Assign(int due, double time, double[] heldState)
    {
        var change = system.Events[due];
        var values = new WideDouble[change.Assignments.Count];
        system.EventValues[due].Bind(inputs).EvaluateWide(time, scale.Widen(heldState), values);
        foreach (var (assignment, value) in change.Assignments.Zip(values))
        {
            if (!double.IsFinite(value.InUnitsOf(0)))
            {
                throw new ComputationException(
                    $"At t = {time:g6} the event on line {change.Line} sets {assignment.Target} to "
                        + $"{assignment.Value}, which has no finite value then. Look for a division by zero, "
                        + "or a root or logarithm of a negative number."
                );
            }

            if (system.Model.IndexOf(assignment.Target) is >= 0 and int state)
            {
                scale.Store(heldState, state, value);
            }
            else
            {
                inputs[system.Variables.SlotOf(assignment.Target)] = value.InUnitsOf(0);
            }
        }
    }

    private void RefuseEndlessFiring(int due, double time, double stepSize)
    {
        if (time - lastFiring > 1e-9 * Math.Max(Math.Abs(time), Math.Min(stepSize, 1)) || system.Events[due] is TimedEvent)
        {
            burst.Clear();
        }

        (lastFiring, Firings) = (time, Firings + 1);
        burst.Add(system.Events[due].Line);
        if (burst.Count > MostFiringsAtOnce + system.Events.Count)
        {
            int[] lines = [.. burst.TakeLast(MostFiringsAtOnce / 2).Distinct().Order()];
            throw new ComputationException(
                $"At t = {time:g6} the {(lines.Length == 1 ? "event on line" : "events on lines")} "
                    + $"{string.Join(", ", lines)} would fire without end, so time cannot go on. "
                    + "Leave a gap between the level that turns a measure on and the one that turns it off, "
                    + "or write the rate with if(...)."
            );
        }
    }
}
