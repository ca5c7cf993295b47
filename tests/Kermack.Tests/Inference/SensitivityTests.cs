using System.Text.Json.Nodes;
using Kermack.Inference.Sensitivity;
using Kermack.Tests.Cli;
using static Kermack.Tests.Inference.Fits;

namespace Kermack.Tests.Inference;

public sealed class SensitivityTests : IDisposable
{
    private const string Decay = "X' = -k*X; k = 1; X(0) = 100";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void The_Ishigami_function_has_its_known_indices_within_the_stated_errors()
    {
        double first = Math.Pow(1 + 0.1 * Math.Pow(Math.PI, 4) / 5, 2) / 2,
            second = 49.0 / 8,
            joint = 0.01 * Math.Pow(Math.PI, 8) * 8 / 225;
        double[] exact =
        [
            .. new[] { first, first + joint, second, second, 0, joint }.Select(part => part / (first + second + joint)),
        ];

        var found = Enumerable
            .Range(1, 40)
            .Select(seed =>
                Of(3, (ulong)seed, 1024, u =>
                    Math.Sin(Angle(u[0])) * (1 + 0.1 * Math.Pow(Angle(u[2]), 4)) + 7 * Math.Pow(Math.Sin(Angle(u[1])), 2)
                )
            )
            .SelectMany(response => response.Influences.SelectMany(each => new[] { each.First, each.Total }).Zip(exact))
            .ToList();

        Assert.InRange(found.Average(each => Math.Abs(each.First.Value - each.Second) <= each.First.Error ? 1.0 : 0), 0.9, 0.99);
        Assert.All(found, each => Assert.InRange(each.First.Error, 0, 0.12));

        static double Angle(double share) => Math.PI * (2 * share - 1);
    }

    [Fact]
    public void Sobols_g_function_has_its_known_indices()
    {
        double[] weights = [0, 1, 4.5, 9, 99, 99],
            parts = Array.ConvertAll(weights, a => 1 / (3 * (1 + a) * (1 + a)));
        double whole = parts.Aggregate(1.0, (product, part) => product * (1 + part));

        var response = Of(6, 1, 16384, u =>
            u.Zip(weights, (x, a) => (Math.Abs(4 * x - 2) + a) / (1 + a)).Aggregate((x, y) => x * y)
        );

        Assert.All(parts, (part, j) =>
        {
            Assert.Equal(part / (whole - 1), response.Influences[j].First.Value, 0.01);
            Assert.Equal(part * whole / (1 + part) / (whole - 1), response.Influences[j].Total.Value, 0.01);
        });
        Assert.Contains(response.Remarks, remark => remark.Text.Contains("PRCC then misses"));
    }

    [Fact]
    public void PRCC_of_a_sum_of_normals_follows_from_their_rank_correlations()
    {
        // Spearman's coefficient of two normals is (6/π)·asin(ρ/2).
        double[] plain = [.. new[] { 0.8, -0.6, 0 }.Select(rho => 6 / Math.PI * Math.Asin(rho / 2))];
        double left = 1 - plain.Sum(value => value * value);

        var response = Of(3, 1, 8192, u => Math.Exp(0.8 * Score(u[0]) - 0.6 * Score(u[1])));

        Assert.All(plain, (value, j) =>
            Assert.Equal(value / Math.Sqrt(value * value + left), response.Influences[j].Prcc.Value, j < 2 ? 0.003 : 0.03)
        );

        static double Score(double share) => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, share);
    }

    [Theory]
    [InlineData("k=1..4", 2.5, 0.8660)]
    [InlineData("k=1..100:log", 21.498, 24.970)]
    [InlineData("k=1,2,6", 3, 2.1602)]
    [InlineData("k ~ Normal(5, 0.5)", 5, 0.5)]
    [InlineData("k ~ LogNormal(2, 0.25)", 2.0635, 0.52404)]
    [InlineData("k ~ Triangular(0, 1, 5)", 2, 1.0801)]
    [InlineData("k ~ Beta(2, 6)", 0.25, 0.14434)]
    [InlineData("k ~ Gamma(mean=3, sd=1)", 3, 1)]
    [InlineData("k ~ Gamma(shape=4, rate=2)", 2, 1)]
    public void Each_distribution_has_its_mean_and_spread(string vary, double mean, double sd)
    {
        var found = JsonNode.Parse(Run(Decay, $"--vary|{vary}|--report|k|--json").Output)!["reports"]!["k"]!;

        Near(mean, (double)found["mean"]!["value"]!, 0.005);
        Near(sd, (double)found["sd"]!["value"]!, 0.01);
    }

    [Fact]
    public void Bands_and_intervals_are_the_paths_at_the_quantiles_of_a_rate()
    {
        string file = Path.Combine(folder.FullName, "bands.csv");

        var run = Run(Decay, $"--vary|k=1..2|--to|1|--report|final(X)|--json|-o|{file}");

        Near(100 * Math.Exp(-1.975), (double)JsonNode.Parse(run.Output)!["reports"]!["final(X)"]!["lower"]!["value"]!, 0.003);
        var bands = new Table(run with { Output = File.ReadAllText(file) });
        Assert.All(bands["t"].Zip(bands["X_q50"], bands["X_q97.5"]), row =>
        {
            Near(100 * Math.Exp(-1.5 * row.First), row.Second, 0.003);
            Near(100 * Math.Exp(-1.025 * row.First), row.Third, 0.003);
        });
    }

    [Fact]
    public void Runs_that_fail_are_counted_and_too_many_leave_no_indices()
    {
        // X = 1/(1 − kt) has no value at t = 1 in a quarter of the runs.
        var run = Run(
            "X' = k*X^2; k = 1; X(0) = 1",
            $"--vary|k=0.25..1.25|--to|1|--report|final(X)|--runs|256|-o|{Path.Combine(folder.FullName, "a.csv")}"
        );

        Assert.Matches("(?s)no finite value in 25% .*too many for indices.*bands leave out 128 runs", run.Error);
        Assert.DoesNotContain("depends on", run.Output);
    }

    [Fact]
    public void Every_byte_is_the_same_on_any_number_of_threads()
    {
        string Output(int threads)
        {
            string stem = Path.Combine(folder.FullName, "out");
            var run = Run(
                School + "; when I > 100: beta = beta/2",
                $"--spread|30%|--vary|I(0)=1..5|--to|30|--runs|512|--json|-o|{stem}.csv|-o|{stem}.html|--threads|{threads}"
            );
            Assert.Equal(0, run.ExitCode);
            return run + File.ReadAllText($"{stem}.csv") + File.ReadAllText($"{stem}.html");
        }

        Assert.Equal(Output(1), Output(3));
    }

    [Theory]
    [InlineData("--report|k", "--spread")]
    [InlineData("--vary|k ~ Gamma(2, 3)|--report|k", "three ways")]
    [InlineData("--vary|k ~ Uniform(-1, 1)|--report|k", "cannot be negative")]
    [InlineData("--vary|k=1..2:5|--report|k", "--runs")]
    [InlineData("--vary|k=1..2|--report|final(X)", "--to")]
    [InlineData("--vary|k=1..2|--report|k|--runs|1e9", "--runs takes")]
    public void Refuses_with_the_cause(string flags, string expected)
    {
        var run = Run(Decay, flags);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, run.Error);
    }

    private static CommandRun Run(string model, string flags) =>
        CommandRun.WithInput(model, ["sensitivity", "-", "--seed", "1", .. flags.Split('|')]);

    private static Response Of(int inputs, ulong seed, int pairs, Func<double[], double> function)
    {
        var sample = new SaltelliSample([.. Enumerable.Repeat<Func<double, double>>(share => share, inputs)], pairs, seed);
        return new Response("f", sample, [.. Enumerable.Range(0, (int)sample.Runs).Select(run => function(sample[run]))], 0);
    }
}
