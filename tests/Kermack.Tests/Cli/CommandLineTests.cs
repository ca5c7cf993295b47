using System.Text.Json.Nodes;

namespace Kermack.Tests.Cli;

public class CommandLineTests
{
    [Theory]
    [InlineData("", "Commands:")]
    [InlineData("examples --help", "NAME")]
    [InlineData("examples", "SIRS: immunity wanes")]
    [InlineData("examples sir", "S -> I : beta*S*I/N")]
    [InlineData("explain", "K502  Units clash")]
    [InlineData("explain k203", "decimal point")]
    public void Prints_to_standard_output(string line, string text)
    {
        var run = CommandRun.Of(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains(text, run.Output);
    }

    [Theory]
    [InlineData("exampels", "Did you mean examples?")]
    [InlineData("examples dengeu", "Did you mean dengue?")]
    [InlineData("explain K0", "no code K0")]
    [InlineData("simulate --to 1", "simulate --help")]
    [InlineData("simulate sir --to 1 --treads 2", "Did you mean --threads?")]
    [InlineData("simulate sir --to 1 --threads 0", "from 1 to")]
    [InlineData("simulate seir.km --to 1", "Did you mean seir?")]
    [InlineData("simulate sir --to 1 --set bta=1", "kermack explain K301")]
    public void Bad_input_exits_with_2_and_advice(string line, string advice)
    {
        var run = CommandRun.Of(line.Split(' '));

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(advice, run.Error);
    }

    [Fact]
    public void Reads_standard_input_applies_settings_and_ends_with_the_timing()
    {
        var run = CommandRun.WithInput(
            "x' = 0\nunused = 1",
            "simulate",
            "--set",
            "x(0)=7",
            "-",
            "--to",
            "1",
            "--step",
            "1",
            "--timing"
        );

        Assert.Equal((0, "t,x\n0,7\n1,7\n"), (run.ExitCode, run.Output));
        Assert.StartsWith("stdin:2:1: warning K901", run.Error);
        var timing = JsonNode.Parse(run.Error.TrimEnd().Split('\n')[^1])!.AsObject();
        Assert.Equal(["read", "compile", "solve", "write"], timing.Select(phase => phase.Key));
    }
}
