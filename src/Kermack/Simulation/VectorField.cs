using System.Collections.Concurrent;
using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Simulation.Methods;

namespace Kermack.Simulation;

/// <summary>Smooth rates: those of the model between switches, or those that slide along one or more thresholds.</summary>
internal sealed class VectorField
{
    /// <summary>The input that says how fast a slide returns to a threshold that it has drifted from.</summary>
    public static readonly Symbol Damping = new("#damping");

    public const int MostJacobianEntries = 1_000_000;

    private readonly OdeSystem system;
    private double? jacobianEntries;
    private readonly Expr[] pulls;
    private readonly ConcurrentDictionary<int, VectorField> slides = [];
    private readonly ConcurrentDictionary<int, Kernel?> indirectSpeeds = [];

    public VectorField(OdeSystem system, Expr[] rates, Expr[] pulls)
    {
        (this.system, Formulas, this.pulls) = (system, rates, pulls);
        Rates = new Kernel(system.Variables, rates);
        Pulls = [.. pulls.Select(pull => new Kernel(system.Variables, [pull]))];
    }

    public IReadOnlyList<Expr> Formulas { get; }

    public Kernel Rates { get; }

    public FusedStages Stages => field ??= new FusedStages(Rates.Tape, system.Variables);

    /// <summary>Whether most rates read hundreds of states, which makes a stiff step cost thousands of explicit ones.</summary>
    public bool IsDense => system.Size > 250 && JacobianEntries > Math.Max(50_000, 30.0 * system.Size);

    public bool CanFormJacobian => !IsDense || JacobianEntries <= MostJacobianEntries;

    public JacobianKernel Jacobian => field ??= new JacobianKernel(system.Variables, Formulas);

    /// <summary>
    /// For each threshold, how fast its two sides move towards it. Sliding ends when one of these turns negative.
    /// </summary>
    public IReadOnlyList<Kernel> Pulls { get; }

    /// <summary>Estimated from evenly spaced rows.</summary>
    private double JacobianEntries =>
        jacobianEntries ??= system.Size * Enumerable.Range(0, 31).Average(k => Rates.Tape.StatesReadBy(k * system.Size / 31));

    /// <summary>The mixture of the rates on the two sides of a switch that stays on it (Filippov, 1988).</summary>
    public VectorField SlidingOn(int index) => slides.GetOrAdd(index, _ =>
        {
            var (mode, argument, isFloor, _) = system.Switches[index];
            Expr Below(Expr formula) => isFloor ? formula : formula.Substitute(mode, -1);
            Expr Above(Expr formula) => formula.Substitute(mode, isFloor ? mode + 1 : 1);

            // Where the switch cannot change its argument's speed at once, it is the acceleration that is balanced,
            // with a critically damped pull back to the threshold so that rounding does not build up (Baumgarte, 1972).
            var speed = RateOf(argument);
            var response = IndirectSpeed(index) is null ? speed : RateOf(speed) + Damping * (2 * speed + Damping * argument);
            Expr up = Below(response),
                down = -Above(response);
            Expr Mix(Expr formula) =>
                formula.Contains(mode) ? (down * Below(formula) + up * Above(formula)) / (up + down) : formula;

            return new VectorField(system, [.. Formulas.Select(Mix)], [.. pulls.Select(Mix), up, down]);
        });

    /// <summary>The rate of change of a switch's argument; null if that depends on the switch's own mode.</summary>
    public Kernel? IndirectSpeed(int index) => indirectSpeeds.GetOrAdd(index, _ =>
        {
            var speed = RateOf(system.Switches[index].Argument);
            return speed.Contains(system.Switches[index].Mode) ? null : new Kernel(system.Variables, [speed]);
        });

    /// <summary>How fast a formula changes along solutions.</summary>
    public Expr RateOf(Expr formula) =>
        formula.Derivative(name =>
            name == Symbol.Time ? Expr.One
            : system.Model.IndexOf(name) is >= 0 and int state ? Formulas[state]
            : null
        );
}
