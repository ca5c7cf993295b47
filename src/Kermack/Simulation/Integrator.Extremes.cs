namespace Kermack.Simulation;

// The first step, and what is done when no step is short enough.
internal sealed partial class Integrator
{
    private int rescues;
    private double rescuedAt;

    private double ShortestSize => Math.Max(1e-15 * Math.Abs(Time), 1e-40);

    private bool IsAboutToOverflow => Array.Exists(state, value => Math.Abs(value) > 1e300);

    private double FirstSize(double end)
    {
        var slope = Slope();
        double size = 1e-3 * Math.Min(end - Time, 1);
        for (int i = 0; i < held.Length; i++)
        {
            size = 0.01 * Math.Abs(held[i] / slope[i]) is > 0 and var own && own < size ? own : size;
        }

        return Math.Max(size, Math.Max(1e-12 * Math.Min(end - Time, 1), 100 * ShortestSize));
    }

    private double[] Slope()
    {
        var slope = new double[held.Length];
        rates.Evaluate(Time, held, slope);
        return slope;
    }

    /// <summary>
    /// Relative accuracy is impossible for a state that reaches zero in finite time, as under S^0.8, or that is swamped by a
    /// sudden inflow. Those are helped on, and the step to try next is returned. Anything else ends the run.
    /// </summary>
    private double Rescue()
    {
        rescues = Time - rescuedAt <= 1e6 * ShortestSize ? rescues + 1 : 0;
        rescuedAt = Time;
        var slope = Slope();
        bool helped = false;
        for (int i = 0; i < held.Length && rescues < 100; i++)
        {
            bool fails = !(Math.Abs(errors[i]) <= control.Tolerances[i]);
            bool diesOut =
                held[i] * Math.Sign(double.IsNaN(slope[i]) ? 0 : slope[i]) < 0
                && Math.Abs(held[i]) < Math.Min(1e5 * ShortestSize * Math.Abs(slope[i]), 1e-6 * peaks[i]);
            if (diesOut || (fails && scale.Exponents[i] != 0))
            {
                scale.Store(held, i, 0);
                helped = true;
            }
            else if (
                fails
                && double.IsFinite(Step.Last[i])
                && Math.Abs(Step.Last[i]) > 2 * Math.Abs(held[i])
                && Math.Abs(held[i]) < 1e-6
            )
            {
                control.Excuse(i);
                helped = true;
            }
        }

        if (!helped)
        {
            (string message, HasBlownUp) = diagnosis.Breakdown(
                Time,
                state,
                slope,
                peaks,
                ShortestSize,
                options.Method == SolverMethod.Explicit
            );
            throw new ComputationException(message);
        }

        continues = false;
        Publish();
        Prepare();
        return 16 * ShortestSize;
    }
}
