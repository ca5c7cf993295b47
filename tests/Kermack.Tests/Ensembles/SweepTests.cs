using Kermack.Tests.Cli;

namespace Kermack.Tests.Ensembles;

public class SweepTests
{
    private const string Decay = "x' = -k*x\nk = 1\nx(0) = 2";

    [Fact]
    public void Grids_give_round_values_and_the_last_changes_fastest()
    {
        var table = Table.Of("sweep - --vary k=0.1..0.8:8 --vary x(0)=1e-3..10:5:log --to 2 --report final(x)", Decay);

        Assert.Equal([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8], table["k"].Distinct());
        Assert.Equal([0.001, 0.01, 0.1, 1, 10, 0.001], table["x(0)"][..6]);
        Assert.All(table["final(x)"].Index(), cell =>
            Assert.Equal(1, cell.Item / table["x(0)"][cell.Index] * Math.Exp(2 * table["k"][cell.Index]), 1e-7)
        );
    }

    [Fact]
    public void Extremes_lie_between_steps_and_on_both_sides_of_events()
    {
        var smooth = Table.Of(
            "sweep - --vary w=1,2,3 --to 20 --report argmax(x) --report min(x) --report max(max(x),0.9)",
            "real x, y\nx' = w*y\ny' = -w*x\ny(0) = 1\nw = 1"
        );
        var culled = Table.Of(
            "sweep - --vary k=1,2 --to 1.1 --report max(x) --report min(x)",
            "x' = k*x\nk = 1\nx(0) = 1\nat t = 1: x = 0.5"
        );

        Assert.All(smooth["argmax(x)"].Index(), cell => Assert.Equal(Math.PI / 2 / (cell.Index + 1), cell.Item, 1e-5));
        Assert.All(smooth["min(x)"], value => Assert.Equal(-1, value, 1e-6));
        Assert.All(smooth["max(max(x),0.9)"], value => Assert.Equal(1, value, 1e-6));
        Assert.Equal(Math.Exp(2), culled["max(x)"][1], 1e-6);
        Assert.Equal([0.5, 0.5], culled["min(x)"]);
    }

    [Fact]
    public void A_run_that_fails_marks_the_cells_that_need_it()
    {
        var table = Table.Of(
            "sweep - --vary k=0.5,2,0.25 --to 1 --report final(x) --report 2k --report if(final(x)>1,1,0) --report "
                + "if(k>1,0,final(x))",
            "x' = k*x^2\nk = 1\nx(0) = 1"
        );

        Assert.StartsWith("failed: x blows up at t = 0.5", table.Text("final(x)")[1]);
        Assert.StartsWith("failed:", table.Text("if(final(x)>1,1,0)")[1]);
        Assert.Equal([1, 4, 0.5], table["2k"]);
        Assert.Equal([2, 0, 1.33333], table["if(k>1,0,final(x))"].Select(value => Math.Round(value, 5)));
        Assert.Contains("1 of 3 runs failed, first at k = 2", table.Run.Error);
    }

    [Fact]
    public void A_cycle_is_no_equilibrium()
    {
        string[] cells = Table
            .Of(
                "sweep - --vary K=2,4 --report equilibrium(p)",
                "p' = p*(1 - p/K) - p*q/(1 + p)\nq' = p*q/(1 + p) - q/2\nK = 1\np(0) = 1\nq(0) = 0.5"
            )
            .Text("equilibrium(p)");

        Assert.Equal(1, double.Parse(cells[0], null), 1e-7);
        Assert.Equal("failed: p keeps oscillating.", cells[1]);
    }

    [Fact]
    public void R0_follows_the_disease_free_state()
    {
        // Below r = d the formula K(1 − d/r) is negative. No equilibrium has hosts then, so R0 is taken at the start.
        var logistic = Table.Of(
            "sweep - --vary r=0.05..2:40 --report R0",
            "S' = r*S*(1 - S/K) - d*S - b*S*I\nI' = b*S*I - I\nr = 1; K = 100; d = 0.52; b = 0.1\nS(0) = 50; I(0) = 1\ninfected I"
        );
        var closed = Table.Of("sweep sir_closed --vary I(0)=1..1e6:40 --report R0");

        Assert.All(logistic["r"].Zip(logistic["R0"]), row =>
            Assert.Equal(row.First < 0.52 ? 5.1 : 10 * (1 - 0.52 / row.First), row.Second, 1e-9)
        );
        Assert.All(closed["I(0)"].Zip(closed["R0"]), row => Assert.Equal(2.5e-6 * (999_999 + row.First), row.Second, 1e-9));
    }

    [Theory]
    [InlineData("lhs")]
    [InlineData("sobol")]
    public void A_sample_fills_every_slice_and_is_the_same_on_any_number_of_threads(string kind)
    {
        string command =
            $"sweep - --vary k=0..1 --vary x(0)=1..100:log --sample {kind} --runs 256 --seed 5 --to 1 --report final(x)";
        var table = Table.Of($"{command} --threads 1", Decay);

        Assert.Equal(256, table["k"].Select(value => (int)(256 * value)).Distinct().Count());
        Assert.Equal(256, table["x(0)"].Select(value => (int)(128 * Math.Log10(value))).Distinct().Count());
        Assert.Equal(table.Run.Output, Table.Of($"{command} --threads 5", Decay).Run.Output);
        Assert.NotEqual(table.Run.Output, Table.Of(command.Replace("seed 5", "seed 6"), Decay).Run.Output);
    }

    [Theory]
    [InlineData("--report R0", "Say what to vary")]
    [InlineData("--vary beta=1,2", "Say what to report")]
    [InlineData("--vary beta=1..2 --report R0", "no count")]
    [InlineData("--vary beta=1..2:1 --report R0", "from 2")]
    [InlineData("--vary beta=0..2:5:log --report R0", "above 0")]
    [InlineData("--vary beta=-1..2:5 --report R0", "cannot be negative")]
    [InlineData("--vary betta=1,2 --report R0", "Did you mean beta")]
    [InlineData("--vary S=1,2 --report R0", "S(0)")]
    [InlineData("--vary beta=1,2 --vary beta=3 --report R0", "twice")]
    [InlineData("--vary beta=1..2:1e6 --vary gamma=1..2:1e6 --report R0", "the most is")]
    [InlineData("--vary beta=1,2 --report final(R)", "--to")]
    [InlineData("--vary beta=1,2 --to 9/beta --report final(R)", "same end")]
    [InlineData("--vary beta=1,2 --to 9 --report R", "changes during a run")]
    [InlineData("--vary beta=1,2 --to 9 --report final(Q)", "Q is not defined")]
    [InlineData("--vary beta=1,2 --to 9 --report final(R", "closed brackets")]
    [InlineData("--vary beta=1,2 --report R0 --seed 1", "goes with --sample")]
    public void Bad_input_is_refused_with_its_cause(string flags, string cause)
    {
        var run = CommandRun.Of(["sweep", "sir", .. flags.Split(' ')]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error);
    }
}
