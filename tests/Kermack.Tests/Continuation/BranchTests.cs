using CsCheck;
using Kermack.Analysis.Stability;
using Kermack.Continuation;
using Kermack.Continuation.Branches;
using Kermack.Tests.Analysis;

namespace Kermack.Tests.Continuation;

public class BranchTests
{
    [Theory]
    [InlineData("textbook/saturating", "K", 0.2, 4)]
    [InlineData("research/saturated_treatment", "beta", 0.002, 0.02)]
    [InlineData("research/double_exposure", "beta", 0.9, 1.4)]
    [InlineData("research/immune_chain", "beta", 0.95, 1.2)]
    [InlineData("research/superinfection", "beta2", 0.002, 0.04)]
    [InlineData("research/budworm", "r", 0.5, 2.5)]
    [InlineData("research/measles_nation", "N", 1e6, 1e7)]
    public void The_diagram_agrees_with_the_analysis_at_random_values(string model, string name, double least, double most)
    {
        var diagram = Analysed.Case(model).Against(name, least, most);

        Assert.Empty(diagram.LooseEnds);
        Gen.Int[1, 9999]
            .Select(k => least + (most - least) * k / 10_000)
            .Seeded(4, value =>
            {
                var analysis = Analysed.Case(model, FormattableString.Invariant($"{name}={value:R}"));
                var traced = diagram.Equilibria.At(value).ToList();
                Assert.Equal(analysis.Equilibria.Current.Count, traced.Count);
                Assert.All(analysis.Equilibria.Current, equilibrium =>
                    Assert.Equal(
                        equilibrium.Stability.Verdict,
                        Assert
                            .Single(traced, each => equilibrium.Point.IsNear(diagram.Family.Field.WholeState(each.Place), 1e-7))
                            .Stretch.Verdict
                    )
                );

                var (found, followed) = (LimitCycles.Of(analysis).Cycles, diagram.CyclesAt(value).ToList());
                Assert.Equal(found.Count, followed.Count);
                Assert.All(found, cycle =>
                    Assert.Equal(cycle.Verdict, Assert.Single(followed, each => each.Cycle.IsSameAs(cycle)).Verdict)
                );
            });
    }

    [Fact]
    public void Points_are_located_to_eight_digits_before_any_formula()
    {
        var points = Analysed
            .Case("textbook/sir_scaled", "eps=0.4")
            .Against("R0", 0.3, 20)
            .Equilibria.Points()
            .Concat(
                Analysed
                    .Case("research/double_exposure")
                    .Against("beta", 0.5, 3)
                    .Equilibria.Points()
                    .Where(point => point.Kind != PointKind.NodeFocus)
            );

        double[] exact = [1, 5 * (1 - Math.Sqrt(0.6)), 5 * (1 + Math.Sqrt(0.6)), 0.98, 1.2005];
        Assert.Equal(exact, points.Select(point => point.Parameter), (wanted, found) => Math.Abs(found / wanted - 1) < 1e-9);
    }

    [Theory]
    [InlineData("textbook/harvested", "h", 30, "Fold", "r*K/4")]
    [InlineData("textbook/saturating", "K", 4, "Hopf", "H + 2*delta*H/(c - delta)")]
    [InlineData("textbook/lv_logistic_scaled", "alpha", 1, "NodeFocus", "gamma^2/(4*(1 - gamma))")]
    [InlineData("research/superinfection", "beta2", 0.009, "Branch", "d*(d + v2)/b")]
    public void A_point_has_its_formula(string model, string name, double most, string kind, string formula) =>
        Analysed.AssertSameFormula(
            formula,
            Analysed.Case(model).Against(name, 0, most).Points.Only(Enum.Parse<PointKind>(kind)).Formula
        );

    [Fact]
    public void A_small_closed_branch_is_found_once()
    {
        var diagram = Analysed.Text("x' = 1e-4 - (x - 2)^2 - (p - 3.3)^2\np = 7").Against("p", 0, 10);

        Assert.Single(diagram.Equilibria.Branches);
        Assert.Equal([3.29, 3.31], diagram.Points.Select(point => Math.Round(point.Parameter, 9)));
        Assert.All(diagram.Points, point => Assert.Equal(PointKind.Fold, point.Kind));
    }

    [Fact]
    public void A_pitchfork_that_breaks_a_symmetry_is_one_point()
    {
        var diagram = Analysed.Text("x' = a/(1 + y^2) - x\ny' = a/(1 + x^2) - y\na = 1").Against("a", 0, 5);

        Assert.True(Assert.Single(diagram.Points).IsPitchfork);
        Assert.Equal(2, diagram.Points[0].Parameter, 1e-8);
        Assert.Equal([1, 2], diagram.Intervals.Select(interval => interval.Regime.Attractors.Count));
    }

    [Fact]
    public void A_neutral_saddle_is_no_Hopf_point() =>
        Assert.Empty(Analysed.Text("x' = a*x + y\ny' = x\nreal x, y, a\na = 1").Against("a", -1, 1).Points);

    [Fact]
    public void Two_Hopf_points_within_one_step_are_both_found()
    {
        var diagram = Analysed
            .Text("x' = g*x - y - x^3\ny' = x + g*y\ng = 1e-6 - (a - 1.37)^2\nreal x, y\na = 1")
            .Against("a", 1, 2);

        Assert.Equal(
            [1.369, 1.371],
            diagram.Points.Where(point => point.Kind == PointKind.Hopf).Select(point => Math.Round(point.Parameter, 8))
        );
    }

    [Fact]
    public void A_total_follows_the_parameter_that_the_initial_values_use()
    {
        var diagram = Analysed.Text("S -> I : 0.001*S*I\nI -> S : 0.2*I\nN = 50\nS(0) = N - 1\nI(0) = 1").Against("N", 10, 1000);

        Assert.Equal(200, diagram.Points.Only(PointKind.Branch).Parameter, 1e-6);
    }

    [Fact]
    public void A_backward_bifurcation_has_the_same_fold_in_R0_as_in_a_transmission_rate()
    {
        var analysis = Analysed.Case("research/tb_reinfection");

        // The reference fold and branch point in beta, to which R0 is proportional.
        Assert.Equal(7.858445184 / 8.8872, analysis.Against("R0", 0, 2).BackwardFold!.R0!.Value, 1e-8);
        Assert.Equal(7.858445184 / 8.8872, analysis.Against("beta", 1, 12).BackwardFold!.R0!.Value, 1e-8);
    }

    [Theory]
    [InlineData("research/ross_macdonald")]
    [InlineData("research/measles_nation")]
    [InlineData("research/cholera")]
    public void Scaling_transmission_puts_the_threshold_at_one(string model)
    {
        var diagram = Analysed.Case(model).Against("R0", 0, 4);

        Assert.Equal(1, diagram.Equilibria.Points().Only(PointKind.Branch).Parameter, 1e-8);
        Assert.Null(diagram.BackwardFold);
        Assert.True(Assert.Single(diagram.At(0.9).Attractors).IsDiseaseFree);
        Assert.False(Assert.Single(diagram.At(1.1).Attractors).IsDiseaseFree);
    }

    [Fact]
    public void A_branch_that_turns_back_at_a_switch_is_followed_on_both_sides()
    {
        var diagram = Analysed.Text("x' = a - abs(x - 2)\nreal a\na = 1").Against("a", -1, 1);

        Assert.Equal(0, Assert.Single(diagram.Points, point => point.Kind == PointKind.Switch).Parameter, 1e-7);
        Assert.Equal([Verdict.Stable, Verdict.Unstable], diagram.Equilibria.At(0.5).Select(each => each.Stretch.Verdict).Order());
        Assert.Empty(diagram.LooseEnds);
    }

    [Fact]
    public void A_branch_that_runs_off_to_infinity_is_reported()
    {
        var end = Assert.Single(Analysed.Text("x' = 1 - (2 - a)*x\na = 1").Against("a", 1, 3).LooseEnds);

        Assert.Equal(2, end.Parameters[0], 1e-6);
        Assert.Contains("without bound", end.Reason);
    }
}
