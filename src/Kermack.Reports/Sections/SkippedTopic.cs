using System.Text.Json.Nodes;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Models;
using Kermack.Reports.Documents;

namespace Kermack.Reports.Sections;

/// <summary>Stands for a question of algebra that a model with groups has too many states for.</summary>
internal sealed class SkippedTopic(ModelAnalysis analysis, string key) : Topic(analysis)
{
    public override string Key => key;

    public override Finding Finding { get; } =
        new Skipped
        {
            Standing = Standing.NotFound,
            Reason =
                $"it takes each state for itself, which a model with groups allows up to {Grouping.MostStatesWrittenOut} states",
        };

    public override Section Section() => Titled($"{key}", Finding, []);

    public override JsonNode? Json() => null;

    private sealed record Skipped : Finding;
}
