using Kermack.Analysis.Stability;
using Kermack.Continuation;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Cycles;
using Kermack.Continuation.Families;
using Kermack.Simulation;
using Kermack.Tests.Analysis;

namespace Kermack.Tests.Continuation;

public class CycleTests
{
    /// <summary>r′ = r(a + 2r² − r⁴) with period π, so the cycles have r² = 1 ± √(1 + a) and fold at a = −1.</summary>
    private const string Bautin = """
        x' = g*x - 2*y
        y' = g*y + 2*x
        z' = -0.3*z + x^2
        g = a + 2*(x^2 + y^2) - (x^2 + y^2)^2
        real x, y, z, a
        a = -0.75
        x(0) = 0.1
        """;

    /// <summary>The periods and crests are SciPy's, in logarithms. The second model's troughs are far below the smallest double.</summary>
    [Theory]
    [InlineData(
        "X' = X/2 - X*N/24 - 79.69*X*Y; I' = 79.69*X*Y - (13.5 + N/24)*I; Y' = 13*I - (73.5 + N/24)*Y\n"
            + "N = X + I + Y; X(0) = 12; Y(0) = 0.01",
        13.213893,
        5.52395
    )]
    [InlineData(
        "S' = 20 - f - d*S; I' = f - (4.5 + d)*I; Q' = 4*I - (0.4 + d)*Q; R' = I/2 + 0.4*Q - d*R\n"
            + "f = 10*S*I/(S + I + R); d = 0.0002; S(0) = 45000; I(0) = 5; R(0) = 55000",
        3470.2205,
        61846.5
    )]
    public void A_slowly_reached_cycle_with_deep_troughs_is_found_and_not_taken_for_chaos(
        string model,
        double period,
        double most
    )
    {
        var found = LimitCycles.Of(Analysed.Text(model));
        var cycle = Assert.Single(found.Cycles);

        Assert.False(found.IsIrregular);
        Assert.Equal(Verdict.Stable, cycle.Verdict);
        Assert.Equal(period, cycle.Period, 1e-5 * period);
        Assert.Equal(most, cycle.Extremes.Most[0], 1e-4 * most);
    }

    /// <summary>Z grows in a straight line while SZ and R settle, so the product of the three is all but constant.</summary>
    [Fact]
    public void A_steady_drift_is_not_taken_for_chaos() =>
        Assert.False(
            LimitCycles
                .Of(
                    Analysed.Text(
                        "S' = 0.05 - 0.0095*S*Z - d*S; Z' = 0.0045*S*Z + d*R; R' = 0.005*S*Z + d*S - d*R\n"
                            + "d = 0.0001; S(0) = 500; Z(0) = 1"
                    )
                )
                .IsIrregular
        );

    /// <summary>The saddle at P = 0.1 is left only along I = 0, which leads to the saddle at P = 1.</summary>
    [Fact]
    public void A_loop_through_a_saddle_that_lacks_a_population_is_heteroclinic()
    {
        var diagram = Analysed
            .Text("P' = (1 - P)*(P - 0.1)*P/5 - I/10; I' = ((s - 1)*P - 0.37 - s*I)*I; s = 4; P(0) = 1; I(0) = 0.01")
            .Against("s", 4, 4.3);

        Assert.Equal(2, diagram.Points.Only(PointKind.Homoclinic).Corners);
    }

    [Fact]
    public void A_seasonal_harvest_that_empties_the_stock_ends_those_runs_alone()
    {
        var run = Cli.CommandRun.WithInput(
            "x' = 1 - x - h*(1 + sin(t)/10); h = 0.5; x(0) = 1",
            ["bifurcate", "-", "--vary", "h=0.5..1.5"]
        );

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("x goes negative", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Nested_cycles_have_their_exact_sizes_periods_and_multipliers()
    {
        var cycles = LimitCycles.Of(Analysed.Text(Bautin)).Cycles;

        Assert.Equal([Verdict.Stable, Verdict.Unstable], cycles.Select(cycle => cycle.Verdict));
        foreach (var (cycle, square) in cycles.Zip([1.5, 0.5]))
        {
            Assert.Equal(Math.PI, cycle.Period, 1e-8);
            Assert.Equal(Math.Sqrt(square), cycle.Extremes.Most[0], 1e-6);
            double[] exponents = [4 * square * (1 - square), -0.3];
            Assert.Equal(exponents.OrderDescending(), cycle.Multipliers.Select(each => Math.Log(each.Real) / Math.PI), (a, b) =>
                Math.Abs(a - b) < 1e-6
            );
        }
    }

    [Fact]
    public void A_subcritical_Hopf_point_leads_to_a_fold_of_cycles()
    {
        var diagram = Analysed.Text(Bautin).Against("a", -2, 1);

        Assert.Equal(1, diagram.Points.Only(PointKind.Hopf).Criticality);
        Assert.Equal(-1, diagram.Points.Only(PointKind.CycleFold).Parameter, 1e-8);
        Assert.Single(diagram.Cycles);
    }

    [Fact]
    public void Cycles_are_found_in_a_range_with_no_Hopf_point()
    {
        var diagram = Analysed.Text(Bautin, "x(0)=2").Against("a", -1.2, -0.1);

        Assert.Equal(-1, Assert.Single(diagram.Points).Parameter, 1e-8);
        Assert.Equal(2, diagram.CyclesAt(-0.5).Count());
    }

    [Fact]
    public void Collocation_has_order_eight_in_the_period()
    {
        var cycle = Assert.Single(LimitCycles.Of(Analysed.Text(Bautin, "a=3")).Cycles);
        double Error(int intervals) =>
            Math.Abs(
                new Collocation(cycle.Field, new Effort(long.MaxValue))
                    .Solve(cycle.Orbit.On(Orbit.Even(intervals)), null, 1e-10)!
                    .Period - Math.PI
            );

        Assert.InRange(Math.Log2(Error(10) / Error(20)), 7, 9);
    }

    [Fact]
    public void The_homoclinic_orbit_of_Lorenz_is_where_it_is_known_to_be()
    {
        var diagram = Analysed
            .Text("x' = 10*(y - x)\ny' = r*x - y - x*z\nz' = x*y - 8/3*z\nreal x, y, z\nr = 20")
            .Against("r", 10, 24.9);

        Assert.Equal(13.926557, diagram.Points.Only(PointKind.Homoclinic).Parameter, 2e-6);
        Assert.Empty(diagram.LooseEnds);
    }

    [Fact]
    public void A_canard_explosion_is_followed_from_one_Hopf_point_to_the_other()
    {
        var diagram = Analysed.Text("v' = v - v^3/3 - w + i\nw' = 0.08*(v + 0.7 - 0.8*w)\nreal v, w\ni = 0").Against("i", 0, 2);

        // The equations are symmetric about i = 0.875.
        Assert.Single(diagram.Cycles);
        Assert.Empty(diagram.LooseEnds);
        Assert.Equal(1.75, diagram.Points.Where(point => point.Kind == PointKind.CycleFold).Sum(point => point.Parameter), 1e-7);
    }

    [Fact]
    public void The_cycle_of_Roessler_doubles_twice_where_it_is_known_to()
    {
        var diagram = Analysed
            .Text("x' = -y - z\ny' = x + 0.2*y\nz' = 0.2 + z*(x - c)\nreal x, y, z\nc = 1\nx(0) = 1")
            .Against("c", 2, 4);

        Assert.Equal(
            [2.83, 3.84],
            diagram.Points.Where(point => point.Kind == PointKind.PeriodDoubling).Select(point => Math.Round(point.Parameter, 2))
        );
        Assert.Equal(
            [1, 2, 4],
            diagram.Intervals.Select(each => Math.Round(Assert.Single(each.Regime.Attractors).Period!.Value / 5.8))
        );
    }

    /// <summary>In one equation the infection invades exactly when the mean of its rate passes that of recovery.</summary>
    [Theory]
    [InlineData(1, 4)]
    [InlineData(1.95, 6)]
    [InlineData(1.9, 1.99)]
    public void A_seasonal_infection_dies_out_below_its_mean_threshold(double least, double most)
    {
        var model = Analysed.Text("I' = beta*(1 + 0.5*sin(2*pi*t))*(1 - I)*I - 2*I\nbeta = 3; I(0) = 0.1");
        var diagram = new ForcedDiagram(new ModelFamily(model, Traced.Range("beta", least, most)));

        Assert.Equal(
            most > 2 ? [1, 0] : [1],
            diagram.Intervals.Select(each => Assert.Single(each.Regime.Attractors).Absent.Count)
        );
        Assert.Equal(Math.Min(most, 2), diagram.Intervals[0].To, 1e-6);
        Assert.DoesNotContain(diagram.Intervals, each => each.Regime.IsIrregular);
    }

    [Fact]
    public void Measles_turns_biennial_where_long_solutions_do()
    {
        var family = new ModelFamily(Analysed.Case("research/seasonal_measles"), Traced.Range("beta1", 0, 0.08));
        var diagram = new ForcedDiagram(family);
        double doubling = diagram.Points.Only(PointKind.PeriodDoubling).Parameter;
        double Alternation(double strength)
        {
            var solution = new DenseSolution(
                family.Field.Ode,
                new RunStart([strength], family.Field.Start([strength])),
                800,
                SolverOptions.Default
            );
            return Math.Abs(Math.Log(solution.At(800)[2] / solution.At(799)[2]));
        }

        Assert.Equal(1, diagram.Period, 1e-12);
        Assert.InRange(Alternation(0.9 * doubling), 0, 1e-3);
        Assert.InRange(Alternation(1.1 * doubling), 0.1, 2);
        Assert.Equal([1, 2], diagram.Intervals.Select(each => Math.Round(Assert.Single(each.Regime.Attractors).Period!.Value)));
    }

    [Fact]
    public void A_cycle_without_the_top_predator_is_unstable_to_its_invasion()
    {
        var cycle = Assert.Single(LimitCycles.Of(Analysed.Case("research/food_chain")).Cycles);

        Assert.Equal(Verdict.Unstable, cycle.Verdict);
        Assert.Equal(0, cycle.Extremes.Most[2]);
    }

    [Fact]
    public void The_closed_orbits_of_Lotka_and_Volterra_are_a_family()
    {
        var found = LimitCycles.Of(Analysed.Case("textbook/lotka_volterra"));

        Assert.Empty(found.Cycles);
        Assert.True(found.HasFamily);
    }

    [Fact]
    public void A_proof_takes_the_place_of_the_search() =>
        Assert.Equal(Standing.Proved, LimitCycles.Of(Analysed.Case("textbook/sir_scaled")).Standing);
}
