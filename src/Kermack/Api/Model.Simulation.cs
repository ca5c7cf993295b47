using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Models;
using Kermack.Simulation;
using Kermack.Simulation.Jumps;

namespace Kermack;

public sealed partial class Model
{
    /// <summary>A result is held in memory.</summary>
    private const long MostValues = 100_000_000;

    /// <summary>Solves the model from t = 0, events honoured.</summary>
    /// <param name="to">The time at which to stop, which is also the last of the result.</param>
    /// <param name="step">
    /// The time between results; by default a round one that gives 100 to 250. It does not affect their accuracy.
    /// </param>
    /// <param name="relativeTolerance">The relative error allowed in each of the solver's own steps.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work, with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">An argument is out of range, or a parameter has no value.</exception>
    /// <exception cref="ComputationException">The solution ends sooner, as in a blow-up.</exception>
    public Trajectory Simulate(
        double to,
        double? step = null,
        double relativeTolerance = 1e-8,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) => DeepStack.Run(() => Solve(TimesOf(to, step, 1), relativeTolerance, progress), cancellationToken);

    /// <summary>Solves the model from t = 0, events honoured, and gives the solution at chosen times.</summary>
    /// <param name="times">In ascending order, and not negative.</param>
    /// <param name="relativeTolerance">The relative error allowed in each of the solver's own steps.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work, with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">An argument is out of range, or a parameter has no value.</exception>
    /// <exception cref="ComputationException">The solution ends sooner, as in a blow-up.</exception>
    public Trajectory SimulateAt(
        IEnumerable<double> times,
        double relativeTolerance = 1e-8,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(times);
        double[] given = [.. times];
        return DeepStack.Run(() => Solve(OutputTimes.At(given, null), relativeTolerance, progress), cancellationToken);
    }

    /// <summary>Follows whole individuals from t = 0, by Gillespie's exact method, on all cores.</summary>
    /// <param name="to">The time at which to stop, which is also the last of each path.</param>
    /// <param name="runs">The number of paths.</param>
    /// <param name="seed">Path k depends on it and k alone, and is the one that <c>kermack simulate --stochastic</c> prints.</param>
    /// <param name="step">The time between results; by default a round one that gives 100 to 250.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work, with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">An argument is out of range, or the model does not count individuals.</exception>
    /// <exception cref="ComputationException">A path ends sooner, as when a rate has no value.</exception>
    public IReadOnlyList<Trajectory> SimulateStochastic(
        double to,
        int runs,
        ulong seed,
        double? step = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        runs < 1
            ? throw new InputException("The number of runs must be at least 1.")
            : DeepStack.Run(() => new Model(Core.AsCounts()).Draw(to, step, runs, seed, progress), cancellationToken);

    private OutputTimes TimesOf(double to, double? step, int runs)
    {
        Rational? spacing =
            step is not { } given ? null
            : double.IsFinite(given) ? Rationals.FromShortestDecimal(given)
            : throw new InputException("The step between rows must be a finite number.");
        return OutputTimes.Every(spacing, to, MostValues / (Core.States.Count + Core.Definitions.Count) / runs);
    }

    /// <summary>The states, and the definitions that have a value.</summary>
    private Symbol[] Columns()
    {
        var unknown = Core
            .Parameters.Where(parameter => parameter.Value is null)
            .Select(parameter => parameter.Symbol)
            .ToHashSet();
        return
        [
            .. Core.States.Select(state => state.Symbol),
            .. Core.Definitions.Select(definition => definition.Symbol).Where(name => !Core.Expand(name).ContainsAny(unknown)),
        ];
    }

    private Trajectory Solve(OutputTimes rows, double relativeTolerance, IProgress<double>? progress)
    {
        var names = Columns();
        var sampler = new Sampler(
            new OdeSystem(Core),
            names,
            rows.End,
            new SolverOptions { RelativeTolerance = relativeTolerance }
        );
        double[] times = [.. rows.Times],
            row = new double[names.Length + 1];
        var solved = times.Select(time =>
        {
            sampler.Read(row[0] = time, row.AsSpan(1));
            return row;
        });
        return new Trajectory(times, names, solved.Reported(times.Length, progress), () =>
            sampler.Run.Warnings.Select(warning => warning.Message)
        );
    }

    private Trajectory[] Draw(double to, double? step, int runs, ulong seed, IProgress<double>? progress)
    {
        var (rows, system, names) = (TimesOf(to, step, runs), new JumpSystem(Core), Columns());
        var (start, notes) = system.Start();
        double[] times = [.. rows.Times];
        return
        [
            .. new JumpEnsemble(system, start, new JumpOptions(seed, rows.End), runs, Environment.ProcessorCount)
                .Paths(names, rows)
                .Reported(runs, progress)
                .Select(path => new Trajectory(times, names, path.Rows, () =>
                    notes.Concat(path.Warnings().Select(warning => warning.Message))
                )),
        ];
    }
}
