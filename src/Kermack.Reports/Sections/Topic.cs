using System.Text.Json.Nodes;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Reports.Documents;
using Kermack.Reports.Prose;

namespace Kermack.Reports.Sections;

/// <summary>One section of an analysis, in words and as JSON. <see cref="AnalysisReport"/> lists them all.</summary>
internal abstract class Topic(ModelAnalysis analysis) : Wording(analysis)
{
    /// <summary>Its key in the JSON, and its name for <c>--only</c>.</summary>
    public abstract string Key { get; }

    /// <summary>Null if the question does not apply to the model.</summary>
    public abstract Finding? Finding { get; }

    /// <summary>Sentences for the top of the document, each with its rank there: the lowest comes first.</summary>
    public virtual IEnumerable<(int Rank, Phrase Text)> Headlines() => [];

    /// <summary>Null if there is nothing to say.</summary>
    public abstract Section? Section();

    /// <summary>Why there is no section, for a reader who asked for this one alone.</summary>
    public virtual Phrase Absence() => $"This model has none.";

    public abstract JsonNode? Json();
}
