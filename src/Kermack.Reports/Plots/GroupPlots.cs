using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Groups;
using Kermack.Models;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Plots;

/// <summary>Figures by label. Each is of one index, with any other added up.</summary>
internal static class GroupPlots
{
    private const int MostCurves = 8,
        TimeCells = 160,
        MostBars = 20;

    /// <summary>The group of the index that <c>--by</c> names, or else the first in which new cases differ.</summary>
    public static LabelSet Chosen(PlotRequest request)
    {
        var (grouping, entries) = (request.Analysis.Model.Grouping, request.Analysis.Reproduction?.Offspring?.Entries ?? []);
        return request.Index is { } index
            ? grouping.GroupOf(index)
                ?? throw new InputException(
                    $"--by takes an index, and the model has none called {index}. Its indices are: {Language.Diagnostics.Spelling.List(grouping.Groups.Select(group => group.Indices[0]))}."
                )
            : Breakdown.GroupsOf(grouping, entries).Concat(grouping.Groups).FirstOrDefault()
                ?? throw new InputException("This figure needs a model with groups, such as: index a = child, adult");
    }

    /// <summary>Null unless R0 has a value, and new cases differ in the group.</summary>
    public static Figure? Mixing(ModelAnalysis analysis, LabelSet group)
    {
        if (
            analysis.Reproduction?.Offspring is not { } offspring
            || !Breakdown.GroupsOf(analysis.Model.Grouping, offspring.Entries).Contains(group)
        )
        {
            return null;
        }

        var index = new Symbol(group.Indices[0]);
        return new Figure(
            HeatMap.Draw(
                HeatMap.AxisOf($"{index} of the infector", group),
                HeatMap.AxisOf($"{index} of the infected", group),
                Breakdown.WhoInfectsWhom(analysis.Model.Grouping, offspring, group),
                isLogarithmic: true
            )
        )
        {
            Caption =
                $"Who infects whom: the new cases in each group that one typical case causes, while cases are few. The largest eigenvalue of this matrix is {analysis.Reproduction.Name}.",
        };
    }

    /// <summary>Null unless the infection dies out.</summary>
    public static Figure? Attack(ModelAnalysis analysis, LabelSet group)
    {
        if (
            analysis.Breakdown?.Groups.FirstOrDefault(each => each.Group == group) is not { Labels: var labels }
            || labels.All(label => label.AttackRate is null)
        )
        {
            return null;
        }

        double[] shares = [.. labels.Select(label => 100 * label.AttackRate ?? double.NaN)];
        var (names, rates) = (
            HeatMap.AxisOf($"{new Symbol(group.Indices[0])}", group),
            Axis.Around($"attack rate (%)", shares.Append(0), room: 0.15)
        );
        var chart =
            names.Categories is not null && labels.Count <= MostBars
                ? new Chart(
                    rates,
                    names,
                    [
                        .. shares
                            .Index()
                            .Where(each => double.IsFinite(each.Item))
                            .Select(each => new Bar(each.Index, each.Item, Colour.Vermilion) { Label = $"{each.Item:3}" }),
                    ]
                )
                : new Chart(
                    names,
                    rates,
                    [
                        .. shares
                            .Index()
                            .Where(each => double.IsFinite(each.Item))
                            .Select(each =>
                                Region.Rectangle(
                                    new(names.Least + each.Index + 0.1, 0),
                                    new(names.Least + each.Index + 0.9, each.Item),
                                    Colour.Vermilion,
                                    0.8
                                )
                            ),
                    ]
                )
                {
                    Aspect = 0.4,
                };
        return new Figure(chart)
        {
            Caption = $"Infections for every 100 who were susceptible at the start, by the end of the outbreak.",
        };
    }

    /// <summary>The infected of each label against time, or the families that <c>--show</c> names.</summary>
    public static Figure Spread(PlotRequest request, LabelSet group)
    {
        var (model, course, look) = (request.Analysis.Model, request.Scenarios[0].Course, request.Look);
        var counted =
            request.Shown.Count > 0
                ? request
                    .Shown.SelectMany(shown => shown.Terms)
                    .SelectMany(term => model.Members($"{term}"))
                    .Select(member => member.Symbol)
                    .ToList()
            : look.Infected.Count > 0 ? [.. look.Infected.Intersect(model.Expand(look.Watched).Symbols)]
            : [.. model.Members(MemberName.FamilyOf(model.States[0].Name) ?? "").Select(member => member.Symbol)];
        var byLabel = counted.ToLookup(state => model.Grouping.PositionOf(state.Name, group));
        if (byLabel.All(members => members.Key < 0))
        {
            throw new InputException(
                $"This figure needs a family with the index {group.Indices[0]}. Name it with no subscripts, as in --show I."
            );
        }

        Phrase what = Phrase.Join(
            " + ",
            byLabel
                .Where(members => members.Key >= 0)
                .SelectMany(members => members)
                .Select(state => MemberName.FamilyOf(state.Name)!)
                .Distinct()
                .Select(Phrase (family) => $"{new Symbol(family)}")
        );
        var index = new Symbol(group.Indices[0]);
        double end = request.End ?? course.Span;
        var trace = course.Follow([.. group.Labels.Select((_, k) => Expr.Add(byLabel[k]))], end);
        Chart chart;
        if (group.Labels.Count <= MostCurves)
        {
            chart = new(
                look.TimeAxis(0, end),
                Axis.Around(what, trace.Rows.SelectMany(row => row).Append(0)),
                [
                    .. group.Labels.Select(
                        (label, k) => new Curve(Look.Series(trace, k), Colour.Nth(k)) { Legend = $"{label}", Label = $"{label}" }
                    ),
                ]
            )
            {
                Aspect = 0.5,
            };
        }
        else
        {
            int[] samples =
            [
                .. Enumerable
                    .Range(0, TimeCells)
                    .Select(cell => trace.Times.BinarySearch((cell + 0.5) * end / TimeCells))
                    .Select(found => Math.Min(found < 0 ? ~found : found, trace.Times.Count - 1)),
            ];
            chart = HeatMap.Draw(
                look.TimeAxis(0, end),
                HeatMap.AxisOf($"{index}", group),
                [.. group.Labels.Select((_, k) => Array.ConvertAll(samples, sample => trace.Rows[sample][k]))],
                isLogarithmic: false
            );
        }

        return new Figure(chart)
        {
            Caption = $"{what} for each label of {index}, against time.{(trace.Failure is null ? "" : $" {trace.Failure}")}",
            Warnings = trace.Failure is null ? [] : [trace.Failure],
        };
    }
}
