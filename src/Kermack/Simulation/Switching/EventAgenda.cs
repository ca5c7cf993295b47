using Kermack.Compilation;
using Kermack.Models;
using Kermack.Numerics;
using Kermack.Numerics.Sampling;

namespace Kermack.Simulation.Switching;

/// <summary>
/// The firings that wait in one run, and their order. Of those due together, the ones with a priority go first, then timed
/// ones, then the rest as they were triggered and as the file lists them.
/// </summary>
internal sealed class EventAgenda
{
    private readonly OdeSystem system;
    private readonly Inputs inputs;
    private readonly StateScale scale;
    private readonly double[] held;

    /// <summary>The next one last.</summary>
    private readonly List<Firing> waiting = [];
    private readonly bool hasPriorities;

    public EventAgenda(OdeSystem system, Inputs inputs, StateScale scale, double start, double[] initial)
    {
        (this.system, this.inputs, this.scale, held) = (system, inputs, scale, new double[system.Events.Count]);
        system.EventTimes.Bind(inputs).Evaluate(0, initial, held);
        for (int k = 0; k < held.Length; k++)
        {
            if (system.Events[k] is TimedEvent && held[k] >= start)
            {
                Enter(new Firing(held[k], k, null));
            }

            held[k] = system.Events[k] is StateEvent { SkipsStart: true } ? 1 : 0;
            hasPriorities |= system.EventPriorities[k] is not null;
        }
    }

    /// <summary>Whether each condition held when it was last looked at.</summary>
    public ReadOnlySpan<double> Held => held;

    public double NextTime { get; private set; } = double.PositiveInfinity;

    /// <summary>Takes note of the conditions that have come to hold, and of those that have lapsed.</summary>
    public void Observe(double time, double[] state, double[] holds)
    {
        for (int k = 0; k < holds.Length; held[k] = holds[k], k++)
        {
            if (holds[k] != 0 == (held[k] != 0) || system.Events[k] is not StateEvent change)
            {
                continue;
            }

            if (holds[k] != 0)
            {
                Enter(new Firing(time + Delay(k, time, state), k, change.UsesTriggerValues ? Values(k, time, state) : null));
            }
            else if (change.CanLapse)
            {
                CallOff(k);
            }
        }
    }

    /// <summary>The next event that is due, with the values that it assigns; null if none is.</summary>
    public (int Event, WideDouble[] Values)? Take(double time, double[] state, ref RandomStream random)
    {
        if (NextTime > time)
        {
            return null;
        }

        int place = hasPriorities ? MostUrgent(time, state, ref random) : waiting.Count - 1;
        var firing = waiting[place];
        waiting.RemoveAt(place);
        FindNextTime();
        return (firing.Event, firing.Values ?? Values(firing.Event, time, state));
    }

    private void Enter(Firing firing)
    {
        int place = waiting.Count;
        while (place > 0 && waiting[place - 1].Time <= firing.Time)
        {
            place--;
        }

        waiting.Insert(place, firing);
        FindNextTime();
    }

    private void CallOff(int change)
    {
        waiting.RemoveAll(firing => firing.Event == change);
        FindNextTime();
    }

    private void FindNextTime() => NextTime = waiting.Count > 0 ? waiting[^1].Time : double.PositiveInfinity;

    /// <summary>Priorities are worked out afresh before each firing, as SBML requires.</summary>
    private int MostUrgent(double time, double[] state, ref RandomStream random)
    {
        var (chosen, highest, ties) = (waiting.Count - 1, double.NegativeInfinity, 0);
        for (int place = waiting.Count - 1; place >= 0 && waiting[place].Time <= time; place--)
        {
            if (
                system.EventPriorities[waiting[place].Event] is { } priority
                && Value(priority, time, state) is var rank
                && rank >= highest
            )
            {
                (ties, highest) = (rank > highest ? 1 : ties + 1, rank);
                chosen = ties == 1 || random.Uniform() * ties < 1 ? place : chosen;
            }
        }

        return chosen;
    }

    private double Delay(int change, double time, double[] state) =>
        (system.EventDelays[change] is { } formula ? Value(formula, time, state) : 0) is var delay && delay >= 0
            ? delay
            : throw new ComputationException(
                $"At t = {time:g6} the event on line {system.Events[change].Line} has a delay of {delay:g6}. "
                    + "A delay must be zero or more."
            );

    private double Value(Kernel formula, double time, double[] state) => Evaluate(formula, time, state)[0].InUnitsOf(0);

    private WideDouble[] Values(int change, double time, double[] state) => Evaluate(system.EventValues[change], time, state);

    private WideDouble[] Evaluate(Kernel formulas, double time, double[] state)
    {
        var values = new WideDouble[formulas.OutputCount];
        formulas.Bind(inputs).EvaluateWide(time, scale.Widen(state), values);
        return values;
    }

    private readonly record struct Firing(double Time, int Event, WideDouble[]? Values);
}
