using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Steady;

namespace Kermack.Analysis.Global;

/// <summary>
/// A model with its equilibrium held by its equations, as papers do: S*, I*, ... are positive names, and each equation is solved
/// for one parameter or starred value. Every choice of parameters that has such an equilibrium is then covered, formula or none.
/// </summary>
/// <param name="System">The equations in the names that are left.</param>
/// <param name="Equilibrium">Each state's value in those names.</param>
/// <param name="Known">That they are positive.</param>
internal sealed record StarredSystem(ConservedClass System, IReadOnlyList<RationalFunction> Equilibrium, Assumptions Known)
{
    /// <summary>
    /// For an equilibrium with the same empty populations as a point. Null if some equation has no positive solution.
    /// </summary>
    public static StarredSystem? Of(ConservedClass general, SteadyPoint point)
    {
        var notation = general.Subject.Notation;
        var ring = notation.Ring;
        var stars = general.States.ToDictionary(
            state => state,
            state => point[state] == 0 ? Expr.Zero : (Expr)ProofFormulas.Star(state)
        );
        var known = notation.Assumed with
        {
            SignsOfName = name => stars.ContainsValue(name) ? Signs.Positive : notation.Assumed.SignsOfName(name),
        };
        var inShares = notation.Shares.SelectMany(share => share.Symbols).ToHashSet();
        List<Expr> equations =
        [
            .. general.Rates.Concat(general.Laws.Select(law => law.Sum - law.Total)).Select(each => each.Substitute(stars)),
        ];

        var solved = new Dictionary<Symbol, Expr>();
        while (equations.Select(each => ring.TryConvert(each.Substitute(solved))).ToList() is var open && !open.Contains(null))
        {
            // Parameters go first, so that the starred values stay plain names.
            var step = (
                from equation in open.Where(each => !each!.IsZero).OrderBy(each => each!.Numerator.Count)
                from variable in equation!.Numerator.Variables
                where
                    ring[variable] is Symbol name
                    && !inShares.Contains(name)
                    && known.OfVariable(variable) == Signs.Positive
                    && equation.Variables.All(other => other == variable || !ring[other].Contains(name))
                    && equation.Numerator.Coefficients(variable) is [var constant, var slope]
                    && known.Of(constant).Times(known.Of(slope)) == Signs.Negative
                orderby stars.ContainsValue(ring[variable]), open.Count(other => other!.Contains(variable))
                select ((Symbol)ring[variable], notation.Simplifier.Write(equation.SolveFor(variable)!))
            ).FirstOrDefault();
            if (step is not (Symbol eliminated, Expr value))
            {
                return open.TrueForAll(each => each!.IsZero) ? Build() : null;
            }

            solved = new(solved.ToDictionary(entry => entry.Key, entry => entry.Value.Substitute(eliminated, value)))
            {
                [eliminated] = value,
            };
        }

        return null;

        StarredSystem Build() =>
            new(
                new ConservedClass(
                    general.Subject,
                    formula => general.Specialise(formula).Substitute(solved),
                    general.States,
                    [.. general.Rates.Select(rate => rate.Substitute(solved))],
                    [
                        .. general.Laws.Select(law =>
                            law with
                            {
                                Sum = law.Sum.Substitute(solved),
                                Total = law.Total.Substitute(solved),
                            }
                        ),
                    ],
                    general.Dispensable
                ),
                [.. general.States.Select(state => ring.Convert(stars[state].Substitute(solved)))],
                known
            );
    }
}
