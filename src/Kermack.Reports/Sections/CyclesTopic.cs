using System.Text.Json.Nodes;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Stability;
using Kermack.Continuation;
using Kermack.Continuation.Cycles;
using Kermack.Reports.Bifurcations;
using Kermack.Reports.Documents;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Sections;

internal sealed class CyclesTopic(ModelAnalysis analysis) : Topic(analysis)
{
    public override string Key => "cycles";

    public override Finding Finding => Found;

    private LimitCycles Found => LimitCycles.Of(Analysis);

    public override IEnumerable<(int, Phrase)> Headlines() =>
        Found
            .Cycles.Where(cycle => cycle.Verdict == Verdict.Stable)
            .Take(1)
            .Select(cycle =>
                (9, Say($"The model can oscillate for ever: it has a stable cycle with a period of {Duration(cycle.Period)}."))
            )
            .Concat(Found.IsIrregular ? [(9, Say($"A solution keeps oscillating without repeating, and may be chaotic."))] : []);

    public override Section Section() =>
        new($"Limit cycles", Found.Standing, [.. Blocks(), .. Found.Notes.Select(note => new Note($"{note}"))]);

    public override JsonNode? Json() =>
        Found.Standing == Standing.NotFound ? null : Items(Found.Cycles.Select(cycle => DiagramJson.Cycle(Found.States, cycle)));

    private IEnumerable<Block> Blocks()
    {
        if (Found.Standing != Standing.Numerical)
        {
            yield return new Paragraph(Found.Proof is { } proof ? Say($"{proof}") : $"Not sought, because {Found.Reason}.");
            yield break;
        }

        foreach (var cycle in Found.Cycles)
        {
            yield return new Paragraph(
                $"{(cycle.Verdict == Verdict.Stable ? "A stable" : cycle.Verdict == Verdict.Unstable ? "An unstable" : "A neutral")} "
                    + $"cycle with a period of {Duration(cycle.Period)}: {Ranges(cycle)}."
            );
            yield return new Working([
                new Paragraph(
                    $"Its Floquet multipliers, besides 1, have the sizes "
                        + $"{Phrase.List(cycle.Multipliers.Select(each => each.Magnitude < 1e-9 ? Say($"nearly 0") : $"{each.Magnitude:3}"))}."
                ),
            ]);
        }

        string family = Found.HasFamily
            ? " There is a family of closed orbits, but none is isolated, so none is a limit cycle."
            : "";
        string irregular = Found.IsIrregular
            ? " A solution kept oscillating without repeating: it may be chaotic or quasi-periodic."
            : "";
        yield return new Paragraph(
            $"{(Found.Cycles.Count == 0 ? "None" : "No other")} was found, but {Found.Reason}.{family}{irregular}"
        );
    }

    private Phrase Ranges(Cycle cycle) =>
        Phrase.List(
            Found.States.Select(
                (state, k) =>
                    cycle.Extremes.Most[k] == cycle.Extremes.Least[k] ? Say($"{state} = {cycle.Extremes.Most[k]}")
                    : cycle.Extremes.Least[k] is >= 0 and < 1e-300 ? Say($"{state} from nearly 0 to {cycle.Extremes.Most[k]}")
                    : $"{state} from {cycle.Extremes.Least[k]} to {cycle.Extremes.Most[k]}"
            )
        );
}
