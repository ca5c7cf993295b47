using System.Globalization;

namespace Kermack.Cli.Streams;

/// <summary>One line on a terminal, with the share of the work that is done and the time left. Short work shows none.</summary>
internal sealed class Progress(Terminal terminal, long total, string things, TimeProvider clock)
{
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(1),
        Pause = TimeSpan.FromSeconds(0.2);

    private int shown;

    /// <summary>
    /// Passes items on. The time that they take to come is charged to solving, and the time they are kept to writing.
    /// </summary>
    public IEnumerable<T> Follow<T>(IEnumerable<T> items, Func<T, int>? countOf = null)
    {
        long start = clock.GetTimestamp(),
            last = start,
            done = 0;
        var due = Delay;
        try
        {
            foreach (var item in items)
            {
                Charge(Phase.Solve);
                if (terminal.IsOutputOnScreen)
                {
                    Erase();
                }

                yield return item;
                Charge(Phase.Write);
                done += countOf?.Invoke(item) ?? 1;
                if (terminal.IsErrorOnScreen && clock.GetElapsedTime(start, last) is var spent && spent >= due)
                {
                    due = spent + Pause;
                    Show(done, spent.TotalSeconds * (total - done) / done);
                }
            }
        }
        finally
        {
            Erase();
        }

        void Charge(Phase phase) => terminal.Timing.Add(phase, clock.GetElapsedTime(last, last = clock.GetTimestamp()));
    }

    private static string Duration(double seconds) =>
        seconds < 90 ? $"{Math.Ceiling(seconds):f0} s"
        : seconds < 5400 ? $"{seconds / 60:f0} min"
        : $"{seconds / 3600:f1} h";

    private void Show(long done, double secondsLeft)
    {
        Erase();
        terminal.Output.Flush();
        string line = string.Create(
            CultureInfo.InvariantCulture,
            $"{100 * done / total}%: {done:n0} of {total:n0} {things}, about {Duration(secondsLeft)} left"
        );
        terminal.Error.Write(line);
        shown = line.Length;
    }

    private void Erase()
    {
        if (shown > 0)
        {
            terminal.Error.Write($"\r{new string(' ', shown)}\r");
            shown = 0;
        }
    }
}
