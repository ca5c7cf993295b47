using System.CommandLine;
using Kermack.Cli.Help;
using Kermack.Cli.Streams;

namespace Kermack.Cli.Commands;

internal static class CompletionCommand
{
    public static Command Create(Terminal terminal)
    {
        var shell = new Argument<string>("SHELL") { Description = "bash, zsh or fish.", HelpName = "SHELL" };
        shell.CompletionSources.Add("bash", "zsh", "fish");
        var command = new Command("completion", "Print a script that makes the Tab key complete kermack's commands.") { shell };
        command.SetAction(parsed =>
            terminal.Output.Write(
                parsed.GetRequiredValue(shell) switch
                {
                    "bash" => CompletionScripts.Bash(parsed.RootCommandResult.Command),
                    "zsh" => CompletionScripts.Zsh(parsed.RootCommandResult.Command),
                    "fish" => CompletionScripts.Fish(parsed.RootCommandResult.Command),
                    var other => throw new InputException($"There is a script for bash, zsh and fish, not for {other}."),
                }
            )
        );
        return command;
    }
}
