using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Kermack.Language;
using Kermack.Reports.Writers;
using Kermack.Tests.Cli;
using Markdig;

namespace Kermack.Tests.Reports;

public sealed class ReportTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("beta/(gamma + mu_h)", @"\dfrac{\beta}{\gamma + \mu_{h}}")]
    [InlineData("1 - (a + b)^2*exp(-R0*x)", @"1 - (a + b)^{2}\,\text{exp}(-R_{0}x)")]
    [InlineData("a - (b - c)*d", "a - (b - c)d")]
    [InlineData("r*(1 - x/K)", @"r\left(1 - \dfrac{x}{K}\right)")]
    [InlineData("in_bed*rate*2.5e-7", @"2.5 \times 10^{-7}\cdot \text{in\_bed}\cdot \text{rate}")]
    [InlineData("x^(1/(a*b))", "x^{1/(ab)}")]
    public void A_formula_is_set_as_in_print(string formula, string wanted) =>
        Assert.Equal(wanted.Replace(" ", ""), TexMaths.Instance.Displayed(FormulaReader.Read(formula)).Replace(" ", ""));

    [Fact]
    public void Markdown_keeps_the_text_of_a_model_and_links_to_well_formed_figures()
    {
        string page = Markdown.ToHtml(
            File.ReadAllText(scratch.Report(Scratch.Hostile, "my (report).md")),
            new MarkdownPipelineBuilder().UsePipeTables().UseMathematics().UseEmphasisExtras().Build()
        );

        Assert.Equal(
            Scratch.Hostile.Split('\n')[0][2..],
            WebUtility.HtmlDecode(Regex.Match(page, "<h1>([^<]*)</h1>").Groups[1].Value)
        );
        Assert.Contains(Scratch.Hostile, WebUtility.HtmlDecode(page));
        Assert.Contains(@"<td>&lt;b&gt;50%&lt;/b&gt; &amp; \input{secret} | $$ ^^5cinput</td>", page);
        Assert.DoesNotMatch("<(script|b|i|a|em)[ >]", page);
        string[] linked =
        [
            .. Regex.Matches(page, "<img src=\"(.*?)\"").Select(link => Uri.UnescapeDataString(link.Groups[1].Value)),
        ];
        Assert.Equal(Directory.GetFiles(scratch.Folder, "*.svg").Select(Path.GetFileName).Order(), linked.Order());
        Assert.Contains(linked, name => XDocument.Load(scratch.PathOf(name)).Root!.Value.Contains("<i>&\"</i>"));
    }

    [Fact]
    public void Markdown_is_written_whole_or_not_at_all()
    {
        File.WriteAllText(scratch.PathOf("report.md"), "old");
        Directory.CreateDirectory(scratch.PathOf("report-3-outbreak.svg"));

        Assert.Equal(2, CommandRun.Of("analyze", "sis", "-o", scratch.PathOf("report.md")).ExitCode);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    [Theory]
    [InlineData("logistic", "settles at", "R_{0}")]
    [InlineData("x' = 1 + x^2\nx(0) = 0", "No equilibrium exists", "Outbreak")]
    [InlineData("S -> I : b*S*I\nI -> R : g*I\nS(0) = 9\nI(0) = 1\nparameter b, g", "flows.svg", "outbreak.svg")]
    [InlineData("x' = sin(t) - x\nreal x\nx(0) = 0", "keeps oscillating", "phase portrait")]
    public void A_report_suits_its_model_and_has_no_empty_section(string model, string present, string absent)
    {
        string text = File.ReadAllText(scratch.Report(model, "report.md"));

        Assert.Contains(present, text);
        Assert.DoesNotContain(absent, text);
        Assert.DoesNotContain("figure is missing", text);
        Assert.DoesNotMatch(@"(?m)^##+ .*\n\n(## |<details>)|</summary>\s*</details>", text);
    }

    [Fact]
    public void A_report_names_changed_values_and_lists_just_the_sources_that_it_cites()
    {
        string text = File.ReadAllText(scratch.Report("sir", "report.md", "--set", "beta=0.3", "--only", "r0"));

        Assert.Contains("` beta=0.3 `", text);
        Assert.Contains("Mathematical Biosciences 180", text);
        Assert.DoesNotContain("Nagumo", text);
    }

    [Theory]
    [InlineData(".html, .md or .tex", "-o", "report.pdf")]
    [InlineData("Give one of them", "-o", "report.html", "--json")]
    public void A_report_that_cannot_be_written_is_refused(string advice, params string[] options)
    {
        var run = CommandRun.Of(["analyze", "sir", .. options]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(advice, run.Error);
    }
}
