using System.Diagnostics;
using Kermack.Cli;
using Kermack.Cli.Streams;
using Kermack.Simulation.Ensembles;

namespace Kermack.Tests.Ensembles;

public class StreamingTests
{
    [Fact]
    public void Results_come_in_order_and_work_keeps_close_behind_the_reader()
    {
        long started = 0;
        var results = OrderedWork
            .Run(1_000_000_000, 3, 1, number => (number, Interlocked.Increment(ref started)).number)
            .Take(100_000);

        Assert.Equal(Enumerable.Range(0, 100_000).Select(k => (long)k), results);
        Assert.InRange(started, 100_000, 130_000);
    }

    [Fact]
    public void The_first_failure_comes_after_every_result_before_it()
    {
        long seen = 0;
        var results = OrderedWork.Run(10_000, 4, 1, number =>
            number < 777 ? number : throw new ComputationException($"{number}")
        );

        Assert.Equal("777", Assert.Throws<ComputationException>(() => results.Count(_ => ++seen > 0)).Message);
        Assert.Equal(777, seen);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Progress_shows_on_a_terminal_alone(bool isOnScreen)
    {
        using var error = new StringWriter();
        var clock = new SteppedClock();
        var terminal = new Terminal(Stream.Null, TextWriter.Null, error) { IsErrorOnScreen = isOnScreen };

        _ = new Progress(terminal, 4, "runs", clock).Follow(Enumerable.Range(0, 4).Select(_ => clock.Seconds += 10)).ToList();

        Assert.Matches(isOnScreen ? "^25%: 1 of 4 runs, about 30 s left\r.*\r$" : "^$", error.ToString());
    }

    [Fact]
    public void A_signal_leaves_the_old_file_and_nothing_else()
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        var folder = Directory.CreateTempSubdirectory();
        string path = Path.Combine(folder.FullName, "table.csv");
        File.WriteAllText(path, "old");
        using var tool = Process.Start(
            "dotnet",
            [
                typeof(KermackApp).Assembly.Location,
                .. "sweep sir --vary beta=0..1:1e9 --report beta --threads 1 -o".Split(' '),
                path,
            ]
        );
        try
        {
            Assert.True(SpinWait.SpinUntil(() => folder.GetFiles().Any(file => file.Length > 3), 60_000));

            // A test run in the background inherits an order to ignore SIGINT. Both signals have one handler.
            Process.Start("sh", ["-c", $"kill -TERM {tool.Id}"]).Dispose();

            Assert.True(tool.WaitForExit(60_000));
            Assert.Equal("old", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));
        }
        finally
        {
            tool.Kill();
            folder.Delete(recursive: true);
        }
    }

    private sealed class SteppedClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
