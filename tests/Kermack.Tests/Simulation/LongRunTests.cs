using Kermack.Algebra.Expressions;
using Kermack.Language;
using Kermack.Simulation;
using static Kermack.Tests.Simulation.Runs;

namespace Kermack.Tests.Simulation;

public class LongRunTests
{
    private const string ClosedSir = "S -> I : b*S*I; I -> R : I; b = 3; S(0) = 0.99; I(0) = 0.01";

    [Fact]
    public void A_closed_epidemic_has_the_peak_and_final_size_of_its_first_integral()
    {
        var result = Follow(ClosedSir, "I");
        Assert.Equal(Fate.Settles, result.Fate);
        AssertNear(1 - (1 + Math.Log(2.97)) / 3, result.Peak.Value, 1e-9);
        AssertNear(1.0 / 3, Solve(ClosedSir, 9).At(result.Peak.Time)[0]);
        AssertNear(-LambertW.Principal(-2.97 * Math.Exp(-3)) / 3, result.Final[0].Limit, 1e-8);
        Assert.Equal(0, result.Final[1].Limit);
        Assert.InRange(result.SettlingTime, 7, 12);
    }

    [Theory]
    [InlineData(0.6, 0.125, 4e-5)]
    [InlineData(1, 0.5, 4e-5)]
    [InlineData(0.11, 0.1, 4e-5)]
    public void Slowly_damped_waves_with_deep_troughs_reach_the_endemic_state(double beta, double gamma, double mu)
    {
        var result = Follow(
            $"S' = mu - b*S*I - mu*S; I' = b*S*I - (g + mu)*I; C' = b*S*I; b = {beta}; g = {gamma}; mu = {mu}; "
                + "S(0) = 0.999; I(0) = 0.001",
            "I"
        );
        Assert.Equal(Fate.Settles, result.Fate);
        AssertNear((gamma + mu) / beta, result.Final[0].Limit, 1e-8);
        AssertNear(mu / (gamma + mu) - mu / beta, result.Final[1].Limit, 1e-8);
        Assert.Equal(new FinalValue(Fate.GrowsWithoutBound), result.Final[2]);
    }

    [Fact]
    public void A_saddle_is_not_taken_for_the_limit_when_the_trough_is_too_deep_to_follow()
    {
        var result = Follow("S' = mu - 2*S*I - mu*S; I' = 2*S*I - I; mu = 1e-7; S(0) = 0.999; I(0) = 0.001", "I");
        Assert.Equal(Fate.Undecided, result.Fate);
        Assert.All(result.Final, final => Assert.Null(final.Limit));
    }

    [Theory]
    [InlineData("S' = mu - S*I/2 - mu*S; I' = S*I/2 - I; mu = 4e-5; S(0) = 0.9; I(0) = 0.1", 1)]
    [InlineData("x' = -x^2; x(0) = 1", 0)]
    [InlineData("x' = 1e-12*(2 - x); y' = -y; x(0) = 1; y(0) = 1", 2)]
    [InlineData("x' = x*(1 - x); x(0) = 1e-200", 1)]
    [InlineData("x' = x*(1 - x/1e12); x(0) = 1", 1e12)]
    [InlineData("x' = k - x; k = 1; at t = 5000: k = 2", 2)]
    [InlineData("x' = if(t > 1e6, 2, 1) - x", 2)]
    [InlineData("x' = exp(-(t - 5000)^2)/sqrt(pi); x(0) = 1", 2)]
    [InlineData("x' = k - x; C' = x; k = 1; when C > 10000: k = 3", 3)]
    [InlineData("x' = t/(1 + t) - x", 1)]
    [InlineData("x' = -(1 + cos(t))*x; x(0) = 1", 0)]
    [InlineData("real x, y; x' = y; y' = -x - y/10; x(0) = 1", 0)]
    [InlineData(
        "S' = R/300 - b*S*I; E' = b*S*I - E/3; I' = E/3 - I/5; R' = I/5 - R/300; b = if(I > 0.005, 0.1, 0.6); "
            + "S(0) = 0.999; I(0) = 0.001",
        0.692
    )]
    [InlineData("x' = 0; x(0) = 3", 3)]
    public void The_limit_is_the_last_one_however_late_or_slow(string model, double limit)
    {
        var result = Follow(model, "1");
        Assert.Equal(Fate.Settles, result.Fate);
        AssertNear(limit, result.Final[0].Limit, 1e-8);
    }

    [Theory]
    [InlineData("x' = x - x*y; y' = x*y - y; x(0) = 2; y(0) = 1", "KeepsOscillating")]
    [InlineData("x' = x*(1 - x/6) - x*y/(1 + x); y' = x*y/(1 + x) - y/2; x(0) = 1; y(0) = 1", "KeepsOscillating")]
    [InlineData("x' = 2 + sin(t) - x", "KeepsOscillating")]
    [InlineData("x' = 1 - x/2; when x > 1: x = 0", "KeepsOscillating")]
    [InlineData("x' = x/10; x(0) = 1", "GrowsWithoutBound")]
    [InlineData("x' = 1/(1 + x)", "GrowsWithoutBound")]
    [InlineData("x' = 3*t", "GrowsWithoutBound")]
    [InlineData("x' = x^2; x(0) = 1", "BlowsUp")]
    [InlineData("real x, y; x' = y; y' = -x - y/1e6; x(0) = 1", "Undecided")]
    public void A_solution_with_no_limit_is_given_none(string model, string fate)
    {
        var result = Follow(model, "x");
        Assert.Equal(fate, result.Fate.ToString());
        Assert.Null(result.Final[0].Limit);
    }

    [Theory]
    [InlineData("x' = -x; x(0) = 2", 0, 2)]
    [InlineData("x' = x*(1 - x); x(0) = 0.1", double.PositiveInfinity, 1)]
    [InlineData("real r; x' = r*x; r = 1; x(0) = 1; at t = 2: r = -1", 2, 7.38905609893065)]
    [InlineData("x' = -x; x(0) = 1; at t = 100: x = 5", 100, 5)]
    [InlineData("x' = if(x < 2, 1, -1)", 2, 2)]
    [InlineData("real x; x' = cos(t)", Math.PI / 2, 1)]
    public void The_peak_may_be_at_the_start_at_a_jump_or_only_approached(string model, double time, double value)
    {
        var peak = Follow(model, "x").Peak;
        Assert.Equal(time, peak.Time, 1e-6);
        AssertNear(value, peak.Value, 1e-8);
    }

    [Fact]
    public void Parameters_are_given_as_events_leave_them() =>
        Assert.Equal(0.5, Follow(ClosedSir + "; when I > 0.1: b = b/6", "I").Parameters[new Symbol("b")]);

    private static LongRunResult Follow(string text, string watched)
    {
        var model = ModelReader.Read(text);
        return LongRun.Follow(model, ModelReader.ReadFormula(model, watched), SolverOptions.Default);
    }
}
