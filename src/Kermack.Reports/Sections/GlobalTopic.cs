using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Geometry;
using Kermack.Analysis.Global;
using Kermack.Analysis.Proofs;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Plots;
using Kermack.Reports.Prose;
using Kermack.Simulation;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Sections;

internal sealed class GlobalTopic(ModelAnalysis analysis) : Topic(analysis)
{
    private const int MostShown = 8;

    public override string Key => "global";

    public override Finding Finding => Picture;

    private GlobalPicture Picture => Analysis.Global;

    private IReadOnlyList<Symbol> States => Analysis.Equilibria.States;

    private string Starts => States.All(Analysis.Subject.IsPopulation) ? "every positive start" : "every start";

    public override IEnumerable<(int, Phrase)> Headlines()
    {
        if (Analysis.Model.Events.Count > 0)
        {
            yield break;
        }

        if (Picture.Verdicts.Any(each => each.Verdict == GlobalVerdict.Proved))
        {
            yield return (31, $"It is proved that {Starts} leads there.");
        }
        else if (Picture.Plane?.InsideCycle is not null && Analysis.Subject.Values.IsExact)
        {
            yield return (31, $"It is proved that there is a lasting cycle.");
        }
    }

    public override Section? Section()
    {
        Block[] blocks =
        [
            .. Picture.Verdicts.OrderBy(each => each.Verdict == GlobalVerdict.Disproved).Take(MostShown).SelectMany(Verdict),
            .. Picture.Elsewhere.SelectMany(each =>
                InGeneral(new EquilibriumWords(Analysis, null, null, each.Formula).Label, each.Proof)
            ),
            .. Line(),
            .. Plane(),
            .. Integral(),
        ];
        return blocks.Length == 0
            ? null
            : new Section(
                $"Global stability",
                Picture.Standing,
                [
                    .. blocks,
                    .. Caveats(Picture),
                    Portrait("lyapunov", GlobalPlots.Lyapunov),
                    Portrait("basins", GlobalPlots.Basins),
                ]
            );
    }

    public override Phrase Absence() => $"The model has no isolated equilibrium whose global stability can be settled.";

    public override JsonNode Json() =>
        new JsonObject
        {
            ["first_integral"] = Picture.FirstIntegral is { } integral ? Notation.Plain(integral).ToString() : null,
            ["dulac"] = Picture.Plane?.Dulac?.ToString(),
            ["cycle_exists"] =
                !Analysis.Subject.Values.IsExact ? null
                : Picture.Plane?.InsideCycle is not null ? true
                : Picture.Plane?.Dulac is not null ? false
                : null,
            ["phase_line"] = Picture.PhaseLine is not { } line
                ? null
                : Items(
                    line.Stretches.Select(stretch => new JsonObject
                    {
                        ["state"] = line.State.Name,
                        ["from"] = Finite(stretch.Lower),
                        ["to"] = Finite(stretch.Upper),
                        ["direction"] = stretch.Direction,
                        ["limit"] = stretch.Goal is { } goal ? Map(goal.States, goal.Values) : null,
                    })
                ),
        };

    private static Phrase Capital(Phrase phrase) =>
        phrase.Parts is [Words first, ..]
            ? Phrase.Join(
                "",
                phrase.Parts.Select(
                    Phrase (part, k) => $"{(k == 0 ? new Words(char.ToUpperInvariant(first.Text[0]) + first.Text[1..]) : part)}"
                )
            )
            : phrase;

    private static Phrase Span(Stretch stretch) =>
        (double.IsFinite(stretch.Lower), double.IsFinite(stretch.Upper)) switch
        {
            (true, true) => $"a start between {stretch.Lower} and {stretch.Upper}",
            (true, false) => $"above {stretch.Lower}",
            (false, true) => $"below {stretch.Upper}",
            _ => $"anywhere",
        };

    private FigureBlock Portrait(string name, Func<PlotRequest, Figure?> draw) =>
        new(name, () => Course.Exists(Analysis) && Slice.Plane(Analysis) is not null ? draw(PlotRequest.Of(Analysis)) : null);

    private IEnumerable<Block> Verdict(GlobalStability found)
    {
        var (point, stability, formula) = found.Equilibrium;
        var label = new EquilibriumWords(Analysis, point, stability, formula).Label;
        var words = ProofWords.For(Analysis, found);
        if (found.Verdict == GlobalVerdict.Proved)
        {
            Phrase starts =
                words?.Needed is { Count: > 0 } needed && needed.Count < States.Count
                    ? Say($"every start with {Phrase.List(needed.Select(Phrase (state) => $"{state} > 0"))}")
                    : $"{Starts}";
            var scope = words?.Scope ?? (Analysis.Model.Parameters.Count == 0 ? Phrase.Empty : $", at these values");
            Phrase method = words?.Method
                ?? (Picture.PhaseLine is null ? Say($", by the Poincaré–Bendixson theorem.") : $", as the phase line shows.");
            return [new Paragraph($"{Capital(label)} attracts {starts}{scope}{method}"), .. words?.Blocks(label) ?? []];
        }

        Phrase face =
            found.AttractsWithout.Count == 0
                ? Phrase.Empty
                : $"{Phrase.Join(" = ", found.AttractsWithout.Select(Phrase (state) => $"{state}"))} = 0";
        return found.Witness?.Kind switch
        {
            WitnessKind.Unstable when found.General is { } general => InGeneral(label, general, face),
            WitnessKind.Unstable => face.IsEmpty
                ? []
                : [new Paragraph($"{Capital(label)} attracts the starts with {face}, but no positive one.")],
            WitnessKind.OtherEquilibrium =>
            [
                new Paragraph(
                    $"{Capital(label)} is not global: another equilibrium lies at {Values(States, found.Witness.State!)}."
                ),
            ],
            WitnessKind.Start =>
            [
                new Paragraph(
                    $"{Capital(label)} is not global: the solution from {Values(States, found.Witness.State!)} "
                        + $"{Stray(found.Sample?.StrayFate)}."
                ),
            ],
            WitnessKind.FirstIntegral =>
            [
                new Paragraph(
                    found.IsCentre
                        ? Say(
                            $"{Capital(label)} is a true centre: the orbits near it are closed, so it is stable but attracts "
                                + $"none of them."
                        )
                        : $"{Capital(label)} is not global, since solutions keep the value of a first integral."
                ),
            ],
            _ =>
            [
                new Paragraph(
                    $"It is not proved that {label} attracts {Starts}, because {found.Reason}. {Sampled(found.Sample)}"
                ),
            ],
        };
    }

    private static string Stray(Fate? fate) =>
        fate switch
        {
            Fate.KeepsOscillating => "keeps oscillating in simulation",
            Fate.GrowsWithoutBound or Fate.BlowsUp => "grows without bound in simulation",
            Fate.Settles => "settles elsewhere in simulation",
            _ => "moves away from it",
        };

    private static Phrase Sampled(BasinSample? sample) =>
        sample switch
        {
            null or { Starts: 0 } => Phrase.Empty,
            _ when sample.Arrived == sample.Starts => $"In simulation, all of {sample.Starts} scattered starts reached it.",
            _ => $"In simulation, {sample.Arrived} of {sample.Starts} scattered starts reached it, and the rest were undecided "
                + $"when the work ran out.",
        };

    private IEnumerable<Block> InGeneral(Phrase label, GeneralProof general, Phrase? face = null)
    {
        var words = ProofWords.InSymbols(Analysis, general);
        Phrase now = face is { IsEmpty: false } ? $" now attracts the starts with {face}, but no positive one. It" : Phrase.Empty;
        Phrase sentence = $"{Capital(label)}{now} attracts {Starts}{words.Scope}";
        if (!Analysis.Subject.Values.IsComplete)
        {
            return [new Paragraph($"{sentence}{words.Method}"), .. words.Blocks(label)];
        }

        // A long condition is seldom the sharp one.
        return IsShort(general.Condition?.Shown, 24) ? [new Paragraph($"{sentence}."), .. words.Blocks(label, isFeatured: false)]
            : face is { IsEmpty: false }
                ? [new Paragraph($"{Capital(label)} attracts the starts with {face}, but no positive one.")]
            : [];
    }

    private IEnumerable<Block> Line()
    {
        if (Picture.PhaseLine is not { } line)
        {
            yield break;
        }

        Phrase Way(Stretch stretch) =>
            stretch.Goal is { } goal
                ? Say($"from {Span(stretch)} it {(stretch.Direction > 0 ? "rises" : "falls")} to {goal[line.State]}")
            : double.IsFinite(stretch.Direction > 0 ? stretch.Upper : stretch.Lower)
                ? Say($"from {Span(stretch)} it {(stretch.Direction > 0 ? "rises" : "falls")} out of the feasible region")
            : $"from {Span(stretch)} it {(stretch.Direction > 0 ? "grows" : "falls")} without bound";

        var sentence = new Paragraph(
            $"The rate of {line.State} keeps its sign between equilibria: {Phrase.Join("; ", line.Stretches.Select(Way))}."
        );
        yield return Picture.Verdicts.Any(each => each.Lyapunov is not null) ? new Working([sentence]) : sentence;
    }

    private IEnumerable<Block> Plane()
    {
        if (Picture.Plane is not { } plane || Picture.Verdicts.Any(each => each.Lyapunov is not null))
        {
            yield break;
        }

        if (plane.Dulac is { } dulac)
        {
            yield return new Paragraph($"There is no cycle, by Dulac's criterion with the function {dulac}.");
            yield return new Working([
                new Paragraph(
                    $"The divergence of that function times the rates is the function times "
                        + $"{Notation.Simplifier.Simplify(plane.Divergence!)}, "
                        + $"which keeps one sign where both states are positive."
                ),
            ]);
        }

        if (plane.InsideCycle is { } centre)
        {
            yield return new Paragraph(
                $"By the Poincaré–Bendixson theorem, a cycle surrounds the unstable equilibrium at "
                    + $"{Values(centre.States, centre.Values)}."
            );
        }

        if ((plane.Attractor ?? plane.InsideCycle) is not null)
        {
            Phrase trap = plane.Bounded is { Count: > 0 } sums
                ? Say($"{Phrase.List(sums)} cannot rise once large")
                : $"the conserved totals hold every population";
            yield return new Working([
                new Paragraph(
                    $"Solutions stay positive, and are trapped in a bounded region because {trap}. Every other equilibrium lies "
                        + $"on the boundary, where a population that is absent can invade, and the edges form no loop; so no "
                        + $"positive solution keeps "
                        + $"returning near one. Its limit set is then a cycle or the remaining equilibrium."
                ),
            ]);
        }
    }

    private IEnumerable<Block> Integral() =>
        Picture.FirstIntegral is { } integral ? [new Paragraph($"{integral} never changes along a solution.")] : [];
}
