using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Equilibria;
using Kermack.Reports.Documents;

namespace Kermack.Reports.Sections;

internal sealed class ContinuaTopic(ModelAnalysis analysis) : Topic(analysis)
{
    public override string Key => "continua";

    public override Finding Finding => Analysis.Equilibria;

    public override Section? Section()
    {
        var list = Analysis.Equilibria;
        bool isAll = list is { Current.Count: 0, Others.Count: 0 };
        Block[] closing = !isAll ? []
            : [.. list.Standing == Standing.Proved ? [new Paragraph($"There is no other equilibrium.")] : Array.Empty<Block>(), .. Caveats(list)];
        return list.Continua.Count == 0 ? null : new Section($"Families of equilibria", list.Standing, [.. list.Continua.Select(Describe), .. closing]);
    }

    public override JsonNode Json() => Items(Analysis.Equilibria.Continua.Select(family => new JsonObject
    {
        ["free"] = Strings(family.Free),
        ["formula"] = Map(family.States, family.Values.Select(value => (JsonNode)value.Plain.ToString())),
        ["feasible_when"] = family.Feasible?.Plain.ToString(),
        ["stable_when"] = family.Stable?.Plain.ToString(),
    }));

    private Block Describe(Continuum family)
    {
        var values = family.States.Zip(family.Values, (state, value) => (State: state, Value: value.Shown))
            .Where(entry => entry.Value != entry.State).ToLookup(entry => entry.Value.IsZero);
        Phrase zeros = values[true].Any() ? $"{Phrase.Join(" = ", values[true].Select(Phrase (entry) => $"{entry.State}"))} = 0" : Phrase.Empty;
        Phrase[] equations = [.. zeros.IsEmpty ? [] : new[] { zeros }, .. values[false].Select(Phrase (entry) => $"{entry.State} = {entry.Value}")];
        Phrase range = family.Feasible?.Shown is { IsOne: false } feasible && IsShort(feasible) ? Say($" with {feasible}") : $"";
        Phrase stable = family.Stable?.Shown switch
        {
            { IsOne: true } => $" All of it is stable.",
            { IsZero: true } => $" None of it is stable.",
            Call { Function.IsComparison: true, Operands: [_, not Constant and var bound] } condition when ValueOf(bound) is { } value =>
                IsShort(bound) ? Say($" It is stable for {condition} = {value}.") : $" It is stable for {condition.WithOperands([condition.Operands[0], new Symbol("c")])} = {value}.",
            { } condition when IsShort(condition, 2 * Readable) => $" It is stable for {condition}.",
            _ => $" No short condition for its stability was found.",
        };
        string shape = family.Free.Count > 1 ? "surface" : "line";
        return new Paragraph(equations.Length == 0
            ? Say($"Every state is at rest.")
            : $"Every point of the {shape} {Phrase.List(equations)} is at rest, for any {Phrase.List(family.Free)}{range}.{stable}");
    }
}
