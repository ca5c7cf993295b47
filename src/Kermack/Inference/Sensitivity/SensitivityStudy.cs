using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Sweeps;
using Kermack.Formats.Tables;
using Kermack.Models;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;

namespace Kermack.Inference.Sensitivity;

/// <summary>What is asked of a study of uncertain inputs.</summary>
/// <param name="Inputs">They are independent.</param>
/// <param name="Seed">Fixes the sample.</param>
internal sealed record SensitivityRequest(IReadOnlyList<Uncertain> Inputs, ulong Seed)
{
    /// <summary>With none: R0, and the peaks of the columns.</summary>
    public IReadOnlyList<Report> Reports { get; init; } = [];

    /// <summary>What gets bands. With none: the infected states, or else the first few.</summary>
    public IReadOnlyList<Expr> Columns { get; init; } = [];

    public double? End { get; init; }

    public long Pairs { get; init; } = SaltelliSample.UsualPairs;

    public int Threads { get; init; } = Environment.ProcessorCount;

    public SolverOptions Solver { get; init; } = SolverOptions.Default;
}

/// <summary>Carries uncertain inputs through a model, to its reports and its paths.</summary>
internal sealed class SensitivityStudy
{
    private const long MostOutputs = 100_000_000;

    private readonly VariedModel varied;

    public SensitivityStudy(CompartmentModel model, SensitivityRequest request)
    {
        (Request, Sample) = (
            request,
            new SaltelliSample([.. request.Inputs.Select(input => input.Quantile)], request.Pairs, request.Seed)
        );
        var reach = request.Inputs.Select(
            (input, j) =>
                new Variation(input.Name, [Sample.Points.Min(point => point[j]), Sample.Points.Max(point => point[j])], null)
        );
        var design = new Design([.. reach], Sample.Runs, run => Sample[run]);
        varied = new VariedModel(model, design);
        Analysis = new ModelAnalysis(varied.At([.. request.Inputs.Select(input => input.Quantile(0.5))]));
        if (
            request.Columns.Count > PathBands.MostColumns
            || (request.Columns.Count > 0 && request.End is null)
            || request.End <= 0
        )
        {
            throw new InputException($"Bands need --to with a time above 0, and take at most {PathBands.MostColumns} --columns.");
        }

        var reports =
            request.Reports.Count > 0 ? request.Reports.DistinctBy(report => report.Text).ToList() : UsualReports(model);
        Sweep =
            Sample.Runs * reports.Count <= MostOutputs
                ? new Sweep(model, design, reports, request.End, request.Solver)
                : throw new InputException(
                    $"That makes more than {MostOutputs:n0} numbers. Lower --runs, or ask for fewer reports."
                );
    }

    public SensitivityRequest Request { get; }

    public SaltelliSample Sample { get; }

    /// <summary>All the runs of the sample. Each depends only on the request and on its own number.</summary>
    public Sweep Sweep { get; }

    /// <summary>Of the model at the medians.</summary>
    public ModelAnalysis Analysis { get; }

    /// <summary>Null with no end.</summary>
    public PathBands? Bands =>
        Request.End is { } end ? field ??= PathBands.Of(varied, Sample, Columns, end, Request.Solver, Request.Threads) : null;

    public IEnumerable<Remark> Remarks => Request.Inputs.Select(input => input.Remark).OfType<Remark>().Concat(Sweep.Remarks);

    private IReadOnlyList<Expr> Columns =>
        Request.Columns.Count > 0 ? Request.Columns
        : Analysis.Reproduction?.Structure.Infected is [_, ..] infected ? [.. Totals(infected).TakeLast(4)]
        : [.. Totals(varied.Model.States.Select(state => state.Symbol)).Take(4)];

    /// <param name="rows">Those of the <see cref="Sweep"/>, in order, wherever they were computed.</param>
    public List<Response> Responses(IEnumerable<ReportRow> rows)
    {
        double[][] outputs = [.. Sweep.Reports.Select(_ => new double[Sample.Runs])];
        foreach (var (run, row) in rows.Index())
        {
            for (int k = 0; k < outputs.Length; k++)
            {
                outputs[k][run] = row.Cells[k].Value;
            }
        }

        Response Of(Report report, double[] values) =>
            new(report.Text, Sample, values, report.Measures.Count > 0 ? 10 * Request.Solver.RelativeTolerance : 1e-13);
        return [.. OrderedWork.Run(outputs.Length, Request.Threads, 64, k => Of(Sweep.Reports[(int)k], outputs[k]))];
    }

    /// <summary>A family goes by its total, since a few of its members would be an arbitrary choice.</summary>
    private IEnumerable<Symbol> Totals(IEnumerable<Symbol> states) =>
        states
            .Select(state => MemberName.FamilyOf(state.Name) is { } family ? varied.Model.TotalOf(family) ?? state : state)
            .Distinct();

    private List<Report> UsualReports(CompartmentModel model)
    {
        var peaks = Request.End is null ? [] : Columns.Select(column => new Measure(MeasureKind.Max, column));
        List<Report> reports =
        [
            .. Analysis.Reproduction?.Value is not null && model.Find(Report.R0) is null
                ? [new Report(Report.R0.Name, Report.R0, [])]
                : Array.Empty<Report>(),
            .. peaks.Select(peak => new Report(peak.Symbol.Name, peak.Symbol, [peak])),
        ];
        return reports.Count > 0
            ? reports
            : throw new InputException($"Say what to report, as in: --to 100 --report 'final({model.States[^1].Name})'");
    }
}
