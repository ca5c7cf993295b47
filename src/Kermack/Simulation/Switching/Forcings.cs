using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Numerics;

namespace Kermack.Simulation.Switching;

/// <summary>
/// The smooth functions of t in the rates. A narrow Gaussian could fall between a step's stages and leave no trace in its error,
/// so no step may move the argument of such a function by more than 2 through the range in which the function responds.
/// </summary>
internal sealed class Forcings
{
    private const double WidestSweep = 2;

    private readonly Interval[] responsive;

    public Forcings(Variables variables, IEnumerable<Expr> rates)
    {
        var found = rates.Where(rate => rate.Contains(Symbol.Time)).SelectMany(rate => rate.Nodes())
            .Select(Describe).OfType<Forcing>().Where(forcing => forcing.Argument.Contains(Symbol.Time)).Distinct().ToList();
        responsive = [.. found.Select(forcing => forcing.Responsive)];
        Arguments = new Kernel(variables, found.Select(forcing => forcing.Argument));
    }

    public Kernel Arguments { get; }

    /// <summary>The longest safe step from a time, up to <paramref name="wanted"/>, with the states held still.</summary>
    public double SafeStep(Evaluator arguments, double time, double[] state, double wanted)
    {
        Interval[] box = Array.ConvertAll(state, value => (Interval)value), sweeps = new Interval[responsive.Length];
        double shortest = Math.Max(1e-13 * Math.Abs(time), 1e-40), length = wanted;
        arguments.Enclose(new(time, time + length), box, sweeps);
        for (int k = 0; k < sweeps.Length; k++)
        {
            double before = length;
            while (Interval.Intersect(sweeps[k], responsive[k]).Width > WidestSweep && length > shortest)
            {
                arguments.Enclose(new(time, time + (length /= 2)), box, sweeps);
            }

            if (length <= shortest && length < before)
            {
                // No step resolves a singularity, so that is left to the error estimate.
                arguments.Enclose(new(time, time + (length = before)), box, sweeps);
            }
        }

        return length;
    }

    private static Forcing? Describe(Expr node) => node switch
    {
        Call { Function: Function.Exp or Function.Sinh or Function.Cosh } => new(node.Operands[0], new(-60, 60)),
        Call { Function: Function.Tanh } => new(node.Operands[0], new(-20, 20)),
        Call { Function: Function.Sin or Function.Cos or Function.Tan } => new(node.Operands[0], Interval.Entire),
        Power { Exponent: Constant { Coefficient.Approximation: >= 0 and <= 4 } } => null,
        Power power => new(
            power.Exponent * Expr.Log(Expr.Apply(Function.Abs, power.Base)), new(power.Exponent.Coefficient.IsNegative ? -300 : -60, 300)),
        _ => null,
    };

    private sealed record Forcing(Expr Argument, Interval Responsive);
}
