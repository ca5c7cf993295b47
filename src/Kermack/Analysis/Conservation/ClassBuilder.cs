using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Models;

namespace Kermack.Analysis.Conservation;

/// <summary>Sets a model up for questions about its long run: counters dropped, time frozen, conserved totals named.</summary>
/// <param name="subject">The model.</param>
/// <param name="precious">States that conservation laws should eliminate only as a last resort.</param>
internal sealed class ClassBuilder(Subject subject, IReadOnlyList<Symbol> precious)
{
    /// <summary>More pairs of equal parameters than this are not searched for one that explains a law.</summary>
    private const int MostCoincidences = 12;

    private const int MostStatesForFormulas = 24;

    private Lazy<ConservedClass?>? atValues;
    private (Dictionary<Symbol, Expr> Pins, Lazy<ConservedClass?> Version)[]? inSymbols;

    /// <summary>States that only add up a flow, feed nothing back, and are held by no conserved total.</summary>
    public IReadOnlyList<Symbol> Counters => field ??= WorkBudget.Apart(FindCounters);

    /// <summary>Whether the model is small enough for formulas of its whole state to be worth seeking.</summary>
    public bool IsSmall => !subject.IsBrief && subject.States.Count - Counters.Count <= MostStatesForFormulas;

    /// <summary>With every value that is known put in; null if the laws are too costly to find, or a rate has no value.</summary>
    public ConservedClass? AtValues =>
        (atValues ??= new(() => WorkBudget.Apart(() => Build(subject.Values.Of, atValues: true)))).Value;

    /// <summary>
    /// Versions in symbols that have the same laws as <see cref="AtValues"/>, the most general first. Later ones fix the
    /// parameters that are zero, and then identify two that are equal, such as a birth rate and a death rate.
    /// </summary>
    public IEnumerable<ConservedClass> InSymbols
    {
        get
        {
            bool found = false;
            foreach (var (pins, version) in inSymbols ??= [.. Specialisations().Select(pins => (pins, Version(pins)))])
            {
                // A chance equality is used only where nothing more general has the laws.
                if (!(found && pins.Values.Any(value => !value.IsZero)) && version.Value is { } system)
                {
                    found = true;
                    yield return system;
                }
            }
        }
    }

    /// <summary>Ways to fix parameters that leave the current model unchanged, the most general first.</summary>
    public IEnumerable<Dictionary<Symbol, Expr>> Specialisations()
    {
        yield return [];
        var valued = subject.Model.Parameters.Where(parameter => parameter.Value is not null).ToList();
        var zeros = valued.Where(parameter => parameter.Value!.IsZero).ToDictionary(parameter => parameter.Symbol, Expr (_) => 0);
        if (zeros.Count > 0)
        {
            yield return zeros;
        }

        var pairs =
            from first in valued.Where(parameter => !parameter.Value!.IsZero)
            from second in valued.TakeWhile(other => other != first)
            where first.Value == second.Value
            select new Dictionary<Symbol, Expr>(zeros) { [first.Symbol] = second.Symbol };
        foreach (var pins in pairs.Take(MostCoincidences))
        {
            yield return pins;
        }
    }

    /// <summary>The laws with their totals named: after the model's own definition of the sum, if it has one.</summary>
    public List<Law> Name(LinearLaws laws, IReadOnlyList<Symbol> states, Func<Expr, Expr> specialise) =>
        [
            .. laws.Weights.Select(
                (weights, index) =>
                {
                    Expr[] written = [.. weights.Select(weight => subject.Notation.Simplifier.Write(weight))];
                    var sum = Expr.Add(written.Zip(states, (weight, state) => weight * state));
                    var start = specialise(Expr.Add(written.Zip(states, (weight, state) => weight * subject.Initial(state))));
                    return new Law(weights, sum, NameTotal(sum, start, index, laws.Weights.Count));
                }
            ),
        ];

    private Lazy<ConservedClass?> Version(Dictionary<Symbol, Expr> pins) =>
        new(() => WorkBudget.Apart(() => Build(formula => formula.Substitute(pins), atValues: false)));

    private Expr NameTotal(Expr sum, Expr start, int index, int count)
    {
        var notation = subject.Notation;
        if (
            start.Symbols.All(name => subject.Model.Find(name) is Parameter)
            && notation.Simplifier.Simplify(start) is { Terms.Count: <= 1 } simple
            && (simple is Constant || simple.Size <= 6)
        )
        {
            return simple;
        }

        if (subject.Model.Definitions.FirstOrDefault(definition => subject.Model.Expand(definition.Formula) == sum) is { } named)
        {
            return notation.Adopt(named.Symbol, start);
        }

        string letter = sum.Terms.All(term => term is Symbol) ? "N" : "C";
        bool isAlone = count == 1 || (index == 0 && count == 2 && letter == "N" && sum.Terms.Count == subject.States.Count);
        return isAlone ? notation.Introduce(start, letter, letter + "0") : notation.Introduce(start, $"{letter}{index + 1}");
    }

    private ConservedClass? Build(Func<Expr, Expr> specialise, bool atValues)
    {
        Expr Frozen(Expr formula) => specialise(formula.Substitute(Symbol.Time, Expr.Zero));

        var counters = Counters.ToHashSet();
        Symbol[] states = [.. subject.States.Where(state => !counters.Contains(state))];
        Expr[] written = [.. states.Select(state => subject.Rates[subject.Model.IndexOf(state)])];
        Expr[] rates = [.. written.Select(Frozen)];
        if (
            rates.Any(rate => rate.ContainsAny(counters))
            || (!atValues && HidesTime(written, specialise))
            || LinearLaws.Of(subject.Notation.Ring, states, rates) is not { } laws
            || (!atValues && laws.Weights.Count != AtValues?.Laws.Count)
        )
        {
            return null;
        }

        Symbol[] dispensable = [.. states.Except(precious).Reverse(), .. states.Intersect(precious)];
        return new ConservedClass(subject, Frozen, states, rates, Name(laws, states, specialise), dispensable);
    }

    /// <summary>A seasonal term whose amplitude is zero now must not be frozen into the formulas.</summary>
    private bool HidesTime(Expr[] rates, Func<Expr, Expr> specialise) =>
        !subject.DependsOnTime && rates.Any(rate => specialise(rate).Contains(Symbol.Time));

    private List<Symbol> FindCounters()
    {
        var feeding = subject.RatesAtValues.SelectMany(rate => rate.Symbols).ToHashSet();
        var active = subject.Model.Flows.Where(flow => !subject.Values.Of(flow.Rate).IsZero).ToList();
        var sinks = active
            .SelectMany(flow => flow.Targets)
            .Except(active.SelectMany(flow => flow.Sources))
            .Except(feeding)
            .Where(sink => subject.Model.IndexOf(sink) is var index && OnlyRises(subject.RatesAtValues[index]))
            .ToHashSet();
        if (sinks.Count == 0 || sinks.Count == subject.States.Count)
        {
            return [];
        }

        var bounding = LinearLaws
            .Of(subject.Notation.Ring, subject.States, subject.RatesAtValues)
            ?.Weights.Where(law => Array.TrueForAll(law, weight => weight.CommonSign >= 0))
            .ToList()
            ?? [];
        return [.. subject.States.Where((state, k) => sinks.Contains(state) && bounding.TrueForAll(law => law[k].IsZero))];
    }

    /// <summary>Complements such as N − I count as populations.</summary>
    private bool OnlyRises(Expr rate) =>
        !Algebra
            .Inequalities.SignRules.Of(
                rate.Replace(node => node != rate && node is Sum ? Expr.One : null),
                subject.Notation.Bare.SignsOfName
            )
            .HasFlag(Algebra.Inequalities.Signs.Negative);
}
