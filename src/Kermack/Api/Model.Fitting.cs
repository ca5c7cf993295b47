using System.Diagnostics.CodeAnalysis;
using Kermack.Algebra;
using Kermack.Formats.Tables;
using Kermack.Inference.Fitting;

namespace Kermack;

public sealed partial class Model
{
    /// <summary>Fits the model to a table by maximum likelihood. Its current values are the starting guess.</summary>
    /// <param name="path">A CSV, TSV or Excel file.</param>
    /// <param name="options">What is observed, and what is unknown.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work, with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The table or an option is at fault.</exception>
    /// <exception cref="ComputationException">The model cannot be solved from any start.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The two differ in their first parameter.")]
    public FitResult Fit(
        string path,
        FitOptions options,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(path);
        return DeepStack.Run(() => FitTo(Grid.Load(path, TableOptions.None), options, progress), cancellationToken);
    }

    /// <summary>Fits the model to a table by maximum likelihood. Its current values are the starting guess.</summary>
    /// <param name="table">What a CSV, TSV or Excel file would hold. It is read to its end, and left open.</param>
    /// <param name="options">What is observed, and what is unknown.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work, with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The table or an option is at fault.</exception>
    /// <exception cref="ComputationException">The model cannot be solved from any start.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The two differ in their first parameter.")]
    public FitResult Fit(
        Stream table,
        FitOptions options,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(table);
        return DeepStack.Run(() => FitTo(Grid.Read(table, "the table", TableOptions.None), options, progress), cancellationToken);
    }

    private FitResult FitTo(IReadOnlyList<Grid> grids, FitOptions options, IProgress<double>? progress)
    {
        ArgumentNullException.ThrowIfNull(options);
        var request = new FitRequest
        {
            Observe = options.Observe,
            Estimate = options.Estimate,
            Reports = options.Report,
            To = options.To,
            Progress = progress,
            Series = new SeriesOptions
            {
                Table = new TableOptions { Filters = options.Where },
                Time = options.Time,
                Origin = options.Origin,
                Dates = SeriesOptions.OrderNamed(options.Dates),
                Cumulative = options.Cumulative,
            },
        };
        return new FitResult(new Fit(request.LikelihoodOf(Core, grids), request));
    }
}
