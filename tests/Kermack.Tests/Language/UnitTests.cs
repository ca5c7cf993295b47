using Kermack.Language;

namespace Kermack.Tests.Language;

public class UnitTests
{
    [Theory]
    [InlineData("7 [1/week]", "1")]
    [InlineData("2 [weeks]", "14")]
    [InlineData("1 [year]", "365.25")]
    [InlineData("12 [month]", "365.25")]
    [InlineData("1 [h⁻¹]", "24")]
    [InlineData("1 [hour^-1]", "24")]
    [InlineData("7 [week−1]", "1")]
    [InlineData("1/2 [per hour]", "12")]
    [InlineData("49 [1/week^2]", "1")]
    [InlineData("14 [1/(1000 person week)]", "0.002")]
    [InlineData("7 [/person/week]", "1")]
    [InlineData("5 [%]", "0.05")]
    [InlineData("60 [million people]", "6e7")]
    [InlineData("3 [-]", "3")]
    [InlineData("2 [1 - 0.25]", "1.5")]
    public void Converts_exactly_to_the_first_unit_of_time(string written, string value)
    {
        var model = ModelReader.Read($"x' = -k*x\nk = 1 [1/day]\nother = {written}");

        Assert.Equal("day", model.TimeUnit);
        Assert.Equal(FormulaReader.Read(value), model.ValueOf("other"));
    }

    [Fact]
    public void Converts_events_and_other_kinds_of_unit()
    {
        var model = ModelReader.Read("at t = 2 [week]: k = 1 [1/day]\nx' = -k*x\nk = 3; v = 1 [L]\nx(0) = 250 [mL]");

        Assert.Equal("week", model.TimeUnit);
        Assert.Equal("7", model.Events[0].Assignments[0].Value.ToString());
        Assert.Equal("0.25", model.ValueOf("x(0)").ToString());
    }

    [Theory]
    [InlineData("sir_recruitment", "S people, N people, Lambda people/time, beta 1/time, gamma 1/time, mu 1/time")]
    [InlineData("sir", "S people, beta 1/day")]
    [InlineData("sir_closed", "S person, r 1/(person·day)")]
    [InlineData("sir_immunised", "m 1, S person")]
    [InlineData("sir_proportions", "S 1, beta 1/year")]
    [InlineData("sir_scaled", "S 1, R0 1, eps 1")]
    [InlineData("sidarthe", "S 1, α 1/day")]
    [InlineData("harvested", "K people, r 1/time, h people/time")]
    [InlineData("lotka_volterra", "b 1/(people·time)")]
    [InlineData("removed_quadratic", "R0 1, z 1")]
    [InlineData("dengue", "S_h person, S_v mosquito, p_v 1")]
    public void Infers_the_dimensions_of_the_examples(string example, string dimensions) =>
        AssertDimensions(Examples.Text(example), dimensions);

    [Theory]
    [InlineData("x' = -x/D*(1 + a*cos(2*pi*t/T))\nparameter D, a, T", "D time, a 1, T time")]
    [InlineData("x' = -log(2)/half*x\nparameter half", "half time")]
    [InlineData("S -> I : b*S*I/(1 + a*I^2)\nparameter a, b", "a 1/people^2, b 1/(people·time)")]
    [InlineData("S -> I : b*S*I^p\nparameter b, p", "p 1, b unknown")]
    [InlineData("S -> I : c*p*S*I/(S + I)\nparameter c, p", "c unknown, p unknown")]
    [InlineData("S -> I : b*S*I\nS(0) = 0.99; I(0) = 0.01\nparameter b", "S 1, b 1/time")]
    [InlineData("S -> I : 0.001*S*I\nS(0) = N - 1\nparameter N", "S people, N people")]
    [InlineData(
        "x' = -k*x\nwhen x > cap: k = 0\nat t = start: k = low\nparameter k, cap, start, low",
        "cap people, start time, low 1/time"
    )]
    [InlineData("x' = s - k*x\ns = 5 [cells/day]; k = 1\nx(0) = 1 [cell]", "x cells, k 1/day")]
    public void Infers_what_the_formulas_settle_and_no_more(string text, string dimensions) => AssertDimensions(text, dimensions);

    [Fact]
    public void Any_word_can_be_the_unit_of_time() =>
        Assert.Equal("generation", ModelReader.Read("x' = r*x\nr = 1 [1/generation]").TimeUnit);

    [Theory]
    [InlineData(
        "S -> I : b*S*I\nb = 0.5 [1/day]\nS(0) = 9 [person]",
        "b*S*I is in person^2/day, but the rate of change of S is in person/day"
    )]
    [InlineData("x' = -k*x\nk = 8 [day]", "by a factor of day^2")]
    [InlineData("x' = -(k + m)*x\nk = 1 [1/day]; m = 1 [1/dya]", "Did you mean day")]
    [InlineData("x' = exp(-x)\nx(0) = 1 [person]", "the argument of exp is a pure number")]
    [InlineData("x' = -k*x\nk = 1 [1/day]\nat t = 3 [person]: k = 0", "time is in day")]
    [InlineData("x -> y : k*x\nk = 1; x(0) = 1 [person]; y(0) = 1 [mosquito]", "y is in mosquito")]
    public void Names_the_units_that_clash(string text, string message)
    {
        var found = Assert.Single(Reading.Diagnose(text));

        Assert.Equal("K502", found.Code);
        Assert.Contains(message, found.ToString());
    }

    [Fact]
    public void Does_not_convert_a_formula_twice() =>
        Assert.Equal("K501", Assert.Single(Reading.Diagnose("x' = -m*x\nk = 1 [1/day]\nm = 2*k [1/week]")).Code);

    private static void AssertDimensions(string text, string dimensions)
    {
        var model = ModelReader.Read(text);
        var names = dimensions.Split(", ").Select(pair => pair.Split(' ')[0]);

        Assert.Equal(
            dimensions,
            string.Join(", ", names.Select(name => $"{name} {model.Named(name).Dimension?.ToString() ?? "unknown"}"))
        );
    }
}
