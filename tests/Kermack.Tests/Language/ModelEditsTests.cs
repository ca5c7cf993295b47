using Kermack.Language;
using Kermack.Models;

namespace Kermack.Tests.Language;

public class ModelEditsTests
{
    private static readonly CompartmentModel Sir = ModelReader.Read(
        """
        S -> I : beta*S*I/N
        I -> R : gamma*I
        R0 = beta/gamma
        beta = 0.5 [1/day]; gamma = 1/4; N = 1000; seed = 10
        S(0) = N - I(0); I(0) = seed
        """
    );

    [Theory]
    [InlineData("beta=0.3", "R0", "1.2")]
    [InlineData("gamma = 8/9", "gamma", "8/9")]
    [InlineData("beta=7 [1/week]", "beta", "1")]
    [InlineData("beta=3*gamma", "R0", "3")]
    [InlineData("beta=beta/2", "beta", "0.25")]
    [InlineData("gamma=0", "gamma", "0")]
    [InlineData("S(0)=900", "S(0)", "900")]
    [InlineData("I(0)=N/20", "S(0)", "950")]
    [InlineData("seed=1", "S(0)", "999")]
    public void Sets_a_value_and_what_depends_on_it(string setting, string name, string value) =>
        Assert.Equal(FormulaReader.Read(value), ModelEdits.Set(Sir, setting).ValueOf(name));

    [Theory]
    [InlineData("bta=1", "Did you mean beta?")]
    [InlineData("zzz=1", "beta, gamma, N and seed")]
    [InlineData("R0=2", "R0 is a definition")]
    [InlineData("S=990", "'S(0)'")]
    [InlineData("beta(0)=1", "only a state")]
    [InlineData("beta", "NAME=VALUE")]
    [InlineData("", "NAME=VALUE")]
    [InlineData("S' = 0", "NAME=VALUE")]
    [InlineData("beta=", "stops short")]
    [InlineData("beta=0,3", "0.3")]
    [InlineData("beta=-1", "negative")]
    [InlineData("beta=1/0", "zero")]
    [InlineData("beta=I", "cannot depend on I")]
    [InlineData("beta=3 [day]", "beta is in 1/day")]
    [InlineData("seed=2000", "S(0) is -1000")]
    [InlineData("I(0)=S(0)", "circle")]
    [InlineData("I(0)=S(0), beta=I(0)", "circle")]
    public void Refuses_with_the_cause(string setting, string message) =>
        Assert.Contains(message, Assert.Throws<ModelException>(() => ModelEdits.Set(Sir, setting)).Message);

    [Fact]
    public void Only_the_end_result_of_several_settings_must_be_sound() =>
        Assert.Equal("4", ModelEdits.Set(Sir, ["N=5", "seed=1"]).ValueOf("S(0)").ToString());
}
