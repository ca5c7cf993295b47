using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Kermack.Cli.Flags;
using Kermack.Cli.Streams;
using Kermack.Explorer;
using Kermack.Explorer.Sessions;
using Kermack.Formats;
using Kermack.Language;

namespace Kermack.Cli.Commands;

internal sealed class ExploreCommand
{
    /// <summary>With no model: one in which a slider shows a threshold, an endemic state and a focus.</summary>
    private const string FirstExample = "endemic";

    private readonly Option<int?> port = new("--port")
    {
        Description = "The port to listen on, or 0 for any. Default: 1927, or the next that is free.",
        HelpName = "N",
    };

    private readonly Option<bool> noBrowser = new("--no-browser") { Description = "Only print the address." };
    private readonly Command command = new("explore", "Explore a model live in the browser, with sliders.");
    private readonly Terminal terminal;
    private readonly ModelInput input;
    private readonly SolverFlags solver;

    private ExploreCommand(Terminal terminal)
    {
        Array.ForEach<Option>([port, noBrowser], command.Add);
        (this.terminal, input, solver) = (terminal, new ModelInput(command, terminal, FirstExample), new SolverFlags(command));
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new ExploreCommand(terminal).command;

    private static void WriteTable(TextWriter writer, IEnumerable<string> names, IEnumerable<double[]> rows)
    {
        var table = new CsvWriter(writer);
        table.WriteHeader(names);
        foreach (double[] row in rows)
        {
            table.WriteRow(row);
        }
    }

    private void Run(ParseResult parsed)
    {
        if (parsed.GetValue(port) is < 0 or > ushort.MaxValue)
        {
            throw new InputException($"--port takes a number from 0 to {ushort.MaxValue}, not {parsed.GetValue(port)}.");
        }

        using var server = new ExplorerServer(
            Opened(parsed) with
            {
                Port = parsed.GetValue(port),
                Solver = solver.Read(parsed),
                Threads = input.Threads(parsed),
            }
        );
        terminal.Output.WriteLine(server.Address);
        terminal.Output.Flush();
        terminal.Error.WriteLine("The explorer is running. Stop it with Ctrl+C.");
        if (!parsed.GetValue(noBrowser))
        {
            Browse(server.Address);
        }

        terminal.Stop.WaitHandle.WaitOne();
    }

    /// <summary>A file with mistakes opens all the same, to be mended on the page.</summary>
    private ExplorerSettings Opened(ParseResult parsed)
    {
        string name = input.Name(parsed);
        bool isEditable = File.Exists(name) && Path.GetExtension(name).ToLowerInvariant() is ".km" or ".txt" or "";
        var file = isEditable ? new ModelFile(Path.GetFullPath(name), AtomicFile.Write) : null;
        var model = file is null || input.Settings(parsed).Length > 0 ? input.Load(parsed) : null;
        string text = file?.Read()?.Text ?? model!.Text?.ReplaceLineEndings("\n") ?? ModelWriter.Write(model);
        var tables = file is null ? null : ModelFiles.TablesWithin(Path.GetDirectoryName(Path.GetFullPath(name))!);
        return new ExplorerSettings(name == "-" ? "model" : Path.GetFileName(name), text, WriteTable)
        {
            File = file,
            Tables = tables,
            Values = model is null ? [] : ValueRewriter.Changes(ModelReader.Read(text, name, out _, tables), model),
        };
    }

    private void Browse(string address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            terminal.Error.WriteLine("No browser could be started. Open the address in one.");
        }
    }
}
