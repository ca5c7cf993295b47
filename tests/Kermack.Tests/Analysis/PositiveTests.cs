namespace Kermack.Tests.Analysis;

public class PositiveTests
{
    private const string Sir = "S -> I : b*S*I; I -> R : g*I; b = 0.5; g = 0.1; S(0) = 0.9; I(0) = 0.1\n";

    [Theory]
    [InlineData("textbook/sir_recruitment", "S + I + R <= Lambda/mu")]
    [InlineData("textbook/sis", "I <= N")]
    [InlineData("textbook/logistic", "N <= K")]
    [InlineData("textbook/lotka_volterra", "")]
    [InlineData("research/virus", "x + y <= lambda/d, v <= lambda*k/(d*u)")]
    public void The_invariant_region_is_the_textbook_one(string name, string region) =>
        Assert.Equal(
            region,
            string.Join(", ", Analysed.Case(name).Positive.Region.Select(simplex => $"{simplex.Sum} <= {simplex.Bound}"))
        );

    [Theory]
    [InlineData(Sir + "S -> R : 0.01", "S", "S -> R")]
    [InlineData(Sir + "I -> R : g*(1 + 2*cos(t))*I*3", "R", "I -> R")]
    [InlineData(Sir + "at t = 5: g = g - 1", "R", "I -> R")]
    [InlineData(Sir + "at t = 5: g = g - S", null, null)]
    [InlineData(Sir + "at t = 5: g = 0.2; R -> S : 3*(g - 0.1)*I", "R", "R -> S")]
    public void A_flaw_is_never_proved_away_and_its_flow_is_named(string text, string? population, string? arrow)
    {
        var positive = Analysed.Text(text).Positive;

        Assert.False(positive.IsProved);
        Assert.Equal(population, positive.Counterexample?.Population.Name);
        Assert.Equal(arrow, positive.Counterexample?.Flows.Single().Arrow);
    }

    [Fact]
    public void An_event_that_takes_a_fixed_number_is_at_fault() =>
        Assert.Equal(2, Analysed.Text(Sir + "at t = 5: S = S - 0.3").Positive.Counterexample!.Event!.Line);

    [Theory]
    [InlineData(Sir + "S -> R : min(0.01, S)")]
    [InlineData(Sir + "S -> R : g*(1 + 0.9*cos(t))*S")]
    [InlineData(Sir + "when I > 0.2: b = b/2, S = 0.7*S")]
    [InlineData("S' = w*(1 - S - I) - b*S*I; I' = b*S*I - g*I; w = 0.1; b = 1; g = 0.2; S(0) = 0.9; I(0) = 0.1")]
    public void A_sound_model_is_proved(string text) => Assert.True(Analysed.Text(text).Positive.IsProved);
}
