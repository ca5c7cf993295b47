using System.Text;
using System.Text.RegularExpressions;
using Kermack.Algebra.Expressions;
using Kermack.Language;
using Kermack.Models;

namespace Kermack.Tests.Language;

public class ModelReaderTests
{
    private static readonly Symbol S = new("S"),
        I = new("I"),
        Beta = new("b"),
        Gamma = new("g");

    [Theory]
    [InlineData("S' = -b*S*I\nI' = b*S*I - g*I")]
    [InlineData("dS/dt = -b S I,\ndI/dt = b S I - g I.")]
    [InlineData("S′(t) = -b S(t) I(t); I’ = b S I - g I;")]
    [InlineData("dS(t)/dt = -b S I, d/dt I = b S I - g I")]
    [InlineData("d(S)/dt = -b S I\n∂I/∂t = b S I - g I")]
    [InlineData("Ṡ = -b S I\nI\u0307 = b S I - g I")]
    [InlineData("dS\ndt\n= -b S I\ndI\ndt = b S I - g I")]
    [InlineData("S' =\n -b S I\nI' = b S I   # infection\n\n  - g I")]
    [InlineData("S' = -b*(S\n*I\n)\nI' = b S I -\n g I")]
    [InlineData("S -> I : b S I\nI -> : g I")]
    [InlineData("S + I → 2I : b S I\nI --> 0 : g I")]
    [InlineData("S ->\n I\n : b S I\r\n2 I -> I : g I\r")]
    public void Each_spelling_gives_the_same_rates(string dynamics)
    {
        var model = ModelReader.Read(dynamics + "\nb = 0.5, g = 0.1");

        Assert.Equal([S, I], model.States.Select(state => state.Symbol));
        Assert.Equal([-Beta * S * I, Beta * S * I - Gamma * I], model.Rates);
    }

    [Fact]
    public void Numbers_make_parameters_and_names_make_definitions_in_order_of_use()
    {
        var model = ModelReader.Read("x' = -a*x*c*open\na = 2*b\nb = k + x\nk = log(2)/5\nc = 2*pi\nparameter open");

        Assert.Equal(["k", "c", "open"], model.Parameters.Select(parameter => parameter.Name));
        Assert.Equal(["b", "a"], model.Definitions.Select(definition => definition.Name));
        Assert.Null(model.Parameters[2].Value);
        Assert.True(model.States[0].Initial.IsZero);
    }

    [Fact]
    public void Initial_values_may_use_parameters_and_each_other()
    {
        var model = ModelReader.Read("S -> I : S*I\nS(0) = N - I(0)\nI(0) = p*N\nN = 1000; p = 0.01");

        Assert.Equal<Expr>(990, model.ValueOf("S(0)"));
    }

    [Fact]
    public void An_initial_value_that_only_rounds_below_zero_is_allowed() =>
        Assert.True(ModelReader.Read("x' = -x\nx(0) = 1 - a - b\na = 0.9; b = 0.1").ValueOf("x(0)").IsZero);

    [Fact]
    public void Keywords_and_function_names_can_be_ordinary_names()
    {
        var model = ModelReader.Read(
            "infected -> real : at*infected\nwhen' = max*when\nat = 1; max = 2\ninfected(0) = 1\ninfected infected"
        );

        Assert.Equal(["infected", "real", "when"], model.States.Select(state => state.Name));
        Assert.Equal([new Symbol("infected")], model.Infection.Infected!);
    }

    [Fact]
    public void The_models_in_the_reference_are_sound()
    {
        var blocks = Regex.Matches(File.ReadAllText(Repository.PathOf("docs", "language.md")), "```km\n([^`]*)```");

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Empty(Reading.Diagnose(block.Groups[1].Value)));
    }

    [Fact]
    public void Reads_events()
    {
        var model = ModelReader.Read("S -> I : b*S*I\nb = 1; g = 30\nat t = g: b = 0.2,\n  S = S/2\nwhen (I > 100): b = b/2");

        var timed = Assert.IsType<TimedEvent>(model.Events[0]);
        Assert.Equal(Gamma, timed.Time);
        Assert.Equal([new(Beta, new Rational(1, 5)), new(S, S / 2)], timed.Assignments);
        Assert.Equal(Expr.Apply(Function.Greater, I, 100), Assert.IsType<StateEvent>(model.Events[1]).Condition);
        Assert.Equal([3, 5], model.Events.Select(change => change.Line));
    }

    [Fact]
    public void Reads_hints_about_infection()
    {
        const string Dynamics = "S -> I : b*S*I\nb = 1\n";
        var hints = ModelReader.Read(Dynamics + "infected I\ndisease_free S = S(0) + I(0)\nnew_infections I = b*S*I").Infection;

        Assert.Equal([I], hints.Infected!);
        Assert.Equal([new(S, new Symbol("S(0)") + new Symbol("I(0)"))], hints.DiseaseFree);
        Assert.Equal([new(I, Beta * S * I)], hints.NewInfections);
        Assert.Empty(ModelReader.Read(Dynamics + "infected none").Infection.Infected!);
        Assert.Null(ModelReader.Read(Dynamics).Infection.Infected);
    }

    [Fact]
    public void Comments_give_the_title_and_the_meanings()
    {
        var model = ModelReader.Read(
            "#####\n# Decay\n# More.\nI -> R : g*I # a flow\nx' = 0 # idle\ng = 1 # recovery\nI(0) = 1 # ill"
        );

        Assert.Equal("Decay", model.Title);
        Assert.Equal(["ill", null, "idle"], model.States.Select(state => state.Meaning));
        Assert.Equal("recovery", model.Named("g").Meaning);
        Assert.Null(ModelReader.Read("x' = 0 # idle").Title);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Decodes_unicode_with_or_without_a_mark(string name, bool marked)
    {
        const string Text = "I' = −γ I\r\nγ = 0.2\r\n";
        var encoding = Encoding.GetEncoding(name);

        Assert.Equal(Text, TextDecoding.Decode([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)]));
    }

    [Fact]
    public void Decodes_windows_1252_lines_among_utf8_ones() =>
        Assert.Equal("# µ–é\nγ", TextDecoding.Decode([.. "# "u8, 0xB5, 0x96, 0xE9, .. "\nγ"u8]));

    [Fact]
    public void Refuses_a_file_that_is_not_text() =>
        Assert.Contains(
            "not plain text",
            Assert.Throws<InputException>(() => TextDecoding.Read(new MemoryStream("%PDF-1.7"u8.ToArray()), "a.pdf")).Message
        );
}
