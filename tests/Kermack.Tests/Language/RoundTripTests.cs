using Kermack.Language;
using Kermack.Models;

namespace Kermack.Tests.Language;

public class RoundTripTests
{
    public static TheoryData<string> ExampleNames => [.. Examples.Names];

    [Theory]
    [MemberData(nameof(ExampleNames))]
    public void An_example_is_explained_draws_no_warning_and_survives_writing(string name)
    {
        var model = ModelReader.Read(Examples.Text(name), name, out var warnings);

        Assert.Empty(warnings);
        Assert.NotNull(model.Title);
        Assert.All(model.Parameters, parameter => Assert.NotNull(parameter.Meaning));
        RoundTrip.AssertSurvives(model);
        Assert.Equal(Dimensions(model), Dimensions(ModelReader.Read(ModelWriter.Write(model))));
    }

    [Fact]
    public void Units_that_clash_once_numbers_cancel_are_left_to_a_comment()
    {
        var model = ModelReader.Read("S -> I : b*S*I; I -> : 2*I/2; b = 2 [1/(person*day)]; S(0) = 9 [person]");

        RoundTrip.AssertSurvives(model);
        Assert.Contains("# The unit of time is the day.", ModelWriter.Write(model));
    }

    [Fact]
    public void Every_form_survives_writing()
    {
        var model = ModelReader.Read(File.ReadAllText(Repository.PathOf("tests", "seeds", "every-form.km")));
        var again = RoundTrip.AssertSurvives(model);

        Assert.Equal(("Every form", "year"), (again.Title, again.TimeUnit));
        Assert.Equal(Dimensions(model), Dimensions(again));
        Assert.Equal(
            Quantities(model).Select(quantity => quantity.Meaning),
            Quantities(again).Select(quantity => quantity.Meaning)
        );
    }

    private static IEnumerable<Quantity> Quantities(CompartmentModel model) =>
        [.. model.States, .. model.Parameters, .. model.Definitions];

    private static IEnumerable<string?> Dimensions(CompartmentModel model) =>
        Quantities(model).Select(quantity => quantity.Dimension?.ToString());
}
