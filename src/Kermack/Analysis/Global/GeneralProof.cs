using Kermack.Algebra;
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
/// <param name="Proof">Checked with the condition's strict form assumed, and again at equality if the condition allows that.</param>
/// <param name="Condition">It is enough, and need not be necessary. Null means wherever the equilibrium exists.</param>
internal sealed record GeneralProof(LyapunovProof Proof, Formula? Condition)
{
    /// <summary>Past this many terms in an equilibrium's formulas, it is better held by its equations.</summary>
    private const int MostTermsInValues = 60;

    private const int MostSamples = 300;

    /// <summary>Whether its constants hold starred values.</summary>
    public bool IsStarred { get; init; }

    /// <summary>With the equilibrium held by its equations. Null unless the proof needs no further condition.</summary>
    public static GeneralProof? Starred(ConservedClass general, Equilibrium equilibrium, Func<Claim, ConservedClass, IReadOnlyList<Total>> limits)
    {
        if (StarredSystem.Of(general, equilibrium.Point) is not var (system, values, known))
        {
            return null;
        }

        var (random, sample) = (new SamplePoints(system.Subject), new Dictionary<Symbol, double>());
        var stars = system.States.ToDictionary(ProofFormulas.Star, state => equilibrium.Point[state]);
        var sampled = SampledClaim.InSymbols(system, values, name => sample.TryGetValue(name, out double value)
            ? value
            : sample[name] = (stars.TryGetValue(name, out value) ? value : system.Subject.Notation.Value(name) is not 0 and var now ? now : 0.3) * (1 + random.Uniform() / 1000));
        var claim = sampled.Claim with { Orthant = sampled.Claim.Orthant with { SignOfConstant = Cached(known) } };
        return Checked.First(claim, new LyapunovSearch(sampled, limits(claim, system)).Candidates()) is { } proof
            ? new GeneralProof(proof, equilibrium.Formula is { Source.Unknown: null } formula ? formula.Exists : null) { IsStarred = true }
            : null;
    }

    /// <summary>Null if the equilibrium has no short rational formula, or no proof is found. It draws on the work budget.</summary>
    public static GeneralProof? Find(EquilibriumFormula formula, IReadOnlyList<Abbreviation> abbreviations, Func<Claim, ConservedClass, IReadOnlyList<Total>> limits)
    {
        var system = formula.Source.System;
        if (formula is not { Source: { Unknown: null, Part.Guards.Count: 0 }, Exists: { } exists } || system.HasNamedExits
            || formula.Source.Values.Sum(value => value.TermCount) > MostTermsInValues || Sample(formula) is not { } sample)
        {
            return null;
        }

        var sampled = SampledClaim.InSymbols(system, formula.Source.Values, sample);
        if (Checked.First(sampled.Claim, new LyapunovSearch(sampled, limits(sampled.Claim, system)).Candidates()) is not { Certificate: var certificate })
        {
            return null;
        }

        LyapunovProof? Under(Assumptions known) => Checked.First(
            sampled.Claim with { Orthant = sampled.Claim.Orthant with { SignOfConstant = Cached(known) } }, [certificate]);

        var (existing, writer) = (new Existence(formula.Source).Known, new ConditionWriter(system.Subject.Notation, abbreviations));
        RationalFunction[] open = [.. certificate.Summands.Select(each => existing.Undecided(each.Weight)).Where(each => !each.IsConstant).Distinct().Select(each => (RationalFunction)each)];
        if (Under(open.OrderBy(each => each.TermCount).Aggregate(existing, (known, each) => known.WithPositive(each))) is not { } proof)
        {
            return null;
        }

        // Solving for any one parameter covers every case of equality.
        bool holdsAtEquality = open is [var edge] && existing.Solving(edge.Numerator).Take(3).Any(known => Under(known) is not null);
        var extra = holdsAtEquality ? writer.Positive(open[0], existing, orZero: true) : writer.AllPositive(open, existing);
        return new GeneralProof(proof, ConditionWriter.Join(Function.And, exists, extra));
    }

    private static Func<RationalFunction, int?> Cached(Assumptions known)
    {
        var signs = new Dictionary<RationalFunction, int?>();
        return constant => signs.TryGetValue(constant, out int? sign) ? sign : signs[constant] = known.Of(constant).Certain;
    }

    /// <summary>Values at which the equilibrium exists and is stable: the current ones if they will do.</summary>
    private static Func<Symbol, double>? Sample(EquilibriumFormula formula)
    {
        var subject = formula.Source.System.Subject;
        var notation = subject.Notation;
        Expr[] wanted = [formula.Exists!.Plain, formula.Linearisation?.Stable?.Plain ?? 1, .. notation.Shares.Select(share => Expr.Apply(Function.Greater, share, 0))];
        var random = new SamplePoints(subject);
        for (int trial = 0; trial < MostSamples; trial++)
        {
            // A nudge keeps chance equalities among the current values from shaping the proof.
            var (values, spread) = (new Dictionary<Symbol, double>(), trial < 3 ? 1e-3 : Math.Min(4, trial / 20.0));
            double ValueOf(Symbol name) => notation.MeaningOf(name) is { } meaning ? meaning.Evaluate(ValueOf)
                : values.TryGetValue(name, out double known) ? known
                : values[name] = (notation.Value(name) is var now && now != 0 && double.IsFinite(now) ? now : 0.3) * Math.Exp(spread * (2 * random.Uniform() - 1));

            WorkBudget.Spend(wanted.Sum(condition => condition.Size));
            if (wanted.All(condition => condition.Evaluate(ValueOf) != 0))
            {
                return ValueOf;
            }
        }

        return null;
    }
}
