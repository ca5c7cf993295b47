using Kermack.Compilation;

namespace Kermack.Simulation.Jumps;

/// <summary>The extremes of formulas over every state that one path has passed through.</summary>
internal sealed class JumpTally
{
    private readonly JumpRun run;
    private readonly Evaluator formulas;
    private readonly double[] values;

    public JumpTally(JumpRun run, Kernel formulas)
    {
        (this.run, this.formulas, values) = (run, formulas.Bind(run.Inputs), new double[formulas.OutputCount]);
        Figures = new double[3 * values.Length];
        Heights.Fill(double.NegativeInfinity);
        EmptySince.Fill(double.PositiveInfinity);
        Observe();
        run.Observer = Observe;
    }

    /// <summary>The three rows below, one after another.</summary>
    public double[] Figures { get; }

    /// <summary>NaN for a formula that has lacked a value.</summary>
    public Span<double> Heights => Figures.AsSpan(0, values.Length);

    /// <summary>When each height was first reached.</summary>
    public Span<double> Times => Figures.AsSpan(values.Length, values.Length);

    public Span<double> EmptySince => Figures.AsSpan(2 * values.Length);

    private void Observe()
    {
        formulas.Evaluate(run.Time, run.State, values);
        for (int k = 0; k < values.Length; k++)
        {
            (Times[k], Heights[k]) = (values[k] > Heights[k] ? run.Time : Times[k], Math.Max(Heights[k], values[k]));
            EmptySince[k] = values[k] == 0 ? Math.Min(EmptySince[k], run.Time) : double.PositiveInfinity;
        }
    }
}
