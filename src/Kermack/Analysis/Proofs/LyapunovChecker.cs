using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using static Kermack.Analysis.Proofs.RefusedException;

namespace Kermack.Analysis.Proofs;

/// <summary>
/// Verifies a <see cref="LyapunovCertificate"/> in exact arithmetic, trusting nothing in it. A bounded solution tends to its
/// limit set, on which V is constant (LaSalle, 1960). If only the equilibrium can stay where V′ is zero, that set is the
/// equilibrium.
/// </summary>
internal sealed class LyapunovChecker
{
    private readonly Claim claim;
    private readonly LyapunovCertificate certificate;
    private readonly Orthant orthant;
    private readonly PolynomialRing ring;
    private readonly Symbol[] kept;
    private readonly Total[] totals;
    private readonly Dictionary<Symbol, RationalFunction> onTotals;
    private readonly HashSet<int> replenished;

    // On the limit set: a logarithm in V keeps its state clear of zero.
    private readonly HashSet<int> positive;

    public LyapunovChecker(Claim claim, LyapunovCertificate certificate)
    {
        (this.claim, this.certificate, orthant, ring) = (claim, certificate, claim.Orthant, claim.Ring);
        kept = [.. claim.States.Where(certificate.Rates.ContainsKey)];
        totals = [.. claim.Conserved, .. certificate.Limits];
        onTotals = claim.Solve(totals, [.. claim.States.Except(kept), .. kept]);
        replenished =
        [
            .. kept.Where(state => Bounds.IsReplenished(orthant, state, certificate.Rates[state])).Select(ring.IndexOf),
        ];
        positive =
        [
            .. replenished,
            .. certificate.Terms.Where(term => term.Shape == Shape.Volterra).Select(term => ring.IndexOf(term.State)),
        ];
    }

    /// <summary>The states with a logarithm in V that nothing replenishes.</summary>
    public Symbol[] Vulnerable => [.. kept.Where(state => positive.Except(replenished).Contains(ring.IndexOf(state)))];

    /// <summary>
    /// The point is an equilibrium with the right totals, and the kept rates are the model's own wherever those hold.
    /// </summary>
    public void CheckReduction()
    {
        Unless(
            claim.Rates.Values.Concat(certificate.Rates.Values).All(rate => IsRational(orthant, rate)),
            "the rates are not rational in the states"
        );
        Unless(
            claim.States.All(state =>
                IsConstant(claim.Equilibrium[state])
                && orthant.SignOfConstant(claim.Equilibrium[state]) >= 0
                && IsZero(claim.At(ring.Convert(claim.Rates[state]), claim.Equilibrium))
            ),
            "the point is not a feasible equilibrium"
        );
        foreach (var total in totals)
        {
            var excess = ring.Convert(total.Sum) - total.Level;
            Unless(
                claim.States.All(state => IsConstant(excess.Derivative(ring.IndexOf(state))))
                    && IsConstant(total.Level)
                    && IsConstant(total.Decay)
                    && orthant.IsZero(ring.Convert(claim.RateOf(total.Sum)) + total.Decay * excess)
                    && IsZero(claim.At(excess, claim.Equilibrium))
                    && orthant.SignOfConstant(total.Decay) == (claim.Conserved.Contains(total) ? 0 : 1),
                $"{total.Sum} does not behave as stated"
            );
        }

        Unless(claim.States.Except(kept).All(onTotals.ContainsKey), "a state that was dropped does not follow from the totals");
        Unless(
            kept.All(state =>
                !certificate.Rates[state].Symbols.Intersect(claim.States).Except(kept).Any()
                && IsZero(claim.At(ring.Convert(certificate.Rates[state] - claim.Rates[state]), onTotals))
            ),
            "the reduced rates are not the model's"
        );
        Unless(
            claim.States.All(state => state == claim.Census?.Name || Bounds.StaysPositive(orthant, state, claim.Rates[state])),
            "a population may go negative"
        );
    }

    /// <summary>
    /// Every kept state is bounded, or is one of the followers returned: those feed nothing back, and are linear.
    /// </summary>
    public HashSet<int> CheckBounds()
    {
        var bounded = Bounds.Bounded(claim, totals, certificate.Bounds);
        Unless(certificate.Limits.Count == 0 || bounded.IsSupersetOf(claim.States), "the solutions are not shown to be bounded");
        bounded.UnionWith(certificate.Terms.Select(term => term.State));
        var followers = kept.Except(bounded).Select(ring.IndexOf).ToHashSet();
        foreach (var state in kept)
        {
            var rate = ring.Convert(certificate.Rates[state]);
            Unless(
                !rate.Denominator.Variables.Any(followers.Contains)
                    && rate.Numerator.Terms.All(term =>
                        term.Monomial.Where(followers.Contains).TotalDegree <= (bounded.Contains(state) ? 0 : 1)
                    ),
                "the solutions are not shown to be bounded"
            );
            Unless(orthant.IsDefinite(rate.Denominator, positive), "a rate may have no value on the limit set");
        }

        // Before the totals reach their limits, solutions follow the model's own rates.
        Unless(
            certificate.Limits.Count == 0
                || claim
                    .Rates.Values.SelectMany(orthant.Terms)
                    .All(term =>
                        orthant.IsDefinite(term.Below, new HashSet<int>())
                        || (
                            claim.At(term.Below, onTotals) is { } level
                            && IsConstant(level)
                            && orthant.SignOfConstant(level) is 1 or -1
                        )
                    ),
            "a rate may have no value in the limit"
        );
        return followers;
    }

    /// <summary>V has its minimum at the equilibrium, and −V′ is the stated sum. Returns what is zero wherever V′ is.</summary>
    public List<Polynomial> CheckDerivative()
    {
        Unless(
            certificate.Terms.All(term =>
                kept.Contains(term.State)
                && IsPositive(term.Weight)
                && orthant.SignOfConstant(claim.Equilibrium[term.State]) == (term.Shape == Shape.Linear ? 0 : 1)
            ),
            "V is not least at the equilibrium"
        );
        Unless(
            orthant.CommonSign(certificate.Divisor) > 0 && orthant.IsDefinite(certificate.Divisor, positive),
            "the divisor is not positive"
        );
        Unless(
            certificate.Summands.All(each => IsConstant(each.Weight) && orthant.SignOfConstant(each.Weight) >= 0),
            "a weight may be negative"
        );
        Unless(
            certificate
                .Excesses.SelectMany(each => new[] { each.Monomial, each.Mean })
                .Concat(certificate.Squares.Select(each => each.Monomial))
                .All(IsInKeptStates),
            "a monomial may be negative"
        );
        Unless(
            certificate
                .Excesses.GroupBy(excess => excess.Mean)
                .All(alike =>
                    kept.Select(ring.IndexOf)
                        .All(variable =>
                            orthant.IsZero(
                                RationalFunction.Sum(
                                    alike.Select(each =>
                                        each.Weight
                                        * RationalFunction.From(each.Monomial.Degree(variable) - each.Mean.Degree(variable))
                                    )
                                )
                            )
                        )
                ),
            "a mean is not the geometric one"
        );

        (RationalFunction Weight, Polynomial Value)[] parts =
        [
            .. certificate.Excesses.Select(each => (each.Weight, Polynomial.Of(1, each.Monomial) - Polynomial.Of(1, each.Mean))),
            .. certificate.Squares.Select(each => (each.Weight, (each.Root * each.Root).Times(1, each.Monomial))),
        ];
        var slope = RationalFunction.Sum(
            certificate.Terms.Select(term =>
                term.Weight
                * (
                    Slope(term.Shape, ring.Convert(term.State))
                    * ScaledRate(claim, certificate.Rates, term.State)
                    * certificate.Divisor
                )
            )
        );
        Unless(
            orthant.IsZero(slope + RationalFunction.Sum(parts.Select(part => part.Weight * part.Value))),
            "V′ is not the stated sum"
        );
        return [.. parts.Where(part => IsPositive(part.Weight)).Select(part => part.Value)];
    }

    /// <summary>The equilibrium is all that stays where the given polynomials are zero.</summary>
    public Invariance CheckInvariance(List<Polynomial> zeros, HashSet<int> followers)
    {
        var invariance = new Invariance(
            orthant,
            kept.ToDictionary(ring.IndexOf, state => ScaledRate(claim, certificate.Rates, state)),
            positive
        );
        Unless(!zeros.Exists(zero => zero.Variables.Any(followers.Contains)), "V′ depends on a state that may be unbounded");
        invariance.Assume(zeros);

        // Every deduction holds at the equilibrium too, so it is the one solution of the linear equations that are left.
        invariance.StableRest();
        return invariance;
    }

    /// <summary>
    /// V governs a limiting system only where its logarithms are finite. A limit set that meets that region is the equilibrium,
    /// since limit sets hold no smaller attractor (Conley); one that does not must be a point that solutions cannot approach.
    /// </summary>
    public Symbol[] CheckPersistence()
    {
        Symbol[] invaders = [];
        var rates = kept.ToDictionary(ring.IndexOf, state => ring.Convert(certificate.Rates[state]));
        foreach (var state in certificate.Limits.Count == 0 ? [] : Vulnerable)
        {
            Unless(
                rates.Values.All(rate => orthant.IsDefinite(rate.Denominator, replenished)),
                "a rate may have no value on the boundary"
            );
            var boundary = new Invariance(orthant, rates, replenished);
            boundary.Assume([Polynomial.Variable(ring.IndexOf(state))]);
            var (free, origin) = (boundary.Free, kept.ToDictionary(each => each, _ => RationalFunction.Zero));
            var rest = ExactMatrix.Solve(
                boundary.StableRest(),
                [
                    [.. free.Select(variable => -claim.At(boundary.Reduced(rates[variable]), origin)!)],
                ]
            )![0];
            int? SignAt(RationalFunction function) =>
                claim.At(function, onTotals.Where(entry => !kept.Contains(entry.Key))) is { } reduced
                && claim.At(boundary.Reduced(reduced), free.Select(variable => (Symbol)ring[variable]).Zip(rest).ToDictionary())
                    is { } value
                    ? orthant.SignOfConstant(value)
                    : null;

            invaders = Repulsion.Invaders(claim, SignAt) ?? throw new RefusedException("solutions may end on the boundary");
        }

        return invaders;
    }

    /// <summary>The derivative of a term of V with respect to its u.</summary>
    public static RationalFunction Slope(Shape shape, RationalFunction u) =>
        shape switch
        {
            Shape.Volterra => RationalFunction.One - u.Pow(-1),
            Shape.Quadratic => u - RationalFunction.One,
            _ => RationalFunction.One,
        };

    /// <summary>The rate of change of u = x/x*, in u.</summary>
    public static RationalFunction ScaledRate(Claim claim, IReadOnlyDictionary<Symbol, Expr> rates, Symbol state)
    {
        RationalFunction Scale(Symbol each) =>
            claim.Orthant.SignOfConstant(claim.Equilibrium[each]) == 0 ? RationalFunction.One : claim.Equilibrium[each];

        return claim.At(
                claim.Ring.Convert(rates[state]),
                rates.Keys.ToDictionary(each => each, each => Scale(each) * claim.Ring.Convert(each))
            )! / Scale(state);
    }

    public static bool IsRational(Orthant orthant, Expr rate) =>
        orthant.Ring.TryConvert(rate) is { } function
        && function.Variables.All(atom => orthant.Ring[atom] is Symbol || !orthant.Varies(atom));

    private bool IsZero(RationalFunction? function) => function is not null && orthant.IsZero(function);

    private bool IsConstant(RationalFunction function) => !function.Variables.Any(orthant.Varies);

    private bool IsPositive(RationalFunction weight) => IsConstant(weight) && orthant.SignOfConstant(weight) > 0;

    private bool IsInKeptStates(Monomial monomial) => Orthant.Variables(monomial).All(variable => kept.Contains(ring[variable]));
}
