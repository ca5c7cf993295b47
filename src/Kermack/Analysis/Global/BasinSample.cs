using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Steady;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Analysis.Global;

/// <summary>What became of solutions from arbitrary positive starts. It suggests, and proves nothing.</summary>
/// <param name="Starts">How many were followed.</param>
/// <param name="Arrived">How many of them reached the equilibrium.</param>
/// <param name="Stray">A start that plainly did not.</param>
/// <param name="StrayFate">What it did instead.</param>
internal sealed record BasinSample(int Starts, int Arrived, IReadOnlyList<double>? Stray, Fate? StrayFate)
{
    private const int MostStarts = 6;

    /// <summary>Steps times states, for one start.</summary>
    private const int MostWork = 300_000;

    public static BasinSample Of(ConservedClass system, SteadyPoint point)
    {
        var options = new SolverOptions { RelativeTolerance = 1e-6, MostSteps = MostWork / (system.States.Count + 12) };
        var samples = new SamplePoints(system.Subject);
        var compiled = new OdeSystem(ModelFrom(system, [.. point.Values]));
        bool IsThere(double[] state) =>
            point
                .Values.Zip(state)
                .All(pair =>
                    Math.Abs(pair.Second - pair.First) <= (pair.First == 0 ? 1e-7 * samples.Scale : 1e-2 * Math.Abs(pair.First))
                );

        var (starts, arrived) = (0, 0);
        for (; starts < MostStarts && starts - arrived < 2 && Start(system, point, samples) is { } start; starts++)
        {
            if (Arrival.Follow(new Integrator(compiled, new RunStart([], start), options), IsThere) is not null)
            {
                arrived++;
            }
            else if (
                LongRun.Follow(ModelFrom(system, start), system.States[0], options) is { Fate: not Fate.Undecided } run
                && !IsThere([.. run.Final.Select(end => end.Limit ?? double.NaN)])
            )
            {
                return new BasinSample(starts + 1, arrived, start, run.Fate);
            }
        }

        return new BasinSample(starts, arrived, null, null);
    }

    /// <summary>
    /// Each state within a factor of thirty of its own size, and drawn back towards that until the totals allow it.
    /// </summary>
    private static double[]? Start(ConservedClass system, SteadyPoint point, SamplePoints samples)
    {
        for (double spread = 1.5; spread > 1e-3; spread *= 0.9)
        {
            var free = system.Free.ToDictionary(
                state => state,
                state =>
                    (point[state] == 0 ? samples.Scale * spread / 30 : point[state])
                    * Math.Pow(10, spread * (2 * samples.Uniform() - 1))
                    * (system.Subject.IsPopulation(state) || samples.Uniform() < 0.5 ? 1 : -1)
            );
            double[] start = [.. system.States.Select(state => system.Reduce(state).Evaluate(name => free[name]))];
            if (start.Where((value, k) => system.Subject.IsPopulation(system.States[k])).All(value => value > 0))
            {
                return start;
            }
        }

        return null;
    }

    private static CompartmentModel ModelFrom(ConservedClass system, double[] start) =>
        new()
        {
            States =
            [
                .. system.States.Select(
                    (state, k) =>
                        new State(
                            state,
                            Rationals.FromDouble(start[k]),
                            system.Rates[k],
                            IsReal: !system.Subject.IsPopulation(state)
                        )
                ),
            ],
        };
}
