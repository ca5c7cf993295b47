using Kermack.Explorer.Sessions;
using Kermack.Language.Groups;
using Kermack.Simulation;

namespace Kermack.Explorer;

/// <summary>What the explorer opens on, and how it runs.</summary>
/// <param name="Name">The model's name: a file's, or an example's.</param>
/// <param name="Text">The model. It may have mistakes.</param>
/// <param name="WriteTable">Writes headings and rows as CSV, just as the commands do.</param>
internal sealed record ExplorerSettings(
    string Name,
    string Text,
    Action<TextWriter, IEnumerable<string>, IEnumerable<double[]>> WriteTable
)
{
    /// <summary>Null if the text is not from a file that can be saved.</summary>
    public ModelFile? File { get; init; }

    /// <summary>The tables that a text may name; null if the model has no folder.</summary>
    public TableSource? Tables { get; init; }

    /// <summary>Where the sliders start, if not at the text's own values.</summary>
    public IReadOnlyDictionary<string, string> Values { get; init; } = new Dictionary<string, string>();

    public SolverOptions Solver { get; init; } = SolverOptions.Default;

    /// <summary>Null for the usual port or the next that is free, and 0 for any.</summary>
    public int? Port { get; init; }

    /// <summary>The computations that may run at once.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How long one request may compute.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(30);
}
