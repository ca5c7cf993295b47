using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.Solving;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;

namespace Kermack.Analysis.Steady;

/// <summary>A state at rest in symbols: in the parameters alone, or also in one unknown that solves an equation.</summary>
/// <param name="System">The equations that it solves.</param>
/// <param name="Part">Its values, and the equation.</param>
/// <param name="Root">A formula for the unknown, if there is an unknown and a formula is known.</param>
/// <param name="Branch">Which of <see cref="ClosedRoots"/>' formulas that is.</param>
internal sealed record SteadyFormula(ConservedClass System, SteadyPart Part, Expr? Root = null, int Branch = 0)
{
    private const double Agreement = 1e-6;

    public IReadOnlyList<RationalFunction> Values => [.. Part.Set.Values.Take(System.States.Count)];

    public Symbol? Unknown => Part.Set.IsRoots ? (Symbol)Notation.Ring[Part.Set.Free[0]] : null;

    public bool IsClosed => Unknown is null || Root is not null;

    private Notation Notation => System.Subject.Notation;

    /// <summary>The isolated states among some parts: those with closed forms first, and of those the emptiest.</summary>
    public static List<SteadyFormula> Among(ConservedClass system, IEnumerable<SteadyPart> parts)
    {
        var notation = system.Subject.Notation;
        var roots = new ClosedRoots(notation.Assumed, notation.Simplifier);
        return
        [
            .. parts
                .Where(part => part.Set.IsPoint || part.Set.IsRoots)
                .SelectMany(part =>
                    part.Set.IsRoots
                    && WorkBudget.Within(Budgets.Formula, () => roots.Of(part.Set.Equations[0], part.Set.Free[0]))
                        is { Count: > 0 } found
                        ? found.Select((root, branch) => new SteadyFormula(system, part, root, branch))
                        : [new SteadyFormula(system, part)]
                )
                .OrderBy(formula => formula.Unknown is not null)
                .ThenBy(formula => formula.Values.Count(value => !value.IsZero)),
        ];
    }

    /// <summary>A rational function of the parameters and the unknown, with the formula for the unknown put in.</summary>
    public Expr Closed(RationalFunction function) =>
        Root is null ? Notation.Simplifier.Write(function) : Notation.Simplifier.Write(function).Substitute(Unknown!, Root);

    /// <summary>Whether, at the current values, this is the given point.</summary>
    public bool Describes(SteadyPoint point)
    {
        double unknown = Unknown is null
            ? double.NaN
            : Root?.Evaluate(Notation.Value) ?? (point.States.Contains(Unknown) ? point[Unknown] : double.NaN);
        double ValueOf(Symbol name) => name == Unknown ? unknown : Notation.Value(name);

        // At a fold the radicand is zero, and rounding may leave it negative.
        if (double.IsNaN(unknown) && Root is not null && point.States.Contains(Unknown!) && IsDoubleRoot(point[Unknown!]))
        {
            unknown = point[Unknown!];
        }

        double[] values = [.. Values.Select(value => Number(value, ValueOf))];
        return point.IsNear(values, Agreement)
            && (Unknown is null || Vanishes(Part.Set.Equations[0], ValueOf))
            && Part.Guards.All(guard => guard.Evaluate(name => point.States.Contains(name) ? point[name] : ValueOf(name)) != 0);
    }

    private bool IsDoubleRoot(double place) =>
        !Root!.Nodes().Any(node => node is Call)
        && Vanishes(Part.Set.Equations[0].Derivative(Part.Set.Free[0]), name => name == Unknown ? place : Notation.Value(name));

    /// <summary>A numerator that is zero but for rounding counts as zero.</summary>
    private double Number(RationalFunction function, Func<Symbol, double> valueOf) =>
        Vanishes(function.Numerator, valueOf, 1e-14) && !Vanishes(function.Denominator, valueOf, 1e-14)
            ? 0
            : Notation.Ring.ToExpr(function).Evaluate(valueOf);

    private bool Vanishes(Polynomial polynomial, Func<Symbol, double> valueOf, double tolerance = Agreement)
    {
        double[] terms = [.. Notation.Ring.ToExpr(polynomial).Terms.Select(term => term.Evaluate(valueOf))];
        return Math.Abs(terms.Sum()) <= tolerance * terms.Sum(Math.Abs);
    }
}
