using System.Collections.Concurrent;
using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;
using Kermack.Simulation.Lanes;

namespace Kermack.Inference.Likelihoods;

/// <summary>A compiled model with formulas for each observation. It serves any number of runs at once.</summary>
internal sealed class ObservedSystem
{
    private readonly OdeSystem system;
    private readonly Kernel[] formulas;
    private readonly int[] counters;
    private readonly double[] defaults;
    private readonly ConcurrentDictionary<SolverOptions, LaneSolver> lanes = [];

    /// <param name="model">With a state for the running sum of each incidence.</param>
    /// <param name="formulas">For each observation, the numbers of a <see cref="Prediction"/>.</param>
    /// <param name="counters">The states that stand, in those formulas, for their growth over a reading's period.</param>
    public ObservedSystem(CompartmentModel model, IEnumerable<IEnumerable<Expr>> formulas, IEnumerable<Symbol> counters)
    {
        system = new OdeSystem(model);
        this.formulas = [.. formulas.Select(system.Compile)];
        this.counters = [.. counters.Select(model.IndexOf).Where(index => index >= 0)];
        defaults = system.Start().Parameters;
    }

    /// <summary>Null where the model cannot be solved, or a formula has no value.</summary>
    public Prediction? TryRun(double[] parameters, Schedule schedule, SolverOptions options)
    {
        try
        {
            return Run(parameters, schedule, options) is { IsFinite: true } found ? found : null;
        }
        catch (Exception failure) when (failure is ComputationException or InputException)
        {
            return null;
        }
    }

    /// <summary>Many runs, in vector lanes. They give no warnings, and are null as for <see cref="TryRun"/>.</summary>
    /// <param name="parameters">One column for each of the model's.</param>
    /// <param name="count">The number of runs.</param>
    /// <param name="schedule">What to read.</param>
    /// <param name="options">The solver's.</param>
    public Prediction?[] TryRunTogether(Column[] parameters, int count, Schedule schedule, SolverOptions options)
    {
        var (block, found) = (new RunBlock(system, parameters, count, measures: 0), new Prediction?[count]);
        double[] times = [.. schedule.Stops.Select(stop => stop.Time).Distinct()];
        void Take(int run, IReadOnlyList<Visit> visits)
        {
            var inputs = system.NewInputs(block.Start(run));
            var prediction = Read(schedule, inputs, (time, state) =>
            {
                var visit = visits[Array.BinarySearch(times, time)];
                visit.State.CopyTo(state, 0);
                for (int slot = 0; slot < visit.Inputs?.Length; slot++)
                {
                    inputs[slot] = visit.Inputs[slot];
                }
            });
            found[run] = prediction.IsFinite ? prediction : null;
        }

        var left = options is { Lanes: { } width, Method: SolverMethod.Auto or SolverMethod.Explicit }
            ? lanes
                .GetOrAdd(options, _ => new LaneSolver(LaneSystem.For(system, [])!, options, width))
                .Solve(block, schedule.End, times, Take)
                .Abandoned
            : Enumerable.Range(0, count);
        foreach (int run in left)
        {
            found[run] = TryRun(block.Start(run).Parameters, schedule, options);
        }

        return found;
    }

    /// <param name="parameters">The values of the model's first parameters.</param>
    /// <param name="schedule">What to read.</param>
    /// <param name="options">The solver's.</param>
    public Prediction Run(double[] parameters, Schedule schedule, SolverOptions options)
    {
        var run = new Integrator(system, system.Start([.. parameters, .. defaults.AsSpan(parameters.Length)]), options);
        var prediction = Read(schedule, run.Inputs, (time, state) => run.Read(time, schedule.End, state));
        (prediction.Warnings, prediction.Work) = (run.Warnings, run.Work);
        return prediction;
    }

    private Prediction Read(Schedule schedule, Inputs inputs, Action<double, double[]> moveTo)
    {
        var evaluators = Array.ConvertAll(formulas, kernel => kernel.Bind(inputs));
        var prediction = new Prediction(schedule.Readings.Count, formulas[0].OutputCount / 2 - 1);
        double[] state = new double[system.Size],
            seen = new double[system.Size],
            atStart = new double[counters.Length * schedule.Readings.Count];
        double now = double.NaN;
        foreach (var (time, index, isStart) in schedule.Stops)
        {
            if (time != now && !(isStart && counters.Length == 0))
            {
                moveTo(now = time, state);
            }

            var noted = atStart.AsSpan(index * counters.Length, counters.Length);
            state.CopyTo(seen, 0);
            for (int k = 0; k < counters.Length; k++)
            {
                noted[k] = isStart ? state[counters[k]] : noted[k];
                seen[counters[k]] -= noted[k];
            }

            if (!isStart)
            {
                var reading = schedule.Readings[index];
                for (int k = 0; k < reading.Covariates.Count; k++)
                {
                    inputs[reading.Covariates[k].Slot] = reading.Covariates[k].Value;
                }

                evaluators[reading.Series].Evaluate(time, seen, prediction[index]);
            }
        }

        return prediction;
    }
}
