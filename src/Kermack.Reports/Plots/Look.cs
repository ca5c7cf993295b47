using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Geometry;
using Kermack.Analysis.Stability;
using Kermack.Models;
using Kermack.Numerics;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Prose;
using Kermack.Simulation;

namespace Kermack.Reports.Plots;

/// <summary>The colours and words that every figure of one model shares.</summary>
internal sealed class Look(ModelAnalysis analysis)
{
    private const int LongestMeaning = 36;

    private static readonly Colour[] Warm = [Colour.Vermilion, Colour.Orange, Colour.Purple, Colour.Wine, Colour.Olive];
    private static readonly Colour[] Cool = [Colour.Blue, Colour.Green, Colour.Indigo, Colour.Sky, Colour.Grey];

    public IReadOnlyList<Symbol> Infected => analysis.Subject.IsTooLarge ? [] : analysis.Reproduction?.Structure.Infected ?? [];

    /// <summary>The same, with whole families by their totals where the model is shown so.</summary>
    public IReadOnlyList<Symbol> InfectedShown => field ??= analysis.Model.ByFamily(Infected);

    /// <summary>What stands for the whole model in one curve: the infected hosts, or else the first state.</summary>
    public Expr Watched => Infected.Count > 0 ? analysis.Outbreak!.Cases : analysis.Subject.States[0];

    /// <summary>"days", or null.</summary>
    public string? TimeUnits => analysis.Model.TimeUnit is { } unit ? Plural(unit) : null;

    /// <summary>Sizes with no written unit are inferred to be people, which prey, mosquitoes and fractions are not.</summary>
    private bool CountsPeople =>
        Infected.Count > 0
        && (analysis.Reproduction!.Structure.ByFamily?.Families.Subject ?? analysis.Subject).Populations.Count == 1
        && analysis.Subject.States.Sum(state => analysis.Subject.InitialValue(state).Evaluate()) > 2;

    public static Point PointOf(double[] pair) => new(pair[0], pair[1]);

    public static Point[] PointsOf(IEnumerable<double[]> pairs) => [.. pairs.Select(PointOf)];

    public static Point[] Series(Trace trace, int column) =>
        [.. trace.Times.Zip(trace.Column(column), (t, y) => new Point(t, y))];

    public static Marker MarkerOf(LocalStability stability, Point at)
    {
        var (kind, words) = stability switch
        {
            { Type: EquilibriumType.Saddle } => (MarkerKind.Saddle, "saddle"),
            { Verdict: Verdict.Marginal, Type: EquilibriumType.Centre } => (MarkerKind.Neutral, "linear centre"),
            { Verdict: Verdict.Marginal } => (MarkerKind.Neutral, "stability undecided"),
            { Verdict: Verdict.SemiStable } => (MarkerKind.SemiStable, "semi-stable"),
            { Verdict: Verdict.Stable } => (MarkerKind.Stable, "stable"),
            _ => (MarkerKind.Unstable, "unstable"),
        };
        string type =
            kind is MarkerKind.Stable or MarkerKind.Unstable && stability.Eigenvalues.Count > 1
                ? stability.Type switch
                {
                    EquilibriumType.Focus => " focus",
                    EquilibriumType.Node => " node",
                    _ => "",
                }
                : "";
        return new Marker(
            at,
            type == " focus"
                ? kind == MarkerKind.Stable
                    ? MarkerKind.StableFocus
                    : MarkerKind.UnstableFocus
                : kind,
            Colour.Ink
        )
        {
            Legend = $"{words}{type}",
        };
    }

    /// <summary>An equilibrium's kind, place and eigenvalues, a line each.</summary>
    public static Phrase Reading(ModelAnalysis analysis, Equilibrium each) =>
        new EquilibriumWords(analysis, each.Point, each.Stability, each.Formula).Summary();

    /// <summary>
    /// Infected compartments are warm and the others cool, in the model's order; the first infectious one is red.
    /// </summary>
    public Colour ColourOf(Expr formula)
    {
        var model = analysis.Model;
        if (formula is not Symbol name || model.Find(name) is not (State or Definition))
        {
            return Colour.Ink;
        }

        if (model.TotalOf(name.Name) is not null)
        {
            var families = model.States.Select(state => MemberName.FamilyOf(state.Name)).Distinct().ToList();
            var sick = Infected.Select(state => MemberName.FamilyOf(state.Name)).Distinct().Reverse().ToList();
            return sick.Count == 0 || !families.Contains(name.Name)
                    ? Colour.Nth(families.Contains(name.Name) ? families.IndexOf(name.Name) : families.Count)
                : sick.Contains(name.Name) ? Warm[sick.IndexOf(name.Name) % Warm.Length]
                : Cool[families.Except(sick).ToList().IndexOf(name.Name) % Cool.Length];
        }

        if (Infected.Count == 0 || model.Find(name) is Definition)
        {
            // The definitions of a single equation are the classes that it stands for.
            var names = analysis
                .Subject.States.Concat(model.Definitions.OrderBy(each => each.Line).Select(each => each.Symbol))
                .ToList();
            int place = names.IndexOf(name) - (model.States.Count == 1 && names.Count > 2 ? 1 : 0);
            return place < 0 ? Colour.Indigo : Colour.Nth(place);
        }

        var infectious = Slice.Infectious(analysis).ToHashSet();
        return Infected.Contains(name)
            ? Warm[Infected.OrderBy(state => !infectious.Contains(state)).ToList().IndexOf(name) % Warm.Length]
            : Cool[analysis.Subject.States.Except(Infected).ToList().IndexOf(name) % Cool.Length];
    }

    /// <summary>The first clause of a name's comment, if that is short.</summary>
    public string? MeaningOf(Expr formula) =>
        formula is Symbol name
        && analysis.Model.Find(name)?.Meaning?.Split(':', ';')[0].Trim() is { Length: > 0 and <= LongestMeaning } meaning
            ? meaning
            : null;

    public Phrase Named(Expr formula) => MeaningOf(formula) is { } meaning ? Say($"{formula}, {meaning}") : $"{formula}";

    /// <summary>Null unless the model settles a unit that it names itself.</summary>
    public string? UnitOf(Expr formula) =>
        formula
            .Terms.Select(term => term is Symbol name ? analysis.Model.Find(name)?.Dimension : null)
            .Select(dimension => dimension?.ToString())
            .Distinct()
            .ToList()
            is [{ } unit and not "1"]
        && !unit.Contains("time")
        && (!unit.Contains("people") || CountsPeople)
            ? unit.All(char.IsLetter)
                ? Plural(unit)
                : unit
            : null;

    /// <summary>"I, infectious (people)", or "S, I, R" for several.</summary>
    public Phrase AxisName(params IReadOnlyList<Expr> formulas)
    {
        Phrase names =
            formulas is [var only] ? Named(only)
            : formulas.Count <= 6 ? Phrase.Join(", ", formulas.Select(Phrase (formula) => $"{formula}"))
            : $"size of each";
        return
            formulas.Select(UnitOf).Distinct().ToList() is [{ } unit]
            && !(formulas is [var one] && MeaningOf(one)?.Contains(unit) == true)
            ? $"{names} ({unit})"
            : names;
    }

    public Axis AxisOf(Expr formula, Interval range) => new(AxisName(formula), range.Lower, range.Upper);

    public Axis TimeAxis(double start, double end) =>
        new(TimeUnits is { } units ? Say($"time {Symbol.Time} ({units})") : $"time {Symbol.Time}", start, end);

    private static string Plural(string unit) =>
        unit switch
        {
            "person" or "people" => "people",
            "mosquito" => "mosquitoes",
            "day" or "week" or "month" or "year" or "hour" or "minute" or "second" => unit + "s",
            _ => unit,
        };
}
