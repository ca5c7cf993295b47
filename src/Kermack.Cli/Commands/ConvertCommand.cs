using System.CommandLine;
using Kermack.Cli.Flags;
using Kermack.Cli.Streams;
using Kermack.Formats;

namespace Kermack.Cli.Commands;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var output = new Option<string>("--output", "-o")
        {
            Description = "The file to write: .km, or .xml or .sbml for SBML. Default: .km text on standard output.",
            HelpName = "FILE",
        };
        var command = new Command("convert", "Write a model as .km text or as SBML.") { output };
        var input = new ModelInput(command, terminal);
        command.SetAction(parsed =>
        {
            var (model, path) = (input.Load(parsed), parsed.GetValue(output));
            terminal.Timing.Measure(Phase.Write, () =>
                terminal.WriteTo(path, writer => writer.Write(ModelFiles.Write(model, path)))
            );
        });
        return command;
    }
}
