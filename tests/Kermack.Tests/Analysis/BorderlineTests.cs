using Kermack.Analysis.Stability;

namespace Kermack.Tests.Analysis;

/// <summary>Equilibria where the linearisation does not decide, or floating point would not.</summary>
public class BorderlineTests
{
    [Theory]
    [InlineData("real y; y' = -y^3", "Stable")]
    [InlineData("real y; y' = y^5", "Unstable")]
    [InlineData("real y; y' = -y^2", "SemiStable")]
    [InlineData("y' = -y^2", "Stable")]
    [InlineData("y' = y^2", "Unstable")]
    [InlineData("real x, y; x' = x*y - x^3/2; y' = x^2 - y + x^2*y/2", "Unstable")]
    [InlineData("real x, y; x' = x*y - 2*x^3; y' = x^2 - y", "Stable")]
    [InlineData("real x, y; x' = -y - x*(x^2 + y^2); y' = x - y*(x^2 + y^2)", "Stable")]
    [InlineData("real x, y; x' = -y + x^2; y' = x - x^2", "Unstable")]
    [InlineData("real x, y; x' = -y; y' = x + x^3", "Marginal")]
    public void Higher_terms_decide_at_the_origin(string text, string verdict) =>
        Assert.Equal(
            verdict,
            Analysed
                .Text(text)
                .Equilibria.Current.Single(each => each.Point.Values.All(value => value == 0))
                .Stability.Verdict.ToString()
        );

    [Theory]
    [InlineData("beta=1/7+0.002", 1, "Stable")]
    [InlineData("beta=1/7+0.002+1e-30", 2, "Unstable")]
    [InlineData("beta=1/7+0.002-1e-30", 1, "Stable")]
    public void The_threshold_is_sharp(string setting, int count, string diseaseFree)
    {
        var list = Analysed.Case("textbook/sir_vital", setting, "S(0)=6e7").Equilibria;

        Assert.Equal((count, Standing.Proved), (list.Current.Count, list.Standing));
        Assert.Equal(
            (diseaseFree, Standing.Proved),
            (list.Current[0].Stability.Verdict.ToString(), list.Current[0].Stability.Standing)
        );
    }

    [Fact]
    public void A_repeated_eigenvalue_makes_a_node_and_not_a_focus()
    {
        var endemic = Analysed.Case("textbook/sir_scaled", "eps=8/9", "R0=3").Equilibria.Current[1].Stability;

        Assert.Equal((EquilibriumType.Node, null), (endemic.Type, endemic.Period));
        Assert.All(endemic.Eigenvalues, each => Assert.Equal(-4.0 / 3, each.Real, 1e-12));
    }

    [Fact]
    public void At_the_threshold_a_backward_bifurcation_leaves_the_disease_free_state_unstable() =>
        Assert.Equal(
            Verdict.Unstable,
            Analysed.Case("research/saturated_treatment", "A=17.2").Equilibria.Current[0].Stability.Verdict
        );

    [Fact]
    public void A_closed_epidemic_rests_on_a_line_that_is_stable_below_the_threshold()
    {
        var line = Assert.Single(Analysed.Case("textbook/sir_closed").Equilibria.Continua);

        Assert.Equal("S < delta/r", line.Stable!.Plain.ToString());
        Assert.Equal((0, 400_000), (line.StableRanges!.Single().Lower, Math.Round(line.StableRanges!.Single().Upper, 6)));
    }

    [Fact]
    public void Each_branch_of_a_capped_treatment_is_searched()
    {
        // Above the cap, eliminating S leaves 0.0111 I² − 0.399 I + 0.9 = 0.
        var list = Analysed
            .Text(
                """
                S' = A - d*S - b*S*I;  I' = b*S*I - (d + g)*I - r*min(I, cap)
                A = 60; d = 0.1; b = 0.01; g = 1.01; r = 6; cap = 1.5; S(0) = 500
                """
            )
            .Equilibria;
        double root = Math.Sqrt(0.399 * 0.399 - 4 * 0.0111 * 0.9);

        Assert.Equal(Standing.Proved, list.Standing);
        Assert.Equal(
            [0, (0.399 - root) / 0.0222, (0.399 + root) / 0.0222],
            list.Current.Select(each => each.Point.Values[1]),
            (a, b) => Math.Abs(a - b) < 1e-9
        );
    }

    [Fact]
    public void Past_the_work_budget_the_list_is_numerical_and_says_so()
    {
        const int Towns = 30;
        var list = Analysed
            .Text(
                string.Join(
                    '\n',
                    Enumerable
                        .Range(0, Towns)
                        .Select(k =>
                            $"S{k}' = 1 - S{k}*(3*I{k} + I{(k + 1) % Towns}) - S{k}; I{k}' = S{k}*(3*I{k} + "
                            + $"I{(k + 1) % Towns}) - 2*I{k}; S{k}(0) = 1; I{k}(0) = 0.1"
                        )
                )
            )
            .Equilibria;

        Assert.Equal(Standing.Numerical, list.Standing);
        Assert.All(list.Current.Single(each => each.Stability.Verdict == Verdict.Stable).Point.Values.Chunk(2), town =>
            Assert.Equal([0.5, 0.25], town, (a, b) => Math.Abs(a - b) < 1e-9)
        );
    }

    [Fact]
    public void Of_infinitely_many_equilibria_a_few_are_listed_and_the_list_is_not_proved()
    {
        var list = Analysed.Text("real x; x' = sin(x)").Equilibria;

        Assert.Equal(Standing.Numerical, list.Standing);
        Assert.InRange(list.Current.Count, 5, 64);
        Assert.All(list.Current, each => Assert.Equal(0, Math.Sin(each.Point.Values[0]), 1e-6));
    }

    [Fact]
    public void A_product_that_a_total_bounds_is_no_counter()
    {
        var analysis = Analysed.Text("E + S -> C : E*S; C -> E + S : 2*C; C -> E + P : 3*C; E(0) = 1; S(0) = 10");

        Assert.Equal(["E + C", "S + C + P"], analysis.Conserved.Laws.Select(law => law.Sum.ToString()).Order());
        Assert.Equal([1, 0, 0, 10], Assert.Single(analysis.Equilibria.Current).Point.Values);
    }

    [Fact]
    public void Rates_that_change_with_time_have_no_equilibria_to_list() =>
        Assert.Equal(Standing.NotFound, Analysed.Case("research/seasonal_measles").Equilibria.Standing);
}
