using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Groups;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Plots;
using Kermack.Reports.Typography;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Sections;

internal sealed class GroupsTopic(ModelAnalysis analysis) : Topic(analysis)
{
    private const int MostRows = 20;

    public override string Key => "groups";

    public override Finding? Finding => Analysis.Breakdown;

    public override Section? Section() =>
        Analysis.Breakdown is { } found
            ? Titled(
                $"Groups",
                found,
                [
                    .. found.Groups.SelectMany(group =>
                        Blocks(
                            group,
                            found.HasTargeting,
                            group
                                == found.Groups.LastOrDefault(each =>
                                    each.Labels.Count <= MostRows && each.Labels.Any(label => label.CoverageAlone is not null)
                                )
                        )
                    ),
                    .. EvenCoverage(),
                ]
            )
            : null;

    public override Phrase Absence() =>
        $"This needs a model whose new cases have labels, up to {Breakdown.MostLabels} for an index, and an R0 with a value.";

    public override JsonNode? Json() =>
        Analysis.Breakdown is not { } found
            ? null
            : new JsonObject(
                found.Groups.Select(each =>
                    KeyValuePair.Create(
                        each.Group.Indices[0],
                        (JsonNode?)
                            new JsonObject
                            {
                                ["labels"] = Strings(each.Group.Labels),
                                ["next_generation"] = Rows(each.WhoInfectsWhom),
                                ["attack_rate"] = Items(each.Labels.Select(label => (JsonNode?)Finite(label.AttackRate))),
                                ["peak"] = Items(each.Labels.Select(label => (JsonNode?)Finite(label.Peak?.Value))),
                                ["peak_time"] = Items(each.Labels.Select(label => (JsonNode?)Finite(label.Peak?.Time))),
                                ["coverage_alone"] = found.HasTargeting
                                    ? Items(each.Labels.Select(label => (JsonNode?)Finite(label.CoverageAlone)))
                                    : null,
                            }
                    )
                )
            );

    private IEnumerable<Block> EvenCoverage() =>
        Analysis.Outbreak!.HerdImmunity is { Fraction: > 0 and var share, Vectors: [] }
            ? [new Paragraph($"A perfect vaccine for {share:%} of every group brings {Analysis.Reproduction!.Name} to 1.")]
            : [];

    private IEnumerable<Block> Blocks(GroupFindings found, bool hasTargeting, bool isLast)
    {
        var (group, labels) = (found.Group, found.Labels);
        var index = new Symbol(group.Indices[0]);
        bool hasCourse = labels.Any(label => label.Peak is not null),
            anyAlone = labels.Any(label => label.CoverageAlone is not null);
        if (labels.Count <= MostRows)
        {
            (string Heading, bool IsShown, Func<LabelFindings, Phrase> Cell)[] all =
            [
                (index.Name, true, label => $"{label.Label}"),
                ("cases from one", true, label => $"{label.Cases:3}"),
                ("attack rate", hasCourse, label => label.AttackRate is { } attack ? $"{attack:%}" : Phrase.Empty),
                ("peak", hasCourse, label => $"{label.Peak!.Value}"),
                ("peak time", hasCourse, label => $"{label.Peak!.Time:3}"),
                ("coverage alone", anyAlone, label => label.CoverageAlone is { } share ? Say($"{share:%}") : $"not enough"),
            ];
            var shown = Array.FindAll(all, column => column.IsShown);
            yield return new Table(
                [.. shown.Select(column => column.Heading)],
                [.. labels.Select(label => Array.ConvertAll(shown, column => column.Cell(label)))]
            );
        }
        else
        {
            Phrase Range(Func<LabelFindings, double?> value, Func<double, Phrase> written) =>
                labels.Where(label => value(label) is not null).OrderBy(value).ToList() is [var least, .., var most]
                    ? PlainText.Of(written(value(least)!.Value)) == PlainText.Of(written(value(most)!.Value))
                        ? Say($"{written(value(least)!.Value)} in each")
                        : Say(
                            $"from {written(value(least)!.Value)} ({index} = {least.Label}) to {written(value(most)!.Value)} ({index} = {most.Label})"
                        )
                    : $"not known";
            Phrase course = !hasCourse
                ? Phrase.Empty
                : $" The attack rate is {Range(label => label.AttackRate, share => $"{share:%}")}, and the time of the peak {Range(label => label.Peak?.Time, Duration)}.";
            yield return new Paragraph(
                $"Over the {labels.Count} labels of {index}, the cases from one case are {Range(label => label.Cases, cases => $"{cases:3}")}.{course} {new Code("--json")} lists all."
            );
        }

        if (hasTargeting && (isLast || !anyAlone || labels.Count > MostRows))
        {
            var r0 = Analysis.Reproduction!.Name;
            yield return new Paragraph(
                anyAlone && labels.Count <= MostRows
                    ? Say($"Coverage alone is the share of one group that must be immune to bring {r0} to 1, if no other is.")
                : anyAlone
                    ? Say(
                        $"One group's immunity alone can bring {r0} to 1: {Phrase.List(labels.Where(label => label.CoverageAlone is not null).Select(label => Say($"{label.CoverageAlone!.Value:%} of {label.Label}")))}."
                    )
                : $"No one label of {index} can bring {r0} to 1 by its immunity alone."
            );
        }

        yield return new FigureBlock($"mixing-{Analysis.Model.Grouping.Groups.ToList().IndexOf(group) + 1}", () =>
            GroupPlots.Mixing(Analysis, group)
        );
        yield return new FigureBlock($"attack-{Analysis.Model.Grouping.Groups.ToList().IndexOf(group) + 1}", () =>
            labels.Count > MostRows ? GroupPlots.Attack(Analysis, group) : null
        );
        yield return new FigureBlock($"spread-{Analysis.Model.Grouping.Groups.ToList().IndexOf(group) + 1}", () =>
            Analysis.Outbreak!.Run is null ? null : GroupPlots.Spread(PlotRequest.Of(Analysis), group)
        );
    }
}
