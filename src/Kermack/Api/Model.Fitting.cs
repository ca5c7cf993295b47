using Kermack.Formats.Tables;
using Kermack.Inference.Fitting;

namespace Kermack;

public sealed partial class Model
{
    /// <summary>Fits the model to a table by maximum likelihood. Its current values are the starting guess.</summary>
    /// <param name="path">A CSV, TSV or Excel file.</param>
    /// <param name="options">What is observed, and what is unknown.</param>
    /// <exception cref="InputException">The table or an option is at fault.</exception>
    /// <exception cref="ComputationException">The model cannot be solved from any start.</exception>
    public FitResult Fit(string path, FitOptions options)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Fit(Grid.Load(path, TableOptions.None), options);
    }

    /// <summary>Fits the model to a table by maximum likelihood. Its current values are the starting guess.</summary>
    /// <param name="table">What a CSV, TSV or Excel file would hold. It is read to its end, and left open.</param>
    /// <param name="options">What is observed, and what is unknown.</param>
    /// <exception cref="InputException">The table or an option is at fault.</exception>
    /// <exception cref="ComputationException">The model cannot be solved from any start.</exception>
    public FitResult Fit(Stream table, FitOptions options)
    {
        ArgumentNullException.ThrowIfNull(table);
        return Fit(Grid.Read(table, "the table", TableOptions.None), options);
    }

    private FitResult Fit(IReadOnlyList<Grid> grids, FitOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        var request = new FitRequest
        {
            Observe = options.Observe,
            Estimate = options.Estimate,
            Reports = options.Report,
            To = options.To,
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
