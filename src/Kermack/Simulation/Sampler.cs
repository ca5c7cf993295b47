using Kermack.Algebra.Expressions;
using Kermack.Compilation;

namespace Kermack.Simulation;

/// <summary>Gives the values of chosen formulas along one run, a row at a time, keeping nothing of the past.</summary>
internal sealed class Sampler
{
    private readonly Evaluator columns;
    private readonly double[] state;
    private readonly double end;

    public Sampler(OdeSystem system, IReadOnlyList<Expr> formulas, double end, SolverOptions options)
        : this(system, system.Compile(formulas), end, options) => system.RequireValues(formulas);

    public Sampler(OdeSystem system, Kernel formulas, double end, SolverOptions options)
    {
        Run = new Integrator(system, system.Start(), options);
        (columns, state, this.end) = (formulas.Bind(Run.Inputs), new double[system.Size], end);
    }

    public Integrator Run { get; }

    /// <summary>Fills the row for a time no earlier than the last one.</summary>
    public void Read(double time, Span<double> row)
    {
        Run.Read(time, end, state);
        columns.Evaluate(time, state, row);
        foreach (ref double value in row)
        {
            // Spreadsheets take subnormal numbers for text, and −0 would look like a negative population.
            value = double.IsSubnormal(value) || value == 0 ? 0 : value;
        }
    }
}
