using System.Diagnostics;

namespace Kermack.Tests.Cli;

/// <summary>A scratch folder, and a real shell in it whose <c>kermack</c> is the tool as built.</summary>
internal sealed class Shell : IDisposable
{
    public static readonly string Tool = Path.Combine(AppContext.BaseDirectory, "Kermack.Cli");

    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory();

    public Shell()
    {
        File.CreateSymbolicLink(Path.Combine(root.CreateSubdirectory("bin").FullName, "kermack"), Tool);
        Folder = root.CreateSubdirectory("work").FullName;
    }

    public string Folder { get; }

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public CommandRun Run(string script, string shell = "bash")
    {
        var start = new ProcessStartInfo(shell, ["-c", script])
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["PATH"] = $"{root.FullName}/bin:{Environment.GetEnvironmentVariable("PATH")}" },
        };
        using var process = Process.Start(start)!;
        process.StandardInput.Close();
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"This hangs: {script}");
        }

        return new CommandRun(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>What a script prints. It must succeed.</summary>
    public string Output(string script, string shell = "bash")
    {
        var run = Run(script, shell);
        Assert.True(run.ExitCode == 0, $"{script}\n{run.Output}\n{run.Error}");
        return run.Output;
    }

    public void Dispose() => root.Delete(recursive: true);
}
