using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Kermack.Cli.Cluster;

/// <summary>The script of a job array, in which each task runs this same program on one shard.</summary>
internal sealed partial class BatchScript
{
    /// <summary>Each would change which shards are made, or where their logs are looked for.</summary>
    private static readonly string[] Reserved = ["array", "output", "error", "chdir", "wrap", "wait", "clusters", "test-only"];

    private readonly string[] directives;

    /// <param name="options">Those of sbatch, as NAME=VALUE or NAME, with or without their dashes.</param>
    public BatchScript(IEnumerable<string> options) => directives = [.. options.Select(Directive)];

    public string For(ShardFolder folder, IReadOnlyList<int> shards, IEnumerable<string> arguments) =>
        string.Join(
            '\n',
            [
                "#!/bin/sh",
                "#SBATCH --job-name=kermack",
                $"#SBATCH --array={Ranges(shards)}",
                .. directives,
                .. Logging(Path.GetFullPath(folder.Location)),
                $"cd {Quoted(Environment.CurrentDirectory)} || exit",
                $"exec {string.Join(' ', ThisProgram().Concat(arguments).Select(Quoted))} \\",
                $"  --shards={folder.Count} --fingerprint={folder.Fingerprint} --task=\"$SLURM_ARRAY_TASK_ID\" \\",
                "  --threads=\"${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}\"",
                "",
            ]
        );

    /// <summary>Increasing numbers, as in 1-3,7.</summary>
    public static string Ranges(IReadOnlyList<int> numbers) =>
        string.Join(
            ',',
            numbers
                .Index()
                .GroupBy(each => each.Item - each.Index, each => each.Item)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}")
        );

    /// <summary>Slurm's own log also says why a task was killed, but its name is a pattern, which cannot hold every path.</summary>
    private static string[] Logging(string folder) =>
        folder.Any(letter => letter == '\\' || char.IsControl(letter))
            ? [Line("output", "/dev/null"), $"exec > {Quoted(folder)}/task-\"$SLURM_ARRAY_TASK_ID\".log 2>&1"]
            : [Line("output", $"{folder.Replace("%", "%%", StringComparison.Ordinal)}/task-%a.log")];

    /// <summary>sbatch reads these lines, not the shell. It knows quotes and backslashes, and expands nothing.</summary>
    private static string Line(string name, string value) =>
        PlainWord().IsMatch(value)
            ? $"#SBATCH --{name}={value}"
            : $"#SBATCH --{name}=\"{Regex.Replace(value, @"[\\""]", @"\$0")}\"";

    private static string Quoted(string word) =>
        PlainWord().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static string Directive(string option)
    {
        if (OptionForm().Match(option) is not { Success: true, Groups: [_, var name, var value] })
        {
            throw new InputException(
                $"--sbatch takes a long option of sbatch on one line, such as time=2:00:00 or exclusive, not {option}."
            );
        }

        if (Reserved.Contains(name.Value))
        {
            throw new InputException(
                $"--sbatch cannot take {name}, because Kermack must find the tasks and their logs. Leave it out."
            );
        }

        return value.Success ? Line(name.Value, value.Value) : $"#SBATCH --{name}";
    }

    private static string[] ThisProgram()
    {
        var tool = typeof(BatchScript).Assembly;
        return
            tool == Assembly.GetEntryAssembly()
            && Environment.ProcessPath is { } launcher
            && Path.GetFileName(launcher) != "dotnet"
            ? [launcher]
            : [Path.GetFullPath("../../../dotnet", RuntimeEnvironment.GetRuntimeDirectory()), tool.Location];
    }

    [GeneratedRegex(@"\A[A-Za-z0-9_./:=,+@%-]+\z")]
    private static partial Regex PlainWord();

    [GeneratedRegex(@"\A(?:--)?([a-z][a-z-]+)(?:=(\P{C}*))?\z")]
    private static partial Regex OptionForm();
}
