using Kermack.Tests.Cli;

namespace Kermack.Tests.Cluster;

public class SlurmTests
{
    [Fact]
    public void A_real_cluster_survives_a_killed_task_an_interrupt_and_a_lost_terminal()
    {
        using var shell = new Shell();

        string printed = shell.Output(
            $"'{Repository.PathOf("scripts/with-slurm")}' '{Repository.PathOf("tests/cluster/scenarios")}' '{Shell.Tool}'"
        );

        Assert.Equal(4, printed.Split('\n').Count(line => line.StartsWith("passed: ", StringComparison.Ordinal)));
    }
}
