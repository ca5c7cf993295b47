using Kermack.Algebra.Expressions;
using Kermack.Analysis.Sweeps;
using Kermack.Models;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;

namespace Kermack.Inference.Likelihoods;

/// <summary>What a model expects of its observations, at any coordinates of the unknowns. It is safe to share between threads.</summary>
internal sealed record Predictor
{
    /// <summary>Past this many sensitivities, their equations cost more to compile than differences do to run.</summary>
    private const int MostTangentStates = 4000;

    private const double DifferenceStep = 1e-4;

    private readonly ObservedSystem plain;
    private readonly ObservedSystem? tangent;

    public Predictor(CompartmentModel model, IReadOnlyList<Unknown> unknowns, SolverOptions options)
    {
        (Unknowns, Options) = (unknowns, options);
        var guesses = new Design([.. unknowns.Select(each => new Variation(each.Name, [each.Guess], 1) { IsList = true })]);
        Varied = new VariedModel(model, guesses);
        var sums = model.Observations.SelectMany(each => each.Incidences).DistinctBy(sum => sum.Symbol).ToList();
        var counted = Varied.Model with
        {
            States = [.. Varied.Model.States, .. sums.Select(sum => new State(sum.Symbol, 0, sum.Rate, IsReal: true))],
        };
        Symbol[] names =
        [
            .. unknowns.Select(each =>
                counted.States.FirstOrDefault(state => state.InitialSymbol == each.Name)?.Initial as Symbol ?? each.Name
            ),
        ];
        Expr[][] formulas =
        [
            .. model.Observations.Select(each =>
                new[]
                {
                    each.Centre,
                    each.Noise == Noise.Binomial ? each.Arguments[0] : each.Arguments.ElementAtOrDefault(1) ?? 0,
                }
            ),
        ];
        Symbol[] counters = [.. sums.Select(sum => sum.Symbol)];
        plain = new ObservedSystem(counted, formulas, counters);

        // The rule for the jump of a sensitivity needs an event to fire where it is triggered.
        bool waits = model.Events.Any(change => change is StateEvent { IsImmediate: false });
        var augmented =
            !waits && (long)counted.States.Count * names.Length <= MostTangentStates ? new TangentModel(counted, names) : null;
        HasKinks = augmented is null ? model.Events.Count > 0 : augmented.HasMovingJumps || augmented.HasMovingSteps;
        IsExact = augmented is { HasMovingSteps: false };
        tangent = !IsExact
            ? null
            : new ObservedSystem(
                augmented!.Model,
                formulas.Select(pair =>
                    pair.Concat(names.SelectMany(name => pair.Select(formula => augmented.Slope(formula, name))))
                ),
                counters.Concat(from counter in counters from name in names select TangentModel.Tangent(counter, name))
            );
    }

    public IReadOnlyList<Unknown> Unknowns { get; }

    public VariedModel Varied { get; }

    public SolverOptions Options { get; init; }

    /// <summary>Whether slopes come from the sensitivity equations. Otherwise they are central differences.</summary>
    public bool IsExact { get; init; }

    /// <summary>Whether the time of an event or a jump moves with an unknown.</summary>
    public bool HasKinks { get; }

    /// <summary>Tight enough that the solver's error does not show in a difference.</summary>
    public SolverOptions Tight =>
        Options with
        {
            RelativeTolerance = Math.Min(Options.RelativeTolerance, 1e-11),
            MostSteps = 5 * Options.MostSteps,
        };

    public double[] Values(double[] coordinates) => [.. Unknowns.Select((unknown, j) => unknown.Value(coordinates[j]))];

    /// <summary>Without slopes. It throws what the solver does.</summary>
    public Prediction Run(double[] coordinates, Schedule schedule) =>
        plain.Run(Varied.ValuesAt(Values(coordinates)), schedule, Options);

    /// <summary>Null where the model cannot be solved.</summary>
    public Prediction? TryRun(double[] coordinates, Schedule schedule) => TryRun(plain, coordinates, schedule, Options);

    /// <summary>The same at many points, in vector lanes.</summary>
    public Prediction?[] TryRunTogether(IReadOnlyList<double[]> points, Schedule schedule) =>
        plain.TryRunTogether(
            Varied.ParametersAt([.. Unknowns.Select((unknown, j) => points.Select(point => unknown.Value(point[j])).ToArray())]),
            points.Count,
            schedule,
            Options
        );

    /// <summary>Null where the model cannot be solved. Differences stand in where the sensitivities have no solution.</summary>
    public Prediction? WithSlopes(double[] coordinates, Schedule schedule)
    {
        var exact = IsExact ? TryRun(tangent!, coordinates, schedule, Options) : null;
        if (exact is null || exact.Warnings.Any(each => each.Kind == WarningKind.Sliding))
        {
            return ByDifferences(coordinates, schedule);
        }

        double[] stretches = [.. Unknowns.Zip(Values(coordinates), (unknown, value) => unknown.Stretch(value))];
        for (int k = 0; k < schedule.Readings.Count; k++)
        {
            var slopes = exact[k][2..];
            for (int j = 0; j < slopes.Length; j++)
            {
                slopes[j] *= stretches[j / 2];
            }
        }

        return exact;
    }

    /// <summary>The two points of a central difference, which is one-sided at a bound.</summary>
    public (double[] Below, double[] Above) Neighbours(double[] coordinates, int unknown)
    {
        double[] below = [.. coordinates],
            above = [.. coordinates];
        below[unknown] = Math.Max(Unknowns[unknown].Least, coordinates[unknown] - DifferenceStep);
        above[unknown] = Math.Min(Unknowns[unknown].Most, coordinates[unknown] + DifferenceStep);
        return (below, above);
    }

    private Prediction? ByDifferences(double[] coordinates, Schedule schedule)
    {
        if (TryRun(coordinates, schedule) is not { } centre)
        {
            return null;
        }

        var result = new Prediction(schedule.Readings.Count, Unknowns.Count) { Warnings = centre.Warnings };
        for (int j = 0; j < Unknowns.Count; j++)
        {
            var (below, above) = Neighbours(coordinates, j);
            var (low, high) = (TryRun(plain, below, schedule, Tight), TryRun(plain, above, schedule, Tight));
            double width = (high is null ? coordinates : above)[j] - (low is null ? coordinates : below)[j];
            for (int k = 0; k < schedule.Readings.Count; k++)
            {
                centre[k].CopyTo(result[k]);
                result[k][2 + 2 * j] = ((high ?? centre).Centre(k) - (low ?? centre).Centre(k)) / width;
                result[k][3 + 2 * j] = ((high ?? centre).Shape(k) - (low ?? centre).Shape(k)) / width;
            }
        }

        return result.IsFinite ? result : null;
    }

    private Prediction? TryRun(ObservedSystem system, double[] coordinates, Schedule schedule, SolverOptions options) =>
        system.TryRun(Varied.ValuesAt(Values(coordinates)), schedule, options);
}
