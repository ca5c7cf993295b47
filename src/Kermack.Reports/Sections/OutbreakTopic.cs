using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Outbreaks;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Plots;
using Kermack.Reports.Prose;
using Kermack.Simulation;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Sections;

internal sealed class OutbreakTopic(ModelAnalysis analysis) : Topic(analysis)
{
    public override string Key => "outbreak";

    public override Finding? Finding => Analysis.Outbreak;

    private Symbol R0 => Analysis.Reproduction!.Name;

    public override IEnumerable<(int, Phrase)> Headlines()
    {
        if (Analysis.Outbreak is { Run: { Peak.Value: > 0 } run } outbreak)
        {
            yield return (
                20,
                outbreak.AttackRate is { } attack
                    ? $"{Peak(outbreak, run)} In the end {attack:%} of the susceptible have been infected."
                : outbreak.IsCleared && (Analysis.Model.Events.Count > 0 || Analysis.Subject.DependsOnTime)
                    ? $"{Peak(outbreak, run)} In the end the infection dies out."
                : Peak(outbreak, run)
            );
        }
    }

    public override Section? Section() =>
        Analysis.Outbreak is { } outbreak
            ? Titled($"Outbreak", outbreak, [.. Early(outbreak), .. Course(outbreak), Steps(outbreak)]) is var section
            && !Analysis.Model.IsShownByFamily
            && outbreak.Closed is { } closed
                ? section with
                {
                    Blocks =
                    [
                        .. section.Blocks,
                        new Section($"First integral", Standing.Proved, [.. Integral(outbreak, closed)]),
                    ],
                }
                : section
            : null;

    public override Phrase Absence() => NoInfection;

    public override JsonNode? Json() =>
        Analysis.Outbreak is not { } outbreak
            ? null
            : new JsonObject
            {
                ["peak"] = outbreak.Run is { Peak: var peak }
                    ? new JsonObject { ["time"] = Finite(peak.Time), ["value"] = Finite(peak.Value) }
                    : null,
                ["final"] = outbreak.Run is { Fate: Fate.Settles } run
                    ? Map(Settled(run).Select(end => end.State), Settled(run).Select(end => end.Limit))
                    : null,
                ["fate"] = outbreak.Run?.Fate switch
                {
                    null => null,
                    Fate.Settles => "settles",
                    Fate.KeepsOscillating => "oscillates",
                    Fate.GrowsWithoutBound => "grows",
                    Fate.BlowsUp => "blows up",
                    _ => "undecided",
                },
                ["herd_immunity"] = Finite(outbreak.HerdImmunity?.Fraction),
                ["growth_rate"] = Finite(outbreak.GrowthRate),
                ["doubling_time"] = Finite(outbreak.DoublingTime),
                ["attack_rate"] = Finite(outbreak.AttackRate),
                ["overshoot"] = Finite(outbreak.Overshoot),
                ["first_integrals"] = Strings(outbreak.Closed?.Integrals.Select(integral => integral.Plain) ?? []),
                ["peak_formula"] = outbreak.Closed?.Peak?.Plain.ToString(),
                ["final_susceptible_formula"] = outbreak.Closed?.Escaping?.Plain.ToString(),
            };

    private static Phrase Total(Expr kind, bool isFirst) =>
        kind.Terms.Count <= 6 ? $"{kind}"
        : isFirst ? Say($"The number infected")
        : $"{kind.Terms[0]} + … + {kind.Terms[^1]}";

    private IEnumerable<(Symbol State, double Limit)> Settled(LongRunResult run) =>
        Analysis
            .Subject.States.Zip(run.Final)
            .Where(end => end.Second.Limit is not null)
            .Select(end => (end.First, end.Second.Limit!.Value));

    private Phrase Peak(Outbreak outbreak, LongRunResult run) =>
        run.Fate == Fate.BlowsUp
            ? $"The solution blows up at t = {run.EndTime}."
            : Phrase.Join(" ", outbreak.Peaks.Select((peak, k) => Peak(Total(outbreak.Kinds[k], k == 0), peak, run.Fate)));

    private Phrase Peak(Phrase total, Peak peak, Fate fate)
    {
        string proviso = fate == Fate.Undecided ? ", as far as it was followed" : "";
        return peak switch
        {
            { Value: double.PositiveInfinity } => $"{total} grows without bound.",
            { IsOnlyApproached: true } when fate == Fate.KeepsOscillating => $"The peaks of {total} rise towards {peak.Value}.",
            { IsOnlyApproached: true } => $"{total} rises towards {peak.Value}, and never passes it.",
            { Time: 0 } => $"{total} never rises above its initial {peak.Value}{proviso}.",
            _ => $"{total} peaks at {peak.Value} after {Duration(peak.Time)}{proviso}.",
        };
    }

    private IEnumerable<Block> Early(Outbreak outbreak)
    {
        var formula = Analysis.Reproduction!.Working?.GrowthRate;
        Phrase named = IsShort(formula, 60) && formula is not Constant ? $"{formula!} = " : Phrase.Empty;
        if (outbreak.GrowthRate is { } rate)
        {
            if (Analysis.Subject.DependsOnTime && Analysis.Subject.Values.IsComplete)
            {
                yield return new Paragraph($"The growth rate and herd immunity are for the rates of t = 0.");
            }

            string? elsewhere = outbreak.StartsElsewhere
                ? "The model does not start at the disease-free state. There, a few cases would"
                : null;
            yield return new Paragraph(
                rate switch
                {
                    > 0 => $"{elsewhere ?? "Cases first"} grow at the rate {named}{rate}, "
                        + $"doubling every {Duration(outbreak.DoublingTime!.Value)}.",
                    < 0 => $"{elsewhere ?? "A few cases"} have the growth rate {named}{rate}, "
                        + $"halving every {Duration(-Math.Log(2) / rate)}.",
                    _ => $"A few cases neither grow nor fall at first.",
                }
            );
        }
        else if (IsShort(formula))
        {
            yield return new Paragraph($"Cases first grow at the rate {formula!}.");
        }

        if (outbreak.HerdImmunity is { Fraction: not 0 } herd)
        {
            Phrase who =
                herd.Vectors.Count == 0
                    ? Say($"")
                    : $" of those who can enter {Phrase.List(Analysis.Model.ByFamily(herd.Hosts))}";
            Phrase overshoot = outbreak.Overshoot is { } extra
                ? Say($" The epidemic infects {outbreak.AttackRate!.Value:%}, an overshoot of {100 * extra:3} points.")
                : $"";
            yield return new Paragraph(
                herd.Fraction is { } fraction
                    ? Say(
                        $"Herd immunity takes {(herd.Formula is null ? Phrase.Empty : $"{herd.Formula} = ")}{fraction:%}{who} to "
                            + $"be immune.{overshoot}"
                    )
                    : $"Even with all{who} immune, {R0} would stay above 1."
            );
        }
    }

    private IEnumerable<Block> Course(Outbreak outbreak)
    {
        if (outbreak.Run is not { } run)
        {
            yield break;
        }

        var settled = Settled(run).ToList();
        var counters = Analysis.Model.ByFamily(Analysis.Subject.States.Except(settled.Select(end => end.State)));
        Phrase counting = $", while {Phrase.List(counters)} keep{(counters.Count == 1 ? "s" : "")} counting";
        Phrase ending = run.Fate switch
        {
            Fate.Settles => $"In the long run {Totals(settled.ToDictionary())}"
                + $"{(counters.Count == 0 ? Phrase.Empty : counting)}.",
            Fate.KeepsOscillating when outbreak.IsCleared => $"The infection dies out, but other states keep oscillating.",
            Fate.KeepsOscillating => $"The solution keeps oscillating, so it has no final state.",
            Fate.GrowsWithoutBound => $"Some states grow without bound, so there is no final state.",
            _ => Phrase.Empty,
        };
        yield return new Paragraph(Phrase.Join(" ", [Peak(outbreak, run), ending]));
        if (outbreak.FinalR0 is { } after)
        {
            yield return new Paragraph(
                $"{(Analysis.Subject.DependsOnTime ? "Once the rates have settled" : "With the parameters as the events leave them")}, {R0} would be {after:3}."
            );
        }

        yield return new FigureBlock("outbreak", () => new TimePlot(PlotRequest.Of(Analysis)).Draw());
    }

    private Working Steps(Outbreak outbreak)
    {
        var rate = Notation.Unused("r", "g");
        Phrase[] steps =
        [
            outbreak.GrowthRate is null
                ? Phrase.Empty
                : $"While cases are few, the infected compartments follow linear equations with the matrix "
                    + $"{new Symbol("F") - new Symbol("V")}. "
                    + $"Its leading eigenvalue {rate} is the growth rate, and cases double or halve in the "
                    + $"time ln\u00A02/|{rate}|.",
            outbreak.HerdImmunity is not { Fraction: > 0 }
                ? Phrase.Empty
                : $"Making a fraction of the hosts immune cuts their new infections by that fraction. Herd "
                    + $"immunity is the fraction "
                    + $"that brings {R0} down to 1.",
            outbreak.Run is null
                ? Phrase.Empty
                : $"{Integration()} The peak is sought on the continuous solution, not on a grid, and the solution is followed "
                    + $"over ever longer times until its fate is plain.",
        ];
        return new Working([.. steps.Where(step => !step.IsEmpty).Select(step => new Paragraph(step))]);
    }

    private IEnumerable<Block> Integral(Outbreak outbreak, ClosedEpidemic closed)
    {
        if (closed.Threshold is not { } threshold)
        {
            yield return new Paragraph($"These never change:");
            yield return new Display([.. closed.Integrals.Select(integral => new Line(integral.Shown))]);
            yield return new Paragraph($"At the end no infection is left, which gives the final-size equations:");
            yield return new Display([.. closed.FinalSize.Select(equation => new Line(equation.Left, equation.Right))]);
            yield break;
        }

        var susceptible = closed.Susceptible!.Value.Name;
        bool isShort = IsShort(closed.Integrals[0].Shown + threshold.Formula, 2 * Readable);
        Phrase level = IsShort(threshold.Formula, 50) ? Say($"{threshold.Name} = {threshold.Formula}") : $"{threshold.Name}";
        Phrase summit = $" Putting {susceptible} = {threshold.Name} in the integral gives the peak.";
        Block[] steps =
        [
            new Paragraph(
                $"{closed.Integrals[0].Shown} never changes, where {level}"
                    + $"{(ValueOf(threshold.Name) is { } value ? $" = {value}" : Phrase.Empty)} is {threshold.Meaning}. So"
            ),
            new Display([
                .. closed.Peak is { } peak
                    ?
                    [
                        new Line(new Symbol("peak"), peak.Shown)
                        {
                            Value = ValueOf(peak.Plain),
                            Remark = $"when {susceptible} = {threshold.Name}",
                        },
                    ]
                    : Array.Empty<Line>(),
                .. closed.FinalSize.Select(equation => new Line(equation.Left, equation.Right)
                {
                    Remark = $"the final-size equation",
                }),
                .. closed.Escaping is { } escaping
                    ? [new Line(closed.FinalSize[0].Left, escaping.Shown) { Value = ValueOf(escaping.Plain) }]
                    : Array.Empty<Line>(),
            ]),
        ];
        foreach (
            var block in isShort
                ? steps
                :
                [
                    new Paragraph($"A weighted sum of the states, less a multiple of {Expr.Log(susceptible)}, never changes."),
                    new Working(steps),
                ]
        )
        {
            yield return block;
        }

        yield return new Working([
            new Paragraph(
                $"The rate of change of {Expr.Log(susceptible)} is linear in the states, and a weighted sum "
                    + $"of the other rates cancels it ({Literature.KermackMcKendrick}). The integral has the same value at the "
                    + $"start as at the end, "
                    + $"where no infection is left. Lambert's function, the inverse of "
                    + $"{new Symbol("w") * Expr.Exp(new Symbol("w"))}, solves that "
                    + $"equation.{(closed.Peak is null ? Phrase.Empty : summit)}"
            ),
        ]);
        if (closed.SmallSeed(Analysis.Reproduction!) is var (x, peakShare))
        {
            Phrase height = closed.Peak is null ? Say($"") : $", and at most {peakShare} are infected at once";
            yield return new Paragraph(
                $"From a few first cases, the fraction {x} of the susceptible that is ever infected solves "
                    + $"{1 - x} = {Expr.Exp(-(R0 * x))}{height}."
            );
        }
    }
}
