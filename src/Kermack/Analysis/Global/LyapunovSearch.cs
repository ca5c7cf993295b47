using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Proofs;

namespace Kermack.Analysis.Global;

/// <summary>
/// Proposes certificates, the simplest first. It proves nothing: that is for <see cref="LyapunovProof.Check"/>.
/// </summary>
/// <param name="sampled">The claim.</param>
/// <param name="limits">Totals that tend to a level.</param>
internal sealed class LyapunovSearch(SampledClaim sampled, IReadOnlyList<Total> limits)
{
    private const int MostReductions = 5;

    private readonly Claim claim = sampled.Claim;

    // The empty populations that could grow by themselves: the infected, but not the recovered.
    private readonly Lazy<HashSet<Symbol>> invaders = new(() =>
    {
        Symbol[] empty = [.. sampled.Claim.States.Where(state => sampled.Claim.Equilibrium[state].IsZero)];
        bool Feeds(int source, int target) =>
            !sampled
                .Claim.Rates[empty[target]]
                .Derivative(empty[source])
                .Substitute(name => empty.Contains(name) ? Expr.Zero : null)
                .IsZero;

        var all = Enumerable.Range(0, empty.Length);
        return
        [
            .. Digraph
                .Components(empty.Length, source => all.Where(target => Feeds(source, target)))
                .Where(loop => !all.Except(loop).Any(source => loop.Any(target => Feeds(source, target))))
                .SelectMany(loop => loop.Select(k => empty[k])),
        ];
    });

    public IEnumerable<LyapunovCertificate> Candidates()
    {
        List<Reduction> reductions = [.. Reductions([]), .. limits.Count == 0 ? [] : Reductions(limits)];
        var bounds = new[] { [], limits }
            .Select(used => new Lazy<List<Expr>>(() => BoundSearch.Find(claim, claim.Conserved.Concat(used))))
            .ToArray();
        return from ambition in Enum.GetValues<Ambition>()
               from reduction in reductions
               from summands in Functions(reduction, ambition)
               from sums in new[] { new Lazy<List<Expr>>(() => []), bounds[Math.Sign(reduction.Limits.Count)] }
               select Assemble(reduction, summands, sums.Value);
    }

    /// <summary>
    /// Each total either stands in for its own sum, where the rates hold that whole, or removes one of its states.
    /// </summary>
    private IEnumerable<Reduction> Reductions(IReadOnlyList<Total> used)
    {
        IEnumerable<Dictionary<Symbol, Expr>> options = [claim.States.ToDictionary(state => state, state => claim.Rates[state])];
        foreach (var total in claim.Conserved.Concat(used))
        {
            options = options.SelectMany(rates => Reduced(rates, total)).Take(MostReductions).ToList();
        }

        return options
            .Where(rates => claim.Census is not var (census, _) || rates.ContainsKey(census))
            .Select(rates => new Reduction(claim, rates, used));
    }

    private IEnumerable<Dictionary<Symbol, Expr>> Reduced(Dictionary<Symbol, Expr> rates, Total total)
    {
        var level = claim.Ring.ToExpr(total.Level);
        var replaced = rates.ToDictionary(
            entry => entry.Key,
            entry => entry.Value.Replace(node => node == total.Sum && node is Sum ? level : null)
        );
        Symbol[] members = [.. rates.Keys.Where(total.Sum.Contains)];
        if (total.Sum.Symbols.Intersect(claim.States).Count() > members.Length)
        {
            yield return replaced;
            yield break;
        }

        var idle = members.LastOrDefault(state => !replaced.Any(other => other.Key != state && other.Value.Contains(state)));
        yield return replaced.Where(entry => entry.Key != idle).ToDictionary();

        // The susceptible are best removed: they are what a nonlinear term drains.
        foreach (
            var state in members
                .Where(state => state != idle && !claim.Equilibrium[state].IsZero)
                .OrderBy(state => !claim.Orthant.Terms(rates[state]).Exists(term => term.Sign < 0 && term.Above.Count > 1))
                .Take(2)
        )
        {
            var solved = (level - total.Sum.Substitute(state, Expr.Zero)) / total.Sum.Derivative(state);
            yield return replaced
                .Where(entry => entry.Key != state)
                .ToDictionary(entry => entry.Key, entry => entry.Value.Substitute(state, solved));
        }
    }

    /// <summary>V starts empty, and takes in further states for as long as the linear program can add any.</summary>
    private IEnumerable<List<Summand>> Functions(Reduction reduction, Ambition ambition)
    {
        List<Summand> summands = [];
        if (ambition == Ambition.Logarithms)
        {
            yield return summands;
        }

        var program = new Dissipation(
            sampled,
            reduction.Slopes.Where(slope =>
                slope.Shape switch
                {
                    Shape.Quadratic => ambition >= Ambition.Quadratics,
                    Shape.Linear => ambition == Ambition.Everything || invaders.Value.Contains(slope.State),
                    _ => true,
                }
            ),
            ambition == Ambition.Everything && reduction.Divisor.Count == 1 ? reduction.Divisor.CommonMonomial : null
        );
        var wanted = reduction.Slopes.Select(slope => slope.State).ToHashSet();
        while (
            wanted.Count > 0
            && program.Solve(wanted) is { } found
            && found.OfType<LyapunovTerm>().FirstOrDefault(term => wanted.Contains(term.State)) is { } anchor
        )
        {
            var scale = UnitWeight(anchor) / anchor.Weight;
            summands =
            [
                .. summands
                    .Concat(found.Select(each => each with { Weight = each.Weight * scale }))
                    .GroupBy(each => each with { Weight = RationalFunction.One })
                    .Select(alike => alike.Key with { Weight = RationalFunction.Sum(alike.Select(each => each.Weight)) }),
            ];
            wanted.ExceptWith(found.OfType<LyapunovTerm>().Select(term => term.State));
            yield return summands;
        }
    }

    /// <summary>The weight in u that is a weight of one in x.</summary>
    private RationalFunction UnitWeight(LyapunovTerm term) =>
        term.Shape == Shape.Linear
            ? RationalFunction.One
            : claim.Equilibrium[term.State].Pow(term.Shape == Shape.Quadratic ? 2 : 1);

    /// <summary>The divisor sheds the states that the terms do not need it to hold, since those may be zero.</summary>
    private LyapunovCertificate Assemble(Reduction reduction, List<Summand> summands, List<Expr> bounds)
    {
        var (excesses, squares) = (summands.OfType<Excess>().ToList(), summands.OfType<Square>().ToList());
        var shared = excesses
            .SelectMany(each => new[] { each.Monomial, each.Mean })
            .Concat(squares.Select(each => each.Monomial))
            .Aggregate(reduction.Divisor.CommonMonomial, Monomial.Gcd);
        return new LyapunovCertificate(
            reduction.Rates,
            reduction.Limits,
            bounds,
            [.. summands.OfType<LyapunovTerm>().OrderBy(term => claim.States.ToList().IndexOf(term.State))],
            summands.Count == 0 ? Polynomial.One : reduction.Divisor / Polynomial.Of(1, shared),
            excesses.ConvertAll(each =>
                each with
                {
                    Monomial = each.Monomial.DivideBy(shared)!,
                    Mean = each.Mean.DivideBy(shared)!,
                }
            ),
            squares.ConvertAll(each => each with { Monomial = each.Monomial.DivideBy(shared)! })
        );
    }

    private enum Ambition
    {
        Logarithms,
        Quadratics,
        Everything,
    }

    /// <summary>A choice of states to keep, with the rate of change of each term that V may have in them.</summary>
    private sealed class Reduction(Claim claim, Dictionary<Symbol, Expr> rates, IReadOnlyList<Total> limits)
    {
        public Dictionary<Symbol, Expr> Rates => rates;

        public IReadOnlyList<Total> Limits => limits;

        /// <summary>The least polynomial that clears every slope's denominator.</summary>
        public Polynomial Divisor =>
            field ??=
                Raw.Select(slope => slope.Slope.Denominator)
                    .Select(below =>
                        below / PolynomialGcd.Of(below.Collect(claim.Orthant.Varies).Select(term => term.Coefficient))
                    )
                    .Aggregate(Polynomial.One, PolynomialGcd.Lcm)
                    is var common
                && claim.Orthant.CommonSign(common) < 0
                    ? -common
                    : common;

        public List<(Symbol State, Shape Shape, RationalFunction Slope)> Slopes =>
            field ??= Raw.ConvertAll(each => each with { Slope = each.Slope * Divisor });

        /// <summary>A state that feeds nothing back needs no term, if it is linear in itself.</summary>
        private List<(Symbol State, Shape Shape, RationalFunction Slope)> Raw =>
            field ??= [
                .. from state in rates.Keys
                where
                    rates.Any(other => other.Key != state && other.Value.Contains(state))
                    || rates[state].Derivative(state).ContainsAny(claim.Orthant.States)
                let rate = LyapunovChecker.ScaledRate(claim, rates, state)
                from shape in claim.Equilibrium[state].IsZero ? new[] { Shape.Linear } : [Shape.Volterra, Shape.Quadratic]
                select (state, shape, LyapunovChecker.Slope(shape, claim.Ring.Convert(state)) * rate),
            ];
    }
}
