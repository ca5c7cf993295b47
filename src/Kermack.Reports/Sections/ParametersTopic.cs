using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Models;
using Kermack.Reports.Documents;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Sections;

internal sealed class ParametersTopic(ModelAnalysis analysis) : Topic(analysis)
{
    private const int MostRows = 60,
        MostMembers = 9;

    public override string Key => "parameters";

    public override Finding? Finding => null;

    private IReadOnlyList<Parameter> Parameters => Analysis.Model.Parameters;

    /// <summary>Prey, mosquitoes and bacteria are not people.</summary>
    private bool IsOnePopulation =>
        Analysis.Reproduction is { Structure: var structure }
        && (structure.ByFamily?.Families.Subject ?? Analysis.Subject).Populations.Count == 1;

    /// <summary>A published file often holds parameters that nothing reads. The model language warns of its own.</summary>
    private HashSet<Symbol> Used =>
        field ??= Analysis.Model.Provenance is null
            ? [.. Parameters.Select(each => each.Symbol)]
            : Analysis.Model.NamesBehind(Analysis.Model.PathFormulas);

    /// <summary>A family with many members has one row.</summary>
    private List<Phrase[]> AllRows =>
        field ??= [
            .. Parameters
                .GroupBy(parameter => MemberName.FamilyOf(parameter.Name) ?? parameter.Name)
                .SelectMany(family => family.Count() > MostMembers ? [Row(family)] : family.Select(Row)),
        ];

    public override Section? Section() =>
        Parameters.Count == 0
            ? null
            : new Section(
                $"Parameters",
                null,
                [
                    new Table(["name", "value", "dimension", "meaning"], [.. AllRows.Take(MostRows)]),
                    .. AllRows.Count > MostRows
                        ? [new Paragraph($"There are {AllRows.Count - MostRows} more; {new Code("--json")} lists all.")]
                        : Array.Empty<Block>(),
                ]
            );

    public override JsonNode Json() =>
        Map(
            Parameters.Select(parameter => parameter.Symbol),
            Parameters.Select(parameter => new JsonObject
            {
                ["value"] = Finite(parameter.Value?.Evaluate()),
                ["dimension"] = parameter.Dimension?.ToString(),
                ["meaning"] = parameter.Meaning,
            })
        );

    private Phrase[] Row(IGrouping<string, Parameter> family)
    {
        double[] values = [.. family.Select(member => member.Value?.Evaluate()).OfType<double>().Order()];
        Phrase range = values switch
        {
            [] => $"none",
            [var least, .., var most] when least < most => $"{values.Length} values, {least:3} to {most:3}",
            _ => $"{values.Length} values, all {values[0]:6}",
        };
        return [$"{new Symbol(family.Key)}", range, .. Row(family.First())[2..]];
    }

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
            $"{parameter.Dimension?.ToString().Replace("people", IsOnePopulation ? "people" : "individuals", StringComparison.Ordinal)}",
            $"{string.Join("; ", new[] { parameter.Meaning, Used.Contains(parameter.Symbol) ? null : "no effect on the states" }.OfType<string>())}",
        ];
}
