using System.CommandLine;
using Kermack.Cli.Streams;
using Kermack.Language.Diagnostics;

namespace Kermack.Cli.Commands;

internal static class ExplainCommand
{
    public static Command Create(Terminal terminal)
    {
        var code = new Argument<string?>("CODE") { Description = "A code such as K301.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("explain", "Explain the code of an error or a warning, or list all codes.") { code };
        command.SetAction(parsed =>
            terminal.Output.WriteLine(
                parsed.GetValue(code) is { } asked && ErrorCatalogue.Find(asked) is var found
                    ? $"{found.Code}: {found.Title}\n\n{found.Body}"
                    : string.Join('\n', ErrorCatalogue.Entries.Select(entry => $"{entry.Code}  {entry.Title}"))
            )
        );
        return command;
    }
}
