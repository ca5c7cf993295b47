using System.CommandLine;
using Kermack.Cli.Streams;
using Kermack.Models;
using Kermack.Reports.Documents;
using Kermack.Reports.Writers;

namespace Kermack.Cli.Flags;

/// <summary><c>--json</c> and <c>-o</c>: prints a report, and writes it in the forms that the files' names ask for.</summary>
internal sealed class ReportOutput
{
    private readonly Option<bool> json = new("--json") { Description = "Print JSON, for scripts." };
    private readonly Option<string[]> output = new("--output", "-o") { HelpName = "FILE" };

    /// <summary>Adds the options to a command.</summary>
    public ReportOutput(Command command, string description)
    {
        output.Description = description;
        command.Add(json);
        command.Add(output);
    }

    public string? FirstPath(ParseResult parsed) => parsed.GetValue(output)?.FirstOrDefault();

    /// <summary>Refuses a name before the work is done.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="hasModel">Whether the result is also a model.</param>
    /// <param name="data">The table that is read, if any.</param>
    public void Check(ParseResult parsed, bool hasModel = false, string? data = null)
    {
        foreach (string path in parsed.GetValue(output) ?? [])
        {
            if (
                EndingOf(path) is not (".html" or ".htm" or ".md" or ".tex" or ".svg" or ".csv" or ".json")
                && !(hasModel && EndingOf(path) == ".km")
            )
            {
                throw new InputException(
                    $"Cannot tell what to write to '{path}'. End its name in .html, .md, .tex, .svg, .csv{(hasModel ? ", .km" : "")} or .json."
                );
            }

            if (data is [_, ..] && Path.GetFullPath(path) == Path.GetFullPath(data))
            {
                throw new InputException($"-o {path} would replace the data. Choose another name.");
            }
        }
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">Gets the words or the JSON, and then the warnings.</param>
    /// <param name="report">What is written.</param>
    /// <param name="model">What it is about.</param>
    /// <param name="text">What a .km file gets.</param>
    public void Write(ParseResult parsed, Terminal terminal, IReport report, CompartmentModel model, Func<string>? text = null)
    {
        IEnumerable<(string, Action<TextWriter>)> FilesOf(string path) =>
            EndingOf(path) switch
            {
                ".svg" => [(path, writer => FigureFlag.Write(writer, report.Figure(), model))],
                ".csv" => [(path, writer => new CsvWriter(writer).WriteTable(report.Table()))],
                ".json" => [(path, writer => writer.WriteLine(JsonText.Of(report.Json())))],
                ".km" => [(path, writer => writer.Write(text?.Invoke()))],
                _ => ReportFormats
                    .For(path)(Paper.From(report.Document(isOnPaper: true)), Path.GetFileName(path))
                    .Select(
                        (string, Action<TextWriter>) (file) =>
                            (Path.Combine(Path.GetDirectoryName(path)!, file.Name), writer => writer.Write(file.Text))
                    ),
            };

        terminal.Timing.Measure(Phase.Write, () =>
        {
            if (parsed.GetValue(json))
            {
                terminal.Output.WriteLine(JsonText.Of(report.Json()));
            }
            else
            {
                new TerminalWriter(terminal.Output, showsWorking: false).Write(report.Document(isOnPaper: false));
            }

            terminal.Output.Flush();
            try
            {
                if (parsed.GetValue(output) is [_, ..] paths)
                {
                    AtomicFile.Write([.. paths.Distinct().SelectMany(FilesOf)]);
                }
            }
            finally
            {
                // What is computed only for a file can add to them.
                terminal.Tell(report.Remarks);
            }
        });
    }

    private static string EndingOf(string path) => Path.GetExtension(path).ToLowerInvariant();
}
