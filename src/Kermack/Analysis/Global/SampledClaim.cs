using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.RealNumbers;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Proofs;
using Kermack.Analysis.Steady;

namespace Kermack.Analysis.Global;

/// <summary>A claim with what a search needs beside it: numbers for its constants, and exact linear algebra on them.</summary>
/// <param name="Claim">
/// In symbols, its signs are only those at the sample, so it must be given true ones before it is checked.
/// </param>
/// <param name="Number">A constant in floating point.</param>
/// <param name="NullSpace">A basis of a matrix's null space.</param>
internal sealed record SampledClaim(
    Claim Claim,
    Func<RationalFunction, double> Number,
    Func<RationalFunction[][], List<RationalFunction[]>> NullSpace
)
{
    /// <summary>The name of the algebraic number that an irrational equilibrium is written in.</summary>
    public static readonly Symbol Generator = new("#θ");

    public RealRoot? Root { get; init; }

    /// <summary>At the current values. With no point, or one that is not exact, the equilibrium is left empty.</summary>
    public static SampledClaim AtValues(ConservedClass system, SteadyPoint? point)
    {
        AlgebraicNumber?[] exact = [.. system.States.Select(state => point?.Exact(state))];
        var root = exact.Select(value => value?.Generator).FirstOrDefault(generator => generator is not null);
        var generator = root is null ? AlgebraicNumber.Zero : AlgebraicNumber.From(root);
        AlgebraicNumber Exact(RationalFunction constant) => constant.Evaluate(_ => generator);
        int? Sign(Polynomial constant) =>
            constant.IsConstant ? constant.Leading.Sign
            : constant.Variables is not [0] ? null
            : constant.Evaluate(_ => generator.Enclosure).Sign ?? Exact(constant).Sign;

        var orthant = new Orthant(new PolynomialRing([Generator, .. system.States]), system.States.ToHashSet(), constant =>
            Sign(constant.Denominator) is 1 or -1 ? Sign(constant.Numerator) * Sign(constant.Denominator) : null
        );
        return new SampledClaim(
            ClaimOf(system, orthant, exact.Contains(null) ? [] : [.. exact.Select(value => value!.InGenerator)]),
            constant => constant.Constant?.Approximation ?? constant.Evaluate(_ => generator.Enclosure).Approximation,
            matrix =>
                ExactMatrix
                    .NullSpace(matrix.Map(Exact))
                    .ConvertAll(vector => Array.ConvertAll(vector, entry => entry.InGenerator))
        )
        {
            Root = root,
        };
    }

    /// <summary>In symbols, guided by sample values of the parameters.</summary>
    public static SampledClaim InSymbols(
        ConservedClass system,
        IReadOnlyList<RationalFunction> equilibrium,
        Func<Symbol, double> sample
    )
    {
        var ring = system.Subject.Notation.Ring;
        Enclosure Value(int atom) =>
            ring[atom].Evaluate(sample) is var value && double.IsFinite(value)
                ? Enclosure.From(Rationals.FromDouble(value))
                : Enclosure.Unbounded;

        var orthant = new Orthant(ring, system.States.ToHashSet(), constant =>
            constant.Constant?.Sign ?? constant.Evaluate(Value).Sign
        );
        return new SampledClaim(
            ClaimOf(system, orthant, equilibrium),
            constant => constant.Evaluate(Value).Approximation,
            ExactMatrix.NullSpace
        );
    }

    /// <summary>The same on the face where some populations are zero, and stay so.</summary>
    public SampledClaim Without(IReadOnlyList<Symbol> absent)
    {
        Expr OnFace(Expr formula) => formula.Substitute(name => absent.Contains(name) ? Expr.Zero : null);

        Symbol[] states = [.. Claim.States.Except(absent)];
        return this with
        {
            Claim = new Claim(
                Claim.Orthant,
                states,
                states.ToDictionary(state => state, state => OnFace(Claim.Rates[state])),
                [.. Claim.Conserved.Select(total => total with { Sum = OnFace(total.Sum) })],
                states.ToDictionary(state => state, state => Claim.Equilibrium[state])
            ),
        };
    }

    private static Claim ClaimOf(ConservedClass system, Orthant orthant, IReadOnlyList<RationalFunction> equilibrium) =>
        new(
            orthant,
            system.States,
            system.States.Zip(system.Rates).ToDictionary(),
            [.. system.Laws.Select(law => new Total(law.Sum, orthant.Ring.Convert(law.Total), RationalFunction.Zero))],
            system.States.Zip(equilibrium).ToDictionary()
        );
}
