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
    private readonly SolverOptions options;
    private readonly PathMeasures? paths;
    private readonly LimitMeasures? limits;
    private readonly SweptReproduction? reproduction;
    private readonly double end;

    public Sweep(CompartmentModel model, Design design, IReadOnlyList<Report> wanted, double? end, SolverOptions options)
    {
        (Design, this.options, varied) = (design, options, new VariedModel(model, design));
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
            this.end = OutputTimes
                .At([], end ?? throw new InputException($"{first.Symbol} needs an end. Give one, as in --to 100."))
                .End;
            paths = new PathMeasures(system, measures);
        }

        limits = measures.Any(measure => measure.Kind == MeasureKind.Equilibrium) ? new LimitMeasures(system, measures) : null;
        reproduction = reports.NeedsR0 ? new SweptReproduction(system, varied, design) : null;
    }

    public Design Design { get; }

    public IReadOnlyList<Report> Reports => reports.Reports;

    public IEnumerable<ReportRow> Rows(int threads) => OrderedWork.Run(Design.Count, threads, 32 + 2 * Reports.Count, Row);

    public ReportRow Row(long run) => At(Design[run]);

    /// <summary>The row of any point, which need not be one of the design's.</summary>
    public ReportRow At(double[] point)
    {
        var (start, outcomes) = (system.Start(varied.ParametersAt(point)), reports.NewOutcomes());
        var warnings = paths?.Take(start, end, options, outcomes) ?? [];
        if (limits?.Take(start, options, outcomes) is [_, ..] later)
        {
            warnings = [.. warnings, .. later];
        }

        outcomes[^1] = reproduction?.At(point) ?? default;
        return new ReportRow(point, reports.Cells(start, outcomes), warnings);
    }
}
