using System.Text.RegularExpressions;
using Kermack.Cli.Cluster;
using Kermack.Tests.Cli;

namespace Kermack.Tests.Cluster;

public sealed class ShardTests : IDisposable
{
    private const string Text = "S' = -beta*S*I\nI' = beta*S*I - I\nbeta = 0.03\nS(0) = 99\nI(0) = 1\n";

    private readonly Shell shell = new();
    private readonly string model,
        output;
    private readonly string[] sweep;

    public ShardTests()
    {
        (model, output) = (shell.Write("model.km", Text), shell.PathOf("out.csv"));
        sweep = ["sweep", model, "--vary", "beta=0.01..0.05:7", "--to", "9", "--report", "max(I)", "-o", output];
    }

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("csv", "sweep sir --vary beta=0.1..1:13 --vary gamma=0.1,0.3 --to 50 --report max(I) --report sqrt(R0-2)")]
    [InlineData("svg", "sweep sir --vary beta=0.1..1:9 --vary gamma=0.1..0.3:9 --report R0")]
    [InlineData("csv", "sweep sir --vary beta=0.1,0.2 --report R0")]
    [InlineData("csv", "simulate sir --stochastic --seed 3 --runs 23 --to 20")]
    [InlineData("csv", "simulate sir --stochastic --seed 3 --runs 23 --to 20 --method tau --summary")]
    [InlineData("csv", "simulate sir --stochastic --seed 3 --runs 23 --to 90 --report final(R) --report extinction(I)")]
    [InlineData("svg", "simulate sir --stochastic --seed 3 --runs 23 --to 20")]
    [InlineData("svg", "simulate sir --stochastic --seed 3 --runs 23 --to 90 --report final(R)")]
    [InlineData("json", "sensitivity sir --spread 20% --runs 256 --seed 1 --to 30")]
    public void Shards_give_the_bytes_and_the_warnings_of_one_run(string ending, string command)
    {
        var (whole, split) = (shell.PathOf($"whole.{ending}"), shell.PathOf($"split.{ending}"));

        var expected = CommandRun.Of([.. command.Split(' '), "-o", whole]);

        Assert.Equal(0, expected.ExitCode);
        Assert.Equal(expected, CommandRun.Of([.. command.Split(' '), "-o", split, "--shards", "5", "--threads", "1"]));
        Assert.Equal(File.ReadAllBytes(whole), File.ReadAllBytes(split));
        Assert.Empty(Directory.GetDirectories(shell.Folder));
    }

    [Fact]
    public void Only_missing_damaged_and_misplaced_shards_are_redone()
    {
        CommandRun.Of(sweep);
        byte[] expected = File.ReadAllBytes(output);
        string script = Script();
        shell.Output($"for k in 1 2 3 4; do SLURM_ARRAY_TASK_ID=$k sh {shell.Write("job.sh", script)} || exit; done");
        string[] shards = [.. Directory.GetFiles(output + ".shards", "shard-*", SearchOption.AllDirectories).Order()];
        byte[] bytes = File.ReadAllBytes(shards[1]);
        bytes[^4] ^= 1;
        File.WriteAllBytes(shards[1], bytes);
        File.Copy(shards[0], shards[2], overwrite: true);

        Assert.Contains("--array=1-5\n", script);
        Assert.Contains("--array=2-3,5\n", Script());
        Assert.Contains("2 of 5 shards are already", CommandRun.Of(sweep).Error);
        Assert.Equal(expected, File.ReadAllBytes(output));
        Assert.False(Directory.Exists(output + ".shards"));
    }

    [Fact]
    public void The_fingerprint_follows_the_model_its_tables_and_the_options_that_matter()
    {
        string Now(params string[] more) => Regex.Match(Script(more), "--fingerprint=(\\w+)").Groups[1].Value;

        string first = Now();
        Assert.Equal(first, Now("--threads", "1", "--sbatch", "time=5"));
        List<string> seen = [first, Now("--rtol", "1e-6"), Now("--set", "I(0)=2")];
        foreach (string value in new[] { "1", "2" })
        {
            seen.Add(Now("--table", shell.Write("sets.csv", $"I(0)\n{value}\n")));
        }

        foreach (string value in new[] { "1", "2" })
        {
            shell.Write("sizes.csv", $"{value},3\n");
            shell.Write("model.km", Text + "index a = 1..2\nw[a] = table(\"sizes.csv\")\nX[a]' = -w[a]*X[a]\nX[a](0) = 1\n");
            seen.Add(Now());
        }

        Assert.Distinct(seen);
    }

    [Fact]
    public void A_task_refuses_a_model_that_has_changed_and_other_work_is_kept()
    {
        shell.Write("job.sh", Script());
        shell.Write("model.km", Text.Replace("99", "50", StringComparison.Ordinal));

        Assert.Contains("has changed since", shell.Run("SLURM_ARRAY_TASK_ID=1 sh job.sh").Error);
        Assert.Contains("still holds shards of another", CommandRun.Of([.. sweep, "--shards", "2"]).Error);
    }

    [Fact]
    public void A_path_with_a_line_break_stays_a_path()
    {
        string odd = Path.Combine(Directory.CreateDirectory(shell.PathOf("a\\b\ntouch ran\n#SBATCH --hold")).FullName, "out.csv");
        string[] command = [.. sweep[..^1], odd];
        shell.Write("job.sh", CommandRun.Of([.. command, "--slurm", "1", "--print-script"]).Output);

        shell.Output("SLURM_ARRAY_TASK_ID=1 sh job.sh && test ! -e ran");
        Assert.Contains("1 of 1 shards are already", CommandRun.Of(command).Error);
    }

    [Theory]
    [InlineData("sweep sir --vary beta=1,2 --report R0 --slurm 2", "add -o FILE")]
    [InlineData("sweep sir --vary beta=1,2 --report R0 --slurm 10001 -o OUT", "from 1 to 10,000")]
    [InlineData("sweep sir --vary beta=1,2 --report R0 --sbatch time=5 -o OUT", "goes with --slurm")]
    [InlineData("sweep sir --vary beta=1,2 --report R0 --slurm 2 --shards 2 -o OUT", "Give one of them")]
    [InlineData("sweep sir --vary beta=1,2 --report R0 --slurm 2 --sbatch array=1 -o OUT", "cannot take array")]
    [InlineData("sweep sir --vary beta=1,2 --report R0 --slurm 2 --sbatch time=5\ndate -o OUT", "on one line")]
    [InlineData("sweep - --vary beta=1,2 --report R0 --slurm 2 -o OUT", "cannot use standard input")]
    [InlineData("simulate sir --to 5 --slurm 2 -o OUT", "goes with --stochastic")]
    public void A_mistake_is_named_before_anything_is_made(string command, string message)
    {
        var run = CommandRun.WithInput(Text, [.. command.Split(' ').Select(word => word == "OUT" ? output : word)]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
        Assert.Equal([model], Directory.GetFileSystemEntries(shell.Folder));
    }

    [Fact]
    public void Numbers_are_joined_into_ranges() => Assert.Equal("1-3,5,7-8", BatchScript.Ranges([1, 2, 3, 5, 7, 8]));

    private string Script(params string[] more)
    {
        var run = CommandRun.Of([.. sweep, .. more, "--slurm", "5", "--print-script"]);
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Output;
    }
}
