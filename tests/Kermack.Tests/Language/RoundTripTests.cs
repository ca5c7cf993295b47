using Kermack.Algebra.Expressions;
using Kermack.Language;
using Kermack.Models;

namespace Kermack.Tests.Language;

public class RoundTripTests
{
    private const string EveryForm = """
        # Every form
        x' = a - if(t > 3 and not x >= 2, x², 0)   # a real state
        S + I -> 2 I : β S I/N
        y' = γ (min(x, 0.5) - y)
        -> S : μ N
        I -> 0.5 R : γ I
        N = S + I + R                              # total
        real x, a
        parameter μ [1/year]                       # births
        a = -1/3; β = 2 [1/week]; γ = log(2)/5
        S(0) = 990 [person]                        # susceptible
        I(0) = S(0)/99
        at t = 30 [day]: β = β/2, S = S + 1
        when I > 100 or t > 9: γ = 1
        infected I
        disease_free S = S(0)
        new_infections I = β S I/N
        """;

    private static readonly string[] Fragments =
    [
        .. "()[]{}+-*/^=:;,.'#%<>\n\t\0\\\"0129eEtS_ ²⁻√−→ΣβṠ\u0307\u200B\uD835".Select(letter => letter.ToString()),
        "𝛽",
        "->",
        "(0)",
        "(t)",
        "1e308",
        "1e-300",
        "^999",
        "/0",
        " [1/day]",
        " [km^2]",
        "d",
        "/dt",
        "pi",
        "π",
        "if(",
        "max(",
        "log(",
        " and ",
        " not ",
        "\nat t = ",
        "\nwhen ",
        "\nreal ",
        "\nparameter ",
        "\ninfected ",
        "\nindex ",
        "\ndisease_free ",
        " per ",
    ];

    public static TheoryData<string> ExampleNames => [.. Examples.Names];

    [Theory]
    [MemberData(nameof(ExampleNames))]
    public void An_example_is_explained_draws_no_warning_and_survives_writing(string name)
    {
        var model = ModelReader.Read(Examples.Text(name), name, out var warnings);

        Assert.Empty(warnings);
        Assert.NotNull(model.Title);
        Assert.All(model.Parameters, parameter => Assert.NotNull(parameter.Meaning));
        AssertSurvivesWriting(model);
        Assert.Equal(Dimensions(model), Dimensions(ModelReader.Read(ModelWriter.Write(model))));
    }

    [Fact]
    public void Every_form_survives_writing()
    {
        var model = ModelReader.Read(EveryForm);
        var again = AssertSurvivesWriting(model);

        Assert.Equal(("Every form", "year"), (again.Title, again.TimeUnit));
        Assert.Equal(Dimensions(model), Dimensions(again));
        Assert.Equal(
            Quantities(model).Select(quantity => quantity.Meaning),
            Quantities(again).Select(quantity => quantity.Meaning)
        );
    }

    [Fact]
    public void Mutated_text_gives_diagnostics_or_a_model_that_survives_writing()
    {
        const int Trials = 3000;
        var random = new Random(1927);
        string[] seeds = [.. Examples.Names.Select(Examples.Text), .. Enumerable.Repeat(EveryForm, 20)];
        int accepted = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string text = Mutate(seeds[random.Next(seeds.Length)], random);
            var thrown = Record.Exception(() =>
            {
                if (Reading.Diagnose(text).All(found => found.IsWarning))
                {
                    AssertSurvivesWriting(ModelReader.Read(text));
                    accepted++;
                }
            });
            Assert.True(thrown is null, $"{thrown}\n{text}");
        }

        Assert.InRange(accepted, Trials / 10, Trials * 9 / 10);
    }

    private static string Mutate(string text, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(text.Length),
                from = random.Next(text.Length);
            text = random.Next(4) switch
            {
                0 => text.Remove(at, Math.Min(random.Next(1, 6), text.Length - at)),
                1 => text.Insert(at, text.Substring(from, Math.Min(random.Next(1, 12), text.Length - from))),
                _ => text.Insert(at, Fragments[random.Next(Fragments.Length)]),
            };
        }

        return text;
    }

    private static CompartmentModel AssertSurvivesWriting(CompartmentModel model)
    {
        var again = ModelReader.Read(ModelWriter.Write(model));
        Assert.Equal(Content(model), Content(again));
        return again;
    }

    private static IEnumerable<Quantity> Quantities(CompartmentModel model) =>
        [.. model.States, .. model.Parameters, .. model.Definitions];

    private static IEnumerable<string?> Dimensions(CompartmentModel model) =>
        Quantities(model).Select(quantity => quantity.Dimension?.ToString());

    /// <summary>A definition whose names cancel reads back as a parameter, so the two are compared together.</summary>
    private static object?[] Content(CompartmentModel model) =>
        [
            .. model.States.Select(state => (state.Symbol, state.Initial, state.IsReal)),
            .. model.Rates,
            .. model.WrittenFlows.Select(flow => (flow.Arrow, flow.Rate)),
            .. model
                .Parameters.Select(parameter => (parameter.Name, parameter.Value, parameter.IsReal))
                .Concat(
                    model.Definitions.Select(definition =>
                        (definition.Name, (Expr?)definition.Formula, definition.Formula.Evaluate() < 0)
                    )
                )
                .OrderBy(entry => entry.Name, StringComparer.Ordinal),
            .. model.Events.Select(change => (change as TimedEvent)?.Time ?? ((StateEvent)change).Condition),
            .. model
                .Events.SelectMany(change => change.Assignments)
                .Concat(model.Infection.DiseaseFree)
                .Concat(model.Infection.NewInfections),
            model.Infection.Infected is { } infected ? string.Join(' ', infected) : null,
        ];
}
