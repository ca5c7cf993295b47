using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Numerics;

namespace Kermack.Simulation.Switching;

/// <summary>
/// The smooth functions in the rates of t, or of a clock: a state whose rate is constant. A narrow Gaussian could fall between
/// a step's stages and leave no trace in its error, so no step may move the argument of such a function by more than 2
/// through the range in which the function responds.
/// </summary>
internal sealed class Forcings
{
    private const double WidestSweep = 2;

    private readonly Interval[] responsive;
    private readonly int[] clocks;

    public Forcings(Variables variables, IReadOnlyList<State> states, Expr[] rates, params Expr[] watched)
    {
        HashSet<Symbol> varying = [Symbol.Time, .. states.Select(state => state.Symbol)];
        clocks = [.. Enumerable.Range(0, rates.Length).Where(i => !rates[i].ContainsAny(varying))];
        HashSet<Symbol> times = [Symbol.Time, .. clocks.Select(i => states[i].Symbol)];
        var found = Substitution
            .NodesOf(rates.Concat(watched).Where(rate => rate.HasTime || clocks.Length > 0))
            .Select(Describe)
            .OfType<Forcing>()
            .Where(forcing => forcing.Argument.ContainsAny(times))
            .Distinct()
            .ToList();
        responsive = [.. found.Select(forcing => forcing.Responsive)];
        Arguments = new Kernel(variables, [.. found.Select(forcing => forcing.Argument), .. clocks.Select(i => rates[i])]);
    }

    public bool IsEmpty => responsive.Length == 0;

    /// <summary>Gives each function's argument, and then each clock's rate.</summary>
    public Kernel Arguments { get; }

    /// <summary>The longest safe step from a time, up to <paramref name="wanted"/>, with other states held still.</summary>
    public double SafeStep(Evaluator arguments, double time, double[] state, double wanted)
    {
        Interval[] box = Array.ConvertAll(state, value => (Interval)value),
            sweeps = new Interval[Arguments.OutputCount];
        double shortest = Math.Max(1e-13 * Math.Abs(time), 1e-40),
            length = wanted;
        if (clocks.Length > 0)
        {
            arguments.Enclose(time, box, sweeps);
        }

        Sweep(length);
        for (int k = 0; k < responsive.Length; k++)
        {
            double before = length;
            while (Interval.Intersect(sweeps[k], responsive[k]).Width > WidestSweep && length > shortest)
            {
                Sweep(length /= 2);
            }

            if (length <= shortest && length < before)
            {
                // No step resolves a singularity, so that is left to the error estimate.
                Sweep(length = before);
            }
        }

        return length;

        void Sweep(double duration)
        {
            for (int k = 0; k < clocks.Length; k++)
            {
                box[clocks[k]] = state[clocks[k]] + new Interval(0, duration) * sweeps[responsive.Length + k];
            }

            arguments.Enclose(new(time, time + duration), box, sweeps);
        }
    }

    private static Forcing? Describe(Expr node) =>
        node switch
        {
            Call { Function: Function.Exp or Function.Sinh or Function.Cosh } => new(node.Operands[0], new(-60, 60)),
            Call { Function: Function.Tanh or Function.Atan } => new(node.Operands[0], new(-20, 20)),
            Call { Function: Function.Sin or Function.Cos or Function.Tan } => new(node.Operands[0], Interval.Entire),
            Power { Exponent: Constant { Coefficient.Approximation: >= 0 and <= 4 } } => null,
            Power power => new(
                power.Exponent * Expr.Log(Expr.Apply(Function.Abs, power.Base)),
                new(power.Exponent.Coefficient.IsNegative ? -300 : -60, 300)
            ),
            _ => null,
        };

    private sealed record Forcing(Expr Argument, Interval Responsive);
}
