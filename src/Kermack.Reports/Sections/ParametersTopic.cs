using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Models;
using Kermack.Reports.Documents;

namespace Kermack.Reports.Sections;

internal sealed class ParametersTopic(ModelAnalysis analysis) : Topic(analysis)
{
    private const int MostRows = 60;

    public override string Key => "parameters";

    public override Finding? Finding => null;

    private IReadOnlyList<Parameter> Parameters => Analysis.Model.Parameters;

    public override Section? Section() =>
        Parameters.Count == 0
            ? null
            : new Section(
                $"Parameters",
                null,
                [
                    new Table(["name", "value", "dimension", "meaning"], [.. Parameters.Take(MostRows).Select(Row)]),
                    .. Parameters.Count > MostRows
                        ? [new Paragraph($"There are {Parameters.Count - MostRows} more; {new Code("--json")} lists all.")]
                        : Array.Empty<Block>(),
                ]
            );

    public override JsonNode Json() =>
        Map(
            Parameters.Select(parameter => parameter.Symbol),
            Parameters.Select(parameter => new JsonObject
            {
                ["value"] = ValueOf(parameter.Symbol),
                ["dimension"] = parameter.Dimension?.ToString(),
                ["meaning"] = parameter.Meaning,
            })
        );

    private Phrase[] Row(Parameter parameter) =>
        [
            $"{parameter.Symbol}",
            parameter.Value switch
            {
                null => $"none",
                Constant { Value: { Numerator.IsOne: true } fraction } written
                    when fraction.Denominator < 1000 && FormulaPrinter.DecimalDigits(fraction) is null =>
                    $"{written} = {written.Evaluate()}",
                var value => $"{value.Evaluate():6}",
            },
            $"{parameter.Dimension?.ToString().Replace("people", Analysis.Reproduction is null ? "individuals" : "people", StringComparison.Ordinal)}",
            $"{parameter.Meaning}",
        ];
}
