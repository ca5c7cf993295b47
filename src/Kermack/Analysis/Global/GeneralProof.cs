using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Proofs;
using Kermack.Analysis.Stability;

namespace Kermack.Analysis.Global;

/// <summary>A proof of global stability for all parameter values that meet a condition.</summary>
/// <param name="Proof">
/// Checked with the condition's strict form assumed, and again at equality if the condition allows that.
/// </param>
/// <param name="Condition">It is enough, and need not be necessary. Null means wherever the equilibrium exists.</param>
internal sealed record GeneralProof(LyapunovProof Proof, Formula? Condition)
{
    /// <summary>Past this many terms in an equilibrium's formulas, it is better held by its equations.</summary>
    private const int MostTermsInValues = 60;

    /// <summary>Whether its constants hold starred values.</summary>
    public bool IsStarred { get; init; }

    /// <summary>On the parameters that it fixes.</summary>
    public IReadOnlyList<string> Provisos { get; init; } = [];

    /// <summary>With the equilibrium held by its equations. Null unless the proof needs no further condition.</summary>
    public static GeneralProof? Starred(ConservedClass general, Equilibrium equilibrium, Attempts attempts)
    {
        if (StarredSystem.Of(general, equilibrium.Point) is not var (system, values, known))
        {
            return null;
        }

        // Any positive values will do, and ones of like size suit the linear program better than a model's own.
        var (random, sample) = (new SamplePoints(system.Subject), new Dictionary<Symbol, double>());
        var sampled = SampledClaim.InSymbols(system, values, name =>
            sample.TryGetValue(name, out double value) ? value : sample[name] = 0.2 + 0.6 * random.Uniform()
        );
        return attempts.Proofs(sampled with { Claim = Under(known, sampled.Claim) }, system).FirstOrDefault() is { } proof
            ? new GeneralProof(proof, equilibrium.Formula is { Source.Unknown: null } formula ? formula.Exists : null)
            {
                IsStarred = true,
                Provisos = general.Provisos,
            }
            : null;
    }

    /// <summary>
    /// Null if the equilibrium has no short rational formula, or no proof is found. It draws on the work budget.
    /// </summary>
    public static GeneralProof? Find(EquilibriumFormula formula, IReadOnlyList<Abbreviation> abbreviations, Attempts attempts)
    {
        var system = formula.Source.System;
        if (
            formula is not { Source: { Unknown: null, Part.Guards.Count: 0 }, Exists: { } exists }
            || system.HasNamedExits
            || formula.Source.Values.Sum(value => value.TermCount) > MostTermsInValues
        )
        {
            return null;
        }

        // No condition is sharper than that of local stability.
        int sharp = Simplifier.Length(Expr.Apply(Function.And, exists.Shown, formula.Linearisation?.Stable?.Shown ?? 1));
        var (existing, writer) = (
            new Existence(formula.Source).Known,
            new ConditionWriter(system.Subject.Notation, abbreviations)
        );
        GeneralProof? best = null;
        foreach (
            var draft in GuidingValues
                .For(formula)
                .SelectMany(sample => attempts.Proofs(SampledClaim.InSymbols(system, formula.Source.Values, sample), system))
        )
        {
            best = new[] { best, Generalised(draft, exists, existing, writer) }
                .OfType<GeneralProof>()
                .MinBy(each => Simplifier.Length(each.Condition!.Shown));
            if (best is not null && Simplifier.Length(best.Condition!.Shown) <= sharp)
            {
                break;
            }
        }

        return best is null ? null : best with { Provisos = system.Provisos };
    }

    /// <summary>A proof that holds at a sample holds wherever its weights are positive, if the checker agrees.</summary>
    private static GeneralProof? Generalised(LyapunovProof draft, Formula exists, Assumptions existing, ConditionWriter writer)
    {
        LyapunovProof? Check(Assumptions known) => Checked.First(Under(known, draft.Claim), [draft.Certificate]);

        RationalFunction[] open =
        [
            .. draft
                .Certificate.Summands.Select(each => existing.Undecided(each.Weight))
                .Where(each => !each.IsConstant)
                .Distinct()
                .OrderBy(each => each.Count)
                .Select(each => (RationalFunction)each),
        ];
        var edge = open.FirstOrDefault(candidate =>
            existing.WithPositive(candidate) is var known && open.All(other => known.Undecided(other).IsOne)
        );
        if (Check((edge is null ? open : [edge]).Aggregate(existing, (known, each) => known.WithPositive(each))) is not { } proof)
        {
            return null;
        }

        // Solving for any one parameter covers every case of equality.
        bool holdsAtEquality =
            edge is not null && existing.Solving(edge.Numerator).Take(5).Any(known => Check(known) is not null);
        var extra = edge is null ? writer.AllPositive(open, existing) : writer.Positive(edge, existing, orZero: holdsAtEquality);
        return new GeneralProof(proof, ConditionWriter.Join(Function.And, exists, extra));
    }

    private static Claim Under(Assumptions known, Claim claim) =>
        claim with
        {
            Orthant = claim.Orthant with { SignOfConstant = Cached(known) },
        };

    private static Func<RationalFunction, int?> Cached(Assumptions known)
    {
        var signs = new Dictionary<RationalFunction, int?>();
        return constant => signs.TryGetValue(constant, out int? sign) ? sign : signs[constant] = known.Of(constant).Certain;
    }
}
