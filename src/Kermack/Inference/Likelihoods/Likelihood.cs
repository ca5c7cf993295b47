using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Formats.Tables;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Inference.Likelihoods;

/// <summary>A model, its observations and their data: minus the log-likelihood, as a function of the unknowns' coordinates.</summary>
internal sealed record Likelihood
{
    /// <param name="model">With its observations.</param>
    /// <param name="unknowns">Those that the user names. A shared sd is added to them.</param>
    /// <param name="data">A series for each observation in turn, and then one for each of the <see cref="CovariatesOf"/>.</param>
    /// <param name="options">The solver's.</param>
    public Likelihood(CompartmentModel model, IReadOnlyList<Unknown> unknowns, DataSet data, SolverOptions options)
    {
        (Written, Data) = (model, data);
        var covariates = CovariatesOf(model, unknowns);
        Schedule = new Schedule([.. model.Observations.SelectMany((_, k) => ReadingsOf(k, covariates))]);
        List<Unknown> all = [.. unknowns];
        model = WithSharedSd(WithSharedSd(model, Noise.Normal, all, options), Noise.LogNormal, all, options);
        Observations = model.Observations;
        if (Schedule.Readings.Count < all.Count)
        {
            throw new InputException(
                $"{Schedule.Readings.Count} value(s) cannot determine {all.Count} unknowns ({string.Join(", ", all.Select(each => each.Name))}). "
                    + "Estimate fewer, or give more data."
            );
        }

        Predictor = new Predictor(model, all, options);
    }

    /// <summary>As the user gave it.</summary>
    public CompartmentModel Written { get; }

    public DataSet Data { get; }

    /// <summary>Each with all its arguments.</summary>
    public IReadOnlyList<Observation> Observations { get; }

    public Schedule Schedule { get; }

    public Predictor Predictor { get; init; }

    public IReadOnlyList<Unknown> Unknowns => Predictor.Unknowns;

    /// <summary>The coordinates at which searches begin.</summary>
    public double[] Guess => [.. Unknowns.Select(each => each.Coordinate(each.Guess))];

    /// <summary>The parameters that observations use and that have no value. They are read from columns of the same names.</summary>
    public static List<Symbol> CovariatesOf(CompartmentModel model, IReadOnlyList<Unknown> unknowns) =>
        [
            .. model
                .Observations.SelectMany(each => each.Arguments)
                .SelectMany(argument => model.Expand(argument).Symbols)
                .Where(name => model.Find(name) is Parameter { Value: null })
                .Except(unknowns.Select(each => each.Name))
                .Except(model.Rates.SelectMany(rate => model.Expand(rate).Symbols)),
        ];

    /// <summary>Null where the model cannot be solved, or makes the data impossible.</summary>
    public Loss? At(double[] point) => Loss.Sum(point, Predictor.WithSlopes(point, Schedule), Schedule.Readings.Count, TermOf);

    /// <summary>The value alone, which is cheaper; ∞ where there is none.</summary>
    public double ValueAt(double[] point) =>
        Predictor.TryRun(point, Schedule) is { } found
        && Schedule.Readings.Select((_, k) => TermOf(k, found.Centre(k), found.Shape(k)).Loss).Sum() is var sum
        && double.IsFinite(sum)
            ? sum
            : double.PositiveInfinity;

    public Term TermOf(int reading, double centre, double shape) =>
        Observations[Schedule.Readings[reading].Series].Noise.TermOf(Schedule.Readings[reading].Value, centre, shape);

    private IEnumerable<Reading> ReadingsOf(int index, List<Symbol> covariates)
    {
        var observation = Written.Observations[index];
        var columns = covariates
            .Select(
                (name, k) => (Name: name, Data: Data.Series[Written.Observations.Count + k].Data.ToLookup(datum => datum.Time))
            )
            .Where(column => observation.Arguments.Any(argument => Written.Expand(argument).Contains(column.Name)))
            .ToList();
        foreach (var (start, time, value, place) in Data.Series[index].Data)
        {
            if ((observation.IsCount && value < 0) || (observation.Noise == Noise.LogNormal && value <= 0))
            {
                throw new InputException(
                    $"{place}: {observation.Noise} cannot give {value:g10}. Correct it, write NA if it is missing, or choose "
                        + (value == 0 ? "NegativeBinomial, which allows 0." : "Normal.")
                );
            }

            // Replicates share a time, and are told apart by their rows.
            double Beside(Symbol name, List<Datum> found) =>
                (found is [var only] ? only : found.Find(datum => datum.IsInRowOf(place)))?.Value
                ?? throw new InputException($"{place}: {name} has no value beside it. Fill that in, or write NA here too.");
            yield return new Reading(index, observation.Incidences.Count > 0 ? start : time, time)
            {
                Value = value,
                Place = place,
                Covariates =
                [
                    .. columns.Select(column =>
                        (
                            Written.Parameters.TakeWhile(each => each.Symbol != column.Name).Count(),
                            Beside(column.Name, [.. column.Data[time]])
                        )
                    ),
                ],
            };
        }
    }

    /// <summary>The sd stays above the solver's error, or data without noise would have no best fit.</summary>
    private CompartmentModel WithSharedSd(CompartmentModel model, Noise noise, List<Unknown> unknowns, SolverOptions options)
    {
        bool Shares(Observation each) => each.Noise == noise && each.Arguments.Count == 1;
        var values = Schedule
            .Readings.Where(reading => Shares(model.Observations[reading.Series]))
            .Select(reading => reading.Value)
            .ToList();
        if (values.Count == 0)
        {
            return model;
        }

        var name = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(k => new Symbol(k == 1 ? "sd" : $"sd{k}"))
            .First(each => model.Find(each) is null);
        double size = noise == Noise.Normal && values.Max(Math.Abs) is > 0 and var largest ? largest : 1;
        unknowns.Add(
            new Unknown(name, size / 10, size * Math.Min(0.01, 30 * options.RelativeTolerance), double.PositiveInfinity)
            {
                BoundReason = "the model follows the data as closely as it is solved",
            }
        );
        return model with
        {
            Parameters =
            [
                .. model.Parameters,
                new Parameter(name, Rationals.FromShortestDecimal(size / 10))
                {
                    Meaning =
                        noise == Noise.Normal
                            ? "standard deviation of the errors"
                            : "standard deviation of the errors' logarithms",
                },
            ],
            Observations =
            [
                .. model.Observations.Select(each => Shares(each) ? each with { Arguments = [each.Arguments[0], name] } : each),
            ],
        };
    }
}
