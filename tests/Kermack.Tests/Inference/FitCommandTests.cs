using System.Text.Json.Nodes;
using Kermack.Tests.Cli;
using static Kermack.Tests.Inference.Fits;

namespace Kermack.Tests.Inference;

public sealed class FitCommandTests : IDisposable
{
    private static readonly string ModelFile = Repository.PathOf("tests", "cases", "fit", "school.km"),
        Dated = File.ReadAllText(Repository.PathOf("tests", "cases", "fit", "school.csv"));

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void Writes_a_report_with_dates_the_bands_and_a_model_that_fits_the_same()
    {
        string In(string name) => Path.Combine(folder.FullName, name);

        var run = Run(
            Dated,
            $"--observe|in_bed ~ NegativeBinomial(I, k)|--estimate|beta,gamma,k|--origin|1978-01-21|--to|1978-02-10|-o|{In("a.html")}|-o|{In("a.csv")}|-o|{In("a.km")}"
        );
        var again = CommandRun.WithInput(Dated, "fit", In("a.km"), "-", "--estimate", "k", "--origin", "1978-01-21", "--json");

        Assert.Equal(0, run.ExitCode);
        Assert.Matches(@"\Anote: The scatter is estimated from only 14 values, .* about 92% of the time\.\s*\z", run.Error);
        Assert.Matches(@">\d+ Feb<", File.ReadAllText(In("a.html")));
        Assert.EndsWith("# t = 0 is 1978-01-21.\n", File.ReadAllText(In("a.km")));
        Near(-60.83501, (double)JsonNode.Parse(again.Output)!["log_likelihood"]!, 1e-6);
        var bands = new Table(run with { Output = File.ReadAllText(In("a.csv")) });
        Assert.Equal((20, "1978-02-10"), (bands["t"].Length, bands.Text("time")[^1]));
        Assert.All(bands["fitted"], (fitted, k) =>
        {
            Assert.InRange(fitted, bands["lower"][k], bands["upper"][k]);
            Assert.InRange(Math.Round(bands["upper"][k]), bands["predicted_lower"][k], bands["predicted_upper"][k]);
        });
    }

    [Fact]
    public void The_answer_does_not_depend_on_the_threads()
    {
        const string Flags = "--observe|y ~ Poisson(I)|--estimate|beta,gamma|--starts|16|--to|16|--json|--threads|";

        var one = Run(InBed, Flags + "1");

        Assert.Contains("forecast", one.Output);
        Assert.Equal(one, Run(InBed, Flags + "3"));
    }

    [Theory]
    [InlineData("y ~ Poisson(I)", "betta", "", "betta.*beta")]
    [InlineData("y ~ Poisson(I)", "I", "", @"'I\(0\)'")]
    [InlineData("y ~ Poisson(I)", "R0", "", "always gets an interval")]
    [InlineData("y ~ Poisson(I)", "beta,beta", "", "twice")]
    [InlineData("y ~ Poisson(I)", "beta=2..1", "", "lower first")]
    [InlineData("y ~ Poisson(I)", "k", "", "no data can tell")]
    [InlineData("z ~ Poisson(I)", "beta", "", @"\bz\b.*\by\b")]
    [InlineData("y ~ Binomial(100, I/763)", "beta", "", "row 6.*cannot give 225")]
    [InlineData("y ~ Poisson(I)", "beta", "|--to|3", "--window")]
    [InlineData("y ~ Poisson(I)", "beta", "|-o|fit.pdf", @"\.html")]
    public void Refuses_with_the_cause(string observe, string estimate, string more, string pattern)
    {
        var run = Run(InBed, $"--observe|{observe}|--estimate|{estimate}{more}");

        Assert.Equal(2, run.ExitCode);
        Assert.Matches($"(?s){pattern}", run.Error);
    }

    [Theory]
    [InlineData("S -> I : b*S*I; I -> R : I/5", 1 + 5 * 0.2)]
    [InlineData("S -> E : b*S*I; E -> I : E/3; I -> R : I/5", (1 + 3 * 0.2) * (1 + 5 * 0.2))]
    public void A_doubling_time_implies_the_R0_of_the_models_stages(string flows, double r0)
    {
        var run = CommandRun.WithInput(
            $"{flows}; b = 0.001; S(0) = 999; I(0) = 1",
            "fit",
            "-",
            "--doubling-time",
            "log(2)/0.2",
            "--json"
        );

        Near(r0, (double)JsonNode.Parse(run.Output)!["derived"]!["R0"]!["value"]!, 1e-9);
    }

    [Fact]
    public void The_first_rows_give_their_rate_of_growth()
    {
        var run = Run(Rows([5, 10, 20, 40, 80, 160, 100, 50]), "--observe|y|--early|6|--json");

        var found = JsonNode.Parse(run.Output)!;
        Near(1, (double)found["doubling_time"]!["value"]!, 1e-5);
        Near(1 + Math.Log(2) / 0.3, (double)found["derived"]!["R0"]!["value"]!, 1e-5);
        Assert.Empty(found["warnings"]!.AsArray());
    }

    private static CommandRun Run(string table, string flags) =>
        CommandRun.WithInput(table, ["fit", ModelFile, "-", .. flags.Split('|')]);
}
