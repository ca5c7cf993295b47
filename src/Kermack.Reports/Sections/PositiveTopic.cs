using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Positivity;
using Kermack.Reports.Documents;
using Kermack.Reports.Prose;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Sections;

internal sealed class PositiveTopic(ModelAnalysis analysis) : Topic(analysis)
{
    private const int MostShown = 12;

    public override string Key => "positive";

    public override Finding Finding => Positive;

    private Positive Positive => Analysis.Positive;

    public override IEnumerable<(int, Phrase)> Headlines() =>
        Positive.Counterexample is { } fault
            ?
            [
                (
                    50,
                    Drainer(fault) is not null
                        ? Say($"From some starts, {fault.Population} can go negative.")
                        : $"The model has a flaw: {fault.Population} can go negative."
                ),
            ]
            : [];

    public override Section? Section() =>
        Analysis.Subject.States.Any(Analysis.Subject.IsPopulation)
            ? Titled($"Positivity{(Positive.Counterexample is null ? "" : " fails")}", Positive, Blocks())
            : null;

    public override JsonNode Json() =>
        new JsonObject
        {
            ["proved"] = Positive.IsProved,
            ["counterexample"] = Positive.Counterexample is { } fault ? Map(Analysis.Subject.States, fault.State) : null,
            ["population"] = Positive.Counterexample?.Population.Name,
            ["flows"] = Strings(Positive.Counterexample?.Flows ?? []),
            ["region"] = Strings(Positive.Region.Select(Inequality)),
        };

    private static Expr Inequality(Simplex simplex) => Expr.Apply(Function.LessOrEqual, simplex.Sum, simplex.Bound);

    /// <summary>
    /// The one other state that drains the population, as parasites drain their hosts. It may never outlast the population.
    /// </summary>
    private Symbol? Drainer(Counterexample fault)
    {
        Expr[] rates = [.. fault.Flows.Select(flow => Analysis.Model.Expand(flow.Rate).Substitute(fault.Population, 0))];
        var own = Analysis.Subject.Populations.First(population => population.Contains(fault.Population));
        return
            rates.SelectMany(rate => rate.Symbols).Intersect(Analysis.Subject.States).ToList() is [var other]
            && !own.Contains(other)
            && rates.All(rate => Models.RateTerms.VanishesWith(rate, other))
            ? other
            : null;
    }

    private bool IsBrokenAtStart(Simplex simplex) =>
        ValueOf(simplex.Sum.Substitute(name => (Analysis.Model.Find(name) as Models.State)?.InitialSymbol))
        > (1 + 1e-9) * ValueOf(simplex.Bound);

    private IEnumerable<Block> Blocks()
    {
        if (Positive.Counterexample is { } fault)
        {
            yield return new Paragraph(Describe(fault));
        }
        else if (Positive.IsProved)
        {
            yield return new Paragraph(
                Positive.Region.Count == 0
                    ? Say($"No population can go negative.")
                    : $"No population can go negative, and no path leaves the region "
                        + $"{Phrase.List(Positive.Region.Select(Describe))}.{(Positive.Region.Any(IsBrokenAtStart) ? " The model starts outside it." : "")}"
            );
            yield return new Working([new Deferred(Steps)]);
        }
    }

    private IEnumerable<Block> Steps()
    {
        var (subject, model) = (Analysis.Subject, Analysis.Model);
        Line? Written(Expr change, Expr rate, Phrase where) =>
            model.Abbreviate(Simplified(rate)) is var shown
            && IsShort(shown)
            && !shown.Nodes().Any(node => node is Power { Base.IsZero: true })
                ? new Line(change, shown) { Remark = where }
                : null;
        Expr Rate(Symbol state) => subject.Rates[model.IndexOf(state)];
        Expr Summed(Expr sum, Func<Symbol, Expr> rateOf) =>
            sum.Derivative(name => model.StateSymbols.Contains(name) ? rateOf(name) : null);

        // A total such as N keeps its name on the edge.
        Expr OnEdge(Symbol state) => model.Abbreviate(Rate(state)).Substitute(state, 0);
        Block[] Shown(IEnumerable<Line?> lines) =>
            lines.OfType<Line>().ToArray() is { Length: > 0 } some ? [new Display(some)] : [];
        return
        [
            new Paragraph(
                $"A path cannot leave a region through an edge at which the flow does not point outwards ({Literature.Nagumo}). "
                    + $"Wherever a population is zero and none is negative, its rate of change is not negative."
            ),
            .. Shown(
                subject
                    .States.Where(subject.IsPopulation)
                    .Take(MostShown)
                    .Select(state => Written(Primed(state), OnEdge(state), $"where {state} = 0"))
            ),
            .. Positive.Region.Count == 0
                ? []
                : new Block[] { new Paragraph($"Where a total reaches its bound, it does not rise.") },
            .. Shown(
                Positive
                    .Region.Where(simplex => simplex.Members.Count <= MostShown)
                    .Take(MostShown)
                    .Select(simplex => Written(Summed(simplex.Sum, Primed), Summed(simplex.Sum, Rate), Phrase.Empty))
            ),
        ];
    }

    private Phrase Describe(Simplex simplex)
    {
        // A total that never rises is bounded by its initial value, which the conservation law may have named.
        var bound = Analysis
            .Conserved.Laws.FirstOrDefault(law => law.Sum == simplex.Sum && Notation.Plain(law.Total) == simplex.Bound)
            ?.Total;
        return bound is not null ? $"{simplex.Sum} = {bound}"
            : simplex.Bound.Terms.Count > 2 && ValueOf(simplex.Bound) is { } start ? $"{simplex.Sum} ≤ {start}"
            : ValueOf(simplex.Bound) is { } value && simplex.Bound is not Constant ? Say($"{Inequality(simplex)} = {value}")
            : $"{Inequality(simplex)}";
    }

    private Phrase Describe(Counterexample fault)
    {
        var states = Analysis.Subject.States;
        Phrase place = $"{Values(states, fault.State)}{(fault.Time is { } time ? $", at t = {time}" : Phrase.Empty)}";
        if (fault.Event is { } change)
        {
            return $"{fault.Population} can go negative: the event on line {change.Line} makes it so if it finds {place}.";
        }

        var flows = fault.Flows.Select(
            Phrase (flow) => $"{new Code(flow.ToString())}{(flow.Line > 0 ? $" (line {flow.Line})" : Phrase.Empty)}"
        );
        Phrase excuse = Drainer(fault) is { } other
            ? Say(
                $" If {other} cannot outlast {fault.Population}, as a part cannot outlast the whole, no real start leads there."
            )
            : $" If {fault.Population} is no population, write {new Code($"real {fault.Population.Name}")}.";
        return fault.State[Analysis.Model.IndexOf(fault.Population)] is < 0 and var start
            ? Say($"{fault.Population} starts at {start}, below zero. Check its initial value, or declare it {new Code("real")}.")
            : $"{fault.Population} can go negative: at {place}, the flow{(fault.Flows.Count > 1 ? "s" : "")} "
                + $"{Phrase.List(flows)} "
                + $"still drain{(fault.Flows.Count > 1 ? "" : "s")} it. A rate that empties a class should fall to zero with "
                + $"it, and never be negative.{excuse}";
    }
}
