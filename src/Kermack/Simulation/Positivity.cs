using Kermack.Models;
using Kermack.Numerics;

namespace Kermack.Simulation;

/// <summary>
/// Tells a population that the model takes below zero, which gets a warning, from one that the solver's error does.
/// </summary>
internal sealed class Positivity(OdeSystem system, RateFunction rates, Diagnosis diagnosis, List<SolverWarning> warnings)
{
    private const int Samples = 8;

    /// <summary>The rest are mostly consequences of these.</summary>
    private const int MostWarnings = 3;

    /// <summary>False if a shorter step should be tried, because this one's error takes a population below zero.</summary>
    /// <param name="step">A step whose error is within tolerance.</param>
    /// <param name="change">Where a switch cuts it short.</param>
    public bool Accepts(StepPolynomial step, double? change)
    {
        for (int i = 0; i < system.Size; i++)
        {
            if (!rates.IsSigned[i] && !step.StaysPositive(i) && !Accepts(step, change, i))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Sets to zero what is left below it, unless the model is to blame. True if it changed the state.</summary>
    /// <param name="time">The present time.</param>
    /// <param name="held">The state.</param>
    /// <param name="afterSwitch">Whether rates have changed since the step was looked at.</param>
    public bool Clamp(double time, double[] held, bool afterSwitch)
    {
        bool changed = false;
        for (int i = 0; i < held.Length; i++)
        {
            if (held[i] < 0 && !rates.IsSigned[i] && !(afterSwitch && IsDrained(i, time, [.. held], out _)))
            {
                (held[i], changed) = (0, true);
            }
        }

        return changed;
    }

    /// <summary>Warns of the populations that an event has made negative by more than rounding.</summary>
    public void Review(ModelEvent change, double time, double[] before, double[] after)
    {
        for (int i = 0; i < after.Length; i++)
        {
            if (!rates.IsSigned[i] && after[i] != before[i] && after[i] < -1e-12 * Math.Abs(before[i]))
            {
                Warn(i, time, () =>
                    $"the event on line {change.Line} sets it to {after[i]:g6}. Take no more than there is, with min(...)."
                );
            }
        }
    }

    private bool Accepts(StepPolynomial step, double? change, int i)
    {
        double until = change ?? step.End,
            before = step.Start;
        for (int k = 1; k <= Samples; k++)
        {
            // A switch at zero itself is located just beyond it.
            double time = k == Samples ? until : step.Start + (until - step.Start) * k / Samples;
            double slack = change is null ? ErrorControl.Negligible : 1e-9 * (Math.Abs(step.First[i]) + Math.Abs(step.Last[i]));
            if (step.Held(i, time) < -slack)
            {
                double empty =
                    step.Held(i, before) <= 0 ? before : RootBracket.Narrow(at => step.Held(i, at), before, time).Upper;
                return IsDrained(i, empty, StateAt(empty), out _)
                    || IsDrained(i, time, StateAt(time), out double noise, empty)
                    || step.First[i] <= 100 * noise * (step.End - step.Start) + ErrorControl.Negligible;
            }

            before = time;
        }

        return true;

        double[] StateAt(double time) => [.. Enumerable.Range(0, system.Size).Select(state => step.Value(state, time))];
    }

    /// <summary>
    /// Whether a population's rate is negative beyond doubt when it is empty. If so, it is warned of and left to go negative.
    /// </summary>
    private bool IsDrained(int i, double time, double[] state, out double noise, double? since = null)
    {
        for (int other = 0; other < state.Length; other++)
        {
            state[other] =
                other == i ? 0
                : rates.IsSigned[other] ? state[other]
                : Math.Max(state[other], 0);
        }

        var rate = rates.Enclose(time, state)[i];
        noise = rate.IsBounded ? rate.Width : 0;
        if (rate.Upper < 0)
        {
            Warn(i, since ?? time, () => diagnosis.Drain(i, time, state));
        }

        return rate.Upper < 0;
    }

    private void Warn(int i, double time, Func<string> cause)
    {
        rates.IsSigned[i] = true;
        if (warnings.Count(warning => warning.Kind == WarningKind.Negative) < MostWarnings)
        {
            warnings.Add(
                new(WarningKind.Negative, time, $"{system.Model.States[i].Name} goes negative at t = {time:g6}: {cause()}")
            );
        }
    }
}
