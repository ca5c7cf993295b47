namespace Kermack.Tests.Api;

public class ModelTests
{
    [Fact]
    public void Describes_its_states_and_parameters()
    {
        var model = Model.Example("sir");

        Assert.Equal([("S", 990), ("I", 10), ("R", 0)], model.States.Select(state => (state.Name, state.Value)));
        var beta = model.Parameters[0];
        Assert.Equal(("beta", 0.5, "1/day", "transmission rate"), (beta.Name, beta.Value, beta.Dimension, beta.Meaning));
    }

    [Fact]
    public void With_gives_a_changed_copy()
    {
        var model = Model.Parse("I' = -k*I\nparameter k [1/day]");
        var changed = model.With("k", "7 [1/week]").With("I(0)", 1e-7);

        Assert.Null(model.Parameters[0].Value);
        Assert.Equal((1, 1e-7), (changed.Parameters[0].Value, changed.States[0].Value));
        Assert.Equal(1, Model.Parse(changed.ToString()).Parameters[0].Value);
        Assert.Throws<InputException>(() => model.With("k", double.NaN));
    }

    [Fact]
    public void Mistakes_and_warnings_come_as_data()
    {
        var found = Assert.Single(Assert.Throws<ModelException>(() => Model.Parse("\nI' = -k*I")).Diagnostics);

        Assert.Equal(("K301", 2, 7, false), (found.Code, found.Line, found.Column, found.IsWarning));
        Assert.True(Assert.Single(Model.Parse("I' = -I\nk = 1").Warnings).IsWarning);
    }

    [Fact]
    public void Loads_a_file_or_says_why_not()
    {
        Assert.Equal(3, Model.Load(Repository.PathOf("tests", "cases", "language", "utf16.km")).States.Count);
        Assert.Contains("absent.km", Assert.Throws<InputException>(() => Model.Load("absent.km")).Message);
        Assert.Contains("folder", Assert.Throws<InputException>(() => Model.Load(Repository.PathOf("tests"))).Message);
    }
}
