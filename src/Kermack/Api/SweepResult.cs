using Kermack.Analysis.Sweeps;
using Kermack.Language.Diagnostics;
using Kermack.Simulation.Ensembles;

namespace Kermack;

/// <summary>A table with one row a run. It is immutable.</summary>
public sealed class SweepResult
{
    private readonly double[][] columns;

    internal SweepResult(Sweep sweep, IEnumerable<ReportRow> rows)
    {
        string[] varied = [.. sweep.Design.Variations.Select(each => each.Name.Name)];
        (Names, Count) = ([.. varied, .. sweep.Reports.Select(report => report.Text)], (int)sweep.Design.Count);
        columns = [.. Names.Select(_ => new double[Count])];
        var (log, failures) = (new RunLog(varied), new Dictionary<int, string>());
        foreach (var (run, (keys, cells, _)) in log.Watch(rows).Index())
        {
            for (int k = 0; k < columns.Length; k++)
            {
                var (value, failure) = k < keys.Length ? new Outcome(keys[k]) : cells[k - keys.Length];
                columns[k][run] = value;
                if (failure is not null)
                {
                    failures.TryAdd(run, failure);
                }
            }
        }

        (Failures, Warnings) = (failures.AsReadOnly(), [.. log.Remarks().Select(remark => remark.Text)]);
    }

    /// <summary>The number of runs.</summary>
    public int Count { get; }

    /// <summary>The names that the indexer takes: what is varied, then the reports.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>For each row in which a report is NaN, the reason.</summary>
    public IReadOnlyDictionary<int, string> Failures { get; }

    /// <summary>What a reader of this table should know, each kind of thing once.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A column.</summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <exception cref="InputException">There is no such name.</exception>
    public IReadOnlyList<double> this[string name] =>
        Names.ToList().IndexOf(name) is >= 0 and var place
            ? columns[place].AsReadOnly()
            : throw new InputException($"The sweep has no column {name}. It has {Spelling.List(Names)}.");
}
