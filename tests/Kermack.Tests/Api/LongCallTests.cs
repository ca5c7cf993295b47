using System.Globalization;
using System.Text;
using Kermack.Tests.Cli;

namespace Kermack.Tests.Api;

public class LongCallTests
{
    private static readonly Model Decay = Model.Parse("X -> : k*X\nk = 1\nX(0) = 1000");

    private static readonly SweepOptions Rates = new()
    {
        Vary = ["k=0.5..2:4", "X(0)=1,10"],
        Report = ["final(X)"],
        To = 3,
    };

    private static readonly FitOptions Rate = new() { Estimate = ["k"], Observe = ["n ~ Poisson(X)"] };

    private static readonly Dictionary<string, Action<IProgress<double>, CancellationToken>> Calls = new()
    {
        ["simulate"] = (progress, stop) => Decay.Simulate(5, progress: progress, cancellationToken: stop),
        ["at"] = (progress, stop) => Decay.SimulateAt([1, 2, 3], progress: progress, cancellationToken: stop),
        ["stochastic"] = (progress, stop) => Decay.SimulateStochastic(1, 50, 7, progress: progress, cancellationToken: stop),
        ["sweep"] = (progress, stop) => Decay.Sweep(Rates, progress, stop),
        ["fit"] = (progress, stop) => Decay.Fit(Counts(), Rate, progress, stop),
    };

    public static TheoryData<string> Names => [.. Calls.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Progress_rises_to_one(string call)
    {
        var shares = new List<double>();
        Calls[call](new Listener(shares.Add), default);

        Assert.InRange(shares.Count, 3, 1000);
        Assert.Equal(shares.Order().Distinct(), shares);
        Assert.Equal(1, shares[^1]);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_call_stops_part_way_and_leaves_the_model_sound(string call)
    {
        using var stop = new CancellationTokenSource();

        Assert.Throws<OperationCanceledException>(() => Calls[call](new Listener(_ => stop.Cancel()), stop.Token));
        Assert.Equal(1000 / Math.E, Decay.Simulate(1)["X"][^1], 1e-4);
    }

    /// <summary>Left alone, each run would give up after a billion jumps, with another exception.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public void An_endless_jump_process_stops(int runs)
    {
        var model = Model.Parse("A -> B : A\nB -> A : B\nA(0) = 1000");
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(1));

        Assert.Throws<OperationCanceledException>(() => model.SimulateStochastic(1e12, runs, 1, 1e12, null, stop.Token));
    }

    [Fact]
    public void Findings_end_with_their_token()
    {
        using var stop = new CancellationTokenSource();
        var findings = Model.Example("sir").Analyze(stop.Token);

        Assert.NotNull(findings.R0);
        stop.Cancel();
        Assert.Throws<OperationCanceledException>(() => findings.Equilibria);
    }

    [Fact]
    public void A_sweep_meets_the_closed_form()
    {
        var table = Decay.Sweep(Rates);

        Assert.Equal(["k", "X(0)", "final(X)"], table.Names);
        Assert.Equal([0.5, 0.5, 1, 1, 1.5, 1.5, 2, 2], table["k"]);
        Assert.All(Enumerable.Range(0, table.Count), run =>
            Assert.Equal(table["X(0)"][run] * Math.Exp(-3 * table["k"][run]), table["final(X)"][run], 1e-7)
        );
    }

    [Fact]
    public void A_run_that_blows_up_marks_its_row()
    {
        var table = Model
            .Parse("x' = x^2\nx(0) = 1")
            .Sweep(
                new()
                {
                    Vary = ["x(0)=0.5,2"],
                    Report = ["final(x)"],
                    To = 1,
                }
            );

        Assert.Equal(1, table["final(x)"][0], 1e-6);
        Assert.Equal((double.NaN, 1), (table["final(x)"][1], Assert.Single(table.Failures).Key));
        Assert.Contains("1 of 2 runs failed", Assert.Single(table.Warnings));
    }

    [Theory]
    [InlineData("k=1..2", "no count")]
    [InlineData("k=1..2:1e9", "more than 100,000,000 numbers")]
    [InlineData("q=1,2", "q")]
    public void A_sweep_refuses(string vary, string said) =>
        Assert.Contains(said, Assert.ThrowsAny<InputException>(() => Decay.Sweep(Rates with { Vary = [vary] })).Message);

    [Fact]
    public void Random_paths_are_binomial_and_those_of_the_tool()
    {
        double[] ends = [.. Decay.SimulateStochastic(to: 1, runs: 400, seed: 5).Select(path => path["X"][^1])];
        var printed = CommandRun.WithInput(Decay.ToString(), "simulate - --stochastic --times 1 --runs 400 --seed 5".Split(' '));

        Assert.Equal(1000 / Math.E, ends.Average(), 4 * Math.Sqrt(1000 / Math.E * (1 - 1 / Math.E) / 400));
        Assert.Equal(ends.Select((end, k) => $"{k + 1},1,{end}"), printed.Output.TrimEnd().Split('\n').Skip(1));
    }

    [Fact]
    public void An_R0_that_the_unknown_does_not_reach_is_certain()
    {
        var strains = Model.Parse(
            "S -> A : 3*S*A/N; S -> B : b*S*B/N; A -> R : A; B -> R : B\nN = 1e9; b = 1; S(0) = N; A(0) = 1; B(0) = 1000"
        );
        var r0 = strains.Fit(Counts(), new() { Estimate = ["b"], Observe = ["n ~ Poisson(B)"] })["R0"];

        Assert.All([r0.Lower, r0.Upper], end => Assert.Equal(3, end!.Value, 1e-4));
    }

    [Fact]
    public void The_culture_of_the_host_changes_no_text()
    {
        var (usual, commas) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (commas.NumberFormat.NumberDecimalSeparator, CultureInfo.CurrentCulture) = (",", commas);
        try
        {
            Assert.Contains("k = 0.25", Decay.With("k", 0.25).ToString());
            Assert.Contains("-0.5", Assert.Throws<InputException>(() => Decay.Simulate(-0.5)).Message);
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    private static MemoryStream Counts() => new(Encoding.UTF8.GetBytes("t,n\n1,610\n2,362\n3,229\n4,131\n"));

    private sealed class Listener(Action<double> hear) : IProgress<double>
    {
        public void Report(double value) => hear(value);
    }
}
