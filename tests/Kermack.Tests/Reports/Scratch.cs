using Kermack.Tests.Cli;

namespace Kermack.Tests.Reports;

/// <summary>A folder for the files of one test.</summary>
internal sealed class Scratch : IDisposable
{
    /// <summary>A title, names and comments that would be markup or commands in some format.</summary>
    public const string Hostile = """
        # <script>alert(1)</script> & 100% \input{secret} $x$ a_b ``` *bold* [link](x) </title></svg> \end{listing} ~^
        S_1' = -β*S_1*感染/N_all
        感染' = β*S_1*感染/N_all - γ₁*感染
        in_bed' = γ₁*感染
        N_all = S_1 + 感染 + in_bed   # </pre><img src=x onerror=alert(2)>
        β = 0.5                      # <b>50%</b> & \input{secret} | $$ ^^5cinput
        γ₁ = 0.2                     # Выздоровление, 回复, شفاء, é ß 🦠 \end{document}
        S_1(0) = 990                 # <i>&"</i> \relax}
        感染(0) = 10                  # %_#{
        """;

    public string Folder { get; } = Directory.CreateTempSubdirectory("kermack-").FullName;

    /// <summary>The full path of a program that the tests need. scripts/test installs it.</summary>
    public static string Tool(params string[] names) =>
        names
            .SelectMany(name =>
                Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator).Select(folder => Path.Combine(folder, name))
            )
            .FirstOrDefault(File.Exists)
        ?? throw new FileNotFoundException($"{names[0]} is not on the PATH. Run scripts/test.");

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Writes the report of an example, or of a model's text, and gives its path.</summary>
    public string Report(string model, string name, params string[] options)
    {
        bool isText = model.Contains('\n');
        var run = CommandRun.WithInput(isText ? model : "", ["analyze", isText ? "-" : model, "-o", PathOf(name), .. options]);
        Assert.True(run.ExitCode == 0, run.Error);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
