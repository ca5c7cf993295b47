using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Stability;
using Kermack.Analysis.Steady;

namespace Kermack.Analysis.Equilibria;

/// <summary>When an equilibrium in symbols is real and feasible, and what can be assumed where it is.</summary>
internal sealed class Existence
{
    private readonly SteadyFormula formula;
    private readonly Notation notation;
    private readonly Assumptions atRoot;
    private readonly RationalFunction[] populations;

    public Existence(SteadyFormula formula)
    {
        (this.formula, notation) = (formula, formula.System.Subject.Notation);
        populations =
        [
            .. formula.Values.Where((value, k) => !value.IsZero && formula.System.Subject.IsPopulation(formula.System.States[k])),
        ];
        atRoot = IsRootPositive ? notation.Assumed.WithPositive(Polynomial.Variable(Variable)) : notation.Assumed;
        Known = populations.OrderBy(value => value.TermCount).Aggregate(atRoot, (known, value) => known.WithPositive(value));
    }

    public Assumptions Known { get; }

    private int Variable => formula.Part.Set.Free[0];

    private Polynomial Equation => formula.Part.Set.Equations[0];

    private bool IsRootPositive => formula.Unknown is { } unknown && formula.System.Subject.IsPopulation(unknown);

    private bool IsAlgebraic =>
        !Equation.Variables.Any(atom => atom != Variable && notation.Ring[atom].Contains(formula.Unknown!));

    private RationalFunction[]? Quadratic =>
        formula.Root is not null && IsAlgebraic && Equation.Coefficients(Variable) is [var c, var b, var a]
            ? [RationalFunction.Of(c, a), RationalFunction.Of(b, a), RationalFunction.One]
            : null;

    /// <summary>Null where it rests on the roots of an equation that is not quadratic.</summary>
    public Formula? Condition(ConditionWriter writer)
    {
        if (formula.Unknown is not null && Quadratic is null)
        {
            return populations.Any(value => SameSign(value, atRoot).Constant?.IsNegative == true) ? notation.Formula(0) : null;
        }

        var onState = formula
            .System.States.Zip(formula.Values, (state, value) => (state, notation.Simplifier.Write(value)))
            .ToDictionary();
        return ConditionWriter.Join(
            Function.And,
            [
                Quadratic is [var product, var negatedSum, _] ? OfQuadratic(-negatedSum, product, writer) : notation.Formula(1),
                writer.AllPositive(populations.Select(value => SameSign(value, atRoot)), atRoot),
                .. formula.Part.Guards.Select(guard => notation.Formula(notation.Resolved(guard.Substitute(onState)))),
            ]
        );
    }

    /// <summary>The function, or ±1 if its sign at the equilibrium is always the same.</summary>
    public RationalFunction SameSign(RationalFunction function) => SameSign(function, Known);

    /// <summary>
    /// The equation is used by solving it for a parameter. A Jacobian's determinant is as a rule a multiple of the equation's
    /// slope, which is positive at the larger root of a monic quadratic and negative at the smaller. With Lambert's W
    /// it goes with 1 + W, which is positive on the principal branch.
    /// </summary>
    private RationalFunction SameSign(RationalFunction function, Assumptions known)
    {
        if (formula.Unknown is null || known.Undecided(function).IsConstant)
        {
            return function;
        }

        var slope = (Quadratic is { } monic ? monic[1] + 2 * Polynomial.Variable(Variable) : OnePlusW()) is { } rising
            ? RationalFunction.From(formula.Branch == 0 ? 1 : -1) * rising
            : null;
        var signs =
            from version in known.Solving(Equation)
            from factor in slope is null ? new[] { RationalFunction.One } : [RationalFunction.One, slope]
            select Algebra.WorkBudget.Within(Budgets.Step, () =>
                version.Rewritten(function * factor) is { } rewritten ? version.Undecided(rewritten) : null
            );
        return signs.FirstOrDefault(sign => sign is { IsConstant: true, IsZero: false }) ?? function;
    }

    private RationalFunction? OnePlusW() =>
        formula.Root?.Nodes().FirstOrDefault(node => node is Call { Function: Function.LambertW or Function.LambertWLower })
            is { } w
        && notation.Ring.Convert(formula.Root - formula.Unknown!).SolveFor(notation.Ring.IndexOf(w)) is { } value
            ? RationalFunction.One + value
            : null;

    /// <summary>
    /// By Vieta's formulas: roots whose product is negative straddle zero, and others share the sign of their sum.
    /// </summary>
    private Formula OfQuadratic(RationalFunction sum, RationalFunction product, ConditionWriter writer)
    {
        var known = notation.Assumed;
        var real = writer.Positive(sum * sum - RationalFunction.From(4) * product, known, orZero: true);
        if (!IsRootPositive)
        {
            return real;
        }

        var straddle = writer.Positive(-product, known);
        var positiveSum = straddle.Shown.IsOne ? notation.Formula(0) : writer.Positive(sum, known.WithPositive(product));
        return formula.Branch == 0
            ? ConditionWriter.Join(Function.Or, straddle, ConditionWriter.Join(Function.And, positiveSum, real))
            : ConditionWriter.Join(Function.And, writer.Positive(product, known), positiveSum, real);
    }
}
