using Kermack.Numerics.Sampling;

namespace Kermack.Simulation.Jumps;

/// <summary>
/// Fires each flow a Poisson number of times in one step, at the rates of the step's expected middle (Gillespie, 2001). Flows
/// that move a small population fire one at a time (Cao, Gillespie and Petzold, 2005). The step is limited by each state's
/// turnover, not its net change, which keeps it stable at an equilibrium.
/// </summary>
internal sealed class TauLeap(JumpSystem system, double[] state, Propensities propensities, Thinning? thinning, double share)
{
    /// <summary>A leap over fewer jumps than this costs more than they would.</summary>
    private const double FewestJumps = 10;

    private readonly double[] rates = new double[system.Jumps.Length],
        middleRates = new double[system.Jumps.Length];
    private readonly double[] turnover = new double[state.Length],
        trial = new double[state.Length];
    private readonly bool[] isCritical = new bool[system.Jumps.Length];
    private double total,
        criticalTotal;

    /// <summary>The longest step that keeps the accuracy, up to a limit; 0 if a leap would not pay.</summary>
    public double Propose(double time, double longest)
    {
        propensities.Factors.CopyTo(rates, 0);
        thinning?.Apply(time, 0, state, rates);
        Array.Clear(turnover);
        (total, criticalTotal) = (0, 0);
        for (int j = 0; j < rates.Length; j++)
        {
            isCritical[j] = false;
            foreach (var (index, by) in system.Jumps[j].Changes)
            {
                isCritical[j] |= !system.IsCounter[index] && share * state[index] < Math.Abs(by);
            }

            foreach (var (index, by) in system.Jumps[j].Changes)
            {
                turnover[index] += isCritical[j] || system.IsCounter[index] ? 0 : Math.Abs(by * rates[j]);
            }

            total += Math.Abs(rates[j]);
            criticalTotal += isCritical[j] ? Math.Abs(rates[j]) : 0;
        }

        for (int i = 0; i < state.Length; i++)
        {
            longest = turnover[i] > 0 ? Math.Min(longest, share * state[i] / turnover[i]) : longest;
        }

        longest = thinning?.Shorten(time, longest, share, share) ?? longest;
        return total * Math.Min(longest, 1 / criticalTotal) >= FewestJumps ? longest : 0;
    }

    /// <summary>Leaps by at most the proposed step. It gives the step taken, and the single jump that ends it or −1.</summary>
    public (double Step, int Jump, int Direction) Take(double time, double step, ref RandomStream random)
    {
        double wait = random.Exponential() / criticalTotal;
        for (step = Math.Min(step, wait); !TryFire(time, step, ref random);)
        {
            step /= 2;
        }

        double target = random.Uniform() * criticalTotal;
        for (int j = 0; step == wait && j < rates.Length; j++)
        {
            if (isCritical[j] && (target -= Math.Abs(rates[j])) < 0)
            {
                return (step, j, Math.Sign(rates[j]));
            }
        }

        return (step, -1, 0);
    }

    /// <summary>False, with nothing changed, if a population would go negative.</summary>
    private bool TryFire(double time, double step, ref RandomStream random)
    {
        state.CopyTo(trial, 0);
        for (int j = 0; j < rates.Length; j++)
        {
            Move(j, isCritical[j] ? 0 : rates[j] * step / 2);
        }

        propensities.Evaluate(time + step / 2, trial, middleRates);
        thinning?.Apply(time, step, trial, middleRates);
        state.CopyTo(trial, 0);
        for (int j = 0; j < rates.Length; j++)
        {
            Move(j, isCritical[j] ? 0 : Math.Sign(middleRates[j]) * random.Poisson(Math.Abs(middleRates[j]) * step));
        }

        if (Array.Exists(trial, count => count < 0))
        {
            return false;
        }

        trial.CopyTo(state, 0);
        return true;
    }

    private void Move(int jump, double firings)
    {
        foreach (var (index, by) in system.Jumps[jump].Changes)
        {
            trial[index] += firings * by;
        }
    }
}
