using System.Text.Json.Nodes;

namespace Kermack.Tests.Cli;

public class ScalingFlagsTests
{
    [Theory]
    [InlineData("mu is not a time", "--time-scale", "mu")]
    [InlineData("is not a time", "--time-scale", "1/(mu + gamma^2)")]
    [InlineData("changes with time", "--time-scale", "1/(beta*I)")]
    [InlineData("not known to be positive", "--time-scale", "1/(mu - gamma)")]
    [InlineData("not known to be positive", "--time-scale", "1/mu", "--set", "mu=0")]
    [InlineData("gamma", "--time-scale", "1/gama")]
    [InlineData("is not dimensionless", "--group", "a = beta*mu")]
    [InlineData("is not dimensionless", "--group", "a = beta*mu", "--time-scale", "1/mu")]
    [InlineData("is not independent: it equals 1/a", "--group", "a = beta/mu", "--group", "b = mu/beta")]
    [InlineData("cannot be solved", "--group", "a = (beta/mu)^2")]
    [InlineData("divides by zero", "--group", "a = beta/mu", "--set", "mu=0")]
    [InlineData("already in use", "--group", "S = beta/mu")]
    [InlineData("takes a name and a formula", "--group", "beta/mu")]
    [InlineData("takes a name and a formula", "--group", "2 x = beta/mu")]
    [InlineData("beta is not a state", "--state-scale", "beta = 2")]
    public void Refuses_a_bad_choice_and_says_why(string message, params string[] flags)
    {
        var run = CommandRun.Of(["analyze", "sir_vital", .. flags]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void Writes_a_file_that_the_other_commands_accept_and_never_over_the_model()
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            string path = Path.Combine(folder.FullName, "scaled.km");
            var run = CommandRun.Of("analyze", "sir_vital", "--only", "scaling", "--json", "--scaled", path);
            var simulated = CommandRun.Of("simulate", path, "--times", "0", "--set", "R0=3");

            Assert.Equal((0, "t,S,I,R\n0,0.99,0.01,0\n", ""), (simulated.ExitCode, simulated.Output, simulated.Error));
            Assert.Equal(2, CommandRun.Of("analyze", path, "--scaled", path).ExitCode);
            Assert.Equal((string)JsonNode.Parse(run.Output)!["scaling"]!["model"]!, File.ReadAllText(path));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
