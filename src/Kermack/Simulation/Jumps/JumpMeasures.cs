using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Simulation.Ensembles;

namespace Kermack.Simulation.Jumps;

/// <summary>Takes measures from jump paths, looking at every state that they pass through.</summary>
internal sealed class JumpMeasures
{
    private readonly IReadOnlyList<Measure> measures;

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

        (this.measures, Formulas) = (measures, system.Compile(measures.Select(measure => measure.Climbed ?? measure.Of)));
    }

    public Kernel Formulas { get; }

    /// <summary>What must be looked at after every jump; null if only final values are wanted.</summary>
    public Kernel? Tallied => measures.All(measure => measure.Kind == MeasureKind.Final) ? null : Formulas;

    /// <summary>Fills in the outcomes from a run that is done.</summary>
    public void Take(JumpRecord record, Outcome[] outcomes)
    {
        for (int k = 0; k < measures.Count; k++)
        {
            outcomes[k] = measures[k].Kind switch
            {
                _ when record.Failure is { } reason => Outcome.Failed(reason),
                MeasureKind.Final => new Outcome(record.Values[k]),
                _ when double.IsNaN(record.Tally!.Heights[k]) => Outcome.Failed(
                    $"{measures[k].Of} has no value during part of the run."
                ),
                MeasureKind.Extinction => new Outcome(record.Tally.EmptySince[k]),
                _ => new Outcome(measures[k].FromSummit(record.Tally.Times[k], record.Tally.Heights[k])),
            };
        }
    }
}
