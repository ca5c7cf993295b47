namespace Kermack.Tests.Analysis;

public class PeriodicReproductionTests
{
    private const string Sir = "S' = m - b*S*I - m*S; I' = b*S*I - (g + m)*I; m = 0.5; g = 9.5; S(0) = 0.9; I(0) = 0.01\n";

    [Fact]
    public void With_one_infected_class_it_is_that_of_the_mean_rates()
    {
        var periodic = Analysed.Text(Sir + "b = 20*(1 + 0.8*cos(2*pi*t/3))").Periodic!;

        Assert.Equal(2, periodic.Value, 1e-5);
        Assert.Equal(3, periodic.Period, 1e-9);
    }

    [Fact]
    public void A_short_season_counts_for_its_exact_length() =>
        Assert.Equal(
            (0.0035 * 3000 + 0.9965 * 2) / 10,
            Analysed.Text(Sir + "b = if(t - floor(t) < 0.0035, 3000, 2)").Periodic!.Value,
            1e-6
        );

    [Fact]
    public void A_late_event_is_waited_for() =>
        Assert.Equal(0.5, Analysed.Text(Sir + "b = b0*(1 + cos(2*pi*t)); b0 = 20; when t > 100: b0 = 5").Periodic!.Value, 1e-5);

    /// <summary>The value makes the leading eigenvalue of the product of the two seasons' matrix exponentials 1, by SciPy.</summary>
    [Fact]
    public void With_latency_it_is_not_that_of_the_mean_rates()
    {
        var analysis = Analysed.Text(
            """
            S' = m - b*S*I - m*S; E' = b*S*I - (s + m)*E; I' = s*E - (g + m)*I
            b = if(t - 365*floor(t/365) < 250, 0.35, 0.02); m = 1/25000; s = 1/8; g = 0.2; S(0) = 0.9
            """
        );

        Assert.Equal(1.04938, analysis.Periodic!.Value, 1e-5);
    }

    [Theory]
    [InlineData("when sin(pi*t) > 0: S = S/2")]
    [InlineData("when t >= next: S = S/2, next = next + 2; next = 1")]
    [InlineData("clock' = 1; when clock >= 2: S = S/2, clock = 0")]
    public void Under_pulses_it_follows_the_mean_of_the_susceptible(string pulse)
    {
        var periodic = Analysed.Text(Sir + "b = 20\n" + pulse).Periodic!;

        Assert.Equal(2, periodic.Period, 1e-6);
        Assert.Equal(2 * (1 - 0.5 * (Math.E - 1) / (Math.E - 0.5)), periodic.Value, 1e-5);
    }

    [Theory]
    [InlineData("b = 20")]
    [InlineData("b = 20*exp(-t)")]
    [InlineData("b = 20; when I > 0.1: b = 5")]
    [InlineData("b = 20; when sin(pi*t) > 0: I = I/2")]
    public void There_is_none_without_a_disease_free_cycle_that_carries_it(string rest) =>
        Assert.Null(Analysed.Text(Sir + rest).Periodic);
}
