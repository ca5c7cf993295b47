using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Simulation.Lanes;

namespace Kermack.Simulation.Ensembles;

/// <summary>Takes formulas at the equilibrium that a solution reaches. It serves any number of runs at once.</summary>
internal sealed class LimitMeasures
{
    private readonly OdeSystem system;
    private readonly Outlook outlook;
    private readonly Kernel nothing;
    private readonly (int Place, Kernel Formula)[] wanted;
    private readonly SolverOptions options;
    private readonly PhaseLineSolver? phaseLine;

    public LimitMeasures(OdeSystem system, IReadOnlyList<Measure> measures, SolverOptions options)
    {
        (this.options, phaseLine) = (options, options.Lanes is { } width ? PhaseLineSolver.For(system, width) : null);
        (this.system, outlook, nothing) = (system, new Outlook(system), system.Compile([Expr.Zero]));
        var limits = measures.Index().Where(entry => entry.Item.Kind == MeasureKind.Equilibrium).ToList();
        if (limits.Find(entry => system.Model.Expand(entry.Item.Of).Contains(Symbol.Time)).Item is { } timed)
        {
            throw new InputException($"{timed.Symbol} has no meaning, since {timed.Of} depends on t. Use final({timed.Of}).");
        }

        wanted = [.. limits.Select(entry => (entry.Index, system.Compile([entry.Item.Of])))];
    }

    /// <summary>Fills in the measures that it takes, and gives the number of runs that it had to follow one by one.</summary>
    public int Take(RunBlock block)
    {
        double[]? limits = phaseLine?.Solve(block);
        foreach (var (place, formula) in limits is null ? [] : wanted)
        {
            Column.Evaluate(formula.Tape, block.Inputs, 0, [limits!])[0].CopyTo(block.Measured[place]);
        }

        // A population that starts or ends below zero is owed an error or a warning.
        double least = system.Model.States[0].IsReal ? double.MinValue : 0;
        int followed = 0;
        for (int run = 0; run < block.Count; run++)
        {
            if (limits is null || !(limits[run] >= least && block.Initial[0][run] >= least))
            {
                Follow(block, run);
                followed++;
            }
        }

        return followed;
    }

    private void Follow(RunBlock block, int run)
    {
        var start = block.Start(run);
        try
        {
            var result = LongRun.Follow(system, outlook, start, [nothing], options);
            double[] state = [.. result.Final.Select(final => final.Limit ?? double.NaN)];
            double[] parameters =
            [
                .. system.Model.Parameters.Select(each => result.Parameters.GetValueOrDefault(each.Symbol, double.NaN)),
            ];
            var inputs = system.NewInputs(start with { Parameters = parameters });
            foreach (var (place, formula) in wanted)
            {
                int restless = formula.StatesRead.FirstOrDefault(read => double.IsNaN(state[read]), -1);
                block.Set(
                    run,
                    place,
                    restless >= 0 ? Outcome.Failed(WhyNoLimit(result, restless)) : new(formula.Bind(inputs).Evaluate(0, state))
                );
            }

            block.Warn(run, [.. result.Warnings.Where(warning => warning.Kind != WarningKind.Stopped)]);
        }
        catch (InputException failure)
        {
            Array.ForEach(wanted, each => block.Set(run, each.Place, Outcome.Failed(failure.Message)));
        }
    }

    private string WhyNoLimit(LongRunResult result, int state) =>
        result.Final[state].Fate switch
        {
            Fate.KeepsOscillating => $"{system.Model.States[state].Name} keeps oscillating.",
            Fate.GrowsWithoutBound => $"{system.Model.States[state].Name} grows without bound.",
            _ => result.Warnings.LastOrDefault(warning => warning.Kind == WarningKind.Stopped)?.Message
                ?? $"{system.Model.States[state].Name} had not settled by t = {result.EndTime:g6}.",
        };
}
