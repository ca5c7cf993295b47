using System.Collections.Concurrent;
using Kermack.Algebra.Expressions;
using Kermack.Compilation;

namespace Kermack.Simulation;

/// <summary>Smooth rates: those of the model between switches, or those that slide along one or more thresholds.</summary>
internal sealed class VectorField
{
    private readonly OdeSystem system;
    private readonly Expr[] pulls;
    private readonly ConcurrentDictionary<int, VectorField> slides = [];

    public VectorField(OdeSystem system, Expr[] rates, Expr[] pulls)
    {
        (this.system, Formulas, this.pulls) = (system, rates, pulls);
        Rates = new Kernel(system.Variables, rates);
        Pulls = [.. pulls.Select(pull => new Kernel(system.Variables, [pull]))];
    }

    public IReadOnlyList<Expr> Formulas { get; }

    public Kernel Rates { get; }

    public JacobianKernel Jacobian => field ??= new JacobianKernel(system.Variables, Formulas);

    /// <summary>For each threshold, how fast its two sides move towards it. Sliding ends when one of these turns negative.</summary>
    public IReadOnlyList<Kernel> Pulls { get; }

    /// <summary>The mixture of the rates on the two sides of a switch that stays on it (Filippov, 1988).</summary>
    public VectorField SlidingOn(int index) => slides.GetOrAdd(index, _ =>
    {
        var (mode, argument, isFloor, _) = system.Switches[index];
        Expr Below(Expr formula) => isFloor ? formula : formula.Substitute(mode, -1);
        Expr Above(Expr formula) => formula.Substitute(mode, isFloor ? mode + 1 : 1);

        var speed = argument.Derivative(name =>
            name == Symbol.Time ? Expr.One : system.Model.IndexOf(name) is >= 0 and int state ? Formulas[state] : null);
        Expr up = Below(speed), down = -Above(speed);
        Expr Mix(Expr formula) => formula.Contains(mode) ? (down * Below(formula) + up * Above(formula)) / (up + down) : formula;

        return new VectorField(system, [.. Formulas.Select(Mix)], [.. pulls.Select(Mix), up, down]);
    });
}
