using Kermack.Formats.Tables;

namespace Kermack.Cli.Streams;

/// <summary>
/// The three standard streams of one run. Data goes to <see cref="Output"/>; progress and warnings to <see cref="Error"/>.
/// </summary>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error)
{
    public Timing Timing { get; } = new();

    public bool IsOutputOnScreen { get; init; }

    public bool IsErrorOnScreen { get; init; }

    /// <summary>Ends a command that serves. At a real terminal nothing does but a signal.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>The paths that have been read, with - for standard input.</summary>
    public List<string> Sources { get; } = [];

    /// <summary>The seed that is used because none was given.</summary>
    public ulong? ChosenSeed { get; set; }

    /// <summary>The one that was chosen for unfinished work on the same output.</summary>
    public ulong? EarlierSeed { get; set; }

    /// <summary>Passes on so many items, timing them and showing progress.</summary>
    public IEnumerable<T> Follow<T>(IEnumerable<T> items, long total, string things, Func<T, int>? countOf = null) =>
        new Progress(this, total, things, TimeProvider.System).Follow(items, countOf);

    public void Tell(IEnumerable<Remark> remarks)
    {
        Timing.Measure(Phase.Write, Output.Flush);
        foreach (var (text, isWarning) in remarks)
        {
            Error.WriteLine($"{(isWarning ? "warning" : "note")}: {text}");
        }
    }

    /// <summary>Writes a whole file, or with no path to <see cref="Output"/>.</summary>
    public void WriteTo(string? path, Action<TextWriter> write)
    {
        if (path is null)
        {
            if (Output is StreamWriter { BaseStream: StandardOutput pipe })
            {
                pipe.IsOnlyResult = true;
            }

            write(Output);
        }
        else
        {
            AtomicFile.Write(path, write);
        }
    }
}
