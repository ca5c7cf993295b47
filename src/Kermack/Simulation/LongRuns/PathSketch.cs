namespace Kermack.Simulation;

/// <summary>A run's states at times at least 0.5% apart, from which to choose a plot's time span.</summary>
internal sealed class PathSketch
{
    private readonly List<(double Time, double[] State)> points = [];

    public void Observe(double time, ReadOnlySpan<double> state)
    {
        if (points.Count == 0 || time > 1.005 * points[^1].Time)
        {
            points.Add((time, state.ToArray()));
        }
    }

    /// <summary>The time from which a state stays within 1% of its range from its limit.</summary>
    public double SettlingTime(int state, double limit)
    {
        double near = Math.Max(0.01 * points.Max(point => Math.Abs(point.State[state] - limit)), 1e-7 * Math.Abs(limit));
        int last = points.FindLastIndex(point => Math.Abs(point.State[state] - limit) > near);
        return last < 0 ? 0 : points[Math.Min(last + 1, points.Count - 1)].Time;
    }

    /// <summary>When a state is first a hundred times the largest that any state started at.</summary>
    public double GrowthTime(int state)
    {
        double far = 100 * (points[0].State.Max(Math.Abs) is > 0 and var largest ? largest : 1);
        return points.FirstOrDefault(point => Math.Abs(point.State[state]) > far, points[^1]).Time;
    }
}
