using Kermack.Tests.Cli;
using static Kermack.Tests.Simulation.Runs;

namespace Kermack.Tests.Simulation;

/// <summary>The solvers, the lanes of a sweep and the jump process must all honour the options of events.</summary>
public class EventOptionTests
{
    /// <summary>Events with a wait of w = 2, and the value of x at t = 4.</summary>
    public static TheoryData<string, double> Timetables =>
        new()
        {
            { "when t > 1, after w: x = floor(t + 0.5)", 3 },
            { "when t > 1, after w, with trigger values: x = floor(t + 0.5)", 1 },
            { "when t > 2.5, after w: x = 1", 9 },
            { "when 1 < t < 2, after w: x = 1", 1 },
            { "when 1 < t < 2, after w, unless it lapses: x = 1", 9 },
            { "when t < 1, after w: x = 1", 1 },
            { "when t < 1, after w, not at start: x = 1", 9 },
            { "when t > 1, priority 1: x = x + 1\nwhen t > 1, priority w: x = 2*x", 19 },
            { "when t > 1, priority 3: x = x + 1\nwhen t > 1, priority w: x = 2*x", 20 },
        };

    [Theory]
    [MemberData(nameof(Timetables))]
    public void Every_engine_keeps_the_timetable(string events, double x)
    {
        string model = $"x -> y : 0*x; y -> : y; x(0) = 9; y(0) = 5; w = 2\n{events}";

        AssertEndsAt(x, model, 4);
        Assert.Equal(
            Enumerable.Repeat(x, 20),
            Table.Of("sweep - --vary w=1.9..2.1:20 --to 4 --report final(x)", model)["final(x)"]
        );
        foreach (string method in new[] { "exact", "tau" })
        {
            Assert.Equal(
                [x, x, x],
                Table.Of($"simulate - --stochastic --method {method} --runs 3 --seed 1 --times 4", model)["x"]
            );
        }
    }

    [Fact]
    public void Each_lane_waits_from_its_own_crossing()
    {
        var table = Table.Of(
            "sweep - --vary r=0.5..2:24 --vary w=0..1:3 --to 9 --report final(x)",
            "x' = r*x; x(0) = 1; r = 1; w = 1; when x > 2, after w: r = 0"
        );

        Assert.All(table["r"].Zip(table["w"], table["final(x)"]), row =>
            AssertNear(2 * Math.Exp(row.First * row.Second), row.Third, 1e-6)
        );
    }

    [Fact]
    public void A_jump_process_waits_from_the_jump_that_triggers()
    {
        // Arrivals stop two units of time after the third, so a Poisson number with mean 2·5 follows it.
        var table = Table.Of(
            "simulate - --stochastic --runs 4000 --seed 1 --times 30 --summary",
            "-> x : r; r = 5; when x >= 3, after 2: r = 0"
        );

        AssertNear(13, table["x_mean"][0], 0.015);
        AssertNear(Math.Sqrt(10), table["x_sd"][0], 0.05);
    }

    [Fact]
    public void A_fit_finds_a_delay()
    {
        using var shell = new Shell();
        string data = shell.Write(
            "x.csv",
            "t,seen\n" + string.Concat(Enumerable.Range(1, 8).Select(t => $"{t},{Math.Min(t, 4.5)}\n"))
        );

        var run = CommandRun.WithInput(
            "x' = r; r = 1; w = 1.2; when x > 2, after w: r = 0",
            "fit",
            "-",
            data,
            "--observe",
            "seen ~ Normal(x, 0.1)",
            "--estimate",
            "w",
            "--json"
        );

        AssertNear(2.5, (double)System.Text.Json.Nodes.JsonNode.Parse(run.Output)!["estimates"]!["w"]!["value"]!, 1e-4);
    }
}
