using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Reports.Documents;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Sections;

internal sealed class ConservedTopic(ModelAnalysis analysis) : Topic(analysis)
{
    private const int MostShown = 12;

    public override string Key => "conserved";

    public override Finding Finding => Analysis.Conserved;

    public override Section Section() => Titled($"Conservation", Finding, Blocks());

    public override JsonNode Json() => Strings(Analysis.Conserved.Laws.Select(law => law.Sum));

    public static bool HasLongWeights(Law law) => law.Sum.Terms.Any(term => !IsShort(term, 30));

    private Line Brief(Law law)
    {
        double Weight(Symbol state) => law.Sum.Derivative(state).Evaluate(Notation.Value);

        Symbol[] states = [.. Analysis.Subject.States.Where(law.Sum.Contains)];
        return HasLongWeights(law) && states.All(state => double.IsFinite(Weight(state)))
            ? new Line(Expr.Add(states.Select(state => Rounded(Weight(state)) * state)))
            {
                Value = ValueOf(law.Total),
                Remark = $"weights rounded",
            }
            : new Line(law.Sum, law.Total) { Value = ValueOf(law.Total) };
    }

    private IEnumerable<Block> Blocks()
    {
        var laws = Analysis.Conserved.Laws;
        if (laws.Count == 0 && Finding.Standing != Standing.NotFound)
        {
            yield return new Paragraph($"No weighted sum of the states stays constant.");
        }
        else if (laws is [var law])
        {
            yield return new Paragraph(
                ValueOf(law.Total) is { } value && law.Total.Symbols.Count > 0
                    ? Say($"The total {law.Sum} never changes: it is {law.Total} = {value}.")
                    : $"The total {law.Sum} never changes: it is {law.Total}."
            );
        }
        else if (laws.Count > 0)
        {
            yield return new Paragraph(
                laws.Count > MostShown ? Say($"{laws.Count} totals never change. The first are:") : $"These totals never change:"
            );
            yield return new Display([.. laws.Take(MostShown).Select(Brief)]);
            Line[] spelt = [.. laws.Take(MostShown).Where(HasLongWeights).Select(each => new Line(each.Sum, each.Total))];
            yield return new Working(spelt.Length == 0 ? [] : [new Paragraph($"In symbols,"), new Display(spelt)]);
        }

        yield return new Working(Finding.Standing == Standing.NotFound ? [] : [new Deferred(Steps)]);
    }

    private IEnumerable<Block> Steps()
    {
        var (laws, model) = (Analysis.Conserved.Laws, Analysis.Model);
        string solutions = laws.Count switch
        {
            0 => "no solution but zero was found",
            1 => "this is one",
            _ => "these are independent ones",
        };
        yield return new Paragraph(
            $"A weighted sum is constant when the same sum of the rates is zero at every state. Collecting like terms "
                + $"turns that into linear equations for the weights"
                + $"{(laws.Count == 0 ? ", and" : ". Of their solutions")} {solutions}."
        );
        foreach (var law in laws.Take(MostShown).Where(law => law.Sum.Terms.Count <= MostShown && !HasLongWeights(law)))
        {
            Expr Summed(Func<Symbol, Expr> rateOf) =>
                law.Sum.Derivative(name => model.StateSymbols.Contains(name) ? rateOf(name) : null);

            var rest = model.Abbreviate(Summed(state => Analysis.Subject.Rates[model.IndexOf(state)]));
            yield return new Display(
                new Line([Summed(Primed), .. rest.IsZero || !IsShort(rest, 2 * Readable) ? [] : new[] { rest }, 0])
            );
        }
    }
}
