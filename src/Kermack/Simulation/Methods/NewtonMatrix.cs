using Kermack.Compilation;
using Kermack.Numerics;

namespace Kermack.Simulation.Methods;

/// <summary>The exact Jacobian J at one point, and the factors of shift · I − J that a stiff method solves with.</summary>
internal sealed class NewtonMatrix(RateFunction rates)
{
    private JacobianKernel? jacobian;
    private SparseLu lu = null!;
    private double[] derivatives = [];
    private (int Out, int Back)[] loops = [];

    /// <summary>The fastest feedback through one or two states: a stand-in for the spectral radius that ignores units.</summary>
    public double FastestRate
    {
        get
        {
            if (double.IsNaN(field))
            {
                double squared = 0;
                foreach (var loop in loops)
                {
                    squared = double.MaxNative(squared, Math.Abs(derivatives[loop.Out] * derivatives[loop.Back]));
                }

                field = Math.Sqrt(squared);
            }

            return field;
        }
        private set;
    }

    /// <summary>The cost of one factoring, in explicit steps.</summary>
    public double RelativeCost => jacobian!.Elimination.Work / (8.0 * rates.Field.Rates.Tape.Code.Length + 64.0 * rates.Size);

    /// <summary>Each rate's derivative by t.</summary>
    public ReadOnlySpan<double> ByTime => derivatives.AsSpan(^rates.Size);

    public void Linearise(double time, double[] state)
    {
        if (!rates.Field.CanFormJacobian)
        {
            throw new InputException(
                $"A stiff method would need a Jacobian with over {VectorField.MostJacobianEntries:N0} entries. Leave out --method stiff, or use fewer groups."
            );
        }

        if (jacobian != rates.Field.Jacobian)
        {
            jacobian = rates.Field.Jacobian;
            (lu, derivatives, loops) = (
                new SparseLu(jacobian.Elimination),
                new double[jacobian.Kernel.OutputCount],
                jacobian.Loops
            );
        }

        rates.EvaluateJacobian(time, state, derivatives);
        FastestRate = double.NaN;
    }

    /// <inheritdoc cref="SparseLu.Factor"/>
    public bool Factor(double shift) => lu.Factor(shift, derivatives);

    public void Solve(Span<double> vector) => lu.Solve(vector);
}
