using System.Text.Json.Nodes;
using Kermack.Analysis;
using Kermack.Continuation.Families;
using Kermack.Language.Diagnostics;
using Kermack.Models;
using Kermack.Reports.Bifurcations;
using Kermack.Reports.Documents;

namespace Kermack.Reports.Sections;

/// <summary>
/// Some or all of the sections of an analysis, as a document or as JSON. Only those that are chosen are computed.
/// </summary>
internal sealed class AnalysisReport
{
    private readonly ModelAnalysis analysis;
    private readonly Topic[] topics;
    private readonly bool isWhole;

    /// <summary>Those that would name every state of a model with many groups. The document has them only when asked.</summary>
    private readonly List<Topic> leftOut = [];

    /// <param name="analysis">The model's analysis.</param>
    /// <param name="only">The keys of the sections wanted; null for all.</param>
    public AnalysisReport(ModelAnalysis analysis, IReadOnlyList<string>? only = null)
    {
        Topic OfAlgebra(Func<ModelAnalysis, Topic> topic)
        {
            var made = analysis.HasExact ? topic(analysis.Exact) : new SkippedTopic(analysis, topic(analysis).Key);
            leftOut.AddRange(only is null && analysis.Model.IsShownByFamily ? [made] : []);
            return made;
        }

        // Every section there is, in the order of the document.
        Topic[] all =
        [
            new ParametersTopic(analysis),
            OfAlgebra(each => new ConservedTopic(each)),
            OfAlgebra(each => new PositiveTopic(each)),
            new ReproductionTopic(analysis),
            new OutbreakTopic(analysis),
            new GroupsTopic(analysis),
            OfAlgebra(each => new EquilibriaTopic(each)),
            OfAlgebra(each => new ContinuaTopic(each)),
            OfAlgebra(each => new CyclesTopic(each)),
            OfAlgebra(each => new ThresholdTopic(each)),
            OfAlgebra(each => new GlobalTopic(each)),
            OfAlgebra(each => new ScalingTopic(each)),
            OfAlgebra(each => new ReductionsTopic(each)),
        ];
        string[] keys = [.. all.Select(topic => topic.Key)];
        if (only?.Except(keys, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            string guess = Spelling.Nearest(unknown, keys) is { } nearest ? $" Did you mean {nearest}?" : "";
            throw new InputException(
                $"There is no section called '{unknown}'.{guess} The sections are {string.Join(", ", keys)}."
            );
        }

        (this.analysis, isWhole) = (analysis, only is null);
        topics = Array.FindAll(all, topic => only?.Contains(topic.Key, StringComparer.OrdinalIgnoreCase) != false);
    }

    public Document Document()
    {
        Block[] sections =
        [
            .. topics.Except(leftOut).Select(topic => topic.Section()).OfType<Section>(),
            .. leftOut.Count == 0 ? [] : new[] { Omissions() },
        ];
        return new Document(
            analysis.Model.Title ?? analysis.Model.Name,
            [
                .. topics
                    .Except(leftOut)
                    .SelectMany(topic => topic.Headlines())
                    .OrderBy(headline => headline.Rank)
                    .Select(headline => headline.Text),
            ],
            sections.Length > 0
                ? sections
                : [.. topics.Select(topic => new Section($"{topic.Key}", null, [new Paragraph(topic.Absence())]))]
        );
    }

    /// <summary>The document as a report that stands alone: with the model, the figures and the references.</summary>
    /// <param name="settings">The changes made to the model since it was read.</param>
    /// <param name="ranges">What the bifurcation diagram varies; none for R0.</param>
    public Document Paper(IReadOnlyList<string> settings, params IReadOnlyList<ParameterRange> ranges)
    {
        var (document, model) = (Document(), new ModelSections(analysis));
        int front = topics[0] is ParametersTopic && analysis.Model.Parameters.Count > 0 ? 1 : 0;
        return Writers.Paper.From(
            document with
            {
                Headlines = model.Outcome() is { } outcome ? [.. document.Headlines, outcome] : document.Headlines,
                Sections =
                [
                    model.Opening(),
                    .. document.Sections.Take(front),
                    model.Solution(),
                    .. document.Sections.Skip(front),
                    .. (isWhole && leftOut.Count == 0) || ranges.Count > 0 ? ReportDiagram.Sections(analysis.Exact, ranges) : [],
                    model.Closing(settings),
                ],
            }
        );
    }

    public string Json()
    {
        var root = new JsonObject(topics.Select(topic => KeyValuePair.Create(topic.Key, topic.Json())))
        {
            ["standing"] = new JsonObject(
                topics
                    .Where(topic => topic.Finding is not null)
                    .Select(topic =>
                        KeyValuePair.Create(
                            topic.Key,
                            (JsonNode?)
                                new JsonObject
                                {
                                    ["standing"] = topic.Finding!.Standing.Label,
                                    ["reason"] = topic.Finding.Reason,
                                    ["notes"] = new JsonArray([.. topic.Finding.Notes.Select(note => (JsonNode)note)]),
                                }
                        )
                    )
            ),
        };

        return JsonText.Of(root);
    }

    private Section Omissions() =>
        new(
            $"Left out",
            null,
            [
                new Paragraph(
                    analysis.HasExact
                        ? (Phrase)
                            $"The other sections name each of the {analysis.Model.States.Count} states. Ask for them with {new Code("--only")}: {string.Join(", ", leftOut.Select(topic => topic.Key))}."
                        : $"Equilibria, proofs and scaling take each state for itself, which a model with groups allows up to {Grouping.MostStatesWrittenOut} states. Study them with fewer labels."
                ),
            ]
        );
}
