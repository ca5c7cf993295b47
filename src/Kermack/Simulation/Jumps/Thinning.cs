using Kermack.Compilation;
using Kermack.Numerics;

namespace Kermack.Simulation.Jumps;

/// <summary>
/// Makes rates that depend on t exact (Lewis and Shedler, 1979). Interval arithmetic gives each forcing a ceiling over a window
/// of time; jumps are tried at that rate, and kept with the chance forcing/ceiling. The window's length affects only the cost.
/// </summary>
internal sealed class Thinning(JumpSystem system, Inputs inputs, double[] state, Propensities propensities, double end)
{
    public const double MostSurplusMisses = 4 * TolerableMisses;

    private const double TolerableMisses = 4;

    private readonly Evaluator forcings = system.Forcings.Bind(inputs);
    private readonly Interval[] box = new Interval[state.Length],
        ranges = new Interval[system.Forced.Length];
    private readonly double[] values = new double[system.Forced.Length],
        means = new double[system.Forced.Length];
    private double length = 0.5;

    /// <summary>How many more tries have missed than hit in this window.</summary>
    public int SurplusMisses { get; set; }

    /// <summary>When the ceilings stop holding.</summary>
    public double WindowEnd { get; private set; }

    /// <summary>Whether they also stop holding at each jump.</summary>
    public bool ReadsStates { get; } = system.Forcings.StatesRead.Length > 0;

    /// <summary>Whether so many tries have missed that a new window would pay.</summary>
    public bool IsWasteful => SurplusMisses > MostSurplusMisses;

    /// <summary>Sets the ceilings for a window from now. The factors must be up to date.</summary>
    public void Open(double time)
    {
        length = Shorten(time, Math.Min(2 * length, end - time), share: 0.2, TolerableMisses);
        (WindowEnd, SurplusMisses) = (time + length < end ? time + length : double.PositiveInfinity, 0);
        for (int k = 0; k < ranges.Length; k++)
        {
            propensities.Ceilings[system.Forced[k]] = ranges[k].Magnitude;
        }

        propensities.Sum();
    }

    /// <summary>
    /// Halves a span until each forcing varies by less than a share of itself, or by less than so many firings.
    /// </summary>
    public double Shorten(double time, double span, double share, double firings)
    {
        foreach (int read in system.Forcings.StatesRead)
        {
            box[read] = state[read];
        }

        for (; ; span /= 2)
        {
            forcings.Enclose(new(time, time + span), box, ranges);
            bool isShortest = span <= Math.Max(1e-15 * time, 1e-100),
                isTight = true;
            for (int k = 0; k < ranges.Length; k++)
            {
                double factor = Math.Abs(propensities.Factors[system.Forced[k]]);
                if (isShortest && !ranges[k].IsBounded)
                {
                    throw JumpRun.NoRate(system.Jumps[system.Forced[k]], time);
                }

                isTight &=
                    ranges[k].IsBounded
                    && (ranges[k].Width <= share * ranges[k].Magnitude || ranges[k].Width * factor * span <= firings);
            }

            if (isTight || isShortest)
            {
                return span;
            }
        }
    }

    /// <summary>The sign of a tried jump's forcing, or 0 if the try misses.</summary>
    public int Try(int jump, double time, double uniform)
    {
        int place = Array.BinarySearch(system.Forced, jump);
        if (place < 0)
        {
            return 1;
        }

        forcings.Evaluate(time, state, values);
        bool isKept = uniform * propensities.Ceilings[jump] < Math.Abs(Checked(place, time));
        SurplusMisses += isKept ? -1 : 1;
        return isKept ? Math.Sign(values[place]) : 0;
    }

    /// <summary>Turns factors into whole rates, with each forcing's mean over a step by Simpson's rule.</summary>
    public void Apply(double time, double step, double[] at, double[] factors)
    {
        Array.Clear(means);
        for (int node = 0; node < 3; node++)
        {
            forcings.Evaluate(time + node * step / 2, at, values);
            for (int k = 0; k < values.Length; k++)
            {
                means[k] += (node == 1 ? 4 : 1) * Checked(k, time) / 6;
            }
        }

        for (int k = 0; k < means.Length; k++)
        {
            factors[system.Forced[k]] *= means[k];
        }
    }

    private double Checked(int place, double time) =>
        double.IsFinite(values[place]) ? values[place] : throw JumpRun.NoRate(system.Jumps[system.Forced[place]], time);
}
