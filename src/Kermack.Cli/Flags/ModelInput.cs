using System.CommandLine;
using Kermack.Cli.Streams;
using Kermack.Formats;
using Kermack.Language;
using Kermack.Language.Diagnostics;
using Kermack.Language.Groups;
using Kermack.Models;

namespace Kermack.Cli.Flags;

/// <summary>What every command on a model takes: MODEL, <c>--set</c>, <c>--threads</c> and <c>--timing</c>.</summary>
internal sealed class ModelInput
{
    private const int MostThreads = 1024;

    private readonly Terminal terminal;

    private readonly Argument<string> model = new("MODEL")
    {
        Description = "A .km, SBML (.xml) or XPPAUT (.ode) file, - for standard input, or the name of a built-in example.",
    };

    private readonly Option<string[]> settings = new("--set")
    {
        Description = "Change a parameter or an initial value: beta=0.3, eps=8/9, 'S(0)=990'. Repeatable.",
        HelpName = "NAME=VALUE",
    };

    private readonly Option<int?> threads = new("--threads")
    {
        Description = "The most threads to use. Default: one a core.",
        HelpName = "N",
    };

    private readonly Option<bool> timing = new("--timing")
    {
        Description = "End standard error with the seconds spent in each phase, as JSON.",
    };

    /// <summary>Adds the argument and the options to a command. With an example named, MODEL may be left out.</summary>
    public ModelInput(Command command, Terminal terminal, string? example = null)
    {
        this.terminal = terminal;
        model.DefaultValueFactory = example is null ? null : _ => example;
        threads.CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[0].Value, out int count) || count is < 1 or > MostThreads)
            {
                result.AddError($"--threads takes a whole number from 1 to {MostThreads}, not {result.Tokens[0].Value}.");
            }

            return count;
        };
        command.Add(model);
        command.Add(settings);
        command.Add(threads);
        command.Add(timing);
    }

    public string Name(ParseResult parsed) => parsed.GetRequiredValue(model);

    public int Threads(ParseResult parsed) => parsed.GetValue(threads) ?? Environment.ProcessorCount;

    public string[] Settings(ParseResult parsed) => parsed.GetValue(settings) ?? [];

    /// <summary>Reads the model, prints its warnings and applies the settings.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="usedNames">Names that the command uses, which the model itself need not.</param>
    public CompartmentModel Load(ParseResult parsed, IReadOnlyList<string>? usedNames = null)
    {
        bool IsAnswered(Diagnostic warning) =>
            warning.Code == Mistake.UnusedParameter.Code && usedNames?.Contains(warning.Message.Split(' ')[0]) == true;

        terminal.Timing.IsWanted = parsed.GetValue(timing);
        return terminal.Timing.Measure(Phase.Read, () =>
        {
            string name = parsed.GetRequiredValue(model);
            terminal.Sources.Add(name);
            var tables = TablesIn(Path.GetDirectoryName(name) ?? "");
            var read = ModelFiles.Read(TextOf(name), name == "-" ? "stdin" : name, out var warnings, tables);
            foreach (var warning in warnings.Where(each => !IsAnswered(each)))
            {
                terminal.Error.WriteLine($"{warning}\n");
            }

            return ModelEdits.Set(read, Settings(parsed));
        });
    }

    private TableSource TablesIn(string folder) =>
        path =>
        {
            terminal.Sources.Add(Path.Combine(folder, path));
            return ModelFiles.TablesIn(folder)(path);
        };

    private string TextOf(string name) =>
        name == "-" ? TextDecoding.Read(terminal.Input, "Standard input")
        : !File.Exists(name) && Examples.Find(name) is { } example ? example
        : Path.Exists(name) ? TextDecoding.ReadFile(name)
        : throw new InputException(
            $"There is no file or built-in example called {name}. "
                + (
                    Nearest(name) is { } nearest
                        ? $"Did you mean {nearest}?"
                        : "Check the path, or list the examples with: kermack examples"
                )
        );

    private static string? Nearest(string name)
    {
        string folder = Path.GetDirectoryName(name) ?? "",
            file = Path.GetFileName(name);
        string searched = folder == "" ? "." : folder;
        string[] files = Directory.Exists(searched)
            ? [.. Directory.EnumerateFiles(searched, "*.km*", new EnumerationOptions()).Select(path => Path.GetFileName(path))]
            : [];

        // Notepad saves sir.km as sir.km.txt.
        string? beside = files.FirstOrDefault(other => other == file + ".km" || other == file + ".txt")
            ?? Spelling.Nearest(file, files);
        return beside is null
            ? Spelling.Nearest(Path.GetFileNameWithoutExtension(file), Examples.Names)
            : Path.Combine(folder, beside);
    }
}
