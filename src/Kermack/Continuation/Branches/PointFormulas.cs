using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.Solving;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Stability;
using Kermack.Analysis.Steady;
using Kermack.Continuation.Families;

namespace Kermack.Continuation.Branches;

/// <summary>
/// Formulas for special points. On the exact branch, the condition is a polynomial in the parameters: a determinant, a Hurwitz
/// determinant or a discriminant. The root of it that agrees with the numerical point is the formula.
/// </summary>
internal sealed class PointFormulas(ModelFamily family)
{
    private const int LargestBlock = 4,
        Longest = 160;
    private const double Agreement = 1e-7;

    private readonly Lazy<ConservedClass?> system = new(() => family.InSymbols(family.Ranges[0].Spread(1).First()));

    private List<SteadyPart> Parts =>
        field ??= (
            system.Value is { } general
                ? WorkBudget.Within(Budgets.Formula, () => SteadyEquations.Solve(general, new HashSet<Symbol>()))
                : null
        ) ?? [];

    private Notation Notation => system.Value!.Subject.Notation;

    public SpecialPoint Describe(SpecialPoint point)
    {
        if (point.Kind is not (PointKind.Branch or PointKind.Fold or PointKind.Hopf or PointKind.NodeFocus))
        {
            return point;
        }

        var formula = Parts
            .Where(part => (part.Set.IsPoint || part.Set.IsRoots) && PassesThrough(part.Set, point))
            .OrderBy(part => part.Set.IsRoots)
            .ThenBy(part => part.Set.Values.Count(value => !value.IsZero))
            .Take(2)
            .Select(part => WorkBudget.Within(Budgets.Formula, () => Solve(Conditions(part.Set, point.Kind), point)))
            .FirstOrDefault(found => found is not null);
        return formula is null
            ? point
            : point with
            {
                Formula = formula,
                Place =
                [
                    .. point.Place[..^1],
                    formula.Evaluate(Notation.Value) is var exact && Math.Abs(exact - point.Parameter) <= 1e-8 * Math.Abs(exact)
                        ? exact
                    : exact == 0 ? 0
                    : point.Parameter,
                ],
            };
    }

    private static IEnumerable<RationalFunction> OfFactor(RationalFunction[] monic, PointKind kind) =>
        (kind, monic) switch
        {
            (PointKind.Branch or PointKind.Fold, _) => [monic[0]],
            (PointKind.Hopf, [_, var damping, _]) => [damping],
            (PointKind.Hopf, { Length: > 3 }) => [RouthHurwitz.Conditions(monic).Last()],
            (PointKind.NodeFocus, [var stiffness, var damping, _]) => [damping * damping - RationalFunction.From(4) * stiffness],
            _ => [],
        };

    /// <summary>The other form of a quadratic's roots, which has a value even where the leading coefficient is zero.</summary>
    private static IEnumerable<Expr> Reciprocals(ClosedRoots roots, Polynomial[] quadratic) =>
        quadratic[0].IsZero ? [] : roots.Quadratic(quadratic[0], quadratic[1], quadratic[2]).Select(root => 1 / root);

    private double ValueOf(Symbol name, SpecialPoint point) =>
        name == family.Symbols[0] ? point.Parameter
        : family.States.ToList().IndexOf(name) is >= 0 and var k ? point.State[k]
        : Notation.MeaningOf(name)?.Evaluate(inner => ValueOf(inner, point)) ?? Notation.Value(name);

    private bool PassesThrough(SolutionSet set, SpecialPoint point) =>
        point
            .State.Zip(set.Values)
            .All(pair =>
                Math.Abs(Notation.Ring.ToExpr(pair.Second).Evaluate(name => ValueOf(name, point)) - pair.First)
                <= 1e-6 * (Math.Abs(pair.First) + 1e-3 * point.State.Max(Math.Abs)) + 1e-12
            );

    private IEnumerable<Polynomial?> Conditions(SolutionSet set, PointKind kind)
    {
        if (set.IsRoots && kind == PointKind.Fold)
        {
            return [FoldValues.Resultant(set.Equations[0], set.Equations[0].Derivative(set.Free[0]), set.Free[0])];
        }

        var jacobian = system.Value!.JacobianAt([.. set.Values.Take(family.States.Count)]) ?? [];
        return ExactMatrix
            .Blocks(jacobian, entry => entry.IsZero)
            .OrderBy(block => block.Length)
            .SelectMany(block =>
                kind is PointKind.Branch && block.Length <= 2 * LargestBlock ? [ExactMatrix.Determinant(jacobian.Block(block))]
                : block.Length > LargestBlock ? []
                : RouthHurwitz.Factors(jacobian.Block(block), Notation.Ring).SelectMany(factor => OfFactor(factor, kind))
            )
            .Select(condition =>
                set.IsRoots ? FoldValues.Resultant(set.Equations[0], condition.Numerator, set.Free[0]) : condition.Numerator
            );
    }

    private Expr? Solve(IEnumerable<Polynomial?> conditions, SpecialPoint point)
    {
        var (ring, name) = (Notation.Ring, family.Symbols[0]);
        var roots = new ClosedRoots(Notation.Assumed, Notation.Simplifier);
        int variable = ring.IndexOf(name);

        // A total may itself depend on the parameter.
        return conditions
            .OfType<Polynomial>()
            .Select(condition =>
                ring.Convert(
                    ring.ToExpr(condition)
                        .Substitute(total => Notation.MeaningOf(total) is { } meaning && meaning.Contains(name) ? meaning : null)
                ).Numerator
            )
            .Where(condition => condition.Contains(variable))
            .SelectMany(condition => Factorization.Of(condition).Distinct)
            .SelectMany(factor =>
                factor.Degree(variable) switch
                {
                    1 => new[] { Notation.Simplifier.Write(((RationalFunction)factor).SolveFor(variable)!) }.AsEnumerable(),
                    2 => roots
                        .Of(factor, variable)
                        .Concat(Reciprocals(roots, factor.Coefficients(variable)))
                        .OrderBy(Simplifier.Length),
                    _ => [],
                }
            )
            .Select(root =>
                Notation.Resolved(root) is var resolved && resolved != root ? Notation.Simplifier.Simplify(resolved) : root
            )
            .Select(Notation.Plain)
            .FirstOrDefault(root =>
                !root.Contains(name)
                && Simplifier.Length(root) <= Longest
                && family.Ranges[0].Agree(point.Parameter, root.Evaluate(Notation.Value), Agreement)
            );
    }
}
