using System.Diagnostics;
using System.Globalization;

namespace Kermack.Cli.Streams;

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

    public void Add(Phase phase, TimeSpan time) => seconds[(int)phase] += time.TotalSeconds;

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

    public string ToJson() =>
        "{"
        + string.Join(
            ", ",
            Enum.GetValues<Phase>()
                .Select(phase =>
                    $"\"{phase.ToString().ToLowerInvariant()}\": "
                    + $"{seconds[(int)phase].ToString("F6", CultureInfo.InvariantCulture)}"
                )
        )
        + "}";
}
