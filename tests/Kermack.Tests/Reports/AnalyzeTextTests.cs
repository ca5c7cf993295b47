using System.Text.RegularExpressions;
using Kermack.Tests.Analysis;
using Kermack.Tests.Cli;

namespace Kermack.Tests.Reports;

public partial class AnalyzeTextTests
{
    [Theory]
    [InlineData(
        "textbook/sir_vital",
        "R0 = 3.45: the infection spreads.",
        "R0 = β/(γ + μ)",
        "S* = N/R0",
        "I* = μN(R0 − 1)/β",
        "It exists for R0 > 1, and is stable whenever it exists.",
        "stable exactly when R0 < 1",
        "e-folding time 2/(μR0)"
    )]
    [InlineData(
        "textbook/sir_scaled",
        "The eigenvalues are R0 − 1 and −ε",
        "S* = 1/R0",
        "λ² + εR0·λ + ε(R0 − 1)",
        "ε < 4(R0 − 1)/R0²",
        "e-folding time 2/(εR0)"
    )]
    [InlineData("textbook/sis", "The eigenvalue is β − γ", "The eigenvalue is γ − β", "I* = N(R0 − 1)/R0")]
    [InlineData(
        "textbook/harvested",
        "N* = (K + √(K² − 4hK/r))/2",
        "It exists for h ≤ rK/4, and is never stable.",
        "N can go negative"
    )]
    [InlineData("textbook/lotka_volterra", "p* = δ/c", "q* = r/b", "period 2π/√(rδ)")]
    [InlineData("textbook/lv_logistic_scaled", "v* = 1 − γ", "It exists for γ < 1", "λ² + γλ + α(1 − γ)", "α > γ²/(4(1 − γ))")]
    [InlineData("textbook/saturating", "p* = δH/(c − δ)")]
    [InlineData(
        "textbook/sir_closed",
        "S + I − ρ·ln(S) never changes",
        "ρ = δ/r",
        "1 − x = exp(−R0·x)",
        "1 − (1 + ln(R0))/R0",
        "stable for S < δ/r"
    )]
    [InlineData("textbook/reduction", "u* = a/b + W₀(−exp(−a/b)/b)", "stable whenever it exists")]
    [InlineData("textbook/sirs", "R0 = kN/l", "x* = l/k", "y* = m(N − x*)/(l + m)", "z* = ly*/m")]
    [InlineData("textbook/sir_recruitment", "S + I + R ≤ Λ/μ", "R0 = β/(γ + μ)")]
    [InlineData("textbook/sir_limiting_scaled", "R0 = θ/(1 + ξ)", "θ − ξ − 1 and −1", "λ² + R0·λ + θ − ξ − 1")]
    [InlineData("textbook/seir_vital", "R0 = βσ/((σ + μ)(γ + μ))", "S* = N/R0", "stable whenever it exists")]
    [InlineData("textbook/seir", "(√(4βσ + (σ − γ)²) − σ − γ)/2")]
    [InlineData("published/sidarthe", "R0 = 2.38: the infection spreads.", "I → D → R δεη/(k_I·k_D·k_R)", "k_I = ε + ζ + λ")]
    [InlineData("research/saturated_treatment", "backward: pushing R0 below 1 may not end the disease", "rαA > (d + γ + ε + r)²")]
    public void The_classical_formulas_appear_as_a_textbook_prints_them(string name, params string[] wanted)
    {
        string text = Spaces().Replace(CommandRun.Of("analyze", Analysed.PathOf(name)).Output, " ");

        Assert.All(wanted, formula =>
            Assert.True(text.Contains(formula, StringComparison.Ordinal), $"{formula} is not in: {text}")
        );
    }

    [Fact]
    public void The_working_is_printed_only_when_asked_for()
    {
        Assert.DoesNotContain("Jacobian", CommandRun.Of("analyze", "sis").Output, StringComparison.Ordinal);
        Assert.Contains("Jacobian", CommandRun.Of("analyze", "sis", "--working").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_section_that_does_not_apply_says_why_or_is_null()
    {
        Assert.Contains(
            "The flows show no infection",
            CommandRun.Of("analyze", "logistic", "--only", "r0").Output,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "\"r0\": null",
            CommandRun.Of("analyze", "logistic", "--only", "r0", "--json").Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_misspelt_section_is_refused_with_a_suggestion()
    {
        var run = CommandRun.Of("analyze", "sir", "--only", "equilibra");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("Did you mean equilibria?", run.Error, StringComparison.Ordinal);
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
