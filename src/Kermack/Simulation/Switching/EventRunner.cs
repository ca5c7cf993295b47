using Kermack.Compilation;
using Kermack.Models;
using Kermack.Numerics;
using Kermack.Numerics.Sampling;

namespace Kermack.Simulation.Switching;

/// <summary>Fires the events of one run of the equations.</summary>
internal sealed class EventRunner
{
    /// <summary>So many firings with next to no time between them mean that time will never get past this point.</summary>
    private const int MostFiringsAtOnce = 1000;

    private readonly OdeSystem system;
    private readonly Inputs inputs;
    private readonly StateScale scale;
    private readonly Evaluator conditions;
    private readonly double[] holds;
    private readonly EventAgenda agenda;
    private readonly List<int> burst = [];
    private double lastFiring;

    /// <summary>Settles ties of priority, the same way in every run.</summary>
    private RandomStream lots = RandomStream.Of(0, 0);

    public EventRunner(OdeSystem system, Inputs inputs, StateScale scale, RunStart start)
    {
        (this.system, this.inputs, this.scale) = (system, inputs, scale);
        (conditions, holds) = (system.EventConditions.Bind(inputs), new double[system.Events.Count]);
        agenda = new EventAgenda(system, inputs, scale, start.Time, start.Initial);
    }

    /// <summary>When the next timed or delayed event is due; infinite if none is left.</summary>
    public double NextTime => agenda.NextTime;

    public long Firings { get; private set; }

    /// <summary>Fires the next event that is due in the present modes, if there is one.</summary>
    public ModelEvent? FireNext(double time, double[] heldState, double stepSize)
    {
        conditions.Evaluate(time, heldState, holds);
        agenda.Observe(time, heldState, holds);
        if (agenda.Take(time, heldState, ref lots) is not var (due, values))
        {
            return null;
        }

        RefuseEndlessFiring(due, time, stepSize);
        Assign(system.Events[due], values, time, heldState);
        return system.Events[due];
    }

    private void Assign(ModelEvent change, WideDouble[] values, double time, double[] heldState)
    {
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
