using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Numerics;

namespace Kermack.Simulation.Ensembles;

/// <summary>A number, or the reason why there is none.</summary>
internal readonly record struct Outcome(double Value, string? Failure = null)
{
    public static Outcome Failed(string reason) => new(double.NaN, reason);
}

/// <summary>What one run reports.</summary>
/// <param name="Keys">What tells the run from others: the varied values, or its number.</param>
/// <param name="Cells">One for each report.</param>
/// <param name="Warnings">What the solver had to say.</param>
internal sealed record ReportRow(double[] Keys, Outcome[] Cells, IReadOnlyList<SolverWarning> Warnings);

/// <summary>Reports, compiled once, which turn a run's measures into its cells.</summary>
internal sealed class ReportSet
{
    private readonly Kernel formulas;
    private readonly int[][] uses;

    public ReportSet(OdeSystem system, IReadOnlyList<Report> reports)
    {
        var model = system.Model;
        (Reports, NeedsR0) = (reports, reports.Any(report => report.NeedsR0(model)));
        Measures = [.. reports.SelectMany(report => report.Measures).DistinctBy(measure => measure.Symbol)];
        system.RequireValues([.. reports.Select(report => report.Formula), .. Measures.Select(measure => measure.Of)]);
        Symbol[] measured = [.. Measures.Select(measure => measure.Symbol), .. NeedsR0 ? [Report.R0] : Array.Empty<Symbol>()];
        var variables = new Variables(
            measured,
            [.. model.Parameters.Select(parameter => parameter.Symbol), .. model.States.Select(state => state.InitialSymbol)]
        );
        formulas = new Kernel(variables, reports.Select(report => report.Formula));
        uses =
        [
            .. reports.Select(report =>
                Enumerable.Range(0, measured.Length).Where(k => report.Formula.Contains(measured[k])).ToArray()
            ),
        ];
    }

    public IReadOnlyList<Report> Reports { get; }

    public IReadOnlyList<Measure> Measures { get; }

    public bool NeedsR0 { get; }

    /// <summary>Room for the outcome of each of the <see cref="Measures"/>, and last of R0.</summary>
    public Outcome[] NewOutcomes() => new Outcome[Measures.Count + 1];

    /// <summary>Each report's value in a block of runs, before any failure is looked into.</summary>
    public Column[] Values(RunBlock runs) => Column.Evaluate(formulas.Tape, runs.Inputs, 0, [.. runs.Measured]);

    /// <summary>A report fails only if its value needs an outcome that failed, so <c>if(R0 > 1, ...)</c> can guard one.</summary>
    public Outcome[] Cells(RunStart start, Outcome[] outcomes)
    {
        double[] measured = Array.ConvertAll(outcomes, outcome => outcome.Value),
            values = new double[uses.Length];
        formulas.Bind(new Inputs([.. start.Parameters, .. start.Initial])).Evaluate(0, measured, values);
        var cells = new Outcome[values.Length];
        for (int k = 0; k < cells.Length; k++)
        {
            string? failure = uses[k].Select(used => outcomes[used].Failure).FirstOrDefault(reason => reason is not null);
            cells[k] =
                failure is not null && !IsSettled(k, start, measured) ? Outcome.Failed(failure)
                : double.IsNaN(values[k])
                    ? Outcome.Failed("The formula has no value. Look for 0/0, or a root or logarithm of a negative number.")
                : new Outcome(values[k] == 0 || double.IsSubnormal(values[k]) ? 0 : values[k]);
        }

        return cells;
    }

    /// <summary>Whether a report has the same value whatever the failed outcomes might have been.</summary>
    private bool IsSettled(int report, RunStart start, double[] measured)
    {
        var ranges = new Interval[uses.Length];
        var unknown = Interval.Entire with { MayBeUndefined = true };
        formulas
            .Bind(new Inputs([.. start.Parameters, .. start.Initial]))
            .Enclose(0, Array.ConvertAll(measured, value => double.IsNaN(value) ? unknown : value), ranges);
        return ranges[report] is { MayBeUndefined: false, IsBounded: true } range && range.Width <= 1e-12 * range.Magnitude;
    }
}
