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
