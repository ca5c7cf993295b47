using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.Solving;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Stability;

/// <summary>Works out a <see cref="Linearisation"/> block by block, so that one large block does not spoil the rest.</summary>
/// <param name="notation">The names.</param>
/// <param name="abbreviations">Quantities such as R0 to write in.</param>
/// <param name="known">What holds wherever the equilibrium exists.</param>
internal sealed class Lineariser(Notation notation, IReadOnlyList<Abbreviation> abbreviations, Assumptions known)
{
    private const int LargestBlock = 6;

    /// <summary>A block whose entries have more terms than this gives polynomials that nobody would read.</summary>
    private const int MostTermsInBlock = 330;

    private const int MostTermsToTidy = 36;

    public ConditionWriter Conditions { get; init; } = new(notation, abbreviations);

    /// <summary>Replaces a function by one of the same sign, using more than <see cref="Assumptions"/> can.</summary>
    public Func<RationalFunction, RationalFunction> SameSign { get; init; } = function => function;

    /// <summary>States whose blocks are together stable exactly when a given condition holds.</summary>
    public (IReadOnlySet<Symbol> States, Formula Condition)? Settled { get; init; }

    /// <summary>How many zero eigenvalues lie along a family of equilibria, and have no bearing on its stability.</summary>
    public int NeutralDirections { get; init; }

    public Linearisation Of(IReadOnlyList<Symbol> states, RationalFunction[][] jacobian)
    {
        var blocks = ExactMatrix.Blocks(jacobian, entry => entry.IsZero).OrderBy(block => block.Length).ToList();
        List<RationalFunction[]>?[] factors =
        [
            .. blocks.Select(block =>
                block.Length > LargestBlock
                || jacobian.Block(block).Sum(row => row.Sum(entry => entry.TermCount)) > MostTermsInBlock
                    ? null
                    : WorkBudget.Within(Budgets.Formula, () => RouthHurwitz.Factors(jacobian.Block(block), notation.Ring))
            ),
        ];
        var found = factors.SelectMany(each => each ?? []).OrderBy(factor => factor.Length).ToList();
        var roots = new ClosedRoots(known, notation.Simplifier, abbreviations);
        return new Linearisation(states, jacobian.Map(Write))
        {
            Factors = WorkBudget.Within(Budgets.Formula, () => found.ConvertAll(factor => new CharacteristicFactor(
                        InLambda(factor),
                        factor switch
                        {
                            [var constant, _] => [Write(-constant)],
                            [var c, var b, var a] when b.TermCount + c.TermCount <= MostTermsToTidy / 2 => roots.Quadratic(
                                a,
                                b,
                                c
                            ),
                            _ => [],
                        }
                    ))) is { } written && !factors.Contains(null) ? written : null,
            Stable = WorkBudget.Within(Budgets.Formula, () => Stable(states, jacobian, blocks, factors)),
            Oscillation =
                !factors.Contains(null)
                && found.FindAll(factor => factor.Length > 2) is [{ Length: 3 } quadratic]
                && quadratic.Sum(coefficient => coefficient.TermCount) <= MostTermsToTidy
                && !blocks.Exists(block =>
                    block is [int i, int j] && !known.Of(jacobian[i][j] * jacobian[j][i]).May(Signs.Negative)
                )
                    ? WorkBudget.Within(Budgets.Formula, () => Oscillating(quadratic[1], quadratic[0]))
                    : null,
        };
    }

    private Expr Write(RationalFunction function) =>
        function.TermCount > MostTermsToTidy
            ? notation.Ring.ToExpr(function)
            : notation.Simplifier.Write(function, abbreviations);

    private Expr InLambda(RationalFunction[] factor)
    {
        var lambda = notation.Unused("λ", "z", "s", "x");
        return Expr.Add(factor.Select((coefficient, power) => Write(coefficient) * Expr.Pow(lambda, power)).Reverse());
    }

    private Formula? Stable(
        IReadOnlyList<Symbol> states,
        RationalFunction[][] jacobian,
        List<int[]> blocks,
        List<RationalFunction[]>?[] factors
    )
    {
        var positives = new List<RationalFunction>();
        var (neutral, isComplete) = (NeutralDirections, true);
        foreach (var (block, ofBlock) in blocks.Zip(factors))
        {
            if (Settled is var (settled, _) && block.All(k => settled.Contains(states[k])))
            {
                continue;
            }

            var transverse = ofBlock?.Where(factor => !factor[0].IsZero || neutral-- <= 0).ToList();
            var needed = WorkBudget.Within(Budgets.Formula, () =>
                (
                    transverse?.Count == ofBlock?.Count && block.Length is > 1 and <= 2 * LargestBlock
                        ? RouthHurwitz.Minors(jacobian.Block(block), known)
                        : null
                ) ?? transverse?.SelectMany(RouthHurwitz.Conditions).ToList()
            );

            // A zero that the family does not explain leaves the question to higher terms.
            isComplete &= needed is not null && !needed.Exists(each => each.IsZero);
            positives.AddRange((needed ?? []).Where(each => !each.IsZero).Select(SameSign));
        }

        var condition = Conditions.AllPositive(positives, known);
        return !isComplete && !condition.Shown.IsZero ? null
            : Settled is var (_, rest) ? ConditionWriter.Join(Function.And, rest, condition)
            : condition;
    }

    /// <summary>For the factor λ² + damping·λ + stiffness.</summary>
    private Oscillation? Oscillating(RationalFunction damping, RationalFunction stiffness)
    {
        var radicand = RationalFunction.From(4) * stiffness - damping * damping;
        var when = Conditions.Positive(radicand, known);
        if (when.Shown.IsZero || known.Of(SameSign(stiffness)) == Signs.Negative)
        {
            return null;
        }

        Formula Both(Func<Func<RationalFunction, Expr>, Expr> layout) =>
            new(layout(Write), notation.Plain(layout(each => notation.Simplifier.Write(each))));
        var period = Both(write =>
            damping.IsZero
                ? 2 * Expr.Pi / Expr.Sqrt(write(stiffness))
                : 4
                    * Expr.Pi
                    / Expr.Sqrt(
                        new[] { 4 * write(stiffness) - Expr.Pow(write(damping), 2), write(radicand) }.MinBy(Simplifier.Length)!
                    )
        );
        var efolding = damping.IsZero
            ? null
            : Both(write =>
                known.Of(damping).Certain is { } sign
                    ? write(RationalFunction.From(2 * sign) / damping)
                    : Expr.Apply(
                        Function.Abs,
                        write(RationalFunction.From(2) / damping) is { Coefficient.IsNegative: true } negative
                            ? -negative
                            : write(RationalFunction.From(2) / damping)
                    )
            );
        return new Oscillation(when, period, efolding);
    }
}
