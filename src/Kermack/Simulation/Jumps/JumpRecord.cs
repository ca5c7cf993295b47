using Kermack.Compilation;

namespace Kermack.Simulation.Jumps;

/// <summary>One run, with what is kept of it: formulas at given times, and perhaps a tally.</summary>
internal sealed class JumpRecord(JumpRun run, double[] times, Kernel columns, Kernel? tallied)
{
    private readonly Evaluator evaluator = columns.Bind(run.Inputs);
    private int filled;

    public JumpRun Run => run;

    public JumpTally? Tally { get; } = tallied is null ? null : new JumpTally(run, tallied);

    /// <summary>One row after another.</summary>
    public double[] Values { get; } = new double[times.Length * columns.OutputCount];

    public string? Failure { get; set; }

    public bool IsDone => filled == times.Length || Failure is not null;

    public double NextTime => times[filled];

    /// <summary>Makes one try, or fills the next row if its time comes first.</summary>
    public void TakeTurn()
    {
        try
        {
            if (!run.TakeTurn(NextTime))
            {
                evaluator.Evaluate(NextTime, run.State, Values.AsSpan(filled++ * columns.OutputCount));
            }
        }
        catch (ComputationException failure)
        {
            Failure = failure.Message;
        }
    }

    public void Complete()
    {
        while (!IsDone)
        {
            TakeTurn();
        }
    }
}
