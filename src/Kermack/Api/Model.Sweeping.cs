using Kermack.Algebra;
using Kermack.Analysis.Sweeps;
using Kermack.Language;
using Kermack.Models;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;

namespace Kermack;

public sealed partial class Model
{
    /// <summary>Solves the model at every combination of some values, on all cores.</summary>
    /// <param name="options">What to vary, and what to report.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work, with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">An option is at fault.</exception>
    /// <exception cref="ComputationException">Every run fails.</exception>
    public SweepResult Sweep(
        SweepOptions options,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(options);
        return DeepStack.Run(() => Tabulate(options, progress), cancellationToken);
    }

    private SweepResult Tabulate(SweepOptions options, IProgress<double>? progress)
    {
        if (options.Vary.Count == 0 || options.Report.Count == 0)
        {
            throw new InputException("A sweep needs at least one entry in Vary, and one in Report.");
        }

        var design = new Design([
            .. options.Vary.Select(text => ValueText.Settable(Core, ValueText.Variation(Core, text, nameof(options.Vary)))),
        ]);
        if (design.Variations.FirstOrDefault(each => each.Count is null) is { } open)
        {
            throw new InputException($"The range of {open.Name} has no count. Add one, as in {open.Name}=0.1..1:50.");
        }

        Report[] reports = [.. ReportReader.ReadAll(Core, options.Report)];
        if (design.Count * (design.Variations.Count + reports.Length) > MostValues)
        {
            throw new InputException(
                $"The result would hold more than {MostValues:n0} numbers. Use fewer points, or kermack sweep, which streams them."
            );
        }

        var sweep = new Sweep(
            Core,
            design,
            reports,
            options.To,
            new SolverOptions { RelativeTolerance = options.RelativeTolerance }
        );
        return new SweepResult(sweep, sweep.Rows(Environment.ProcessorCount).Reported(design.Count, progress));
    }
}
