using Kermack.Algebra.Expressions;

namespace Kermack.Algebra.Polynomials;

/// <summary>A name, or a bracket worth keeping whole, and what it stands for.</summary>
internal sealed record Abbreviation(Expr Form, RationalFunction Meaning);

/// <summary>
/// Writes rational functions as a textbook prints them: it factors, tries a few ways of grouping each factor, and keeps
/// the shortest. The value never changes.
/// </summary>
/// <param name="ring">The atoms.</param>
/// <param name="typical">Values at which a difference should read as positive: c − δ, not δ − c. NaN where unknown.</param>
internal sealed class Simplifier(PolynomialRing ring, Func<Symbol, double>? typical = null)
{
    /// <summary>Longer polynomials are not regrouped, and up to a quarter of this every variable is tried.</summary>
    private const int MostTermsToRegroup = 160;

    private const int MostTermsToCompareThoroughly = 16;

    private const long RegroupingBudget = 150_000;

    // R0 − 1 reads the same on both sides of the threshold.
    private readonly HashSet<Symbol> abbreviated = [];
    private readonly Dictionary<Polynomial, Factorization> factored = [];
    private readonly Dictionary<Polynomial, Expr> regrouped = [];
    private readonly Dictionary<Polynomial, Expr> regroupedQuickly = [];

    /// <summary>
    /// What it takes to read a formula: names and numbers count most, brackets a little, nested differences more.
    /// </summary>
    public static int Length(Expr formula) =>
        formula switch
        {
            Constant constant => constant.Value.IsInteger ? 3 : 5,
            Symbol => 4,
            Sum => 2 + formula.Terms.Sum(term => Length(term) + 4 * term.Factors.Count(HidesItsSign)),
            Product => (formula.Coefficient.Abs() == Rational.One ? 0 : Length(formula.Coefficient))
                + formula.Factors.Sum(Length),
            Power { WholeExponent: { } exponent } power => Length(power.Base) + (exponent == -1 ? 0 : 1),
            _ => 2 + formula.Operands.Sum(Length),
        };

    /// <summary>The shorter of the formula as it is and its normal form, inside calls and roots too.</summary>
    public Expr Simplify(Expr formula, IReadOnlyList<Abbreviation>? abbreviations = null)
    {
        var inner = formula.Replace(node =>
            node is Call or Power { WholeExponent: null } && node.Operands.Count > 0
                ? node.WithOperands([.. node.Operands.Select(operand => Simplify(operand, abbreviations))])
                : null
        );
        var normal = WorkBudget.Within(4 * RegroupingBudget, () =>
            ring.TryConvert(inner) is { } function ? Write(function, abbreviations) : null
        );
        return normal is not null && Length(normal) <= Length(inner) ? normal : inner;
    }

    /// <summary>The shortest form found, using each abbreviation where it helps.</summary>
    public Expr Write(RationalFunction function, IReadOnlyList<Abbreviation>? abbreviations = null)
    {
        // Large candidates are compared in a quick form, and only the winner is worked on.
        bool thorough = function.TermCount <= MostTermsToCompareThoroughly;
        var best = Factored(function, thorough || abbreviations is null or []);
        foreach (var (form, meaning) in abbreviations ?? [])
        {
            // A bracket becomes an atom of its own, so that it is not multiplied out again.
            abbreviated.UnionWith(form.Symbols.Except(meaning.Variables.SelectMany(variable => ring[variable].Symbols)));
            var relation = meaning - Polynomial.Variable(ring.IndexOf(form));
            var before = function;
            foreach (int variable in meaning.Variables.Where(before.Contains))
            {
                var shorter = WorkBudget.Within(RegroupingBudget / 3, () =>
                    relation.SolveFor(variable) is { } value
                    && before.Substitute(variable, value) is { } rewritten
                    && rewritten.TermCount <= before.TermCount + 1
                        ? Tuple.Create(rewritten, Factored(rewritten, thorough))
                        : null
                );
                if (shorter is not null && Length(shorter.Item2) < Length(best))
                {
                    (function, best) = shorter;
                }
            }
        }

        return thorough || abbreviations is null or [] ? best : Factored(function, thorough: true);
    }

    private static bool HidesItsSign(Expr sum) =>
        sum is Sum && sum.Terms.Any(term => term.Coefficient.IsNegative) && !sum.Terms.Any(term => term is Constant);

    private Expr Factored(RationalFunction function, bool thorough)
    {
        if (function.Constant is { } number)
        {
            return number;
        }

        var (above, below) = (Factor(function.Numerator), Factor(function.Denominator));
        var coefficient = new Rational(above.Number, below.Number);
        List<(Polynomial Factor, int Power)> factors =
        [
            .. above
                .Factors.Concat(below.Factors.Select(power => (power.Factor, -power.Multiplicity)))
                .OrderBy(power => power.Factor.Count > 1 ? power.Factor.TotalDegree : 0)
                .ThenBy(power => power.Factor.Variables[0]),
        ];
        for (int k = 0; k < factors.Count; k++)
        {
            if (ReadsAsNegative(factors[k].Factor))
            {
                Flip(k);
            }
        }

        // A difference can absorb a leading minus, but a share such as 1 − p stays as it is.
        int absorbing = factors.FindIndex(power =>
            power.Power % 2 != 0
            && power.Power > 0
            && power.Factor.CommonSign is null
            && !(power.Factor.Terms[^1] is { Monomial.IsOne: true, Coefficient.Sign: > 0 } && ReadsAsNegative(-power.Factor))
        );
        if (coefficient.Sign < 0 && absorbing >= 0)
        {
            Flip(absorbing);
        }

        return Expr.Multiply([coefficient, .. factors.Select(power => Expr.Pow(Regroup(power.Factor, thorough), power.Power))]);

        void Flip(int k)
        {
            factors[k] = (-factors[k].Factor, factors[k].Power);
            coefficient = factors[k].Power % 2 == 0 ? coefficient : -coefficient;
        }
    }

    private Factorization Factor(Polynomial polynomial) =>
        factored.TryGetValue(polynomial, out var known) ? known : factored[polynomial] = Factorization.Of(polynomial);

    private bool ReadsAsNegative(Polynomial factor) =>
        factor.CommonSign is null
        && typical is not null
        && ring.ToExpr(factor).Evaluate(name => abbreviated.Contains(name) ? double.NaN : typical(name)) < 0;

    private Expr Regroup(Polynomial polynomial, bool thorough)
    {
        var known = thorough ? regrouped : regroupedQuickly;
        if (known.TryGetValue(polynomial, out var best))
        {
            return best;
        }

        best = ring.ToExpr(polynomial);
        if (polynomial.Count is <= 2 or > MostTermsToRegroup)
        {
            return best;
        }

        // Gains minus losses, as in βσ − (σ + μ)(γ + μ); or powers of one variable with their coefficients.
        var groupings = new List<Func<IEnumerable<Polynomial>>>();
        if (polynomial.CommonSign is null)
        {
            groupings.Add(() =>
                [polynomial.Where(term => term.Coefficient.Sign > 0), polynomial.Where(term => term.Coefficient.Sign < 0)]
            );
        }

        var frequent = polynomial
            .Variables.Select(variable =>
                (Variable: variable, Uses: polynomial.Terms.Count(term => term.Monomial.Degree(variable) > 0))
            )
            .OrderBy(candidate => polynomial.Degree(candidate.Variable) > 1)
            .ThenByDescending(candidate => candidate.Uses)
            .Take(
                !thorough ? (polynomial.Count <= 6 ? 3 : 1)
                : polynomial.Count <= MostTermsToRegroup / 4 ? 12
                : 3
            );
        foreach (var (variable, _) in frequent)
        {
            groupings.Add(() =>
                polynomial.Collect(other => other == variable).Select(part => part.Coefficient.Times(1, part.Monomial))
            );
        }

        foreach (var grouping in groupings)
        {
            var candidate = WorkBudget.Within(RegroupingBudget, () =>
                Expr.Add(
                    grouping()
                        .SelectMany(part => Factored(part, thorough: false).Terms)
                        .OrderBy(term => term.Coefficient.Sign < 0)
                )
            );
            best = candidate is not null && Length(candidate) < Length(best) ? candidate : best;
        }

        return known[polynomial] = best;
    }
}
