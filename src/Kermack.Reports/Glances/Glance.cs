using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Geometry;
using Kermack.Analysis.Global;
using Kermack.Analysis.Infection;
using Kermack.Analysis.Stability;
using Kermack.Continuation;
using Kermack.Reports.Bifurcations;
using Kermack.Reports.Documents;
using Kermack.Reports.Plots;
using Kermack.Reports.Prose;
using Kermack.Reports.Sections;
using Kermack.Simulation;

namespace Kermack.Reports.Glances;

/// <summary>The main findings as cards. Of a brief analysis, those that take long are left waiting.</summary>
internal sealed class Glance(ModelAnalysis analysis) : Wording(analysis)
{
    private const int MostEquilibria = 8,
        MostValues = 6;

    private bool IsBrief => Analysis.Subject.IsBrief;

    /// <param name="scenarios">Those to compare, if there are several.</param>
    public IEnumerable<Card> Cards(IReadOnlyList<Scenario> scenarios) =>
        new[] { Reproduction(), Flaws(), Equilibria(), Cycles(), LongRun(), Global(), Compared(scenarios) }.OfType<Card>();

    private static Card Waiting(string key, string title) => new(key, title, null, null);

    private static IEnumerable<string> Reason(Finding finding) =>
        finding is { Standing: Standing.NotFound, Reason: { } reason } ? [$"Not found, because {reason}."] : [];

    private static Phrase Some(IEnumerable<(Symbol State, double Value)> values) =>
        Phrase.Join(
            ", ",
            values
                .Take(MostValues)
                .Select(Phrase (each) => $"{each.State} = {each.Value}")
                .Concat(values.Skip(MostValues).Any() ? [Say($"…")] : [])
        );

    private Card? Reproduction() =>
        Analysis.Reproduction is not { } found
            ? null
            : new Card(
                "r0",
                "Basic reproduction number",
                found.Standing,
                found.Value is null ? [] : [new(ReproductionTopic.Value(found, Analysis), Meaning(found))]
            )
            {
                Aside =
                    found.Formula is { Shown: var shown }
                    && shown != found.Name
                    && IsShort(shown, 45)
                    && found.Working!.Parts.Count == 0
                        ? $"{shown}"
                        : Phrase.Empty,
                Notes = [.. Reason(found), .. found.Notes],
            };

    /// <summary>Where the rates change with time, R0 is no threshold.</summary>
    private Phrase Meaning(Reproduction found) =>
        Analysis.Subject.DependsOnTime ? Phrase.Empty : $"{ReproductionTopic.Meaning(found)}";

    private Card? Flaws() =>
        IsBrief ? Waiting("flaws", "")
        : new Topic[] { new PositiveTopic(Analysis), new ThresholdTopic(Analysis) }
            .SelectMany(topic => topic.Headlines())
            .ToList()
            is { Count: > 0 } lines
            ? new Card("flaws", "Take note", null, [.. lines.Select(line => new CardEntry(Phrase.Empty, line.Text))])
        : null;

    private Card Equilibria()
    {
        var list = Analysis.Equilibria;
        List<CardEntry> entries =
        [
            .. list
                .Current.OrderBy(each => list.Current.Count > MostEquilibria && each.Stability.Verdict != Verdict.Stable)
                .Take(MostEquilibria)
                .Select(Entry),
            .. list.Continua.Select(family => new CardEntry(
                $"{(family.Free.Count == 1 ? "A line" : "A family")} of equilibria",
                family is { Free: [var free], StableRanges: { Count: > 0 } ranges }
                    ? Say($"attracting for {ContinuaTopic.Stretches(free, ranges)}")
                    : $"one for each {Phrase.List(family.Free)}"
            )),
        ];
        if (entries.Count == 0 && list.Standing != Standing.NotFound)
        {
            entries.Add(
                new($"{(list.Standing == Standing.Proved ? "There is none" : "None that is isolated was found")}", Phrase.Empty)
            );
        }

        // One badge speaks for the list and for each verdict in it.
        var standing =
            list.Current.Any(each => each.Stability.Standing != Standing.Proved) && list.Standing == Standing.Proved
                ? Standing.Numerical
                : list.Standing;
        string[] more = list.Current.Count > MostEquilibria ? [$"The report has all {list.Current.Count}."] : [];
        return new Card("equilibria", "Equilibria", standing, entries) { Notes = [.. Reason(list), .. more, .. list.Notes] };
    }

    private CardEntry Entry(Equilibrium each) =>
        new(
            new EquilibriumWords(Analysis, each.Point, each.Stability, each.Formula).Heading,
            Phrase.Join(
                "; ",
                [
                    Some(each.Point.States.Zip(each.Point.Values)),
                    each.Stability is { Type: not EquilibriumType.Saddle, Period: { } period }
                        ? Say($"period {Duration(period)}")
                        : Phrase.Empty,
                ]
            )
        )
        {
            Marker = Look.MarkerOf(each.Stability, default).Kind,
        };

    private Card? Cycles() =>
        IsBrief ? Waiting("cycles", "")
        : LimitCycles.Of(Analysis) is { Cycles.Count: > 0 } found
            ? new Card(
                "cycles",
                "Limit cycles found",
                found.Standing,
                [
                    .. found.Cycles.Select(cycle => new CardEntry(
                        $"{PointNames.Capitalised(PointNames.Of(cycle.Verdict))} cycle",
                        $"of period {Duration(cycle.Period)}"
                    )),
                ]
            )
        : null;

    private Card LongRun()
    {
        var (outbreak, run) = (Analysis.Outbreak, new Course(Analysis).Run);
        string title = outbreak is null ? "From the initial state" : "Outbreak";
        if (IsBrief && run.Fate != Fate.Settles)
        {
            return Waiting("outbreak", title);
        }

        var limits = Analysis
            .Subject.States.Zip(run.Final)
            .Where(end => end.Second.Limit is not null)
            .Select(end => (end.First, end.Second.Limit!.Value));
        CardEntry fate = run.Fate switch
        {
            Fate.Settles when outbreak?.AttackRate is { } attack => new($"Final size {attack:%}", $"of the susceptible"),
            Fate.Settles => new($"Settles", $"at {Some(limits)}"),
            Fate.KeepsOscillating => new($"Keeps oscillating", Phrase.Empty),
            Fate.GrowsWithoutBound => new($"Grows without bound", Phrase.Empty),
            Fate.BlowsUp => new($"Blows up", $"at {Symbol.Time} = {run.EndTime}"),
            _ => new($"Fate not found", $"by {Symbol.Time} = {run.EndTime}"),
        };
        var top = outbreak?.Peaks is [var first, ..] ? first : null;
        Phrase which = outbreak?.Kinds.Count > 1 ? Say($" in {outbreak.Cases}") : Phrase.Empty;
        CardEntry[] peak =
            top is null || run.Fate == Fate.BlowsUp || !double.IsFinite(top.Value)
                ? []
                :
                [
                    top switch
                    {
                        { IsOnlyApproached: true } => new($"No peak:", $"the infected{which} rise towards {top.Value}"),
                        { Time: 0 } => new($"No peak:", $"the infected{which} never pass their initial {top.Value}"),
                        _ => new(
                            $"Peak of {top.Value} infected{which}",
                            $"after {Duration(top.Time)}{(run.Fate == Fate.Undecided ? ", as far as it was followed" : "")}"
                        ),
                    },
                ];
        return new Card("outbreak", title, Standing.Numerical, [.. peak, fate]);
    }

    private Card? Global()
    {
        const string Key = "global",
            Title = "Global stability";
        if (Analysis.Equilibria.Current.Count == 0)
        {
            return null;
        }

        if (IsBrief)
        {
            return Waiting(Key, Title);
        }

        var best = Analysis.Global.Verdicts.MinBy(each => (each.Verdict == GlobalVerdict.Disproved, each.Verdict, each.Standing));
        string starts =
            (Analysis.Subject.States.All(Analysis.Subject.IsPopulation) ? "every positive start" : "every start")
            + (
                Analysis.Classes.AtValues?.Laws.Count switch
                {
                    > 1 => " with the same totals",
                    1 => " with the same total",
                    _ => "",
                }
            );
        var label = best is null
            ? Phrase.Empty
            : new EquilibriumWords(Analysis, best.Equilibrium.Point, best.Equilibrium.Stability, best.Equilibrium.Formula).Label;
        var (standing, entry) = best?.Verdict switch
        {
            GlobalVerdict.Proved => (best.Standing, new CardEntry($"Yes:", $"{label} attracts {starts}")),
            GlobalVerdict.Disproved => (
                (Standing)Math.Min((int)best.Standing, (int)Analysis.Equilibria.Standing),
                new($"No:", $"no equilibrium attracts {starts}")
            ),
            GlobalVerdict.NotProved => (Standing.NotFound, new($"Not proved", $"that {label} attracts {starts}")),
            _ => (Standing.NotFound, new($"Not proved:", $"{Analysis.Global.Reason}")),
        };
        return new Card(Key, Title, standing, [entry])
        {
            Notes = Analysis.Model.Events.Count > 0 ? ["Events are left out."] : [],
        };
    }

    private Card? Compared(IReadOnlyList<Scenario> scenarios)
    {
        const string Key = "scenarios";
        var look = new Look(Analysis);
        var formula = look.Watched;
        string title =
            $"Scenarios: {(formula.Terms.Count > 1 && Analysis.Outbreak!.Kinds.Count == 1 ? "the infected" : $"{formula}")}";
        Scenario[] alike =
        [
            .. scenarios.Where(each => Analysis.Model.Expand(formula).Symbols.All(each.Analysis.Model.StateSymbols.Contains)),
        ];
        return alike.Length < 2 ? null
            : IsBrief ? Waiting(Key, title)
            : new Card(Key, title, Standing.Numerical, []) { Table = Comparison.Of(alike, formula, look) };
    }
}
