using Kermack.Compilation;

namespace Kermack.Simulation.Ensembles;

/// <summary>Consecutive runs of one system, held as columns: where they begin, and what has been measured of them.</summary>
internal sealed class RunBlock
{
    private readonly int parameterCount;
    private readonly Dictionary<(int Run, int Measure), string> failures = [];
    private readonly Dictionary<int, IReadOnlyList<SolverWarning>> warnings = [];

    public RunBlock(OdeSystem system, Column[] parameters, int count, int measures)
    {
        (Count, parameterCount, Initial) = (count, parameters.Length, system.Initial(parameters));
        Inputs =
        [
            .. parameters,
            .. Initial,
            .. Enumerable.Repeat<Column>(0, system.Variables.InputCount - parameterCount - system.Size),
        ];
        Measured = [.. Enumerable.Range(0, measures).Select(_ => new double[count])];
    }

    public int Count { get; }

    public Column[] Initial { get; }

    public Column[] Inputs { get; }

    /// <summary>One column a measure, with NaN where it failed.</summary>
    public double[][] Measured { get; }

    public RunStart Start(int run) => new(ValuesOf(run, Inputs.AsSpan(0, parameterCount)), ValuesOf(run, Initial));

    public static double[] ValuesOf(int run, ReadOnlySpan<Column> columns)
    {
        var values = new double[columns.Length];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = columns[k][run];
        }

        return values;
    }

    public bool HasFailures => failures.Count > 0;

    public void Set(int run, int measure, Outcome outcome)
    {
        Measured[measure][run] = outcome.Value;
        if (outcome.Failure is { } reason)
        {
            failures[(run, measure)] = reason;
        }
        else if (HasFailures)
        {
            failures.Remove((run, measure));
        }
    }

    public Outcome[] OutcomesOf(int run) =>
        [.. Measured.Select((column, k) => new Outcome(column[run], failures.GetValueOrDefault((run, k))))];

    public void Warn(int run, IReadOnlyList<SolverWarning> raised)
    {
        if (raised.Count > 0)
        {
            warnings[run] = [.. WarningsOf(run), .. raised];
        }
    }

    public IReadOnlyList<SolverWarning> WarningsOf(int run) => warnings.GetValueOrDefault(run) ?? [];
}
