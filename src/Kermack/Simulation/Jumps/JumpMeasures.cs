using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Simulation.Ensembles;

namespace Kermack.Simulation.Jumps;

/// <summary>Takes measures from jump paths, looking at every state that they pass through.</summary>
internal sealed class JumpMeasures
{
    private readonly IReadOnlyList<Measure> measures;
    private readonly Kernel formulas;

    public JumpMeasures(OdeSystem system, IReadOnlyList<Measure> measures)
    {
        foreach (
            var measure in measures.Where(measure =>
                measure.Kind == MeasureKind.Equilibrium
                || (measure.Kind != MeasureKind.Final && system.Model.Expand(measure.Of).Contains(Symbol.Time))
            )
        )
        {
            throw new InputException(
                $"With --stochastic, {measure.Symbol} cannot be reported, since "
                    + $"{(measure.Kind == MeasureKind.Equilibrium ? "a random path need not settle" : "it changes between jumps")}. "
                    + $"Use final({measure.Of})."
            );
        }

        (this.measures, formulas) = (measures, system.Compile(measures.Select(measure => measure.Climbed ?? measure.Of)));
    }

    /// <summary>Follows a new run to its end, and fills in the outcomes.</summary>
    public void Take(JumpRun run, double end, Outcome[] outcomes)
    {
        var (evaluator, values) = (formulas.Bind(run.Inputs), new double[measures.Count]);
        double[] heights = [.. values.Select(_ => double.NegativeInfinity)],
            times = new double[values.Length];
        double[] emptySince = [.. values.Select(_ => double.PositiveInfinity)];
        void Observe()
        {
            evaluator.Evaluate(run.Time, run.State, values);
            for (int k = 0; k < values.Length; k++)
            {
                (times[k], heights[k]) = (values[k] > heights[k] ? run.Time : times[k], Math.Max(heights[k], values[k]));
                emptySince[k] = values[k] == 0 ? Math.Min(emptySince[k], run.Time) : double.PositiveInfinity;
            }
        }

        try
        {
            Observe();
            run.Observer = measures.All(measure => measure.Kind == MeasureKind.Final) ? null : Observe;
            run.AdvanceTo(end);
        }
        catch (ComputationException failure)
        {
            outcomes.AsSpan(0, values.Length).Fill(Outcome.Failed(failure.Message));
            return;
        }

        evaluator.Evaluate(end, run.State, values);
        for (int k = 0; k < values.Length; k++)
        {
            outcomes[k] = measures[k].Kind switch
            {
                MeasureKind.Final => new Outcome(values[k]),
                _ when double.IsNaN(heights[k]) => Outcome.Failed($"{measures[k].Of} has no value during part of the run."),
                MeasureKind.Extinction => new Outcome(emptySince[k]),
                _ => new Outcome(measures[k].FromSummit(times[k], heights[k])),
            };
        }
    }
}
