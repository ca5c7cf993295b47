using Kermack.Algebra;

namespace Kermack.Simulation;

/// <summary>The times at which a solution is wanted, in ascending order, and the end of its run.</summary>
internal sealed record OutputTimes(IEnumerable<double> Times, double End)
{
    /// <summary>0, step, 2·step, ... and the end itself. With no step, a round one that gives 100 to 250 of them.</summary>
    public static OutputTimes Every(Rational? step, double end, long mostRows)
    {
        CheckEnd(end);
        var spacing = step ?? RoundStep(end);
        double count = Math.Ceiling(end / spacing.Approximation * (1 - 1e-12));
        if (spacing.Sign <= 0 || !(count <= mostRows))
        {
            throw new InputException(
                spacing.Sign <= 0
                    ? $"The step between rows must be positive, but is {spacing.Approximation:g}."
                    : $"A step of {spacing.Approximation:g} up to t = {end:g} gives more than {mostRows:n0} "
                        + "rows. Choose a longer step."
            );
        }

        // One rounding, so that the third step of 0.1 is 0.3.
        var (above, below) =
            spacing.Bits < 100 ? ((double)spacing.Numerator, (double)spacing.Denominator) : (spacing.Approximation, 1);
        return new(Enumerable.Range(0, (int)count).Select(k => k * above / below).Append(end), end);
    }

    /// <summary>Exactly the given times. With no end, the run stops at the last.</summary>
    public static OutputTimes At(IReadOnlyList<double> times, double? end)
    {
        double last = end ?? (times.Count > 0 ? times[^1] : 0);
        CheckEnd(last);
        for (int k = 0; k < times.Count; k++)
        {
            if (k > 0 && times[k] < times[k - 1])
            {
                throw new InputException($"The times must ascend, but {times[k]:g} comes after {times[k - 1]:g}.");
            }
        }

        foreach (double time in times.Where(time => !(time >= 0 && time <= last)))
        {
            throw new InputException($"The time {time:g} lies outside the run, which goes from 0 to {last:g}.");
        }

        return new(times, last);
    }

    private static void CheckEnd(double end)
    {
        if (end is not (>= 0 and <= 1e100))
        {
            throw new InputException($"A run starts at t = 0, and its end must lie between 0 and 1e100, but is {end:g}.");
        }
    }

    private static Rational RoundStep(double end)
    {
        var decade = Rationals.Power(10, (int)Math.Floor(Math.Log10(Math.Max(end, 1e-200))) - 2);
        return decade
            * (
                end / decade.Approximation is var hundreds && hundreds >= 500 ? 5
                : hundreds >= 200 ? 2
                : 1
            );
    }
}
