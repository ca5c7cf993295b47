using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Stability;

/// <summary>Writes "this is positive" as a paper would: R0 > 1, or h &lt; rK/4.</summary>
/// <param name="notation">The names.</param>
/// <param name="abbreviations">Quantities such as R0 to write in.</param>
/// <param name="subjects">Variables that a condition should be solved for if it can be.</param>
internal sealed class ConditionWriter(
    Notation notation,
    IReadOnlyList<Abbreviation> abbreviations,
    IReadOnlyList<int>? subjects = null
)
{
    /// <summary>
    /// What a bound on one name is worth against a shorter inequality, in the units of <see cref="Simplifier.Length"/>.
    /// </summary>
    private const int SolvedBonus = 6;

    private const int MostNames = 2;

    private const int MostTermsToSolve = 60;

    /// <summary>A longer condition is of no use to a reader, and is given up like one that is over budget.</summary>
    private const int MostTermsToState = 100;

    /// <summary>
    /// A condition that holds exactly where the function is positive, given what is known. 1 is always, and 0 never.
    /// </summary>
    public Formula Positive(RationalFunction function, Assumptions known, bool orZero = false)
    {
        var (greater, less) = orZero ? (Function.GreaterOrEqual, Function.LessOrEqual) : (Function.Greater, Function.Less);
        var excess = known.Undecided(function);
        if (excess.IsConstant)
        {
            return notation.Formula(excess.Leading.Sign > 0 || (orZero && excess.IsZero) ? 1 : 0);
        }

        if (SignByBound(excess, known) is { } always)
        {
            return notation.Formula(always > 0 ? 1 : 0);
        }

        var plain = Forms(excess, known, greater, less).MinBy(form => form.Cost);
        foreach (var (form, meaning) in abbreviations)
        {
            if (
                WorkBudget.Within(Budgets.Step, () => known.Undecided(excess * (meaning - RationalFunction.One))) is
                { IsConstant: true } ratio
            )
            {
                var name = form is Power power ? power.Base : form;
                return new Formula(Expr.Apply(ratio.Leading.Sign > 0 ? greater : less, name, 1), notation.Plain(plain.Condition));
            }
        }

        var shown = InNames(excess, known)
            .SelectMany(each => Forms(each, known, greater, less))
            .Prepend(plain)
            .MinBy(form => form.Cost);
        return new Formula(shown.Condition, notation.Plain(plain.Condition));
    }

    /// <summary>That all of some functions are positive, leaving out those that the others imply.</summary>
    public Formula AllPositive(IEnumerable<RationalFunction> functions, Assumptions known)
    {
        var needed = new List<RationalFunction>();
        var growing = known;
        foreach (var function in functions.OrderBy(function => function.TermCount))
        {
            var excess = growing.Undecided(function);
            if (excess.IsConstant && excess.Leading.Sign <= 0)
            {
                return notation.Formula(0);
            }

            if (!excess.IsConstant)
            {
                needed.Add(excess.Count <= MostTermsToState ? excess : throw new WorkExceededException());
                growing = growing.WithPositive(excess);
            }
        }

        foreach (var candidate in needed.ToList())
        {
            var others = needed.Where(other => other != candidate).Aggregate(known, (all, other) => all.WithPositive(other));
            needed.RemoveAll(each => each == candidate && others.Undecided(each).IsOne);
        }

        return Join(Function.And, needed.Select(each => Positive(each, known)));
    }

    public static Formula Join(Function connective, params IEnumerable<Formula> conditions)
    {
        Expr neutral = connective == Function.And ? 1 : 0;
        return conditions.Aggregate(new Formula(neutral, neutral), (all, next) =>
            new Formula(Expr.Apply(connective, all.Shown, next.Shown), Expr.Apply(connective, all.Plain, next.Plain))
        );
    }

    /// <summary>
    /// Finds that 4βk + (r − k)² is positive, which its coefficients do not show. Squares are taken not to be zero.
    /// </summary>
    private static int? SignByBound(Polynomial excess, Assumptions known) =>
        excess.Count > MostTermsToSolve
            ? null
            : excess
                .Variables.Where(variable => excess.Degree(variable) == 1)
                .Select(variable =>
                    excess.Coefficients(variable) is [var constant, var slope]
                        ? (known.Of(slope).Times(known.OfVariable(variable)).Plus(known.Of(constant)) & Signs.NonZero).Certain
                        : null
                )
                .FirstOrDefault(sign => sign is not null);

    private static int Cost(Expr side) =>
        Simplifier.Length(side) + 3 * side.Factors.Count(factor => factor is Power { WholeExponent: < 0 });

    /// <summary>The same polynomial with parameters replaced by names such as R0, in each way that that can be done.</summary>
    private IEnumerable<Polynomial> InNames(Polynomial excess, Assumptions known) =>
        abbreviations
            .Take(MostNames)
            .Aggregate<Abbreviation, IEnumerable<Polynomial>>([excess], (forms, name) =>
                forms.SelectMany(form => InName(form, name, known).Prepend(form))
            )
            .Skip(1);

    private IEnumerable<Polynomial> InName(Polynomial excess, Abbreviation abbreviation, Assumptions known) =>
        from variable in abbreviation.Meaning.Variables.Where(excess.Contains)
        let relation = abbreviation.Meaning - Polynomial.Variable(notation.Ring.IndexOf(abbreviation.Form))
        let rewritten = WorkBudget.Within(Budgets.Step, () =>
            relation.SolveFor(variable) is { } value
            && known.Of(value.Denominator).Certain is not null
            && ((RationalFunction)excess).Substitute(variable, value) is { } function
                ? notation.Assumed.Undecided(function)
                : null
        )
        where rewritten is { IsConstant: false } && rewritten.Count <= excess.Count
        select rewritten;

    private IEnumerable<(Expr Condition, int Cost)> Forms(Polynomial excess, Assumptions known, Function greater, Function less)
    {
        Expr Write(RationalFunction function) => notation.Simplifier.Write(function);
        (Expr, int) Between(Expr gains, Expr losses) =>
            (
                gains is Constant ? Expr.Apply(less, losses, gains) : Expr.Apply(greater, gains, losses),
                Cost(gains) + Cost(losses)
            );

        yield return Between(
            Write(excess.Where(term => term.Coefficient.Sign > 0)),
            Write(-excess.Where(term => term.Coefficient.Sign < 0))
        );
        if (excess.Count > MostTermsToSolve)
        {
            yield break;
        }

        var grouped = Write(excess).Terms.ToLookup(term => term.Coefficient.IsPositive);
        yield return Between(Expr.Add(grouped[true]), Expr.Add(grouped[false].Select(term => -term)));
        foreach (int variable in excess.Variables.Where(variable => notation.Ring[variable] is Symbol))
        {
            if (excess.Coefficients(variable) is [var constant, var slope] && known.Of(slope).Certain is { } sign)
            {
                var bound = Write(RationalFunction.Of(-constant, slope));
                int bonus =
                    bound.Contains((Symbol)notation.Ring[variable]) ? 0
                    : subjects?.Contains(variable) == true ? 100
                    : SolvedBonus;
                yield return (Expr.Apply(sign > 0 ? greater : less, notation.Ring[variable], bound), 4 + Cost(bound) - bonus);
            }
        }
    }
}
