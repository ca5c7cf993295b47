using System.CommandLine;
using System.Globalization;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Language;
using Kermack.Models;
using Kermack.Numerics;
using Kermack.Reports.Documents;
using Kermack.Reports.Plots;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;
using static Kermack.Simulation.Ensembles.ValueText;
using Symbol = Kermack.Algebra.Expressions.Symbol;

namespace Kermack.Cli.Flags;

/// <summary>The options that say what a figure shows.</summary>
internal sealed class PlotFlags
{
    private const int MostScenarios = 10,
        MostStarts = 50;

    private readonly Option<string> show = new("--show")
    {
        Description = "The states, definitions or formulas to draw; for a plane, its two states.",
        HelpName = "A,B,...",
    };

    private readonly Option<string> vary = new("--vary")
    {
        Description = "Compare values of a parameter: beta=0.2,0.3,0.5 or beta=0.2..0.5:4.",
        HelpName = "NAME=VALUES",
    };

    private readonly Option<string[]> scenario = new("--scenario")
    {
        Description = "Compare named settings: 'masks: beta=0.3, gamma=0.2'. Repeatable.",
        HelpName = "NAME: SETTINGS",
    };

    private readonly Option<string> to = new("--to") { Description = "The time at which to stop.", HelpName = "T" };

    private readonly Option<string[]> range = new("--range")
    {
        Description = "The ends of an axis: I=0..0.1. Repeatable.",
        HelpName = "NAME=A..B",
    };

    private readonly Option<string[]> from = new("--from")
    {
        Description = "Where an orbit starts: S=0.9,I=0.1. Repeatable.",
        HelpName = "STATE",
    };

    private readonly Option<bool> log = new("--log") { Description = "Make the vertical axis of a time series logarithmic." };

    private readonly Option<string> by = new("--by")
    {
        Description = "The index whose labels a figure of groups shows.",
        HelpName = "INDEX",
    };

    /// <summary>Adds the options to a command.</summary>
    public PlotFlags(Command command) => Array.ForEach(All, command.Add);

    private Option[] All => [show, vary, scenario, to, range, from, log, by];

    public PlotRequest Read(ParseResult parsed, PlotKind kind, CompartmentModel model, SolverOptions options)
    {
        if (
            Array.Find(All, option => parsed.GetResult(option) is { Implicit: false } && !kind.Takes.Contains(option.Name)) is
            { } idle
        )
        {
            var takers = PlotKind.All.Where(other => other.Takes.Contains(idle.Name)).Select(other => other.Name);
            throw new InputException(
                $"{idle.Name} has no part in the figure '{kind.Name}'. It goes with " + $"{string.Join(", ", takers)}."
            );
        }

        var request = new PlotRequest([
            .. Scenarios(parsed, model).Select(each => new Scenario(each.Name, new ModelAnalysis(each.Model, options))),
        ])
        {
            Shown = [.. Formulas(model, parsed.GetValue(show), show.Name).Select(each => each.Formula)],
            End = parsed.GetValue(to) is { } end ? Number(model, end, to) : null,
            Ranges = (parsed.GetValue(range) ?? [])
                .Select(text => Range(model, text))
                .GroupBy(each => each.Name)
                .ToDictionary(group => group.Key, group => group.Last().Ends),
            Starts = [.. (parsed.GetValue(from) ?? []).Select(text => Start(model, text))],
            IsLogarithmic = parsed.GetValue(log),
            Index = parsed.GetValue(by),
        };
        if (kind.Takes.Length > 0)
        {
            request.Scenarios.ToList().ForEach(each => each.Course.System.Start());
        }

        return request switch
        {
            { End: <= 0 } => throw new InputException("--to takes a time after 0."),
            { Shown.Count: > TimePlot.MostCurves } => throw new InputException(
                $"--show takes at most {TimePlot.MostCurves} curves."
            ),
            { Starts.Count: > MostStarts } => throw new InputException($"--from may be given at most {MostStarts} times."),
            { IsLogarithmic: true } when request.Ranges.Values.Any(ends => ends.Lower <= 0) => throw new InputException(
                "With --log, a --range must start above 0."
            ),
            _ => request,
        };
    }

    private static double Number(CompartmentModel model, string text, Option option) =>
        ValueText.Number(model, text, option.Name);

    private static (string Name, string Value) Sides(string text, Option option, string example) =>
        text.Split('=', 2) is [var name, var value]
            ? (name.Trim(), value.Trim())
            : throw new InputException($"{option.Name} takes the form {example}, not {text}.");

    /// <summary>Settings as a figure words them, with their names set as maths.</summary>
    private static Phrase Worded(IEnumerable<string> settings) =>
        Phrase.Join(
            ", ",
            settings
                .Select(setting => setting.Split('=', 2))
                .Select(Phrase (sides) => $"{new Symbol(sides[0].Trim())} = {sides[^1].Trim().Replace('-', '−')}")
        );

    private (Expr Name, Interval Ends) Range(CompartmentModel model, string text)
    {
        var (name, ends) = Sides(text, range, "I=0..0.1");
        return
            ends.Split("..") is [var first, var last]
            && (Number(model, first, range), Number(model, last, range)) is var (lower, upper)
            && upper - lower > 1e-12 * Math.Abs(upper)
            && double.IsFinite(upper - lower)
            ? (ModelReader.ReadFormula(model, name, range.Name), new Interval(lower, upper))
            : throw new InputException($"--range takes a name and two ends, the lower first, as in I=0..0.1, not {text}.");
    }

    private Dictionary<Symbol, double> Start(CompartmentModel model, string text)
    {
        var start = new Dictionary<Symbol, double>();
        foreach (var (name, value) in Items(text).Select(item => Sides(item, from, "S=0.9,I=0.1")))
        {
            var state =
                (ModelReader.ReadFormula(model, name, from.Name) is Symbol symbol ? model.Find(symbol) : null) as State
                ?? throw new InputException($"--from gives values to states, and {name} is not one.");
            start[state.Symbol] =
                Number(model, value, from) is var number && (number >= 0 || state.IsReal)
                    ? number
                    : throw new InputException($"--from cannot start the population {name} below zero.");
        }

        return start;
    }

    private List<(Phrase Name, CompartmentModel Model)> Scenarios(ParseResult parsed, CompartmentModel model)
    {
        (Phrase, CompartmentModel) Changed(string? name, List<string> settings, Option option) =>
            (string.IsNullOrWhiteSpace(name) ? Worded(settings) : $"{name.Trim()}", ModelEdits.Set(model, settings, option.Name));

        List<(string? Name, List<string> Settings, Option Source)> wanted = (
            parsed.GetValue(vary),
            parsed.GetValue(scenario) ?? []
        ) switch
        {
            (null, []) => [(null, [], vary)],
            (null, var named) =>
            [
                .. named.Select(text =>
                    text.LastIndexOf(':') is var colon && (colon >= 0 || text.Contains('='))
                        ? (text[..Math.Max(colon, 0)], Items(text[(colon + 1)..]), (Option)scenario)
                        : (text, [], scenario)
                ),
            ],
            ({ } varied, []) when Sides(varied, vary, "beta=0.2,0.3,0.5") is var (name, values) =>
            [
                .. Values(model, varied, values)
                    .Select(value => ((string?)null, new List<string> { $"{name}={value}" }, (Option)vary)),
            ],
            _ => throw new InputException("--vary and --scenario both choose what is compared. Give one of them."),
        };
        return wanted.Count is 0 or > MostScenarios
            ? throw new InputException($"A figure compares from 1 to {MostScenarios} values or scenarios.")
            : wanted.ConvertAll(each => Changed(each.Name, each.Settings, each.Source));
    }

    /// <summary>A list keeps its values as they are written, so that 1/7 stays exact.</summary>
    private IEnumerable<string> Values(CompartmentModel model, string text, string values) =>
        ValueText.Variation(model, text, vary.Name) switch
        {
            { IsList: true } => Items(values),
            { Count: { } count } grid => Enumerable
                .Range(0, (int)Math.Min(count, MostScenarios + 1))
                .Select(k => grid[k].ToString("g6", CultureInfo.InvariantCulture)),
            _ => throw new InputException(
                $"--vary takes a list such as 0.2,0.3, or two ends and a count such as 0.2..0.5:4, not {values}."
            ),
        };
}
