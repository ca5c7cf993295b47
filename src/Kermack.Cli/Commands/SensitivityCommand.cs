using System.CommandLine;
using System.Globalization;
using Kermack.Cli.Cluster;
using Kermack.Cli.Flags;
using Kermack.Cli.Streams;
using Kermack.Inference.Sensitivity;
using Kermack.Language;
using Kermack.Models;
using Kermack.Reports.Sensitivities;
using Kermack.Simulation.Ensembles;

namespace Kermack.Cli.Commands;

internal sealed class SensitivityCommand
{
    private readonly Option<string[]> vary = new("--vary")
    {
        Description = "An uncertain parameter or initial value: beta=0.2..0.6, 'gamma ~ LogNormal(0.14, 0.2)'. Repeatable.",
        HelpName = "NAME=A..B",
    };

    private readonly Option<string> spread = new("--spread")
    {
        Description = "Vary every other parameter evenly within this share of its value: 20%.",
        HelpName = "P%",
    };

    private readonly Option<string[]> report = new("--report")
    {
        Description = "What to give an interval and indices for, as in sweep. Default: R0 and the peaks. Repeatable.",
        HelpName = "FORMULA",
    };

    private readonly Option<string> to = new("--to")
    {
        Description = "The end of each run, for reports and bands.",
        HelpName = "T",
    };

    private readonly Option<string> columns = new("--columns")
    {
        Description = "What gets bands. Default: the infected states, or the first four.",
        HelpName = "A,B,...",
    };

    private readonly Command command = new(
        "sensitivity",
        "Carry uncertain parameters through to the results, and find which matter."
    );
    private readonly Terminal terminal;
    private readonly RandomFlags random;
    private readonly ReportOutput output;
    private readonly ModelInput input;
    private readonly SolverFlags solver;
    private readonly ShardFlags shards;

    private SensitivityCommand(Terminal terminal)
    {
        Array.ForEach<Option>([vary, spread, report, to, columns], command.Add);
        random = new RandomFlags(
            command,
            $"The size of the sample, which takes N × (inputs + 2) runs. Default: {SaltelliSample.UsualPairs}."
        );
        output = new ReportOutput(
            command,
            "Also write a report (.html, .md, .tex), the charts (.svg) or the bands (.csv). Repeatable."
        );
        (this.terminal, input, solver) = (terminal, new ModelInput(command, terminal), new SolverFlags(command));
        shards = new ShardFlags(command, terminal);
        command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new SensitivityCommand(terminal).command;

    private Uncertain Read(CompartmentModel model, string text)
    {
        if (text.Split(['~', '∼'], 2, StringSplitOptions.TrimEntries) is not [var written, var distribution])
        {
            return Uncertain.Of(ValueText.Settable(model, ValueText.Variation(model, text, vary.Name)));
        }

        if (distribution.Split('(', 2, StringSplitOptions.TrimEntries) is not [var family, [.. var list, ')']])
        {
            throw new InputException($"After ~, {vary.Name} takes a distribution such as Normal(0.5, 0.1), not {distribution}.");
        }

        var name = ValueText.Settable(model, new Variation(new(written), [1], 1)).Name;
        var arguments = ValueText.Items(list).Select(item => item.Split('=', 2, StringSplitOptions.TrimEntries));
        return Uncertain.Of(
            name,
            family,
            [
                .. arguments.Select(parts =>
                    (parts is [var word, _] ? word.ToLowerInvariant() : "", ValueText.Number(model, parts[^1], vary.Name))
                ),
            ],
            model.Find(name) is Parameter { IsReal: true }
                || model.States.Any(state => state.InitialSymbol == name && state.IsReal)
        );
    }

    private List<Uncertain> Inputs(ParseResult parsed, CompartmentModel model)
    {
        var inputs = (parsed.GetValue(vary) ?? []).Select(text => Read(model, text)).ToList();
        if (parsed.GetValue(spread) is { } text)
        {
            double share =
                text is [.. var digits, '%']
                && double.TryParse(digits, CultureInfo.InvariantCulture, out double percent)
                && percent is > 0 and < 100
                    ? percent / 100
                    : throw new InputException($"--spread takes a percentage between 0% and 100%, such as 20%, not {text}.");
            inputs = [.. inputs, .. Uncertain.Around(model, share).ExceptBy(inputs.Select(each => each.Name), each => each.Name)];
        }

        string example = model.Parameters.Count > 0 ? model.Parameters[0].Name : model.States[0].InitialSymbol.Name;
        return inputs.Count > 0
            ? inputs
            : throw new InputException(
                $"Say what is uncertain, as in --vary '{example}=0.1..1', or --spread 20% for every parameter."
            );
    }

    private void Run(ParseResult parsed)
    {
        output.Check(parsed);
        shards.Begin(parsed, output.FirstPath(parsed));
        var model = input.Load(parsed);
        var request = new SensitivityRequest(Inputs(parsed, model), random.Seed(parsed, terminal))
        {
            Reports = [.. ReportReader.ReadAll(model, parsed.GetValue(report) ?? [])],
            Columns =
            [
                .. ValueText.Items(parsed.GetValue(columns)).Select(text => ModelReader.ReadFormula(model, text, columns.Name)),
            ],
            End = parsed.GetValue(to) is { } end ? ValueText.Number(model, end, to.Name) : null,
            Pairs = random.Runs(parsed) ?? SaltelliSample.UsualPairs,
            Threads = input.Threads(parsed),
            Solver = solver.Read(parsed),
        };
        var study = terminal.Timing.Measure(Phase.Compile, () => new SensitivityStudy(model, request));
        var log = new RunLog([.. request.Inputs.Select(each => each.Name.Name)]);
        if (shards.Gather(parsed, study.Sweep, request.Threads) is not { } rows)
        {
            return;
        }

        List<Response> responses;
        try
        {
            responses = study.Responses(log.Watch(rows));
        }
        finally
        {
            // It has the reason for a report that has no value.
            terminal.Tell(log.Remarks());
        }

        output.Write(parsed, terminal, new SensitivityReport(study, responses), model);
        shards.End();
    }
}
