using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Continuation;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Cycles;
using Kermack.Continuation.Families;
using Kermack.Reports.Documents;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Bifurcations;

/// <summary>The pieces of JSON that every kind of diagram shares.</summary>
internal static class DiagramJson
{
    /// <summary>For each name, a list of its values in some rows.</summary>
    public static JsonObject Columns(IEnumerable<Symbol> names, IReadOnlyList<double[]> rows) =>
        Map(names, names.Select((_, k) => Numbers(rows.Select(row => row[k]))));

    public static JsonObject Cycle(IReadOnlyList<Symbol> states, Cycle cycle) =>
        new()
        {
            ["period"] = cycle.Period,
            ["min"] = Map(states, cycle.Extremes.Least),
            ["max"] = Map(states, cycle.Extremes.Most),
            ["stability"] = PointNames.Of(cycle.Verdict),
            ["multipliers"] = Items(
                cycle.Multipliers.Select(each => new JsonObject { ["re"] = Finite(each.Real), ["im"] = Finite(each.Imaginary) })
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
                [attractor.Approach == Approach.Cycle ? "max" : "state"] = Map(family.States, attractor.State),
                ["period"] = Finite(attractor.Period),
            })
        );

    public static JsonArray Unfinished(IEnumerable<LooseEnd> ends, ModelFamily family) =>
        Items(
            ends.Select(end => new JsonObject([Where(end.Parameters, family)])
            {
                ["state"] = Map(family.States, end.State),
                ["reason"] = end.Reason,
            })
        );

    public static KeyValuePair<string, JsonNode?> Where(IReadOnlyList<double> values, ModelFamily family) =>
        values.Count == 1
            ? new("parameter", Finite(values[0]))
            : new("parameters", Map(family.Ranges.Select(range => range.Name), values));

    private static JsonObject Point(SpecialPoint point, ModelFamily family)
    {
        var json = new JsonObject([Where(point.Place[family.Field.Size..], family)])
        {
            ["state"] = Map(family.States, point.State),
            ["standing"] = point.Standing.Label,
            ["formula"] = point.Formula?.ToString(),
        };
        (string Key, JsonNode? Value)[] extras =
        [
            ("type", point.Kind is PointKind.Branch or PointKind.Homoclinic ? PointNames.Of(point) : null),
            ("period", Finite(point.Period)),
            ("criticality", point.Kind == PointKind.Hopf ? PointNames.CriticalityOf(point) : null),
            ("r0", Finite(point.R0)),
            ("min", point.Extremes is var (least, _) ? Map(family.States, least) : null),
            ("max", point.Extremes is var (_, most) ? Map(family.States, most) : null),
        ];
        foreach (var (key, value) in extras.Where(extra => extra.Value is not null))
        {
            json[key] = value;
        }

        return json;
    }
}
