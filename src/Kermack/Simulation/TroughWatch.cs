namespace Kermack.Simulation;

/// <summary>Notes the first population that grows back by itself from far below one individual.</summary>
internal sealed class TroughWatch(
    OdeSystem system,
    RateFunction rates,
    StateScale scale,
    double[] start,
    List<SolverWarning> warnings
)
{
    public const double FarBelowOne = 0.1;

    /// <summary>For each state, its lowest point since it was last 1 or more; null if it has not been.</summary>
    private readonly (double Time, double Log10)?[] lows = new (double, double)?[system.Size];

    private bool isWatching = CountsIndividuals(start, rates.IsSigned);

    /// <summary>Fractions, percentages and densities start with a total of at most 100, or with a part of an individual.</summary>
    public static bool CountsIndividuals(ReadOnlySpan<double> start, ReadOnlySpan<bool> isSigned)
    {
        double total = 0;
        for (int i = 0; i < start.Length; i++)
        {
            total +=
                isSigned[i] ? 0
                : start[i] is 0 or >= 1 ? start[i]
                : double.NaN;
        }

        return total > 100.5;
    }

    public void Observe(double time, double[] held, double[] state)
    {
        for (int i = 0; isWatching && i < state.Length; i++)
        {
            if (state[i] >= 1 || state[i] <= 0 || rates.IsSigned[i])
            {
                lows[i] = state[i] >= 1 ? (time, 0) : null;
            }
            else if (lows[i] is { } low && Math.Log10(held[i]) + scale.Exponents[i] * Math.Log10(2) is var level)
            {
                lows[i] = level < low.Log10 ? (time, level) : low;
                if (level > low.Log10 + 0.1 && low.Log10 < Math.Log10(FarBelowOne))
                {
                    lows[i] = null;
                    if (NoteIfUnaided(system, rates, i, low, time, state) is { } note)
                    {
                        warnings.Add(note);
                        isWatching = false;
                    }
                }
            }
        }
    }

    /// <summary>Null if there is an inflow from outside, such as imported cases, since dying out is then not for good.</summary>
    public static SolverWarning? NoteIfUnaided(
        OdeSystem system,
        RateFunction rates,
        int i,
        (double Time, double Log10) low,
        double time,
        double[] state
    )
    {
        string depth = low.Log10 > -300 ? $"{Math.Pow(10, low.Log10):g2}" : $"1e{low.Log10:f0}";
        return rates.Enclose(time, Array.ConvertAll(state, size => size is > 0 and < 1 ? 0 : size))[i].Contains(0)
            ? new(
                WarningKind.Trough,
                low.Time,
                $"{system.Model.States[i].Name} falls to about {depth} near t = {low.Time:g4} and "
                    + "then grows again. That is far below one individual: in a real population, "
                    + "chance would most likely have ended it there."
            )
            : null;
    }
}
