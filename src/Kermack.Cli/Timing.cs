using System.Diagnostics;
using System.Globalization;

namespace Kermack.Cli;

internal enum Phase
{
    Read,
    Compile,
    Solve,
    Write,
}

/// <summary>The seconds that a run spends in each phase, for <c>--timing</c>.</summary>
internal sealed class Timing
{
    private readonly double[] seconds = new double[4];

    /// <summary>Whether the user asked for the figures.</summary>
    public bool IsWanted { get; set; }

    public T Measure<T>(Phase phase, Func<T> work)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            return work();
        }
        finally
        {
            seconds[(int)phase] += Stopwatch.GetElapsedTime(start).TotalSeconds;
        }
    }

    public void Measure(Phase phase, Action work) => Measure(phase, () =>
    {
        work();
        return true;
    });

    public string ToJson() => string.Create(CultureInfo.InvariantCulture,
        $$"""{"read": {{seconds[0]:F6}}, "compile": {{seconds[1]:F6}}, "solve": {{seconds[2]:F6}}, "write": {{seconds[3]:F6}}}"""
    );
}
