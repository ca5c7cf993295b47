using Kermack.Algebra;
using Kermack.Analysis;
using Kermack.Simulation;

namespace Kermack;

/// <summary>What is known of a model. Formulas are text in the model language. It is safe to share between threads.</summary>
public sealed class Findings
{
    private readonly Lock gate = new();
    private readonly ModelAnalysis analysis;
    private readonly CancellationToken stop;

    internal Findings(ModelAnalysis analysis, CancellationToken stop) => (this.analysis, this.stop) = (analysis, stop);

    /// <summary>A basis of the weighted sums of states that never change.</summary>
    public Finding<IReadOnlyList<string>> Conserved =>
        Read(() => analysis.Conserved, found => (IReadOnlyList<string>)[.. found.Laws.Select(law => law.Sum.ToString())])!;

    /// <summary>True if no population can go negative, false if one can, and null if neither was shown.</summary>
    public Finding<bool?> StaysNonNegative =>
        Read(() => analysis.Positive, found => found.Standing == Standing.NotFound ? (bool?)null : found.IsProved)!;

    /// <summary>The basic reproduction number, by the next-generation matrix; null for a model with no infection.</summary>
    public Finding<double?>? R0 => Read(() => analysis.Reproduction, found => found.Value);

    /// <summary>Its formula; null if it has none that is short.</summary>
    public string? R0Formula => Read(() => analysis.Reproduction, found => found.Formula?.Plain.ToString())?.Value;

    /// <summary>When the infected are most, and how many; null for a model with no infection.</summary>
    /// <remarks>
    /// It is the sum of all infected compartments, vectors and free pathogen included. The time is infinite if that number is
    /// only approached.
    /// </remarks>
    public Finding<(double Time, double Infected)?>? Peak =>
        Read(() => analysis.Outbreak, found => found.Run?.Peak is { } peak ? (peak.Time, peak.Value) : ((double, double)?)null);

    /// <summary>The limit of each state that has one, events honoured; null for a model with no infection.</summary>
    public Finding<IReadOnlyDictionary<string, double>>? FinalState =>
        Read(
            () => analysis.Outbreak,
            found =>
                (IReadOnlyDictionary<string, double>)
                    analysis
                        .Model.States.Zip(found.Run?.Final ?? [])
                        .Where(end => end.Second.Fate == Fate.Settles)
                        .ToDictionary(end => end.First.Name, end => end.Second.Limit!.Value)
        );

    /// <summary>
    /// The isolated feasible equilibria that share the initial state's conserved totals. Proved means complete.
    /// </summary>
    public Finding<IReadOnlyList<SteadyState>> Equilibria =>
        Read(
            () => analysis.Equilibria,
            found => (IReadOnlyList<SteadyState>)[.. found.Current.Select(each => new SteadyState(each))]
        )!;

    private Finding<T>? Read<TSource, T>(Func<TSource?> find, Func<TSource, T> answer)
        where TSource : Analysis.Basis.Finding
    {
        lock (gate)
        {
            return DeepStack.Run(() => find() is { } source ? new Finding<T>(answer(source), source) : null, stop);
        }
    }
}
