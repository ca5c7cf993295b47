using Kermack.Compilation;

namespace Kermack.Simulation.Ensembles;

/// <summary>The reports of consecutive runs.</summary>
internal sealed class ReportBlock(Column[] keys, RunBlock runs, ReportSet reports)
{
    /// <summary>One column a report. Only <see cref="Row"/> tells a failure from a number.</summary>
    public Column[] Values { get; } = reports.Values(runs);

    public int Count => runs.Count;

    public IEnumerable<ReportRow> Rows => Enumerable.Range(0, Count).Select(Row);

    public ReportRow Row(int run)
    {
        var cells = new Outcome[Values.Length];
        bool isPlain = !runs.HasFailures;
        for (int k = 0; k < cells.Length; k++)
        {
            cells[k] = new Outcome(Values[k][run]);
            isPlain &= double.IsNormal(cells[k].Value) || double.IsPositive(cells[k].Value) && cells[k].Value == 0;
        }

        cells = isPlain ? cells : reports.Cells(runs.Start(run), runs.OutcomesOf(run));
        return new ReportRow(RunBlock.ValuesOf(run, keys), cells, runs.WarningsOf(run));
    }
}
