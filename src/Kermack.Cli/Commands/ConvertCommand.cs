using System.CommandLine;
using System.Text;
using Kermack.Cli.Flags;
using Kermack.Cli.Streams;
using Kermack.Formats;
using Kermack.Language;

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
            string text = terminal.Timing.Measure(Phase.Write, () => ModelFiles.Write(model, path));
            terminal.Timing.Measure(Phase.Write, () => terminal.WriteTo(path, writer => writer.Write(text)));
            if (Encoding.UTF8.GetByteCount(text) > Limits.Bytes)
            {
                terminal.Error.WriteLine(
                    $"warning: {path} is larger than the {Limits.Bytes / 1_000_000} MB that Kermack reads. Keep the original too."
                );
            }
        });
        return command;
    }
}
