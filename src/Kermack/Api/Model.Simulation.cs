using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Simulation;

namespace Kermack;

public sealed partial class Model
{
    /// <summary>A trajectory is held in memory.</summary>
    private const long MostValues = 100_000_000;

    /// <summary>Solves the model from t = 0, events honoured.</summary>
    /// <param name="to">The time at which to stop, which is also the last of the result.</param>
    /// <param name="step">
    /// The time between results; by default a round one that gives 100 to 250. It does not affect their accuracy.
    /// </param>
    /// <param name="relativeTolerance">The relative error allowed in each of the solver's own steps.</param>
    /// <exception cref="InputException">An argument is out of range, or a parameter has no value.</exception>
    /// <exception cref="ComputationException">The solution ends sooner, as in a blow-up.</exception>
    public Trajectory Simulate(double to, double? step = null, double relativeTolerance = 1e-8)
    {
        Rational? spacing =
            step is not { } given ? null
            : double.IsFinite(given) ? Rationals.FromShortestDecimal(given)
            : throw new InputException("The step between rows must be a finite number.");
        return Simulate(
            OutputTimes.Every(spacing, to, MostValues / (Core.States.Count + Core.Definitions.Count)),
            relativeTolerance
        );
    }

    /// <summary>Solves the model from t = 0, events honoured, and gives the solution at chosen times.</summary>
    /// <param name="times">In ascending order, and not negative.</param>
    /// <param name="relativeTolerance">The relative error allowed in each of the solver's own steps.</param>
    /// <exception cref="InputException">An argument is out of range, or a parameter has no value.</exception>
    /// <exception cref="ComputationException">The solution ends sooner, as in a blow-up.</exception>
    public Trajectory SimulateAt(IEnumerable<double> times, double relativeTolerance = 1e-8)
    {
        ArgumentNullException.ThrowIfNull(times);
        return Simulate(OutputTimes.At([.. times], null), relativeTolerance);
    }

    private Trajectory Simulate(OutputTimes rows, double relativeTolerance)
    {
        var unknown = Core
            .Parameters.Where(parameter => parameter.Value is null)
            .Select(parameter => parameter.Symbol)
            .ToHashSet();
        Symbol[] names =
        [
            .. Core.States.Select(state => state.Symbol),
            .. Core.Definitions.Select(definition => definition.Symbol).Where(name => !Core.Expand(name).ContainsAny(unknown)),
        ];
        var sampler = new Sampler(
            new OdeSystem(Core),
            names,
            rows.End,
            new SolverOptions { RelativeTolerance = relativeTolerance }
        );
        double[] times = [.. rows.Times],
            row = new double[names.Length];
        double[][] values = [.. names.Select(_ => new double[times.Length])];
        for (int k = 0; k < times.Length; k++)
        {
            sampler.Read(times[k], row);
            for (int column = 0; column < row.Length; column++)
            {
                values[column][k] = row[column];
            }
        }

        string[] warnings = [.. sampler.Run.Warnings.Select(warning => warning.Message)];
        return new Trajectory(times, [.. names.Select(name => name.Name)], values, warnings);
    }
}
