using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Polynomials;

namespace Kermack.Algebra.Solving;

/// <summary>
/// Splits the solutions of a system into disjoint parts, each as near as it can get to one equation in one variable. It
/// factors, eliminates what is linear, and lowers degrees by pseudo-remainders, with a case for each leading coefficient
/// that may vanish (Seidenberg's elimination, as in Wang, Elimination Methods, 2001). No solution with the assumed signs is
/// lost. Parameters are generic: a polynomial in them alone is not zero.
/// </summary>
/// <param name="assumptions">The signs of unknowns and parameters.</param>
/// <param name="unknowns">The variables to solve for, in the order in which they should be eliminated.</param>
internal sealed partial class Elimination(Assumptions assumptions, IReadOnlyList<int> unknowns)
{
    /// <summary>What each step costs besides its arithmetic, so that very many small cases also exhaust the budget.</summary>
    private const int StepCost = 200;

    private readonly PolynomialRing ring = assumptions.Ring;
    private readonly HashSet<int> variables = [.. unknowns];
    private readonly Dictionary<Polynomial, Polynomial[]> factors = [];
    private int shears;

    /// <summary>Whether to stop once the equations are factored and those that are wholly linear are gone.</summary>
    public bool OnlyCheapSteps { get; init; }

    public List<SolutionSet> Solve(IReadOnlyList<Polynomial> equations, IReadOnlyList<Polynomial> nonZero)
    {
        RationalFunction[] identity = [.. unknowns.Select(unknown => (RationalFunction)Polynomial.Variable(unknown))];
        var parts = new List<SolutionSet>();
        var pending = new Stack<SolutionSet>([new SolutionSet(identity, unknowns, equations, nonZero)]);
        while (pending.TryPop(out var next))
        {
            WorkBudget.Spend(StepCost + 20 * next.Equations.Count + 10 * next.Values.Count);
            if (Tidy(next) is not { } part)
            {
                continue;
            }

            var cases = EliminateLinear(part, onlyPlain: true)
                ?? SplitFactors(part)
                ?? (OnlyCheapSteps ? null : EliminateLinear(part, onlyPlain: false) ?? LowerDegree(part) ?? Shear(part));
            if (cases is null)
            {
                parts.Add(part);
            }

            foreach (var piece in (cases ?? []).Reverse().OfType<SolutionSet>())
            {
                pending.Push(piece);
            }
        }

        return parts;
    }

    /// <summary>Whether an atom is a function of the unknowns, such as exp(−mI).</summary>
    private bool IsTranscendental(int atom) => ring[atom] is not Symbol && Arguments(atom).Any(variables.Contains);

    private IEnumerable<int> Arguments(int atom) => ring[atom] is Symbol ? [] : ring[atom].Symbols.Select(ring.IndexOf);

    private bool Varies(int atom) => variables.Contains(atom) || IsTranscendental(atom);

    private Polynomial[] FactorsOf(Polynomial polynomial) =>
        factors.TryGetValue(polynomial, out var known)
            ? known
            : factors[polynomial] = [.. Factorization.Of(polynomial).Distinct.Where(MayVanish)];

    private bool MayVanish(Polynomial factor)
    {
        if (factor.Variables.Any(Varies))
        {
            return assumptions.ByCoefficients(factor).May(Signs.Zero);
        }

        // Numbers such as exp(1)² − exp(2) are not generic.
        double[] terms = [.. ring.ToExpr(factor).Terms.Select(term => term.Evaluate())];
        return Math.Abs(terms.Sum()) < 1e-10 * terms.Max(Math.Abs) ? throw new WorkExceededException() : false;
    }

    /// <summary>Drops what cannot vanish from each equation, and applies the signs; null if no solution is left.</summary>
    private SolutionSet? Tidy(SolutionSet part)
    {
        if (part.NonZero.Any(polynomial => polynomial.IsZero))
        {
            return null;
        }

        Polynomial[] nonZero = [.. part.NonZero.SelectMany(FactorsOf).Distinct()];
        var pending = new Queue<Polynomial>([.. part.Equations, .. ForcedToZero(part)]);
        var equations = new List<Polynomial>();
        while (pending.TryDequeue(out var equation))
        {
            if (equation.IsZero)
            {
                continue;
            }

            var rest = FactorsOf(equation).Select(factor => nonZero.Aggregate(factor, Without)).Where(MayVanish).ToArray();
            if (rest.Length == 0)
            {
                return null;
            }

            if (rest is [{ Count: > 1 } sum] && assumptions.ByCoefficients(sum) != Signs.Any)
            {
                // Terms of one sign add up to zero only if each is zero.
                sum.Terms.ToList().ForEach(term => pending.Enqueue(Polynomial.Of(1, term.Monomial)));
                continue;
            }

            equations.Add(rest.Aggregate((product, factor) => product * factor));
            factors[equations[^1]] = rest;
        }

        return part with
        {
            Equations = [.. equations.Distinct().OrderBy(equation => equation.Count)],
            NonZero = nonZero,
        };
    }

    private static Polynomial Without(Polynomial factor, Polynomial nonZero) =>
        factor.Equals(nonZero) ? Polynomial.One
        : factor.TotalDegree < 2 || nonZero.Count < 2 || !nonZero.Variables.All(factor.Contains) ? factor
        : factor / PolynomialGcd.Of(factor, nonZero);

    private IEnumerable<Polynomial> ForcedToZero(SolutionSet part) =>
        part
            .Values.Where(
                (value, k) =>
                    !assumptions.OfVariable(unknowns[k]).May(Signs.Negative)
                    && !assumptions
                        .ByCoefficients(value.Numerator)
                        .Times(assumptions.ByCoefficients(value.Denominator))
                        .May(Signs.Positive)
            )
            .Select(value => value.Numerator);

    private SolutionSet?[]? SplitFactors(SolutionSet part)
    {
        if (part.Equations.FirstOrDefault(equation => FactorsOf(equation).Length > 1) is not { } product)
        {
            return null;
        }

        Polynomial[] each = [.. FactorsOf(product).OrderBy(factor => factor.Count)];
        var rest = Dropping(part, product);
        return [.. each.Select((factor, k) => rest.Requiring(factor).Excluding(each[..k]))];
    }

    private static SolutionSet Dropping(SolutionSet part, Polynomial equation) =>
        part with
        {
            Equations = [.. part.Equations.Where(other => !other.Equals(equation))],
        };

    private bool CannotVanish(Polynomial coefficient, SolutionSet part) => FactorsOf(coefficient).All(part.NonZero.Contains);
}
