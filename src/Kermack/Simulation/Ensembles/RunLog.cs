using Kermack.Formats.Tables;

namespace Kermack.Simulation.Ensembles;

/// <summary>Counts the failures and warnings of many runs, so that each kind is told once.</summary>
internal sealed class RunLog(IReadOnlyList<string> keyNames)
{
    private readonly SortedDictionary<WarningKind, (long Runs, string Where, SolverWarning First)> warnings = [];
    private long runs,
        failures;
    private string? firstFailure;
    private bool hasNumber;

    public IEnumerable<ReportRow> Watch(IEnumerable<ReportRow> rows) =>
        rows.Select(row =>
        {
            Add(row.Keys, row.Warnings);
            hasNumber |= Array.Exists(row.Cells, cell => cell.Failure is null);
            if (Array.Find(row.Cells, cell => cell.Failure is not null).Failure is { } failure)
            {
                failures++;
                firstFailure ??= $"{Where(row.Keys)}: {failure}";
            }

            return row;
        });

    public void Add(double[] keys, IReadOnlyList<SolverWarning> raised)
    {
        runs++;
        foreach (var warning in raised.Count == 0 ? [] : raised.DistinctBy(warning => warning.Kind))
        {
            warnings[warning.Kind] = warnings.TryGetValue(warning.Kind, out var known)
                ? known with
                {
                    Runs = known.Runs + 1,
                }
                : (1, Where(keys), warning);
        }
    }

    /// <summary>Each kind of warning, and then the failures.</summary>
    public IEnumerable<Remark> Remarks()
    {
        foreach (var (count, where, first) in warnings.Values)
        {
            yield return new Remark($"In {count:n0} of {runs:n0} runs, first at {where}: {first.Message}", !first.IsNote);
        }

        RequireNumber();
        if (failures > 0)
        {
            yield return new Remark($"{failures:n0} of {runs:n0} runs failed, first at {firstFailure}", true);
        }
    }

    /// <summary>Fails if no run gave any number.</summary>
    public void RequireNumber()
    {
        if (failures > 0 && !hasNumber)
        {
            throw new ComputationException($"Every run failed, first at {firstFailure}");
        }
    }

    private string Where(double[] keys) => string.Join(", ", keyNames.Zip(keys, (name, value) => $"{name} = {value:g10}"));
}
