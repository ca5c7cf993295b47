using System.CommandLine;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Cli.Flags;
using Kermack.Cli.Streams;
using Kermack.Language;
using Kermack.Models;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;
using Symbol = Kermack.Algebra.Expressions.Symbol;

namespace Kermack.Cli.Commands;

internal sealed class SimulateCommand
{
    private const long MostRows = 100_000_000;

    private readonly Option<string> to = new("--to")
    {
        Description = "The time at which to stop, such as 200 or 10*365.",
        HelpName = "T",
    };

    private readonly Option<string> step = new("--step")
    {
        Description = "The time between rows. Default: 100 to 250 rows.",
        HelpName = "DT",
    };

    private readonly Option<string> times = new("--times")
    {
        Description = "The times of the rows, in place of --step.",
        HelpName = "A,B,...",
    };

    private readonly Option<string> columns = new("--columns")
    {
        Description =
            "The names or formulas to print; with groups, I is a total and I[a] a column a label. Default: every state.",
        HelpName = "A,B,...",
    };

    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "Write the table to a file.",
        HelpName = "FILE",
    };

    private readonly Command command = new("simulate", "Solve a model's equations, and print the solution as CSV.");
    private readonly Terminal terminal;
    private readonly ModelInput input;
    private readonly SolverFlags solver;
    private readonly StochasticSimulation stochastic;

    private SimulateCommand(Terminal terminal)
    {
        Array.ForEach([to, step, times, columns, output], command.Add);
        stochastic = new StochasticSimulation(command, terminal);
        (this.terminal, input, solver) = (terminal, new ModelInput(command, terminal), new SolverFlags(command));
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new SimulateCommand(terminal).command;

    private static Rational Number(CompartmentModel model, string text, string flag) =>
        model.AtCurrentValues(ModelReader.ReadFormula(model, text, flag)) switch
        {
            Constant exact => exact.Value,
            var formula when double.IsFinite(formula.Evaluate()) => Rationals.FromDouble(formula.Evaluate()),
            _ => throw new InputException($"{flag} takes a number, or arithmetic on numbers and parameters, not {text}."),
        };

    /// <summary>A formula, such as the total of a family, is defined under its own spelling.</summary>
    private static (CompartmentModel Model, Symbol[] Names) Columns(CompartmentModel model, string list)
    {
        bool IsAlias(string text) => model.Provenance?.Aliases.ContainsKey(text) == true && text != Symbol.Time.Name;
        bool IsNamed((string Text, Expr Formula) column) => column.Formula is Symbol && !IsAlias(column.Text);
        var chosen = ValueText.Formulas(model, list, "--columns").FindAll(each => each.Formula != Symbol.Time || !IsNamed(each));
        Definition[] added =
        [
            .. chosen
                .Where(each => !IsNamed(each))
                .Select(each => new Definition(new Symbol(each.Text), each.Formula))
                .Distinct(),
        ];
        return (
            added.Length == 0 ? model : model with { Definitions = [.. model.Definitions, .. added] },
            [.. chosen.Select(each => IsNamed(each) ? (Symbol)each.Formula : new Symbol(each.Text))]
        );
    }

    private void Run(ParseResult parsed)
    {
        bool isRandom = stochastic.AreWanted(parsed, step, times, columns);
        var model = isRandom ? input.Load(parsed).AsCounts() : input.Load(parsed);
        var rows = Rows(parsed, model);
        Symbol[] names;
        (model, names) = parsed.GetValue(columns) is { } chosen
            ? Columns(model, chosen)
            : (model, [.. model.States.Select(state => state.Symbol)]);
        if (isRandom)
        {
            stochastic.Run(
                parsed,
                model,
                (names, rows),
                solver.ReadLeapShare(parsed),
                input.Threads(parsed),
                parsed.GetValue(output)
            );
            return;
        }

        var options = solver.Read(parsed);
        var sampler = terminal.Timing.Measure(Phase.Compile, () => new Sampler(new OdeSystem(model), names, rows.End, options));
        try
        {
            terminal.WriteTo(parsed.GetValue(output), writer => Write(new CsvWriter(writer), names, rows, sampler));
        }
        finally
        {
            terminal.Timing.Measure(Phase.Write, terminal.Output.Flush);
            foreach (var warning in sampler.Run.Warnings)
            {
                terminal.Error.WriteLine($"{(warning.IsNote ? "note" : "warning")}: {warning.Message}");
            }
        }
    }

    private OutputTimes Rows(ParseResult parsed, CompartmentModel model)
    {
        Rational? Given(Option<string> option) => parsed.GetValue(option) is { } text ? Number(model, text, option.Name) : null;

        return (Given(to)?.Approximation, Given(step), parsed.GetValue(times)) switch
        {
            (_, not null, not null) => throw new InputException("--step and --times both choose the rows. Give one of them."),
            (var end, _, { } list) => OutputTimes.At(
                [.. list.Split(',').Select(text => Number(model, text, times.Name).Approximation)],
                end
            ),
            ({ } end, var spacing, _) => OutputTimes.Every(spacing, end, MostRows),
            (_, var spacing, _) when model.Provenance?.EndTime is { } own => OutputTimes.Every(
                spacing,
                own.Approximation,
                MostRows
            ),
            _ => throw new InputException($"Say when to stop, as in: kermack simulate {model.Name} --to 100"),
        };
    }

    private void Write(CsvWriter table, Symbol[] names, OutputTimes rows, Sampler sampler)
    {
        var row = new double[names.Length + 1];
        Action solve = () => sampler.Read(row[0], row.AsSpan(1)),
            write = () => table.WriteRow(row);
        table.WriteHeader(names.Select(name => name.Name).Prepend("t"));
        foreach (double time in rows.Times)
        {
            row[0] = time;
            terminal.Timing.Measure(Phase.Solve, solve);
            terminal.Timing.Measure(Phase.Write, write);
        }
    }
}
