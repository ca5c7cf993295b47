using Kermack.Compilation;
using Kermack.Models;
using Kermack.Numerics;
using Kermack.Numerics.Sampling;
using Kermack.Simulation.Switching;

namespace Kermack.Simulation.Jumps;

/// <summary>Fires the events of one jump path.</summary>
internal sealed class JumpEvents
{
    private const int MostFiringsAtOnce = 1000,
        MostSplits = 1_000_000;

    private readonly JumpSystem system;
    private readonly Inputs inputs;
    private readonly Evaluator conditions;
    private readonly double[] state,
        holds;
    private readonly Interval[] box,
        verdicts;
    private readonly EventAgenda agenda;
    private int splits;

    public JumpEvents(JumpSystem system, Inputs inputs, double[] state)
    {
        int count = system.Ode.Events.Count;
        (this.system, this.inputs, this.state, conditions) = (system, inputs, state, system.Conditions.Bind(inputs));
        (holds, box, verdicts) = (new double[count], new Interval[state.Length], new Interval[count]);
        agenda = new EventAgenda(system.Ode, inputs, new StateScale(state.Length), 0, state);
    }

    /// <summary>Whether each condition held when it was last looked at.</summary>
    public ReadOnlySpan<double> Held => agenda.Held;

    public double NextTime => agenda.NextTime;

    /// <summary>Fires all that is due now. True if anything was.</summary>
    public bool Fire(double time, ref RandomStream random)
    {
        for (int fired = 0; ; fired++)
        {
            conditions.Evaluate(time, state, holds);
            agenda.Observe(time, state, holds);
            if (agenda.Take(time, state, ref random) is not var (due, values))
            {
                return fired > 0;
            }

            if (fired > MostFiringsAtOnce + holds.Length)
            {
                throw new ComputationException(
                    $"At t = {time:g6} the event on line {system.Ode.Events[due].Line} would fire without end. "
                        + "Leave a gap between the level that turns a measure on and the one that turns it off."
                );
            }

            Assign(system.Ode.Events[due], values, time, random.Uniform());
        }
    }

    /// <summary>
    /// The first time in a span at which a condition changes while the state stands still; null if there is none.
    /// </summary>
    public double? FirstChange(double from, double to)
    {
        if (!system.ConditionsReadTime || !(from < to))
        {
            return null;
        }

        Array.ForEach(system.Conditions.StatesRead, read => box[read] = state[read]);
        splits = 0;
        return Search(from, to);
    }

    private double? Search(double from, double to)
    {
        conditions.Enclose(new(from, to), box, verdicts);
        bool isSteady = true;
        for (int k = 0; k < holds.Length; k++)
        {
            isSteady &= verdicts[k].IsPoint && verdicts[k].Lower == Held[k];
        }

        if (isSteady)
        {
            return null;
        }

        if (to - from <= 1e-12 * to + 1e-30)
        {
            return Changed(to) > 0 ? RootBracket.Narrow(Changed, from, to).Upper : null;
        }

        return ++splits > MostSplits
            ? throw new ComputationException(
                $"Near t = {from:g6} it cannot be told whether a 'when' condition holds. Write it with t only once."
            )
            : Search(from, (from + to) / 2) ?? Search((from + to) / 2, to);
    }

    private double Changed(double time)
    {
        conditions.Evaluate(time, state, holds);
        return holds.AsSpan().SequenceEqual(Held) ? -1 : 1;
    }

    /// <summary>
    /// States are rounded at random, with one carry passed along: each keeps its mean, and a whole total stays as it is.
    /// </summary>
    private void Assign(ModelEvent change, WideDouble[] values, double time, double carry)
    {
        foreach (var (assignment, value) in change.Assignments.Zip(values.Select(wide => wide.InUnitsOf(0))))
        {
            int index = system.Model.IndexOf(assignment.Target);
            if (!double.IsFinite(value) || (index >= 0 && value is < -1e-9 or > JumpRun.LargestCount))
            {
                throw new ComputationException(
                    $"At t = {time:g6} the event on line {change.Line} sets {assignment.Target} to {value:g6}, "
                        + $"which it cannot be. Check the formula {assignment.Value}."
                );
            }

            if (index < 0)
            {
                inputs[system.Ode.Variables.SlotOf(assignment.Target)] = value;
                continue;
            }

            double whole = Math.Floor(Math.Max(value, 0));
            carry += Math.Max(value, 0) - whole;
            (state[index], carry) = (whole + Math.Floor(carry), carry - Math.Floor(carry));
        }
    }
}
