using Kermack.Tests.Cli;

namespace Kermack.Tests.Ensembles;

public class JumpTests
{
    private const int Runs = 2000;

    [Theory]
    [InlineData("X' = 5 - X", 2, 4.32332358)]
    [InlineData("-> X : 4*(1 + sin(t))", 3, 19.95996999)]
    [InlineData("-> X : if(t > 7 and t < 7.001, 9000, 0)", 100, 9)]
    [InlineData("-> X : 1000*exp(-((t - 50)/0.01)^2)", 100, 17.72453851)]
    [InlineData("-> X : b\nb = 1\nat t = 2: b = 10", 3, 12)]
    [InlineData("-> X : b\nb = 0\nwhen sin(t) > 0.5: b = 3\nwhen sin(t) < 0.5: b = 0", 10, 12.56637061)]
    public void Arrivals_are_Poisson_with_the_integral_of_their_rate(string model, double end, double mean) =>
        AssertPoisson(mean, Report(model, end, "final(X)"));

    [Fact]
    public void A_rate_that_mixes_time_and_state_is_exact() =>
        AssertMean(1 - Math.Exp(1 - Math.Exp(0.7)), Report("A -> B : A*exp(A*t)\nA(0) = 1", 0.7, "final(B)"));

    [Fact]
    public void A_birth_and_death_process_dies_out_as_Kendall_found() =>
        AssertMean(
            (Math.Exp(2) - 1) / (2 * Math.Exp(2) - 1),
            Report("X -> 2 X : 2*X\nX -> : X\nX(0) = 1", 2, "if(extinction(X)<2,1,0)")
        );

    [Fact]
    public void The_last_of_four_dies_after_the_harmonic_sum() =>
        AssertMean(25.0 / 12, Report("X -> : X^2/N\nN = X + Y\nY' = 0\nX(0) = 4", 100, "extinction(X)"));

    [Fact]
    public void Two_hundred_stages_in_a_row_are_passed_at_a_Poisson_pace()
    {
        var stages = Enumerable.Range(0, 200).ToList();
        string model =
            string.Concat(stages.Select(k => $"X{k} -> X{k + 1} : X{k}/N\n"))
            + "X0(0) = 1\n"
            + $"N = X200 + {string.Join(" + ", stages.Select(k => $"X{k}"))}\nP = "
            + $"{string.Join(" + ", stages.Select(k => $"{k}*X{k}"))}";

        AssertPoisson(40, Report(model, 40, "final(P)"));
    }

    [Fact]
    public void An_event_keeps_the_total_and_the_mean_when_it_splits_a_class()
    {
        const string Model = "S -> V : 0*S\nS(0) = 7\nat t = 1: S = 0.7*S, V = V + 0.3*S";

        AssertMean(2.1, Report(Model, 1, "final(V)"));
        Assert.All(Report(Model, 1, "final(S+V)"), total => Assert.Equal(7, total));
    }

    [Fact]
    public void A_threshold_fires_at_the_jump_that_reaches_it() =>
        Assert.All(Report("-> X : 10\nwhen X >= 5: X = 0", 10, "max(X)"), highest => Assert.Equal(5, highest));

    [Fact]
    public void A_negative_rate_runs_its_flow_backwards() =>
        AssertMean(10 + 10 * Math.Exp(-1), Report("-> X : 10 - X\nX(0) = 20", 1, "final(X)"));

    [Theory]
    [InlineData("exact")]
    [InlineData("tau")]
    public void A_flow_never_takes_more_than_there_is(string method)
    {
        var table = Table.Of(
            $"simulate - --stochastic --method {method} --runs 20 --seed 1 --to 2 --report min(X)",
            "X -> : 5000\nX(0) = 5000"
        );

        Assert.All(table["min(X)"], least => Assert.Equal(0, least));
        Assert.Contains("would take X below zero", table.Run.Error);
    }

    [Fact]
    public void Leaps_keep_the_mean_and_variance_of_millions()
    {
        AssertPoisson(1e6 * (1 - Math.Exp(-3)), Report("X' = 1000000 - X", 3, "final(X)", "tau"));
        AssertPoisson(1e6 * (4 - Math.Cos(3)), Report("-> X : 1000000*(1 + sin(t))", 3, "final(X)", "tau"));
        AssertMean(25.0 / 12, Report("X -> : X\n-> Y : 1000\nX(0) = 4", 100, "extinction(X)", "tau"));
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("tau")]
    public void A_run_depends_on_the_seed_and_its_number_alone(string method)
    {
        string Paths(string flags) =>
            Table.Of($"simulate sir --stochastic --method {method} --to 50 --step 10 {flags}").Run.Output;
        var unseeded = Table.Of($"simulate sir --stochastic --method {method} --to 50 --step 10").Run;

        Assert.StartsWith(Paths("--seed 7 --runs 20 --threads 1"), Paths("--seed 7 --runs 60 --threads 5"));
        Assert.Equal(Paths("--seed 7 --runs 50 --summary --threads 1"), Paths("--seed 7 --runs 50 --summary --threads 3"));
        Assert.NotEqual(Paths("--seed 7"), Paths("--seed 8"));
        Assert.Equal(unseeded.Output, Paths($"--seed {unseeded.Error.Trim().Split(' ')[^1]}"));
    }

    [Fact]
    public void Rows_reports_and_summaries_describe_the_same_exact_paths()
    {
        const string Command = "simulate sir --stochastic --runs 101 --seed 3 --to 20";
        var paths = Table.Of($"{Command} --step 1");
        double[] finals = Table.Of($"{Command} --report final(I)")["final(I)"];

        Assert.Equal(finals, paths["I"].Where((_, row) => row % 21 == 20));
        Assert.Equal(finals.Order().ElementAt(50), Table.Of($"{Command} --summary")["I_q50"][^1]);
    }

    [Theory]
    [InlineData("sir_proportions --stochastic", "counts individuals")]
    [InlineData("sir --runs 5", "goes with --stochastic")]
    [InlineData("sir --stochastic --summary", "several runs")]
    [InlineData("sir --stochastic --runs 0", "whole number")]
    [InlineData("sir --stochastic --seed x", "whole number")]
    [InlineData("sir --stochastic --method stiff", "exact or tau")]
    [InlineData("sir --stochastic --rtol 0.1", "--method tau")]
    [InlineData("sir --stochastic --report equilibrium(I)", "need not settle")]
    [InlineData("sir --stochastic --report final(I) --step 1", "one row a run")]
    public void Bad_input_is_refused_with_its_cause(string flags, string cause)
    {
        var run = CommandRun.Of(["simulate", .. flags.Split(' '), "--to", "10"]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error);
    }

    private static double[] Report(string model, double end, string report, string method = "exact") =>
        Table.Of($"simulate - --stochastic --method {method} --runs {Runs} --seed 1 --to {end} --report {report}", model)[report];

    /// <summary>Within four standard errors.</summary>
    private static void AssertMean(double expected, double[] sample)
    {
        double mean = sample.Average();
        Assert.Equal(expected, mean, 4 * Math.Sqrt(sample.Sum(value => (value - mean) * (value - mean))) / sample.Length);
    }

    private static void AssertPoisson(double mean, double[] sample)
    {
        AssertMean(mean, sample);
        AssertMean(mean, [.. sample.Select(value => (value - mean) * (value - mean))]);
    }
}
