using Kermack.Algebra.Expressions;
using Kermack.Formats.Tables;
using Kermack.Inference.Likelihoods;
using Kermack.Language;
using Kermack.Language.Groups;
using Kermack.Language.Syntax;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Inference.Fitting;

/// <summary>A fit as its user words it.</summary>
internal sealed record FitRequest
{
    /// <summary>Observations, in place of the model's own.</summary>
    public IReadOnlyList<string> Observe { get; init; } = [];

    /// <summary>One unknown each, with any bounds.</summary>
    public IReadOnlyList<string> Estimate { get; init; } = [];

    /// <summary>Values besides R0 that get an interval, written as a sweep's reports.</summary>
    public IReadOnlyList<string> Reports { get; init; } = [];

    public SeriesOptions Series { get; init; } = new();

    /// <summary>The end of the forecast, as the table writes times; for dates, a number is a time of the model.</summary>
    public string? To { get; init; }

    public int? Starts { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told a third after the search, two after the profiles, and 1 at the end.</summary>
    public IProgress<double>? Progress { get; init; }

    public SolverOptions Solver { get; init; } = SolverOptions.Default;

    /// <summary>The options for a table that goes with this model.</summary>
    public SeriesOptions SeriesFor(CompartmentModel model) =>
        (model.TimeUnit, Series.TimeUnit) is ({ } own, { } given) && Language.Units.Unit.Named(given).Name != own
            ? throw new InputException($"The model's unit of time is the {own}, so leave out --time-unit.")
            : Series with
            {
                TimeUnit = model.TimeUnit ?? Series.TimeUnit,
            };

    public Likelihood LikelihoodOf(CompartmentModel model, IReadOnlyList<Grid> grids)
    {
        model = Observed(model, grids);
        var unknowns = UnknownReader.Read(model, UnknownsOf(model));
        var covariates = Likelihood.CovariatesOf(model, unknowns);
        if (covariates.Find(name => !HasColumn(grids, name.Name) && !HasColumn(grids, GroupLabels.StemOf(name.Name))) is { } open)
        {
            throw new InputException(
                $"{open} has no value. Estimate it, give it one with --set, or give the table a column of that name."
            );
        }

        WantedSeries[] wanted =
        [
            .. model.Observations.Select(each => new WantedSeries(each.Column, each.Incidences.Count > 0)),
            .. covariates.Select(name => new WantedSeries(name.Name, IsIncidence: false)),
        ];
        return new Likelihood(model, unknowns, SeriesReader.Read(grids, wanted, SeriesFor(model)), Solver);
    }

    /// <summary>The one series whose growth is measured. A bare heading will do for its observation, as it needs no distribution.</summary>
    public DataSet GrowingSeriesOf(CompartmentModel model, IReadOnlyList<Grid> grids)
    {
        WantedSeries[] wanted =
            Observe is [var heading] && !heading.AsSpan().ContainsAny('~', '∼') ? [new(heading.Trim(), IsIncidence: true)]
            : Observe.Count + model.Observations.Count == 0 ? []
            : [.. Observed(model, grids).Observations.Select(each => new WantedSeries(each.Column, each.Incidences.Count > 0))];
        return wanted.Length == 1
            ? SeriesReader.Read(grids, wanted, SeriesFor(model))
            : throw new InputException("--early takes one column of counts. Name it, as in: --observe cases");
    }

    public double EndOf(DataSet data)
    {
        var clock = data.Clock;
        double end =
            To is null ? data.End
            : clock.Column.IsDated && Numerals.Parse(new Cell(To), '.') is < 3000 and var time ? time
            : clock.ToModel(clock.Column.Read(To, "--to"));
        return end >= data.End && end <= 1000 * Math.Max(data.End, 1)
            ? end
            : throw new InputException(
                $"--to must lie between the last row, {clock.Label(data.End)}, and 1000 times as far from t = 0; but is {clock.Label(end)}. "
                    + "To fit fewer rows, use --window."
            );
    }

    private static bool HasColumn(IReadOnlyList<Grid> grids, string name) =>
        grids.Any(grid => grid.Rows.Take(200).Any(row => Headings.Matches(name, row.Cells).Length > 0));

    private List<string> UnknownsOf(CompartmentModel model) =>
        [.. Estimate.SelectMany(text => IndexedText.ForEachMember(model, text))];

    /// <summary>A name that only the request uses needs no line in the model, if it is estimated or is a column.</summary>
    private CompartmentModel Observed(CompartmentModel model, IReadOnlyList<Grid> grids)
    {
        var estimated = UnknownsOf(model).Select(UnknownReader.NameIn).ToHashSet();

        // Taken for a column, a slip such as s for S would fit the data to themselves.
        var taken = model
            .States.Concat<Quantity>(model.Parameters)
            .Concat(model.Definitions)
            .Select(each => each.Name)
            .Concat(Observe.Select(text => text.Split('~', '∼')[0]))
            .Concat([.. BuiltIns.Names, .. Enum.GetNames<Noise>(), "sum"])
            .Select(Headings.Folded)
            .ToHashSet();
        var fresh = Observe
            .SelectMany(ObservationReader.NamesIn)
            .SelectMany(name => IndexedText.ForEachLabel(model, name))
            .Distinct()
            .Where(name => name is not ("t" or "pi" or "incidence") && model.Find(new Symbol(name)) is null)
            .Where(name =>
                estimated.Contains(name)
                || (
                    MemberName.FamilyOf(name) is { } family
                    && !model.Members(family).Any()
                    && (HasColumn(grids, name) || HasColumn(grids, family))
                )
                || (MemberName.FamilyOf(name) is null && !taken.Contains(Headings.Folded(name)) && HasColumn(grids, name))
                || grids.Any(grid => grid.Rows.Take(200).Any(row => row.Cells.Any(cell => cell.Text == name)))
            );
        model = model with { Parameters = [.. model.Parameters, .. fresh.Select(name => new Parameter(new Symbol(name), null))] };
        model = Observe.Count > 0 ? ObservationReader.Replace(model, Observe, "--observe") : model;
        return model.Observations.Count > 0
            ? model
            : throw new InputException(
                $"Say how a column of the data arises from the model, as in: --observe 'cases ~ Poisson({UnknownReader.ExampleState(model)})'"
            );
    }
}
