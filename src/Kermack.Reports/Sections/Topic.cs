using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Reports.Documents;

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

    protected static JsonArray Items(IEnumerable<JsonNode?> items) => [.. items];

    protected static JsonArray? Rows(double[][]? matrix) =>
        matrix is null ? null : Items(matrix.Select(row => Items(row.Select(entry => (JsonNode?)Finite(entry)))));

    protected static JsonArray Strings<T>(IEnumerable<T> items) => Items(items.Select(item => (JsonNode)$"{item}"));

    protected static JsonObject Map(IEnumerable<Symbol> names, IEnumerable<JsonNode?> values) =>
        new(names.Zip(values, (name, value) => KeyValuePair.Create(name.Name, value)));

    protected static JsonObject State(IEnumerable<Symbol> names, IEnumerable<double> values) =>
        Map(names, values.Select(value => (JsonNode?)Finite(value)));
}
