using Kermack.Language;
using Kermack.Models;

namespace Kermack.Tests.Language;

public class ObservationTests
{
    private const string Seir = "S -> E : b*S*I\nE -> I + C : a*E\nI -> R : g*I\nI -> : d*I\nb = 1; a = 2; g = 3; d = 4\n";

    [Theory]
    [InlineData("incidence(S -> E)", "b*S*I")]
    [InlineData("incidence(E → I)", "a*E")]
    [InlineData("incidence(I ->)", "d*I")]
    [InlineData("incidence(C)", "a*E")]
    [InlineData("incidence(g*I/2)", "g*I/2")]
    public void An_incidence_sums_a_flow_a_states_inflow_or_a_rate(string written, string rate) =>
        Assert.Equal(
            FormulaReader.Read(rate),
            ModelReader.Read($"{Seir}cases ~ Poisson({written})").Observations[0].Incidences.Single().Rate
        );

    [Fact]
    public void Observations_take_any_heading_use_their_names_and_are_written_back()
    {
        var model = ModelReader.Read(
            $"{Seir}k = 5; New cases (n) ~ negative_binomial(\n  max(1, incidence(S -> E))/2, k)  # a ~ b\n\"a=b\" ~ Normal(I)",
            "model",
            out var warnings
        );
        var again = ModelReader.Read(ModelWriter.Write(model));

        Assert.Empty(warnings);
        Assert.Equal(
            [("New cases (n)", Noise.NegativeBinomial), ("a=b", Noise.Normal)],
            again.Observations.Select(each => (each.Column, each.Noise))
        );
        Assert.Equal(model.Observations[0].Arguments, again.Observations[0].Arguments);
    }

    [Theory]
    [InlineData("y ~ Cauchy(I)", "K120")]
    [InlineData("y ~ Poisson(I, 2)", "K120")]
    [InlineData("y ~ Binomial(I)", "K120")]
    [InlineData("y ~ Poisson()", "K120")]
    [InlineData("y ~ Poisson(I", "K120")]
    [InlineData("y ~ Poisson(incidence())", "K120")]
    [InlineData("y ~ Poisson(incidence(S))", "K120")]
    [InlineData("y ~ Poisson(J)", "K301")]
    [InlineData("y ~ Poisson(I)\nY ~ Poisson(R)", "K302")]
    public void Mistakes_have_codes(string line, string code) =>
        Assert.Equal(code, Assert.Throws<ModelException>(() => ModelReader.Read(Seir + line)).Diagnostics.Single().Code);
}
