using Kermack.Simulation;
using static Kermack.Tests.Simulation.Runs;

namespace Kermack.Tests.Simulation;

public class SwitchTests
{
    [Theory]
    [InlineData("if(t > 700 and t < 700.001, 1000, 0)", 1)]
    [InlineData("if(abs(t - 437) < 0.0005, 1000, 0)", 1)]
    [InlineData("if((t - 437)^2 <= 0.000001, 500, 0)", 1)]
    [InlineData("max(0, 1000 - 1e6*abs(t - 300))", 1)]
    [InlineData("min(1, max(0, 1 - (t - 300)^2))", 4.0 / 3)]
    [InlineData("if(t - 7*floor(t/7) > 6.99, 100, 0)", 142)]
    [InlineData("if(ceil(t) - t < 0.01, 100, 0)", 1000)]
    [InlineData("if(sin(2*pi*t/100) > cos(pi/1000), 10, 0)", 10)]
    [InlineData("exp(-((t - 613)/0.001)^2)/(0.001*sqrt(pi))", 1)]
    [InlineData("500*(tanh(1e4*(t - 613)) - tanh(1e4*(t - 613.001)))", 1)]
    [InlineData("1000/((1 + exp(-1e5*(t - 613)))*(1 + exp(1e5*(t - 613.001))))", 1)]
    [InlineData("2e-9/(pi*(1e-6 + (t - 613)^2)^2)", 1)]
    [InlineData("exp(-((T - 613)/0.001)^2)/(0.001*sqrt(pi)); T' = 1", 1)]
    [InlineData("if(t > 991, sqrt(t - 991), 0)", 18)]
    public void No_pulse_is_stepped_over(string rate, double area) => AssertEndsAt(area, $"x' = {rate}", 1000, 1e-6);

    [Fact]
    public void A_brief_visit_to_a_range_of_a_state_is_found() =>
        AssertEndsAt(2, "x' = if((y - 500)^2 < 0.000001, 1000, 0); y' = 1", 1000, 1e-6);

    [Fact]
    public void A_state_event_fires_where_its_condition_comes_to_hold() =>
        AssertEndsAt(10 * Math.Exp(-(5 - Math.Log(10))), "real r; x' = r*x; r = 1; x(0) = 1; when x > 10: r = -1", 5);

    [Fact]
    public void An_event_fires_at_the_start_and_each_time_its_condition_returns() =>
        AssertEndsAt(8, "n' = 0; x' = 1; x(0) = 5; when x >= 1: x = 0, n = n + 1", 7.5);

    [Fact]
    public void Assignments_read_the_values_from_before_the_event_and_a_reading_at_its_time_follows_it()
    {
        var solution = Solve("x' = 0; y' = 0; x(0) = 1; y(0) = 2; at t = 3: x = y, y = x; at t = 5: x = 7", 5);
        Assert.Equal([1, 2], solution.At(2.999));
        Assert.Equal([2, 1], solution.At(3));
        Assert.Equal([7, 1], solution.At(5));
    }

    [Fact]
    public void One_event_can_set_off_another() => AssertEndsAt(4, "y' = 0; x' = 0; at t = 1: x = 2; when x > 1: y = 2*x", 1);

    [Theory]
    [InlineData("when x > 1: r = -1; when x < 1: r = 1", "At t = 0.5 the event on line 1 would fire without end")]
    [InlineData("when x > 1: x = 0.5, r = 2*r", "The solver cannot get past t = 1,")]
    public void Events_that_pile_up_end_the_run_with_their_time(string events, string message) =>
        Assert.StartsWith(message, Solve($"real r; x' = r; r = 1; x(0) = 0.5; {events}", 9).Failure);

    [Fact]
    public void A_threshold_policy_holds_prevalence_level_until_susceptibles_run_short()
    {
        // While I stays at 0.05, S falls by γI a day, until S = γ/β.
        var solution = Solve("S -> I : if(I > 0.05, 0.05, 0.4)*S*I; I -> : 0.1*I; S(0) = 0.999; I(0) = 0.001", 400);
        AssertNear(0.05, solution.At(100)[1], 1e-10);
        AssertNear(0.005 * 50, solution.At(50)[0] - solution.At(100)[0]);
        double[] end = solution.At(400);
        AssertNear(0.3 - 0.25 * Math.Log(0.25), end[0] + end[1] - 0.25 * Math.Log(end[0]));
        Assert.Equal(WarningKind.Sliding, Assert.Single(solution.Warnings).Kind);
    }

    [Fact]
    public void A_threshold_policy_that_acts_through_a_latent_stage_holds_prevalence_level_too()
    {
        var solution = Solve("S -> E : if(I > 0.01, 0.05, 0.6)*S*I; E -> I : E/3; I -> : I/5; S(0) = 0.999; I(0) = 0.001", 2000);
        AssertNear(0.01, solution.At(200)[2]);
        AssertNear(0.002 * 100, solution.At(100)[0] - solution.At(200)[0]);
        double[] end = solution.At(2000);
        AssertNear(1.0 / 3 + 0.016 + Math.Log(3) / 3, end[0] - Math.Log(end[0]) / 3);
        Assert.Contains("ripple", Assert.Single(solution.Warnings).Message);
    }

    [Theory]
    [InlineData("x' = 1.5 - floor(x)", 2)]
    [InlineData("z' = x + y; x' = if(x < 1, 1, -1); y' = if(y < 2, 1, -3)", 27.5)]
    [InlineData("V' = if(S > 0, 5, 0); S' = 1 - if(S > 0, 5, 0); S(0) = 8", 18)]
    [InlineData("V' = if(S >= 0, 5, 0); S' = -if(S >= 0, 5, 0); S(0) = 8", 8)]
    [InlineData("x' = if(x < t/2, 2, 0)", 5)]
    public void Chattering_switches_slide(string model, double expected) => AssertEndsAt(expected, model, 10);

    [Fact]
    public void Many_thresholds_can_hold_at_once() =>
        AssertEndsAt(
            Enumerable.Range(1, 15).Sum(k => 20 * k - k * k / 2.0),
            "z' = "
                + string.Join(" + ", Enumerable.Range(1, 15).Select(k => $"x{k}"))
                + string.Concat(Enumerable.Range(1, 15).Select(k => $"; x{k}' = if(x{k} < {k}, 1, -2)")),
            20
        );

    [Fact]
    public void A_threshold_inside_another_switch_is_refused_rather_than_guessed() =>
        Assert.Contains("too entangled", Solve("x' = max(if(x < 1, 1, -1), x - 3)", 9).Failure);

    [Fact]
    public void A_switch_that_hovers_at_the_level_of_rounding_does_not_stall() =>
        AssertEndsAt(20, "z' = max(x + y, 1); x' = y - x*(2 + sin(t)); y' = x*(2 + sin(t)) - y; x(0) = 0.3; y(0) = 0.7", 20);

    [Fact]
    public void A_switch_that_never_rests_ends_with_its_name()
    {
        var system = Compile("x' = if(sin(1e6*t) > 0, 1, 0)");
        var solution = new DenseSolution(system, system.Start(), 100, new SolverOptions { MostSteps = 20_000 });
        Assert.Contains("> 0 has switched", solution.Failure);
    }
}
