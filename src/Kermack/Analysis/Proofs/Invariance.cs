using Kermack.Algebra;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Stability;

namespace Kermack.Analysis.Proofs;

/// <summary>
/// What follows if some polynomials are zero all along a bounded solution that exists for all time. Each that fixes a state also
/// fixes that state's rate of change, which gives another. This is the last step of LaSalle's principle.
/// </summary>
/// <param name="orthant">How signs are decided.</param>
/// <param name="rates">By variable. Their denominators are not zero on the solution.</param>
/// <param name="positive">The variables that are known to be positive on it.</param>
internal sealed class Invariance(Orthant orthant, IReadOnlyDictionary<int, RationalFunction> rates, IReadOnlySet<int> positive)
{
    private readonly OrderedDictionary<int, RationalFunction> fixedValues = [];
    private readonly HashSet<int> constant = [];

    /// <summary>In the order in which they were deduced, each in terms of those still free at the time.</summary>
    public IReadOnlyDictionary<int, RationalFunction> Fixed => fixedValues;

    public List<int> Free => [.. rates.Keys.Where(variable => !fixedValues.ContainsKey(variable))];

    public static bool IsStable(Orthant orthant, RationalFunction[][] matrix) =>
        ExactMatrix
            .Blocks(matrix, entry => entry.IsZero)
            .SelectMany(block => RouthHurwitz.Conditions(ExactMatrix.CharacteristicPolynomial(matrix.Block(block))))
            .All(condition => orthant.SignOfConstant(condition) > 0);

    public void Assume(IEnumerable<Polynomial> zeros)
    {
        List<Polynomial> facts = [.. zeros];
        for (int known = -1; known < fixedValues.Count + constant.Count;)
        {
            known = fixedValues.Count + constant.Count;
            facts =
            [
                .. facts
                    .Select(fact => Tidy(Reduced(fact).Numerator))
                    .Where(fact => !fact.IsZero)
                    .Distinct()
                    .OrderBy(fact => orthant.Terms(fact).Count),
            ];
            if (facts.Select(Solve).FirstOrDefault(solved => solved is not null) is var (variable, value))
            {
                fixedValues[variable] = value;
                facts.Add(
                    Reduced(
                        rates[variable] - RationalFunction.Sum(Free.Select(other => value.Derivative(other) * rates[other]))
                    ).Numerator
                );
            }
            else if (
                facts.Select(OnlyVariable).FirstOrDefault(only => only is { } found && !constant.Contains(found)) is { } steady
            )
            {
                // A state that can take only finitely many values cannot move.
                constant.Add(steady);
                facts.Add(rates[steady].Numerator);
            }
        }
    }

    public RationalFunction Reduced(RationalFunction function) =>
        fixedValues.Aggregate(function, (partial, next) =>
            partial.Substitute(next.Key, next.Value) ?? throw new RefusedException("a rate has no value on the invariant set")
        );

    /// <summary>
    /// The matrix A of the free states' equations, which must be x′ = Ax + b and stable. Their only bounded solution for all time
    /// is then the equilibrium.
    /// </summary>
    public RationalFunction[][] StableRest()
    {
        var free = Free;
        RationalFunction[] rest =
        [
            .. free.Select(variable => Reduced(rates[variable]))
                .Select(rate => RationalFunction.Of(Tidy(rate.Numerator), Tidy(rate.Denominator))),
        ];
        var matrix = ExactMatrix.Create(free.Count, free.Count, (i, j) => rest[i].Derivative(free[j]));
        RefusedException.Unless(
            matrix.All(row => row.All(entry => !entry.Variables.Any(orthant.Varies))) && IsStable(orthant, matrix),
            "more than the equilibrium may stay where V′ is zero"
        );
        return matrix;
    }

    private Polynomial Tidy(Polynomial polynomial) =>
        Polynomial.Sum(orthant.Terms(polynomial).Select(term => term.Coefficient.Times(1, term.Monomial)));

    private int? OnlyVariable(Polynomial fact) =>
        fact.Variables.Where(orthant.Varies).ToList() is [var only] && orthant.Terms(fact).Exists(term => term.Sign is not null)
            ? only
            : null;

    private (int Variable, RationalFunction Value)? Solve(Polynomial fact)
    {
        WorkBudget.Spend(50);
        if (orthant.CommonSign(fact) is not null)
        {
            // Terms of one sign add up to zero only if each is zero.
            return
                orthant
                    .Terms(fact)
                    .Select(term => Orthant.Variables(term.Monomial).Except(positive).ToList())
                    .FirstOrDefault(mayVanish => mayVanish.Count == 1)
                    is [var empty]
                ? (empty, RationalFunction.Zero)
                : null;
        }

        if (Factorization.Of(fact).Distinct.Where(factor => !orthant.IsDefinite(factor, positive)).ToList() is not [var only])
        {
            return null;
        }

        foreach (int variable in only.Variables.Where(orthant.Varies).Reverse())
        {
            var coefficients = only.Coefficients(variable);
            if (
                positive.Contains(variable)
                && OnlyVariable(only) is not null
                && HasOneSignChange(coefficients)
                && orthant.IsZero(Polynomial.Sum(coefficients))
            )
            {
                return (variable, RationalFunction.One);
            }

            if (coefficients is [var offset, var slope] && orthant.IsDefinite(slope, positive))
            {
                return (variable, RationalFunction.Of(-offset, slope));
            }
        }

        return null;
    }

    /// <summary>By Descartes' rule there is then just one positive root.</summary>
    private bool HasOneSignChange(Polynomial[] coefficients) =>
        coefficients.Select(coefficient => orthant.SignOfConstant(coefficient)).Where(sign => sign != 0).ToList() is var signs
        && !signs.Contains(null)
        && signs.Zip(signs.Skip(1)).Count(pair => pair.First != pair.Second) == 1;
}
