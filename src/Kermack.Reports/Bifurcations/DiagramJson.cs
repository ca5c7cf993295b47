using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Continuation;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Cycles;
using Kermack.Continuation.Families;
using Kermack.Reports.Documents;

namespace Kermack.Reports.Bifurcations;

/// <summary>The pieces of JSON that every kind of diagram shares.</summary>
internal static class DiagramJson
{
    public static JsonArray Items(IEnumerable<JsonNode?> items) => [.. items];

    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number + 0.0 : null;

    public static JsonObject Named(IEnumerable<Symbol> names, IEnumerable<double> values) =>
        new(names.Zip(values, (name, value) => KeyValuePair.Create(name.Name, Number(value))));

    /// <summary>For each name, a list of its values in some rows.</summary>
    public static JsonObject Columns(IEnumerable<Symbol> names, IReadOnlyList<double[]> rows) =>
        new(names.Select((name, k) => KeyValuePair.Create(name.Name, (JsonNode?)Items(rows.Select(row => Number(row[k]))))));

    public static JsonObject Cycle(IReadOnlyList<Symbol> states, Cycle cycle) =>
        new()
        {
            ["period"] = cycle.Period,
            ["min"] = Named(states, cycle.Extremes.Least),
            ["max"] = Named(states, cycle.Extremes.Most),
            ["stability"] = PointNames.Of(cycle.Verdict),
            ["multipliers"] = Items(
                cycle.Multipliers.Select(each => new JsonObject { ["re"] = Number(each.Real), ["im"] = Number(each.Imaginary) })
            ),
        };

    public static JsonObject Points(IEnumerable<PointKind> kinds, IReadOnlyList<SpecialPoint> points, ModelFamily family) =>
        new(
            kinds.Select(kind =>
                KeyValuePair.Create(
                    PointNames.KeyOf(kind),
                    (JsonNode?)Items(points.Where(point => point.Kind == kind).Select(point => Point(point, family)))
                )
            )
        );

    public static JsonArray Attractors(Regime regime, ModelFamily family) =>
        Items(
            regime.Attractors.Select(attractor => new JsonObject
            {
                ["kind"] = attractor.Approach switch
                {
                    Approach.Direct => "node",
                    Approach.Damped => "focus",
                    Approach.Cycle => "cycle",
                    _ => "marginal",
                },
                [attractor.Approach == Approach.Cycle ? "max" : "state"] = Named(family.States, attractor.State),
                ["period"] = Number(attractor.Period),
            })
        );

    public static JsonArray Unfinished(IEnumerable<LooseEnd> ends, ModelFamily family) =>
        Items(
            ends.Select(end => new JsonObject([Where(end.Parameters, family)])
            {
                ["state"] = Named(family.States, end.State),
                ["reason"] = end.Reason,
            })
        );

    public static KeyValuePair<string, JsonNode?> Where(IReadOnlyList<double> values, ModelFamily family) =>
        values.Count == 1
            ? new("parameter", Number(values[0]))
            : new("parameters", Named(family.Ranges.Select(range => range.Name), values));

    private static JsonObject Point(SpecialPoint point, ModelFamily family)
    {
        var json = new JsonObject([Where(point.Place[family.Field.Size..], family)])
        {
            ["state"] = Named(family.States, point.State),
            ["standing"] = point.Standing.Label,
            ["formula"] = point.Formula?.ToString(),
        };
        (string Key, JsonNode? Value)[] extras =
        [
            ("type", point.Kind is PointKind.Branch or PointKind.Homoclinic ? PointNames.Of(point) : null),
            ("period", Number(point.Period)),
            ("criticality", point.Kind == PointKind.Hopf ? PointNames.CriticalityOf(point) : null),
            ("r0", Number(point.R0)),
            ("min", point.Extremes is var (least, _) ? Named(family.States, least) : null),
            ("max", point.Extremes is var (_, most) ? Named(family.States, most) : null),
        ];
        foreach (var (key, value) in extras.Where(extra => extra.Value is not null))
        {
            json[key] = value;
        }

        return json;
    }
}
