using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Global;
using Kermack.Analysis.Proofs;
using Kermack.Language;
using Kermack.Numerics;

namespace Kermack.Tests.Analysis;

/// <summary>Each test takes a certificate that the checker accepts, spoils one part, and expects the matching refusal.</summary>
public class CheckerTests
{
    private static readonly RationalFunction Slightly = RationalFunction.From(new Rational(1_000_000_000_001, 1_000_000_000_000));

    public static TheoryData<string> Proved => ["textbook/seir_vital", "textbook/sir_recruitment", "research/two_groups"];

    [Theory]
    [MemberData(nameof(Proved))]
    public void No_weight_can_be_changed_and_no_term_dropped(string name)
    {
        var (claim, good) = Accepted(name);
        IEnumerable<IReadOnlyList<T>> Spoilt<T>(IReadOnlyList<T> all)
            where T : Summand =>
            all.SelectMany(each =>
                new IReadOnlyList<T>[]
                {
                    [.. all.Where(other => other != each)],
                    [.. all.Select(other => other == each ? other with { Weight = other.Weight * Slightly } : other)],
                    [.. all.Select(other => other == each ? other with { Weight = -other.Weight } : other)],
                }
            );

        Assert.All(Spoilt(good.Terms), terms => AssertRefused("", claim, good with { Terms = terms }));
        Assert.All(Spoilt(good.Excesses), excesses => AssertRefused("", claim, good with { Excesses = excesses }));
    }

    [Theory]
    [MemberData(nameof(Proved))]
    public void The_point_and_the_rates_must_be_the_models_own(string name)
    {
        var (claim, good) = Accepted(name);
        var first = claim.States[0];

        AssertRefused(
            "not a feasible equilibrium",
            claim with
            {
                Equilibrium = claim.Equilibrium.ToDictionary(
                    each => each.Key,
                    each => each.Value * Slightly + RationalFunction.One
                ),
            },
            good
        );
        AssertRefused(
            "not the model's",
            claim,
            good with
            {
                Rates = new Dictionary<Symbol, Expr>(good.Rates) { [first] = 2 * good.Rates[first] },
            }
        );
        AssertRefused("dropped", claim, good with { Rates = good.Rates.Where(each => each.Key != first).ToDictionary() });
    }

    [Fact]
    public void An_identity_that_holds_is_not_enough_without_the_signs()
    {
        var (claim, good) = Accepted("textbook/seir_vital");
        var (one, u) = (RationalFunction.One, Monomial.Of(claim.Ring.IndexOf(claim.States[0])));

        AssertRefused("geometric", claim, good with { Excesses = [.. good.Excesses, new(one, u, u * u), new(one, u * u, u)] });
        AssertRefused("negative", claim, good with { Squares = [new(one, u, 1), new(-one, u, 1)] });
        AssertRefused("divisor", claim, good with { Divisor = -good.Divisor });
        AssertRefused("least", claim, good with { Terms = [.. good.Terms.Select(term => term with { Shape = Shape.Linear })] });
    }

    [Fact]
    public void A_limit_and_a_bound_must_be_true()
    {
        var (claim, good) = Accepted("textbook/sir_recruitment");
        var limit = Assert.Single(good.Limits);

        AssertRefused("does not behave", claim, good with { Limits = [limit with { Decay = -limit.Decay }] });
        AssertRefused("does not behave", claim, good with { Limits = [limit with { Level = limit.Level * Slightly }] });
        AssertRefused("dropped", claim, good with { Limits = [] });
        AssertRefused("bounded", claim, good with { Bounds = [limit.Sum - 2 * claim.States[1]] });
    }

    [Theory]
    [InlineData("textbook/lotka_volterra", "more than the equilibrium")]
    [InlineData("textbook/lv_logistic", "not the stated sum")]
    public void A_function_that_never_changes_proves_nothing(string name, string reason)
    {
        var analysis = Analysed.Case(name);
        var claim = SampledClaim.AtValues(analysis.Classes.AtValues!, analysis.Equilibria.Current[^1].Point).Claim;

        // These weights make c·p − δ·ln p + b·q − r·ln q.
        AssertRefused(
            reason,
            claim,
            new LyapunovCertificate(
                claim.Rates,
                [],
                [],
                [
                    .. claim.States.Zip<Symbol, Rational, LyapunovTerm>([new(3, 5), 1], (state, weight) =>
                        new(state, Shape.Volterra, RationalFunction.From(weight))
                    ),
                ],
                1,
                [],
                []
            )
        );
    }

    [Fact]
    public void A_function_of_the_infected_alone_needs_the_rest_to_be_bounded()
    {
        var (claim, good) = Accepted("research/seir_fatal", "beta=0.1");

        Assert.NotEmpty(good.Bounds);
        AssertRefused("bounded", claim, good with { Bounds = [] });
    }

    [Fact]
    public void A_false_Dulac_function_or_trapping_sum_is_refused()
    {
        var analysis = Analysed.Case("textbook/saturating");
        var system = analysis.Classes.AtValues!;
        PlanarProof Check(string[]? sums, string? dulac) =>
            PlanarProof.Check(
                SampledClaim.AtValues(system, null).Claim,
                [.. system.Free.Zip(system.ReducedRates)],
                [.. analysis.Equilibria.Current.Select(each => each.Point)],
                sums?.Select(FormulaReader.Read).ToList(),
                dulac is null ? null : FormulaReader.Read(dulac)
            );

        Assert.NotNull(Check(["p", "q + p"], null).InsideCycle);
        Assert.Null(Check(null, null).InsideCycle);
        Assert.Throws<RefusedException>(() => Check(["p", "q + p/2"], null));
        Assert.All(["1", "1/(p*q)", "(1 + p)/p", "1 - p"], dulac => Assert.Throws<RefusedException>(() => Check(null, dulac)));
    }

    [Theory]
    [InlineData("1/(x - 2)")]
    [InlineData("if(x < 2, 1, -1)")]
    public void A_phase_line_needs_a_continuous_rate(string rate) =>
        Assert.Throws<RefusedException>(() =>
            LineProof.Check(new Symbol("x"), FormulaReader.Read(rate), new Interval(0, double.PositiveInfinity), [])
        );

    private static (Claim, LyapunovCertificate) Accepted(string name, params string[] settings)
    {
        var proof = Analysed.Case(name, settings).Global.Verdicts.Single(each => each.Verdict == GlobalVerdict.Proved).Lyapunov!;
        LyapunovProof.Check(proof.Claim, proof.Certificate);
        return (proof.Claim, proof.Certificate);
    }

    private static void AssertRefused(string reason, Claim claim, LyapunovCertificate certificate) =>
        Assert.Contains(
            reason,
            Assert.Throws<RefusedException>(() => LyapunovProof.Check(claim, certificate)).Message,
            StringComparison.Ordinal
        );
}
