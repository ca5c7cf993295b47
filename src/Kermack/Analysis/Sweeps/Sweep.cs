using Kermack.Analysis.Basis;
using Kermack.Compilation;
using Kermack.Formats.Tables;
using Kermack.Models;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;

namespace Kermack.Analysis.Sweeps;

/// <summary>
/// Reports on a model at every point of a design. The model is compiled once, and a row depends on its point alone.
/// </summary>
internal sealed class Sweep
{
    private readonly VariedModel varied;
    private readonly OdeSystem system;
    private readonly ReportSet reports;
    private readonly PathMeasures? paths;
    private readonly LimitMeasures? limits;
    private readonly SweptReproduction? reproduction;
    private long scalarRuns;

    public Sweep(CompartmentModel model, Design design, IReadOnlyList<Report> wanted, double? end, SolverOptions options)
    {
        (Design, varied) = (design, new VariedModel(model, design));
        system = new OdeSystem(varied.Model);
        reports = new ReportSet(system, wanted);
        var measures = reports.Measures;
        if (measures.FirstOrDefault(measure => measure.Kind == MeasureKind.Extinction) is { } extinction)
        {
            throw new InputException(
                $"{extinction.Symbol} belongs to whole individuals. Use it with: kermack simulate --stochastic"
            );
        }

        if (measures.Count > 0 || reports.NeedsR0)
        {
            // This refuses parameters that have no value.
            system.Start();
        }

        if (measures.FirstOrDefault(PathMeasures.Takes) is { } first)
        {
            end = OutputTimes
                .At([], end ?? throw new InputException($"{first.Symbol} needs an end. Give one, as in --to 100."))
                .End;
            paths = new PathMeasures(system, measures, end.Value, options, RunsAt(design.Columns(0, 1), 1));
        }

        limits = measures.Any(measure => measure.Kind == MeasureKind.Equilibrium)
            ? new LimitMeasures(system, measures, options)
            : null;
        reproduction = reports.NeedsR0 ? new SweptReproduction(system, varied, design) : null;
    }

    public Design Design { get; }

    public IReadOnlyList<Report> Reports => reports.Reports;

    /// <summary>What a reader of the column of R0 should know.</summary>
    public IEnumerable<Remark> Remarks =>
        reproduction is not null
        && varied.Model.Rates.Any(rate => varied.Model.Expand(rate).HasTime)
        && new Subject(varied.At(Design[Design.Count - 1])).DependsOnTime
            ? [new Remark("The rates change with time, and R0 takes them at t = 0. It is then no threshold for the long run.")]
            : [];

    /// <summary>How often so far a run has been solved alone, and not in a lane.</summary>
    public long ScalarRuns => Interlocked.Read(ref scalarRuns);

    public IEnumerable<ReportRow> Rows(int threads) => Blocks(threads).SelectMany(block => block.Rows);

    public IEnumerable<ReportBlock> Blocks(int threads) => Blocks(threads, 0, Design.Count);

    /// <summary>So many runs from a first one.</summary>
    public IEnumerable<ReportBlock> Blocks(int threads, long first, long runs) =>
        OrderedWork.InBatches(runs, threads, 16 + 4 * Reports.Count + 3 * system.Size, (offset, count) =>
            At(Design.Columns(first + offset, count), count)
        );

    public ReportRow Row(long run) => At(Design[run]);

    /// <summary>The row of any point, which need not be one of the design's.</summary>
    public ReportRow At(double[] point) => At([.. point], 1).Row(0);

    /// <summary>The rows of so many points, given as one column for each variation.</summary>
    public ReportBlock At(Column[] points, int count)
    {
        var runs = RunsAt(points, count);
        Interlocked.Add(ref scalarRuns, (paths?.Take(runs) ?? 0) + (limits?.Take(runs) ?? 0));
        reproduction?.Take(points, runs);
        return new ReportBlock(points, runs, reports);
    }

    private RunBlock RunsAt(Column[] points, int count) =>
        new(system, varied.ParametersAt(points), count, reports.Measures.Count + 1);
}
