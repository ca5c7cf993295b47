using System.Text.RegularExpressions;
using System.Xml.Linq;
using Kermack.Tests.Reports;

namespace Kermack.Tests.Cli;

public class BifurcateTests
{
    [Fact]
    public void The_words_go_interval_by_interval()
    {
        string text = Regex.Replace(CommandRun.Of("bifurcate", "harvested", "--vary", "h=0..30").Output, @"\s+", " ");

        Assert.Contains(
            "For h between 0 and 20, N settles to a steady level. For h between 20 and 30, there is no equilibrium.",
            text
        );
        Assert.Contains("Fold: h = rK/4 = 20, exact.", text);
    }

    [Theory]
    [InlineData("saturating", "K=0.2..4", "K=100")]
    [InlineData("sir_vital", "mu=0.001..0.1", "mu=0")]
    [InlineData("sir_vital", "beta=0..1", "beta=0")]
    public void The_value_in_the_file_does_not_matter(string model, string range, string setting)
    {
        var run = CommandRun.Of("bifurcate", model, "--vary", range, "--json");

        Assert.Contains("\"equilibrium\"", run.Output);
        Assert.Equal(run, CommandRun.Of("bifurcate", model, "--vary", range, "--json", "--set", setting));
    }

    [Fact]
    public void It_writes_the_picture_and_the_curves()
    {
        using var scratch = new Scratch();

        var run = CommandRun.Of(
            "bifurcate",
            "treatment",
            "--vary",
            "R0=0..2",
            "-o",
            scratch.PathOf("a.svg"),
            "-o",
            scratch.PathOf("a.csv")
        );

        Assert.Contains("backward", run.Output);
        Assert.Contains("Hopf at 0.6244", XDocument.Load(scratch.PathOf("a.svg")).Root!.Value);
        string[][] rows = [.. File.ReadLines(scratch.PathOf("a.csv")).Select(line => line.Split(','))];
        Assert.Equal(["branch", "kind", "stability", "R0", "period", "S", "I", "R"], rows[0]);
        Assert.All(rows, row => Assert.Equal(8, row.Length));
        Assert.Equal(
            ["cycle_max", "cycle_min", "equilibrium", "infeasible"],
            rows.Skip(1).Select(row => row[1]).Distinct().Order()
        );
    }

    [Fact]
    public void Points_that_coincide_in_the_picture_share_a_label()
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch.PathOf("a.km"), "z' = -z\nx' = x*(r - 1 - x)\ny' = y*(1 - y)\nr = 2\ninfected none");

        var run = CommandRun.Of(
            "bifurcate",
            scratch.PathOf("a.km"),
            "--vary",
            "r=0..2",
            "--show",
            "x",
            "-o",
            scratch.PathOf("a.svg")
        );

        // There is one at y = 0, and one at y = 1.
        Assert.Equal(0, run.ExitCode);
        Assert.Single(XDocument.Load(scratch.PathOf("a.svg")).Root!.Value.Split("transcritical at 1")[1..]);
    }

    [Fact]
    public void A_report_has_the_diagram_against_R0_or_a_named_parameter()
    {
        using var scratch = new Scratch();

        Assert.Contains("The long run against", File.ReadAllText(scratch.Report("sis", "sis.md")));
        Assert.Contains("Hopf, supercritical", File.ReadAllText(scratch.Report("saturating", "prey.md", "--vary", "K=0.2..4")));
        Assert.Contains("stable cycle", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder, "prey-*phase.svg"))));
    }

    [Theory]
    [InlineData("sis", "Say what to vary")]
    [InlineData("sis --vary beta=1", "a name and a range")]
    [InlineData("sis --vary beta=0..1:50", "No number of points")]
    [InlineData("sis --vary beta=2..1", "smaller number to a larger")]
    [InlineData("sis --vary beta=-1..1", "cannot be negative")]
    [InlineData("sis --vary betta=0..1", "Did you mean beta")]
    [InlineData("sis --vary I=0..1", "is a state")]
    [InlineData("sis --vary beta=0..1 --vary beta=0..2", "varied twice")]
    [InlineData("sis --vary beta=0..1 --vary gamma=0..2 --vary R0=0..1", "one or two parameters")]
    [InlineData("sis --vary beta=0..1 -o out.png", ".svg, .csv or .json")]
    [InlineData("sis --vary beta=0..1 --show Q", "not a state")]
    [InlineData("logistic --vary R0=0..4", "no infection")]
    [InlineData("measles --vary beta=0..4", "is defined as")]
    [InlineData("measles --vary beta1=0..1 --vary mu=0..1", "one parameter only")]
    public void Bad_input_is_refused_with_its_cause(string line, string cause)
    {
        var run = CommandRun.Of(["bifurcate", .. line.Split(' ')]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }
}
