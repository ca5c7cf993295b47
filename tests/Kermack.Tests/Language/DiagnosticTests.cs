using System.Text.RegularExpressions;
using Kermack.Language;
using Kermack.Language.Diagnostics;
using static Kermack.Tests.Language.Reading;

namespace Kermack.Tests.Language;

public class DiagnosticTests
{
    private const string Sir = "S -> I : β*S*I\nI -> R : gamma*I\nβ = 0.5; gamma = 0.1\n";

    /// <summary>The limits and the other formats cannot be shown on a page; they have tests of their own.</summary>
    public static TheoryData<string> IllustratedCodes =>
        [
            .. Enum.GetValues<Mistake>()
                .Except([Mistake.TooLarge, Mistake.TooDeep, Mistake.Assumed])
                .Select(mistake => mistake.Code),
        ];

    [Fact]
    public void The_page_lists_exactly_the_codes_that_exist() =>
        Assert.Equal(
            Enum.GetValues<Mistake>().Select(mistake => mistake.Code),
            ErrorCatalogue.Entries.Select(entry => entry.Code)
        );

    [Theory]
    [MemberData(nameof(IllustratedCodes))]
    public void The_pages_example_draws_that_code_alone_and_its_mended_form_draws_none(string code)
    {
        var blocks = Regex.Matches(ErrorCatalogue.Find(code).Body, "(\n    .*)+");

        Assert.Equal([code], Diagnose(blocks[0].Value).Select(found => found.Code).Distinct());
        Assert.Empty(Diagnose(blocks[1].Value));
    }

    [Fact]
    public void Shows_the_place_the_line_a_caret_and_the_fix() =>
        Assert.Equal(
            """
            model:4:10: error K301: gama is not defined.
              4 | x' = 𝑥 -gama*I
                |         ^^^^
              Did you mean gamma? If not, give it a value (gama = 0.1), or leave it open (parameter gama).
            """,
            Assert.Single(Diagnose(Sir + "x' = 𝑥 -gama*I")).ToString()
        );

    [Theory]
    [InlineData("x' = βSI", "K202", "β*S*I")]
    [InlineData("x' = beta*S", "K301", "Did you mean β?")]
    [InlineData("x' = e^(-t)", "K301", "exp(x)")]
    [InlineData("x' = I2", "K301", "I^2")]
    [InlineData("x' = S0", "K301", "S(0)")]
    [InlineData("x' = 1/2 S", "K201", "(1/2)*S or 1/(2*S)")]
    [InlineData("x' = S/β(1 + I)", "K201", "S/(β*(1 + I))")]
    [InlineData("k = 0,5", "K203", "0.5")]
    [InlineData("S(0) = 1,000", "K203", "thousands")]
    [InlineData("S(0) = 10 000", "K205", "no spaces")]
    [InlineData("x' = -x, (3)", "K205", "equation")]
    [InlineData("x' = -x   (2.1b)", "K205", "equation")]
    [InlineData("x' = x^2S", "K204", "(x^2)*S")]
    [InlineData("x' = 2^-β t", "K204", "brackets")]
    [InlineData("x' = 2E+3I", "K204", "2E + 3I")]
    [InlineData("x' = I(t - 5)", "K206", "delay")]
    [InlineData("x' = I(t/2)", "K206", "I*(t/2)")]
    [InlineData("x' = sin t", "K107", "sin(x)")]
    [InlineData("x' = Exp(t)", "K301", "Did you mean exp?")]
    [InlineData("x' = Exp(x)", "K107", "Did you mean exp?")]
    [InlineData("x' = dS/dt", "K109", "derivative")]
    [InlineData("x' = S' + 1", "K109", "derivative")]
    [InlineData("dx/dτ = 1", "K109", "dx/dt")]
    [InlineData("k = 0.4 d⁻¹; d = 1", "K501", "[1/day]")]
    [InlineData("k = 0.4 week−1", "K501", "[1/week]")]
    [InlineData("k = 1/5.2 per day", "K501", "[1/day]")]
    [InlineData("k = 5 days", "K301", "[days]")]
    [InlineData("x' = cos 2t", "K107", "cos(…)")]
    [InlineData("if I > 3: β = 0", "K106", "when")]
    [InlineData("S(t=0) = 5", "K102", "S(0)")]
    [InlineData("where N = S + I", "K102", "Remove where")]
    [InlineData("p = 5%", "K101", "5/100")]
    [InlineData("x' = 1 // births", "K101", "#")]
    [InlineData("x' = 1 % births", "K101", "#")]
    [InlineData("S' = 0", "K302", "line 1")]
    [InlineData("S = 990", "K302", "S(0)")]
    [InlineData("at t = 1: β = 1, β = 2", "K302", "twice")]
    [InlineData("at t = 1: β = -1", "K401", "real β")]
    [InlineData("s(0) = 1", "K301", "Did you mean S?")]
    [InlineData("infected β", "K305", "S, I and R")]
    [InlineData("infected I R", "K102", "comma")]
    [InlineData("parameters a, b", "K102", "parameter")]
    [InlineData("disease_free S = I", "K307", "depend on I")]
    [InlineData("k = log(0)", "K402", "finite")]
    [InlineData("k = [[8, 3], [1, 5]]", "K111", "no index")]
    [InlineData("S[a] -> I[a] : 1", "K110", "not an index")]
    [InlineData("k = 1e999999999999", "K603", "range")]
    [InlineData("k = 9^9^9^9", "K603", "too large")]
    [InlineData("x' = (x^1000)^1000", "K603", "too large")]
    [InlineData("x' = x^600*x^600", "K603", "too large")]
    [InlineData("k = 1 [1/per]", "K501", "cannot be read")]
    [InlineData("I0 = 10", "K901", "I(0) = I0")]
    public void One_mistake_draws_one_message_with_its_fix(string line, string code, string advice)
    {
        var found = Assert.Single(Diagnose(Sir + line));

        Assert.Equal((code, 4), (found.Code, found.Line));
        Assert.Contains(advice, $"{found.Message} {found.Fix}");
    }

    [Fact]
    public void Reports_mistakes_of_every_pass_in_one_go() =>
        Assert.Equal(
            [(1, "K104"), (2, "K301"), (3, "K502"), (4, "K203"), (6, "K303"), (7, "K401")],
            Diagnose("S' = -(b*S\nI' = b*S - gama*I\nR' = -D*R\nb = 0,5\nD = 8 [day]\nk = 2*k\nS(0) = -1")
                .Select(found => (found.Line, found.Code))
        );

    [Fact]
    public void Stops_after_fifty_mistakes()
    {
        var thrown = Assert.Throws<ModelException>(() => ModelReader.Read(Repeat(1000, k => $"x{k}' = )\n")));

        Assert.Equal(50, thrown.Diagnostics.Count);
        Assert.EndsWith("Reading stopped after 50 mistakes.", thrown.Message);
    }

    [Fact]
    public void Control_characters_never_reach_the_terminal()
    {
        Assert.DoesNotContain('\e', Assert.Single(Diagnose("x' = \e[2J")).ToString());
        Assert.DoesNotContain('\e', ModelReader.Read("# \e[2J\nx' = 0").Title!);
    }

    [Fact]
    public void A_name_without_end_does_not_fill_the_terminal() =>
        Assert.InRange(
            Assert.Throws<ModelException>(() => ModelReader.Read("x' = " + new string('y', 100_000))).Message.Length,
            1,
            3000
        );

    [Theory]
    [InlineData("(")]
    [InlineData("-")]
    [InlineData("x^")]
    [InlineData("exp(")]
    [InlineData("√")]
    [InlineData("not ")]
    [InlineData("x < ")]
    [InlineData("x > 1 and ")]
    public void Refuses_deep_nesting_in_a_short_message(string level)
    {
        var found = Assert.Single(Diagnose("x' = " + Repeat(50_000, _ => level) + "x"));

        Assert.Equal("K602", found.Code);
        Assert.InRange(found.ToString().Length, 1, 600);
    }

    [Fact]
    public void Refuses_a_long_chain_of_definitions() =>
        Assert.Equal("K602", Assert.Single(Diagnose("a0' = a5000\n" + Repeat(5000, k => $"a{k + 1} = a{k} + 1\n"))).Code);

    [Fact]
    public void Refuses_what_is_too_large() =>
        Assert.All(
            [
                "x' = 0 #" + new string('.', Limits.Characters),
                Repeat(Limits.States + 1, k => $"x{k}' = 0\n"),
                "a0' = a60\n" + Repeat(60, k => $"a{k + 1} = a{k}*(a{k} + 1)\n"),
            ],
            text => Assert.Equal("K601", Assert.Single(Diagnose(text)).Code)
        );

    [Fact]
    public void Reads_a_model_at_the_limit_of_states() =>
        Assert.Equal(
            Limits.States,
            ModelReader.Read("k = 1 [1/day]\n" + Repeat(Limits.States - 1, k => $"x{k} -> x{k + 1} : k*x{k}\n")).States.Count
        );

    private static string Repeat(int count, Func<int, string> part) => string.Concat(Enumerable.Range(0, count).Select(part));
}
