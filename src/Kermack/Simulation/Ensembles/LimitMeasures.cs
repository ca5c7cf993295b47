using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;

namespace Kermack.Simulation.Ensembles;

/// <summary>Takes formulas at the equilibrium that a solution reaches. It serves any number of runs at once.</summary>
internal sealed class LimitMeasures
{
    private readonly OdeSystem system;
    private readonly Outlook outlook;
    private readonly Kernel nothing;
    private readonly (int Place, Kernel Formula)[] wanted;

    public LimitMeasures(OdeSystem system, IReadOnlyList<Measure> measures)
    {
        (this.system, outlook, nothing) = (system, new Outlook(system), system.Compile([Expr.Zero]));
        var limits = measures.Index().Where(entry => entry.Item.Kind == MeasureKind.Equilibrium).ToList();
        if (limits.Find(entry => system.Model.Expand(entry.Item.Of).Contains(Symbol.Time)).Item is { } timed)
        {
            throw new InputException($"{timed.Symbol} has no meaning, since {timed.Of} depends on t. Use final({timed.Of}).");
        }

        wanted = [.. limits.Select(entry => (entry.Index, system.Compile([entry.Item.Of])))];
    }

    /// <summary>Fills in the outcomes of the measures that it takes, and gives the solver's warnings.</summary>
    public IReadOnlyList<SolverWarning> Take(RunStart start, SolverOptions options, Outcome[] outcomes)
    {
        try
        {
            var result = LongRun.Follow(system, outlook, start, nothing, options);
            double[] state = [.. result.Final.Select(final => final.Limit ?? double.NaN)];
            double[] parameters =
            [
                .. system.Model.Parameters.Select(each => result.Parameters.GetValueOrDefault(each.Symbol, double.NaN)),
            ];
            var inputs = system.NewInputs(start with { Parameters = parameters });
            foreach (var (place, formula) in wanted)
            {
                outcomes[place] = formula.StatesRead.FirstOrDefault(read => double.IsNaN(state[read]), -1)
                    is >= 0
                        and int restless
                    ? Outcome.Failed(WhyNoLimit(result, restless))
                    : new Outcome(formula.Bind(inputs).Evaluate(0, state));
            }

            return [.. result.Warnings.Where(warning => warning.Kind != WarningKind.Stopped)];
        }
        catch (InputException failure)
        {
            Array.ForEach(wanted, each => outcomes[each.Place] = Outcome.Failed(failure.Message));
            return [];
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
