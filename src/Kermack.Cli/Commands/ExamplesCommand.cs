using System.CommandLine;
using Kermack.Cli.Streams;
using Kermack.Language;

namespace Kermack.Cli.Commands;

internal static class ExamplesCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string?>("NAME") { Description = "The example to print.", Arity = ArgumentArity.ZeroOrOne };
        var command = new Command("examples", "List the built-in models, or print one.") { name };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(name) is { } chosen)
            {
                terminal.Output.Write(Examples.Text(chosen));
                return;
            }

            int width = Examples.Names.Max(example => example.Length);
            foreach (string example in Examples.Names)
            {
                terminal.Output.WriteLine(
                    $"{example.PadRight(width)}  {ModelReader.Read(Examples.Text(example), example).Title}"
                );
            }
        });
        return command;
    }
}
