namespace Kermack.Tests.Api;

public class FindingsTests
{
    [Fact]
    public void An_epidemic_has_its_closed_forms()
    {
        var findings = Model.Parse("S -> I : b*S*I; I -> S : g*I; b = 0.5; g = 0.2; S(0) = 0.9; I(0) = 0.1").Analyze();

        Assert.Equal(["S + I"], findings.Conserved.Value);
        Assert.True(findings.StaysNonNegative.Value);
        Assert.Equal((2.5, Standing.Proved), (findings.R0!.Value, findings.R0.Standing));
        Assert.Equal("b*(S(0) + I(0))/g", findings.R0Formula);
        Assert.Equal(double.PositiveInfinity, findings.Peak!.Value!.Value.Time);
        Assert.Equal(0.6, findings.FinalState!.Value["I"], 1e-7);

        var endemic = findings.Equilibria.Value.Single(each => each.IsStable.Value == true);
        Assert.Equal((0.4, "g/b", -0.3), (endemic.State["S"], endemic.Formulas!["S"], endemic.Eigenvalues.Single().Real));
    }

    [Fact]
    public void A_model_with_no_infection_has_no_R0() => Assert.Null(Model.Example("logistic").Analyze().R0);
}
