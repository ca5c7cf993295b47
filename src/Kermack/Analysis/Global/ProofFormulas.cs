using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Proofs;

namespace Kermack.Analysis.Global;

/// <summary>A checked proof's formulas as a paper writes them: in the states and their starred values, not in u.</summary>
/// <param name="proof">The proof.</param>
/// <param name="write">Writes one of its constants.</param>
internal sealed class ProofFormulas(LyapunovProof proof, Func<RationalFunction, Expr> write)
{
    private readonly Claim claim = proof.Claim;
    private readonly LyapunovCertificate certificate = proof.Certificate;

    public static Symbol Star(Symbol state) => new(state.Name + "*");

    /// <summary>V, up to a constant. Null if the proof needs none.</summary>
    public Expr? Function =>
        certificate.Terms.Count == 0
            ? null
            : Expr.Add(
                certificate.Terms.Select(term =>
                    term.Shape switch
                    {
                        Shape.Volterra => write(term.Weight / claim.Equilibrium[term.State] / Unit)
                            * (term.State - Level(term.State) * Expr.Log(term.State)),
                        Shape.Quadratic => write(term.Weight / claim.Equilibrium[term.State].Pow(2) / Unit)
                            * Expr.Pow(term.State - Level(term.State), 2)
                            / 2,
                        _ => write(term.Weight / Unit) * term.State,
                    }
                )
            );

    /// <summary>The same with each starred value written out.</summary>
    public Expr? Explicit =>
        Function
            ?.Substitute(claim.States.ToDictionary(Star, state => write(claim.Equilibrium[state])))
            .Substitute(name => name == claim.Census?.Name ? claim.Census.Value.Sum : null);

    /// <summary>
    /// The terms of V′. None is positive: each is minus a square, or minus an arithmetic mean's excess over a geometric one.
    /// </summary>
    public IReadOnlyList<Expr> Slope =>
        [
            .. certificate.Excesses.Where(each => !each.Weight.IsZero).GroupBy(each => each.Mean).SelectMany(Terms),
            .. certificate.Squares.Select(each => Term(each.Weight, Polynomial.Of(1, each.Monomial), each.Root)),
        ];

    /// <summary>What holds where V′ stays zero, in the order in which it follows.</summary>
    public IReadOnlyList<(Symbol State, Expr Value)> Deductions =>
        [
            .. proof.Deductions.Select(step =>
                (
                    step.State,
                    claim.Orthant.IsZero(step.Value - RationalFunction.One) ? Level(step.State)
                    : Level(step.State) is { IsZero: false } level
                        ? level * InStates(step.Value.Numerator) / InStates(step.Value.Denominator)
                    : InStates(step.Value.Numerator) / InStates(step.Value.Denominator)
                )
            ),
        ];

    /// <summary>V is scaled so that its first term has weight one.</summary>
    private RationalFunction Unit =>
        field ??=
            certificate.Terms[0] is var first && first.Shape == Shape.Linear
                ? first.Weight
                : first.Weight / claim.Equilibrium[first.State].Pow(first.Shape == Shape.Quadratic ? 2 : 1);

    private Expr Level(Symbol state) =>
        claim.Equilibrium[state] is var value && (value.IsZero || value == RationalFunction.One) ? write(value) : Star(state);

    private Expr InStates(Monomial monomial) =>
        claim.Ring.ToExpr(monomial).Substitute(state => Level(state).IsZero ? null : state / Level(state));

    private Expr InStates(Polynomial polynomial) =>
        Expr.Add(
            claim
                .Orthant.Terms(polynomial)
                .OrderBy(term => term.Sign < 0)
                .Select(term => write(term.Coefficient) * InStates(term.Monomial))
        );

    private IEnumerable<Expr> Terms(IGrouping<Monomial, Excess> alike)
    {
        var (circuits, left) = Circuits.Split(claim.Orthant, alike);
        var rest =
            -Over(Unit, alike.Key)
            * Expr.Add(left.Select(each => write(each.Weight / Unit) * (InStates(each.Monomial) / InStates(alike.Key) - 1)));
        return circuits.Select(Term).Append(rest).Where(term => !term.IsZero);
    }

    private Expr Term(Circuit circuit)
    {
        var (weight, mean, parts) = circuit;
        var whole = RationalFunction.Sum(
            parts.Select(part => RationalFunction.From(part.Share) * (Polynomial.Of(1, part.Monomial) - Polynomial.Of(1, mean)))
        );
        var common = Polynomial.Of(1, whole.Numerator.CommonMonomial);
        return whole.Denominator.IsOne && (whole.Numerator / common).SquareRoot() is { } root
            ? Term(weight, common, root)
            : -Over(weight, mean)
                * Expr.Add([
                    .. parts.Select(part => part.Share * InStates(part.Monomial) / InStates(mean)),
                    .. parts.Select(part => (Expr)(-part.Share)),
                ]);
    }

    /// <summary>(u − 1)² reads best as (S − S*)², with the constant taking up the difference.</summary>
    private Expr Term(RationalFunction weight, Polynomial monomial, Polynomial root) =>
        root.Variables is [int variable] && root.Equals(Polynomial.Variable(variable) - 1) && claim.Ring[variable] is Symbol state
            ? -Over(weight / claim.Equilibrium[state].Pow(2), monomial.CommonMonomial) * Expr.Pow(state - Level(state), 2)
            : -Over(weight, monomial.CommonMonomial) * Expr.Pow(InStates(root), 2);

    /// <summary>weight·monomial/divisor in the states, with every constant gathered in front.</summary>
    private Expr Over(RationalFunction weight, Monomial monomial)
    {
        var scaled = claim.At(
            RationalFunction.Of(Polynomial.Of(1, monomial), certificate.Divisor),
            certificate
                .Rates.Keys.Where(state => !claim.Equilibrium[state].IsZero)
                .ToDictionary(state => state, state => claim.Ring.Convert(state) / claim.Equilibrium[state])
        )!;
        var (above, below) = (claim.Orthant.Terms(scaled.Numerator)[0], claim.Orthant.Terms(scaled.Denominator));
        var (shared, last) = (below.Select(term => term.Monomial).Aggregate(Monomial.Gcd), below[^1].Coefficient);
        var rest = Expr.Add(
            below
                .AsEnumerable()
                .Reverse()
                .Select(term =>
                    write(RationalFunction.Of(term.Coefficient, last)) * claim.Ring.ToExpr(term.Monomial.DivideBy(shared)!)
                )
        );
        return write(weight * RationalFunction.Of(above.Coefficient, last) / Unit)
            * claim.Ring.ToExpr(above.Monomial)
            / (claim.Ring.ToExpr(shared) * rest);
    }
}
