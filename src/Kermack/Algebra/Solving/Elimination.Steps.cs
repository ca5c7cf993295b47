using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Polynomials;

namespace Kermack.Algebra.Solving;

// The steps that remove a variable or lower a degree. Each gives its cases, or null if it does not apply.
internal sealed partial class Elimination
{
    private const int MostShears = 12;

    /// <summary>The next variable to eliminate is sought in so many of the shortest equations.</summary>
    private const int MostEquationsToCompare = 24;

    /// <param name="part">The system.</param>
    /// <param name="onlyPlain">Whether to use only equations that are linear in all the unknowns together.</param>
    private SolutionSet?[]? EliminateLinear(SolutionSet part, bool onlyPlain)
    {
        var inAtoms = part.Equations.SelectMany(equation => equation.Variables).Distinct().SelectMany(Arguments).ToHashSet();
        var rank = part.Free.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var choices =
            from equation in part.Equations.Where(equation => !onlyPlain || IsPlain(equation)).Take(MostEquationsToCompare)
            let degree = Degree(equation)
            from variable in equation.Variables.Where(rank.ContainsKey).OrderBy(variable => rank[variable])
            where equation.Degree(variable) == 1 && !equation.Variables.SelectMany(Arguments).Contains(variable)
            let sides = equation.Coefficients(variable)
            let keepsSign = assumptions.ByCoefficients(sides[0]).Times(assumptions.ByCoefficients(sides[1])) != Signs.Any
            orderby inAtoms.Contains(variable) && sides[0].Variables.Any(Varies), !CannotVanish(
                sides[1],
                part
            ), !keepsSign, degree
            select (Equation: equation, Variable: variable, Constant: sides[0], Slope: sides[1]);
        foreach (var (equation, variable, constant, slope) in choices.Take(1))
        {
            var rest = Dropping(part, equation);
            return
            [
                Substitute(rest.Excluding(slope), variable, RationalFunction.Of(-constant, slope)),
                CannotVanish(slope, part) ? null : rest.Requiring(slope, constant),
            ];
        }

        return null;
    }

    private int Degree(Polynomial equation) => equation.Terms.Max(term => term.Monomial.Where(Varies).TotalDegree);

    private bool IsPlain(Polynomial equation) => Degree(equation) == 1 && !equation.Variables.Any(IsTranscendental);

    /// <summary>One step of Euclid's algorithm, on two equations that share a variable.</summary>
    private SolutionSet?[]? LowerDegree(SolutionSet part)
    {
        if (part.Equations.Any(equation => equation.Variables.Any(IsTranscendental)))
        {
            return null;
        }

        // The steps end because equations are reduced only by their main variable, the first free one that they hold.
        foreach (int variable in part.Free)
        {
            var sharing = part
                .Equations.Where(equation => part.Free.First(equation.Contains) == variable)
                .OrderBy(equation => equation.Degree(variable))
                .ToList();
            if (sharing is not [var divisor, var dividend, ..])
            {
                continue;
            }

            var rest = Dropping(part, dividend);
            if (!divisor.Variables.Union(dividend.Variables).Any(other => other != variable && Varies(other)))
            {
                return [Dropping(rest, divisor).Requiring(PolynomialGcd.Of(divisor, dividend))];
            }

            var lead = divisor.Coefficients(variable)[^1];
            var lower = divisor.Where(term => term.Monomial.Degree(variable) < divisor.Degree(variable));
            return
            [
                rest.Requiring(dividend.PseudoDivide(divisor, variable).Remainder).Excluding(lead),
                CannotVanish(lead, part) ? null : Dropping(part, divisor).Requiring(lead, lower),
            ];
        }

        return null;
    }

    /// <summary>
    /// A triangular system such as x² = 2, y² = 3 has no linear equation until a coordinate tells all roots apart.
    /// </summary>
    private SolutionSet?[]? Shear(SolutionSet part)
    {
        int[] held = [.. part.Free.Where(variable => part.Equations.Any(equation => equation.Contains(variable)))];
        if (
            part.Equations.Count < 2
            || held.Length > part.Equations.Count
            || ++shears > MostShears
            || part.Equations.Any(equation => equation.Variables.Any(IsTranscendental))
        )
        {
            return null;
        }

        int sum = ring.IndexOf(new Symbol($"sum of unknowns {shears}"));
        variables.Add(sum);
        var value = Polynomial.Variable(sum) - shears * Polynomial.Variable(held[^2]);
        return [Substitute(part with { Free = [.. part.Free, sum] }, held[^1], value)];
    }

    /// <summary>The system with a variable replaced, inside atoms too; null if it then has no value.</summary>
    private SolutionSet? Substitute(SolutionSet part, int variable, RationalFunction value)
    {
        var replacements = new List<(int Variable, RationalFunction Value)> { (variable, value) };
        var atoms = part
            .Equations.Concat(part.NonZero)
            .SelectMany(polynomial => polynomial.Variables)
            .Concat(part.Values.SelectMany(function => function.Variables))
            .Distinct();
        foreach (int atom in atoms.Where(atom => Arguments(atom).Contains(variable)).ToList())
        {
            if (ring.TryConvert(ring[atom].Substitute((Symbol)ring[variable], ring.ToExpr(value))) is not { } rebuilt)
            {
                return null;
            }

            replacements.Add((atom, rebuilt));
        }

        Polynomial Cleared(Polynomial polynomial) =>
            replacements.Aggregate(polynomial, (result, next) =>
                result.Substitute(next.Variable, next.Value.Numerator, next.Value.Denominator)
            );

        RationalFunction?[] values =
        [
            .. part.Values.Select(function =>
                replacements.Aggregate((RationalFunction?)function, (result, next) =>
                    result?.Substitute(next.Variable, next.Value)
                )
            ),
        ];
        return values.Contains(null)
            ? null
            : new SolutionSet(
                [.. values.OfType<RationalFunction>()],
                [.. part.Free.Where(other => other != variable)],
                [.. part.Equations.Select(Cleared)],
                [.. part.NonZero.Select(Cleared), .. replacements.Select(replacement => replacement.Value.Denominator)]
            );
    }
}
