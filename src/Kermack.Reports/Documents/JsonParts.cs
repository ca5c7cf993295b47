using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;

namespace Kermack.Reports.Documents;

/// <summary>The pieces that every report's JSON is made of.</summary>
internal static class JsonParts
{
    /// <summary>JSON has no infinity or NaN, and no reader wants a negative zero.</summary>
    public static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number + 0.0 : null;

    public static JsonArray Items(IEnumerable<JsonNode?> items) => [.. items];

    public static JsonArray Strings<T>(IEnumerable<T> items) => Items(items.Select(item => (JsonNode)$"{item}"));

    public static JsonArray Numbers(IEnumerable<double> values) => Items(values.Select(value => (JsonNode?)Finite(value)));

    public static JsonArray? Rows(double[][]? matrix) => matrix is null ? null : Items(matrix.Select(Numbers));

    public static JsonObject Map(IEnumerable<Symbol> names, IEnumerable<JsonNode?> values) =>
        new(names.Zip(values, (name, value) => KeyValuePair.Create(name.Name, value)));

    public static JsonObject Map(IEnumerable<Symbol> names, IEnumerable<double> values) =>
        Map(names, values.Select(value => (JsonNode?)Finite(value)));
}
