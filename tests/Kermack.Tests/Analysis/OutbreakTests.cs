namespace Kermack.Tests.Analysis;

public class OutbreakTests
{
    [Theory]
    [InlineData("textbook/sir_closed", 233484.10725, 107355.09965)]
    [InlineData("textbook/seir", 233484.10725, 107355.09965)]
    [InlineData("textbook/sir_coverage", 76154.256255, 201110.76219)]
    public void A_first_integral_gives_the_peak_and_the_final_size(string name, double peak, double escaping)
    {
        var analysis = Analysed.Case(name);
        var closed = analysis.Outbreak!.Closed!;

        Assert.Equal(peak, closed.Peak!.Plain.ValueIn(analysis.Model), 1e-3);
        Assert.Equal(escaping, closed.Escaping!.Plain.ValueIn(analysis.Model), 1e-3);
    }

    [Theory]
    [InlineData("S' = -b*S*W; I' = b*S*W - I; W' = 5*I - W", "I", "W")]
    [InlineData("S' = -b*S*V; E' = b*S*V - E; I' = E/2 - I; V' = 50*I - V - b*S*V", "E + I", "V")]
    [InlineData("S + V -> I : b*S*V; I -> 50 V : I; V -> : V", "I", "V")]
    [InlineData("Z' = 9*(1 - Z) - b*Z*I; Y' = b*Z*I - 9*Y; S' = -b*S*Y; I' = b*S*Y - I; Z(0) = 1", "I", "Y")]
    [InlineData("S' = -b*S*(I + J); I' = b*S*(I + J) - I; U' = -b*U*(I + J); J' = b*U*(I + J) - J; U(0) = 5", "I + J")]
    public void Hosts_vectors_and_a_pathogen_are_not_added_up(string model, params string[] kinds) =>
        Assert.Equal(kinds, Analysed.Text(model + "; b = 1; S(0) = 10; I(0) = 1").Outbreak!.Kinds.Select(kind => $"{kind}"));

    /// <summary>The values are SciPy's.</summary>
    [Fact]
    public void Each_kind_has_its_own_peak()
    {
        var peaks = Analysed
            .Text("S -> I : S*B/(1e6 + B); I -> : 0.2*I; B' = 10*I - 0.33*B; S(0) = 9990; I(0) = 10")
            .Outbreak!.Peaks;

        Assert.Equal(401.739044, peaks[0].Value, 1e-3);
        Assert.Equal(12092.5961, peaks[1].Value, 1e-2);
    }

    [Theory]
    [InlineData(990, false)]
    [InlineData(200, true)]
    public void The_growth_rate_is_not_claimed_for_a_start_far_from_the_disease_free_state(int start, bool isFar) =>
        Assert.Equal(
            isFar,
            Analysed.Text($"S' = 1000 - S - S*I/100; I' = S*I/100 - 2*I; S(0) = {start}; I(0) = 1").Outbreak!.StartsElsewhere
        );

    [Fact]
    public void Classes_that_weigh_differently_have_a_final_size_and_no_peak_formula()
    {
        var analysis = Analysed.Case("published/sidarthe");

        Assert.Null(analysis.Outbreak!.Closed!.Peak);
        Assert.Equal(0.12473601833617645, analysis.Outbreak.Closed.Escaping!.Plain.ValueIn(analysis.Model), 1e-9);
    }

    [Fact]
    public void The_peak_formula_is_withheld_where_infection_only_falls() =>
        Assert.Null(Analysed.Case("textbook/sir_closed", "delta=0.6", "I(0)=1000").Outbreak!.Closed!.Peak);

    [Theory]
    [InlineData("textbook/sirs")]
    [InlineData("textbook/sir_vital")]
    [InlineData("textbook/sir_intervention")]
    public void Births_waning_and_events_leave_no_first_integral(string name) =>
        Assert.Null(Analysed.Case(name).Outbreak!.Closed);

    [Fact]
    public void The_epidemic_overshoots_herd_immunity() =>
        Assert.Equal(0.8926447 - 0.6, Analysed.Case("textbook/sir_closed").Outbreak!.Overshoot!.Value, 1e-6);

    [Fact]
    public void R0_is_also_given_after_an_intervention() =>
        Assert.Equal(1.25, Analysed.Case("textbook/sir_intervention").Outbreak!.FinalR0!.Value, 1e-9);
}
