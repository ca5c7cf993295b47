using Kermack.Simulation;
using static Kermack.Tests.Simulation.Runs;

namespace Kermack.Tests.Simulation;

public class SmallPopulationTests
{
    [Theory]
    [InlineData(27)]
    [InlineData(60)]
    public void A_trough_comes_back_on_time_even_from_below_the_smallest_double(int bottom) =>
        AssertEndsAt(1, $"x' = (t - {bottom})*x; x(0) = 1", 2 * bottom, 1e-4);

    [Fact]
    public void Two_states_that_feed_each_other_come_back_together() =>
        AssertEndsAt(1, "x' = y + (t - 51)*x; y' = x + (t - 51)*y; x(0) = 1.5; y(0) = 0.5", 100, 1e-4);

    [Theory]
    [InlineData("at t = 2000: x = x + 1", 0.36787944117144233)]
    [InlineData("-> x : if(t > 2000, 1, 0)", 0.6321205588285577)]
    public void A_deep_trough_ends_when_cases_are_imported(string import, double expected) =>
        AssertEndsAt(expected, $"-> x : b*x; x -> : 2*x; b = 1; x(0) = 1; {import}", 2001, 1e-6);

    [Fact]
    public void A_trough_too_deep_to_follow_is_told() =>
        Assert.Equal(WarningKind.Underflow, Assert.Single(Solve("x' = (t - 200)*x; x(0) = 1", 400).Warnings).Kind);

    [Fact]
    public void An_epidemic_that_is_over_for_good_gives_no_warning()
    {
        var solution = Solve("S -> I : 3*S*I; I -> R : I; S(0) = 0.99; I(0) = 0.01", 1e9);
        Assert.Empty(solution.Warnings);
        Assert.Equal(0, solution.At(1e9)[1]);
    }

    [Theory]
    [InlineData("x' = -sqrt(x); x(0) = 1")]
    [InlineData("x' = -x^0.1; x(0) = 1")]
    [InlineData("x' = -if(x > 0, 1, 0); x(0) = 1")]
    [InlineData("x' = -k; k = 1; x(0) = 1; when x < 0: k = 0")]
    [InlineData("x' = -min(1, 1e6*x); x(0) = 1")]
    [InlineData("x' = -x*y/(x + y); y' = x*y/(x + y); z' = 1")]
    public void A_population_that_runs_out_stays_at_zero(string model) => AssertEndsAt(0, model, 10);

    [Fact]
    public void An_absolute_tolerance_makes_no_population_negative()
    {
        var system = Compile("x -> y : 50*x; y -> : y^1.5; x(0) = 1");
        var solution = new DenseSolution(
            system,
            system.Start(),
            100,
            new() { AbsoluteTolerance = 0.01, Method = SolverMethod.Explicit }
        );
        Assert.Null(solution.Failure);
        Assert.Empty(solution.Warnings);
        Assert.All(Enumerable.Range(0, 1000), k => Assert.True(solution.At(k / 10.0).Min() >= 0));
    }

    [Fact]
    public void A_rate_that_is_all_rounding_does_not_stall_the_solver()
    {
        var solution = Solve("real z; x' = y - 3*x; y' = 3*x - y; z' = x + y - 1; x(0) = 0.3; y(0) = 0.7", 1000);
        Assert.InRange(solution.At(1000)[2], -1e-10, 1e-10);
        Assert.InRange(solution.Times.Count(), 1, 2000);
    }

    [Theory]
    [InlineData(
        "S -> V : doses; S -> : S/1e30; doses = 40; S(0) = 1000",
        "S goes negative at t = 25: the flow S -> V : doses (line 1)"
    )]
    [InlineData("x' = 2*t - 4; x(0) = 3", "x goes negative at t = 1:")]
    [InlineData("x' = -t", "x goes negative at t = 0:")]
    [InlineData("x' = 1; at t = 2: x = x - 5", "x goes negative at t = 2: the event on line 1 sets it to -3")]
    public void A_model_that_goes_negative_is_told_of(string model, string message) =>
        Assert.StartsWith(message, Assert.Single(Solve(model, 30).Warnings).Message);

    [Theory]
    [InlineData("x' = x^2; x(0) = 0.25", "x blows up at t = 4:")]
    [InlineData("x' = exp(x)", "x blows up at t = 1:")]
    [InlineData("real x; x' = -x^3; x(0) = 1; y' = 1 + y^2", "y blows up at t = 1.5708:")]
    [InlineData("x' = tan(t)", "x blows up at t = 1.5708:")]
    [InlineData("real x; x' = 1/(2 - y); y' = y; y(0) = 1", "x blows up at t = 0.693147:")]
    [InlineData("x' = 100*x; x(0) = 1", "x grows without bound")]
    [InlineData("x' = sqrt(2 - t)", "At t = 2 the flow -> x : sqrt(2 - t) (line 1) has no finite rate")]
    [InlineData("x' = 1/y; y' = 0", "At t = 0 the flow -> x : 1/y (line 1) has no finite rate, with y = 0")]
    public void A_solution_that_ends_says_when_and_why(string model, string message) =>
        Assert.All(Enum.GetNames<SolverMethod>(), method => Assert.StartsWith(message, Solve(model, 9, method).Failure));

    [Theory]
    [InlineData(1e6, 0, true)]
    [InlineData(1, 0, false)]
    [InlineData(1e6, 1e-9, false)]
    public void A_trough_is_noted_only_where_people_are_counted_and_none_arrive_infected(
        double people,
        double imports,
        bool isNoted
    )
    {
        var solution = Solve(
            $"S' = (N - S)/2000 - S*I/N; I' = S*I/N - I/5 + {imports}; N = {people}; S(0) = 0.999*N; I(0) = 0.001*N",
            1500
        );
        Assert.Equal(isNoted ? [WarningKind.Trough] : [], solution.Warnings.Select(warning => warning.Kind));
    }
}
