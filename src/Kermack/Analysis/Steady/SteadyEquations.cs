using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.Solving;
using Kermack.Analysis.Conservation;

namespace Kermack.Analysis.Steady;

/// <summary>Some of the states at rest, within one branch of each choice in the rates.</summary>
/// <param name="Set">Its values are those of the class's states, followed by any roots of them that the rates hold.</param>
/// <param name="Guards">The conditions on the states under which this branch is in force.</param>
internal sealed record SteadyPart(SolutionSet Set, IReadOnlyList<Expr> Guards);

/// <summary>Turns "every rate is zero" into polynomial systems, and eliminates. It draws on the work budget.</summary>
internal static class SteadyEquations
{
    /// <summary>Up to this denominator a fractional power is made a whole power of a new unknown.</summary>
    private const int LargestRoot = 10;

    /// <param name="system">The equations, in numbers or in symbols.</param>
    /// <param name="absent">States that are held at zero, and whose own rates are ignored.</param>
    /// <param name="onlyCheapSteps">Whether to leave what is nonlinear to another method.</param>
    public static List<SteadyPart> Solve(ConservedClass system, IReadOnlySet<Symbol> absent, bool onlyCheapSteps = false)
    {
        Expr[] equations =
        [
            .. system
                .Laws.Select(law => law.Sum - law.Total)
                .Concat(system.Rates.Where((_, k) => !absent.Contains(system.States[k])))
                .Select(equation => equation.Substitute(name => absent.Contains(name) ? Expr.Zero : null)),
            .. system.States.Where(absent.Contains),
        ];
        return
        [
            .. Piecewise
                .Pieces(equations)
                .SelectMany(piece =>
                    Solve(system, piece.Formulas, onlyCheapSteps).Select(set => new SteadyPart(set, piece.Guards))
                ),
        ];
    }

    private static List<SolutionSet> Solve(ConservedClass system, IReadOnlyList<Expr> formulas, bool onlyCheapSteps)
    {
        var notation = system.Subject.Notation;
        var ring = notation.Ring;
        var roots = new OrderedDictionary<Expr, (Symbol Name, int Degree)>();
        Expr[] equations = WithoutRoots(formulas, system.States.ToHashSet(), roots);
        Symbol[] rootNames = [.. roots.Values.Select(root => root.Name)];
        HashSet<Symbol> unknown = [.. system.States, .. rootNames];
        var divisors = equations
            .SelectMany(equation => equation.Nodes())
            .Distinct()
            .OfType<Power>()
            .Where(power => power.Exponent is Constant { Coefficient.IsNegative: true })
            .Select(power => ring.TryConvert(power.Base)?.Numerator ?? Polynomial.Zero)
            .ToList();
        if (divisors.Exists(divisor => divisor.IsZero))
        {
            return [];
        }

        var signs = notation.Bare with
        {
            SignsOfName = name => rootNames.Contains(name) ? Signs.NonNegative : notation.Bare.SignsOfName(name),
        };
        Symbol[] order = [.. system.Dispensable, .. rootNames];
        int[] slots = [.. system.States.Concat(rootNames).Select(name => Array.IndexOf(order, name))];
        var polynomials = KernelTable.Of(ring, equations, atom => ring[atom].ContainsAny(unknown)).MostlyLinear();
        return new Elimination(signs, [.. order.Select(ring.IndexOf)]) { OnlyCheapSteps = onlyCheapSteps }
            .Solve(polynomials, divisors)
            .ConvertAll(set => set with { Values = [.. slots.Select(slot => set.Values[slot])] });
    }

    /// <summary>Writes I^0.75 as w³, and adds the equation w⁴ = I.</summary>
    private static Expr[] WithoutRoots(
        IReadOnlyList<Expr> formulas,
        HashSet<Symbol> states,
        OrderedDictionary<Expr, (Symbol Name, int Degree)> roots
    )
    {
        var fractional = formulas
            .SelectMany(formula => formula.Nodes())
            .OfType<Power>()
            .Where(power => power.Exponent is Constant { Value.Denominator.IsOne: false } && power.Base.ContainsAny(states));
        foreach (var powers in fractional.GroupBy(power => power.Base, power => power.Exponent.Coefficient.Denominator))
        {
            var degree = powers.Aggregate(
                (all, next) => all * next / System.Numerics.BigInteger.GreatestCommonDivisor(all, next)
            );
            if (degree <= LargestRoot)
            {
                roots[powers.Key] = (new Symbol($"root {roots.Count}"), (int)degree);
            }
        }

        Expr Rewrite(Expr formula) =>
            formula.Replace(node =>
                node is Power { Exponent: Constant { Value.Denominator.IsOne: false } } power
                && roots.TryGetValue(power.Base, out var root)
                    ? Expr.Pow(root.Name, power.Exponent * root.Degree)
                    : null
            );
        return
        [
            .. formulas.Select(Rewrite),
            .. roots.Select(root => Expr.Pow(root.Value.Name, root.Value.Degree) - Rewrite(root.Key)),
        ];
    }
}
