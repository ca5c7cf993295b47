using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Kermack.Cli.Streams;

namespace Kermack.Cli.Cluster;

/// <summary>Has a Slurm job array make the missing shards, and waits for it.</summary>
internal sealed class SlurmJob(ShardFolder folder, Terminal terminal)
{
    private const int MostTasksNamed = 10;

    /// <summary>A shared controller should not be asked often, so the pauses grow.</summary>
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.25),
        LongestPause = TimeSpan.FromSeconds(30),
        LongestSilence = TimeSpan.FromMinutes(10);

    /// <summary>A network file system may show a file some time after it was written.</summary>
    private static readonly TimeSpan FileDelay = TimeSpan.FromSeconds(2);

    private readonly Lock submitting = new();
    private ulong? job;

    public void Complete(List<int> missing, Func<IReadOnlyList<int>, string> scriptFor)
    {
        // A hang-up is not among them: the job outlives a lost connection, and the same command joins it again.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel);
        if (folder.Job is { } earlier && IsQueued(earlier) != false)
        {
            job = earlier;
            terminal.Error.WriteLine($"note: Slurm job {job} is still at this work. Waiting for it; Ctrl-C cancels it.");
            missing = Wait(missing);
        }

        if (missing.Count > 0)
        {
            Submit(scriptFor(missing));
            terminal.Error.WriteLine(
                $"note: Submitted Slurm job {job}, with tasks {BatchScript.Ranges(missing)}. Ctrl-C cancels it."
            );
            missing = Wait(missing);
        }

        if (missing.Count > 0)
        {
            throw new ComputationException(
                string.Join(
                    '\n',
                    [
                        $"Slurm job {job} ended with {missing.Count} of {folder.Count} shards missing: {BatchScript.Ranges(missing)}.",
                        .. missing.Take(MostTasksNamed).Select(Fate),
                        "The others are kept. Run the same command again to redo only these, or leave out --slurm to do them here.",
                    ]
                )
            );
        }
    }

    private static (bool Succeeded, string Output, string Error) Call(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        try
        {
            using var process = Process.Start(start)!;
            var error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode == 0, output.Trim(), error.Result.Trim());
        }
        catch (Win32Exception)
        {
            throw new InputException(
                $"--slurm needs Slurm's {program}, which is not on the PATH. Run this on a cluster's login node, "
                    + "or use --shards N to do the work here."
            );
        }
    }

    /// <summary>Null if the controller does not answer. Asking by number would fail alike for a job that is long over.</summary>
    private static bool? IsQueued(ulong number) =>
        Call("squeue", ["--all", "--noheader", "--format=%F", $"--user={Environment.UserName}"]) is (true, var listed, _)
            ? listed.Split('\n', StringSplitOptions.TrimEntries).Contains($"{number}")
            : null;

    private string Fate(int shard) =>
        $"  task {shard}: "
        + (
            !File.Exists(folder.LogOf(shard)) ? "it left no log, so it never began, or its node cannot see this folder."
            : File.ReadLines(folder.LogOf(shard))
                .LastOrDefault(line => line is [not ' ', ..] && !line.StartsWith("note:", StringComparison.Ordinal))
                is { } last
                ? $"{folder.LogOf(shard)} ends with: {last}"
            : $"it was killed with no word in {folder.LogOf(shard)}"
        );

    private void Submit(string script)
    {
        string path = Path.GetFullPath(Path.Combine(folder.Location, "job.sh"));
        AtomicFile.Write(path, script);
        lock (submitting)
        {
            var (succeeded, output, error) = Call("sbatch", ["--parsable", path]);

            // A site may print a banner first, and the number may be followed by the cluster's name.
            folder.Job = job =
                succeeded && ulong.TryParse(output.Split('\n')[^1].Split(';')[0], CultureInfo.InvariantCulture, out ulong number)
                    ? number
                    : throw new ComputationException(
                        $"Slurm refused the job.\n{error}\nIts options are set with --sbatch, as in --sbatch partition=short."
                    );
        }
    }

    /// <summary>Gives those that are still missing when the job has ended.</summary>
    private List<int> Wait(List<int> missing)
    {
        _ = terminal.Follow(Arrivals(), missing.Count, "shards", count => count).Count();
        if ((missing = folder.Missing(missing)).Count > 0)
        {
            Thread.Sleep(FileDelay);
        }

        return folder.Missing(missing);
    }

    private IEnumerable<int> Arrivals()
    {
        var (present, pause, silence) = (folder.Present(), FirstPause, Stopwatch.StartNew());
        for (
            bool? isQueued = true;
            isQueued != false;
            pause = TimeSpan.FromTicks(Math.Min((pause * 1.1).Ticks, LongestPause.Ticks))
        )
        {
            Thread.Sleep(pause);
            if ((isQueued = IsQueued(job!.Value)) is not null)
            {
                silence.Restart();
            }
            else if (silence.Elapsed > LongestSilence)
            {
                throw new ComputationException(
                    $"squeue has stopped answering. Job {job} may go on: run the same command again to join it."
                );
            }

            if (folder.Present() - present is > 0 and var arrived)
            {
                present += arrived;
                yield return arrived;
            }
        }
    }

    /// <summary>The signal then ends the process. The lock is kept, so that nothing is submitted after it.</summary>
    private void Cancel(PosixSignalContext signal)
    {
        submitting.Enter();
        if (job is not null)
        {
            terminal.Error.WriteLine(
                Call("scancel", [$"{job}"]).Succeeded
                    ? $"\nnote: Cancelled Slurm job {job}. Finished shards are kept, and the same command goes on from them."
                    : $"\nwarning: Slurm job {job} could not be cancelled. Try: scancel {job}"
            );
        }
    }
}
