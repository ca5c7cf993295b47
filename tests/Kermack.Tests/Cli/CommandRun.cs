using System.Text;
using Kermack.Cli;

namespace Kermack.Tests.Cli;

/// <summary>The outcome of running the command line in process.</summary>
internal sealed record CommandRun(int ExitCode, string Output, string Error)
{
    public static CommandRun Of(params string[] args) => WithInput("", args);

    public static CommandRun WithInput(string input, params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        int exitCode = KermackApp.Run(args, new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error);
        return new CommandRun(exitCode, output.ToString(), error.ToString());
    }
}
