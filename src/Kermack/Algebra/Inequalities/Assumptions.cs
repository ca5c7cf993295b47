using System.Collections.Immutable;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;

namespace Kermack.Algebra.Inequalities;

/// <summary>
/// What is known of the signs of names, and the signs that follow. A sign is proved by factoring and looking at coefficients.
/// An inequality is assumed by solving it: β > γ + μ becomes β = (γ + μ)(1 + z) with a new positive z, after which most of
/// its consequences have coefficients of one sign. What is proved is true; what is not proved may be true all the same.
/// </summary>
internal sealed record Assumptions(PolynomialRing Ring, Func<Symbol, Signs> SignsOfName)
{
    private ImmutableList<(int Variable, RationalFunction Value)> Substitutions { get; init; } = [];

    /// <summary>Primitive polynomials whose signs were assumed.</summary>
    private ImmutableDictionary<Polynomial, Signs> Known { get; init; } = ImmutableDictionary<Polynomial, Signs>.Empty;

    public Signs Of(Expr formula)
    {
        var structural = SignRules.Of(formula, OfName);
        return structural.Certain is null && Ring.TryConvert(formula) is { } function ? structural & Of(function) : structural;
    }

    public Signs Of(RationalFunction function) => Of(function.Numerator).Times(Of(function.Denominator).Raised(-1));

    public Signs Of(Polynomial polynomial) => ByFactors(polynomial, factor =>
        {
            var signs = ByCoefficients(factor);
            if (signs.Certain is null && Rewritten(factor) is { } rewritten && !rewritten.Numerator.Equals(factor))
            {
                signs &= ByFactors(rewritten.Numerator, ByCoefficients).Times(ByFactors(rewritten.Denominator, ByCoefficients));
            }

            return signs;
        });

    public Signs OfVariable(int variable) =>
        Known.GetValueOrDefault(Polynomial.Variable(variable), Signs.Any) & SignRules.Of(Ring[variable], OfName);

    /// <summary>The sign as far as the terms show it, with no factoring.</summary>
    public Signs ByCoefficients(Polynomial polynomial)
    {
        var variables = polynomial.Variables.ToDictionary(variable => variable, OfVariable);
        var sum = Signs.Zero;
        for (int index = 0; index < polynomial.Count && sum != Signs.Any; index++)
        {
            var (coefficient, monomial) = polynomial.Terms[index];
            sum = sum.Plus(
                Enumerable
                    .Range(0, monomial.Count)
                    .Aggregate(SignRules.Of(coefficient.Sign), (product, k) =>
                        product.Times(variables[monomial.VariableAt(k)].Raised(monomial.ExponentAt(k)))
                    )
            );
        }

        return Known.TryGetValue(polynomial, out var known) ? sum & known : sum;
    }

    /// <summary>
    /// A polynomial of the same sign, rid of every factor whose sign is known. Squares are taken to be positive.
    /// </summary>
    public Polynomial Undecided(RationalFunction function)
    {
        Polynomial rest = 1;
        foreach (var part in new[] { function.Numerator, function.Denominator }.Select(Factorization.Of))
        {
            rest *= part.Number.Sign;
            foreach (var (factor, _) in part.Factors.Where(power => power.Multiplicity % 2 != 0))
            {
                rest *= (Of(factor) & Signs.NonZero).Certain is { } sign ? sign : factor;
            }
        }

        // A product may have been assumed positive although neither factor is.
        return Known
            .Where(known => known.Key.Count > 1 && !rest.IsConstant)
            .OrderByDescending(known => known.Key.Count)
            .Aggregate(rest, (left, known) =>
                left.DivideBy(known.Key) is { } quotient ? quotient * known.Value.Certain!.Value : left
            );
    }

    /// <summary>These assumptions, and that a function is positive.</summary>
    public Assumptions WithPositive(RationalFunction function)
    {
        var common = function.Numerator.CommonMonomial;
        if (
            Enumerable
                .Range(0, common.Count)
                .Select(common.VariableAt)
                .Where(variable => OfVariable(variable) == Signs.NonNegative)
                .ToList()
            is [var occupied, ..]
        )
        {
            return Noting(Polynomial.Variable(occupied)).WithPositive(function);
        }

        var excess = Undecided(function);
        if (excess.IsConstant)
        {
            return this;
        }

        var noted = Noting(excess);
        if (Rewritten(excess) is not { } rewritten)
        {
            return noted;
        }

        var solvable = (this with { Substitutions = [] }).Undecided(rewritten);
        foreach (int variable in solvable.Variables.Where(variable => OfVariable(variable) == Signs.Positive))
        {
            if (
                solvable.Coefficients(variable) is [var constant, var slope]
                && ByCoefficients(slope).Times(ByCoefficients(constant)) == Signs.Negative
            )
            {
                RationalFunction stretch = 1 + Polynomial.Variable(Ring.Fresh());
                var bound = RationalFunction.Of(-constant, slope);
                return noted.WithValue(variable, ByCoefficients(slope) == Signs.Positive ? bound * stretch : bound / stretch);
            }
        }

        return noted.Noting(solvable);
    }

    /// <summary>These assumptions, and that a variable has a value.</summary>
    public Assumptions WithValue(int variable, RationalFunction value) =>
        this with
        {
            Substitutions = Substitutions.Add((variable, value)),
        };

    /// <summary>These assumptions and a relation that is zero: one version for each variable that it can be solved for.</summary>
    public IEnumerable<Assumptions> Solving(Polynomial relation)
    {
        var rewritten = Rewritten(relation)?.Numerator ?? Polynomial.One;
        return rewritten
            .Variables.Where(variable => rewritten.Coefficients(variable) is [_, var slope] && !Of(slope).May(Signs.Zero))
            .Select(variable => WithValue(variable, ((RationalFunction)rewritten).SolveFor(variable)!));
    }

    /// <summary>The function in the variables that are left once the assumptions have been solved.</summary>
    public RationalFunction? Rewritten(RationalFunction function) =>
        Substitutions.Aggregate((RationalFunction?)function, (rewritten, next) =>
            rewritten?.Substitute(next.Variable, next.Value)
        );

    private Signs OfName(Symbol name) => PolynomialRing.IsFresh(name) ? Signs.Positive : SignsOfName(name);

    private Assumptions Noting(Polynomial positive) =>
        positive.IsConstant ? this : this with { Known = Known.SetItem(positive.Primitive, SignRules.Of(positive.Leading.Sign)) };

    private Signs ByFactors(Polynomial polynomial, Func<Polynomial, Signs> signsOfFactor)
    {
        var direct = ByCoefficients(polynomial);
        if (direct.Certain is not null)
        {
            return direct;
        }

        var (number, factors) = Factorization.Of(polynomial);
        return direct
            & factors.Aggregate(SignRules.Of(number.Sign), (product, power) =>
                product.Times(signsOfFactor(power.Factor).Raised(power.Multiplicity))
            );
    }
}
