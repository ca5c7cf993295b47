using System.Reflection;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Geometry;
using Kermack.Language;
using Kermack.Models;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Plots;
using Kermack.Reports.Prose;
using Kermack.Simulation;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Sections;

/// <summary>What a report says of the model itself, for a reader who does not have its file.</summary>
internal sealed class ModelSections(ModelAnalysis analysis) : Wording(analysis)
{
    private const int MostEquations = 40;

    private readonly PlotRequest request = PlotRequest.Of(analysis);

    private CompartmentModel Model => Analysis.Model;

    private static string Version =>
        typeof(ModelSections)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion.Split('+')[0];

    public Section Opening() =>
        new(
            $"The model",
            null,
            [
                new FigureBlock("flows", () =>
                    Model.States.Any(state => !state.IsReal) && new FlowPlot(Analysis) is { Fits: true } flows
                        ? flows.Draw()
                        : null
                ),
                .. Model.Grouping.Outline is { } outline ? Indexed(outline)
                : Model.States.Count + Model.Definitions.Count > MostEquations
                    ? [new Paragraph($"It has {Model.States.Count} states. Its text is at the end.")]
                : Equations(),
            ]
        );

    /// <summary>For a model with no outbreak, whose section would show the solution.</summary>
    public Section Solution() =>
        new(
            $"Solution",
            Standing.Numerical,
            Outcome() is not { } outcome
                ? []
                :
                [
                    new Paragraph(outcome),
                    new FigureBlock("solution", () => new TimePlot(request).Draw()),
                    new Working([new Paragraph(Integration())]),
                ]
        );

    /// <summary>What becomes of the solution of a model with no outbreak; null for any other, or without values.</summary>
    public Phrase? Outcome()
    {
        if (Analysis.Outbreak is not null || !Course.Exists(Analysis))
        {
            return null;
        }

        var run = request.Scenarios[0].Course.Run;
        var settled = Analysis.Subject.States.Zip(run.Final).Where(end => end.Second.Limit is not null).ToList();
        Phrase fate = run.Fate switch
        {
            Fate.Settles => $"settles at {Totals(settled.ToDictionary(end => end.First, end => end.Second.Limit!.Value))}",
            Fate.KeepsOscillating => $"keeps oscillating",
            Fate.GrowsWithoutBound => $"runs off without bound",
            Fate.BlowsUp => $"ceases to exist at {Symbol.Time} = {run.EndTime}",
            _ => $"was followed to {Symbol.Time} = {run.EndTime}, which did not show its fate",
        };
        return $"From the initial state, the computed solution {fate}.";
    }

    /// <param name="settings">The changes made to the model since it was read.</param>
    public Section Closing(IReadOnlyList<string> settings) =>
        new(
            $"Model text",
            null,
            [
                new Listing(Model.Text ?? ModelWriter.Write(Model)),
                .. settings.Count == 0
                    ? []
                    : new Block[]
                    {
                        new Note(
                            $"This report is for the changed values "
                                + $"{Phrase.Join(", ", settings.Select(each => Say($"{new Code(each)}")))}."
                        ),
                    },
                new Paragraph(
                    $"Written by Kermack {Version}. A result marked proved was derived in exact or interval arithmetic. "
                        + $"One marked numerical was computed in floating point."
                ),
            ]
        );

    private IEnumerable<Block> Indexed(CompartmentModel outline)
    {
        var ranges = Model.Grouping.Groups.Select(group =>
            Say(
                $"{Phrase.List(group.Indices.Select(index => new Symbol(index)))} run{(group.Indices.Count == 1 ? "s" : "")} over {(group.IsNumbered ? group.WrittenLabels : Language.Diagnostics.Spelling.List(group.Labels))}"
            )
        );
        yield return new Paragraph($"Here {Phrase.Join("; ", ranges)}. That makes {Model.States.Count} states.");

        // A flow between labels belongs in two equations under different subscripts, so flows are listed as they are.
        yield return outline.WrittenFlows.Count == 0
            ? new Paragraph($"Their equations are")
            : new Table(
                ["flow", "rate"],
                [.. outline.WrittenFlows.Select(flow => new Phrase[] { $"{Side(flow.From)} → {Side(flow.To)}", $"{flow.Rate}" })]
            );
        Line[] lines =
        [
            .. outline
                .States.Where(state => state.Equation is not null)
                .Select(state => new Line(Primed(state.Symbol), state.Equation!)),
            .. outline.Definitions.Select(definition => new Line(definition.Symbol, definition.Formula)),
        ];
        if (lines.Length > 0)
        {
            yield return new Display(lines);
        }

        if (Model.Events.Count > 0)
        {
            yield return new Paragraph($"Its events are in its text, at the end.");
        }

        static Phrase Side(IReadOnlyList<Share> side) =>
            side.Count == 0 ? Phrase.Empty : $"{Expr.Add(side.Select(share => share.Count * (Expr)share.State))}";
    }

    private static Phrase Trigger(StateEvent change)
    {
        Phrase?[] options =
        [
            change.SkipsStart ? Say($" after the start") : null,
            change.Delay is null ? null : Say($", with a delay of {change.Delay}"),
            change.CanLapse ? Say($", unless it lapses first") : null,
            change.Priority is null ? null : Say($", with priority {change.Priority}"),
            change.UsesTriggerValues ? Say($", with the values from when it came to hold") : null,
        ];
        return options
            .OfType<Phrase>()
            .Aggregate(Say($"Whenever {change.Condition} comes to hold"), (words, option) => Say($"{words}{option}"));
    }

    private IEnumerable<Block> Equations()
    {
        yield return new Display([
            .. Model.States.Zip(Model.Rates, (state, rate) => new Line(Primed(state.Symbol), Model.Abbreviate(rate))),
            .. Model.Definitions.Select(definition => new Line(definition.Symbol, definition.Formula)
            {
                Remark = $"{definition.Meaning}",
            }),
        ]);
        foreach (var change in Model.Events)
        {
            Phrase when = change is TimedEvent timed ? Say($"At {Symbol.Time} = {timed.Time}") : Trigger((StateEvent)change);
            yield return new Paragraph(
                $"{when}, {Phrase.List(change.Assignments.Select(each => Say($"{each.Target} becomes {each.Value}")))}."
            );
        }

        yield return new Table(
            ["state", "initial value", "meaning"],
            [
                .. Model.States.Select(state =>
                    new Phrase[]
                    {
                        $"{state.Symbol}",
                        Finite(Analysis.Subject.Values.Number(state.InitialSymbol)) is { } value
                            ? Say($"{value:7}")
                            : $"{state.Initial}",
                        $"{state.Meaning}",
                    }
                ),
            ]
        );
    }
}
