using System.CommandLine;
using System.CommandLine.Help;
using Kermack.Algebra;
using Kermack.Cli.Commands;
using Kermack.Cli.Help;
using Kermack.Cli.Streams;

namespace Kermack.Cli;

/// <summary>The whole command line, with its streams passed in so that tests can run it in process.</summary>
internal static class KermackApp
{
    public const int Done = 0,
        ComputationFailed = 1,
        InputAtFault = 2;

    public static int Run(string[] args, Stream input, TextWriter output, TextWriter error) =>
        Run(args, new Terminal(input, output, error));

    public static int Run(string[] args, Terminal terminal)
    {
        int exitCode = DeepStack.Run(() => Guard(args, terminal));
        if (terminal.Timing.IsWanted)
        {
            terminal.Error.WriteLine(terminal.Timing.ToJson());
        }

        return exitCode;
    }

    private static Command[] Commands(Terminal terminal) =>
        [
            AnalyzeCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            SweepCommand.Create(terminal),
            PlotCommand.Create(terminal),
            BifurcateCommand.Create(terminal),
            ExploreCommand.Create(terminal),
            FitCommand.Create(terminal),
            SensitivityCommand.Create(terminal),
            ConvertCommand.Create(terminal),
            ExamplesCommand.Create(terminal),
            ExplainCommand.Create(terminal),
            CompletionCommand.Create(terminal),
        ];

    private static int Dispatch(string[] args, Terminal terminal)
    {
        var root = new Command("kermack", "Analyse and simulate compartmental epidemic and population models.")
        {
            new HelpOption { Action = new HelpWithExamples() },
            new VersionOption(),
        };
        Array.ForEach(Commands(terminal), root.Subcommands.Add);

        var parsed = root.Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            throw new InputException(UsageErrors.Describe(parsed));
        }

        return parsed.Invoke(
            new InvocationConfiguration
            {
                Output = terminal.Output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
            }
        );
    }

    private static int Guard(string[] args, Terminal terminal)
    {
        try
        {
            try
            {
                return Dispatch(args, terminal);
            }
            finally
            {
                terminal.Timing.Measure(Phase.Write, terminal.Output.Flush);
            }
        }
        catch (OutputClosedException)
        {
            return Done;
        }
        catch (Exception thrown)
        {
            var (exitCode, message) = Describe(thrown);
            terminal.Error.WriteLine(message);
            return exitCode;
        }
    }

    private static (int ExitCode, string Message) Describe(Exception thrown) =>
        thrown switch
        {
            AggregateException { InnerException: { } inner } => Describe(inner),
            ModelException model => (
                InputAtFault,
                $"{model.Message}\n\nFor more, run: kermack explain {model.Diagnostics[0].Code}"
            ),
            InputException => (InputAtFault, $"error: {thrown.Message}"),
            ComputationException or IOException => (ComputationFailed, $"error: {thrown.Message}"),
            OutOfMemoryException => (ComputationFailed, "error: The computation ran out of memory."),
            _ => (
                ComputationFailed,
                $"error: Kermack met a fault of its own. Please report it, with the model.\n  {Detail(thrown)}"
            ),
        };

    private static string Detail(Exception fault) =>
        Environment.GetEnvironmentVariable("KERMACK_DEBUG") is null
            ? $"{fault.GetType().Name}: {fault.Message}"
            : fault.ToString();
}
