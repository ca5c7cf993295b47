using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Polynomials;
using Kermack.Models;

namespace Kermack.Analysis.Basis;

/// <summary>A formula in two equal forms.</summary>
/// <param name="Shown">For people: it may use names that the analysis has introduced, such as R0 and N.</param>
/// <param name="Plain">For programs: in the model's own parameters, states and initial values.</param>
internal sealed record Formula(Expr Shown, Expr Plain);

/// <summary>The symbols that one analysis shares: their order, their signs, and the names that it introduces.</summary>
internal sealed class Notation
{
    private readonly CompartmentModel model;
    private readonly Dictionary<Symbol, Expr> introduced = [];
    private readonly Dictionary<Symbol, double> values = [];

    public Notation(CompartmentModel model)
    {
        this.model = model;

        // Rates before sizes before states, as in μN and βSI.
        Ring = new PolynomialRing([
            .. model.Parameters.Select(parameter => parameter.Symbol).OrderBy(name => char.IsUpper(name.Name[0])),
            .. model.States.Select(state => state.InitialSymbol),
            .. model.Definitions.Select(definition => definition.Symbol),
            .. new[] { new Symbol("N") }.Where(name => model.Find(name) is null),
            .. model.States.Select(state => state.Symbol),
        ]);
        Simplifier = new Simplifier(Ring, Value);
        Bare = new Assumptions(Ring, SignsOf);
    }

    public PolynomialRing Ring { get; }

    public Simplifier Simplifier { get; }

    /// <summary>Populations are not negative and parameters are positive, unless declared real.</summary>
    public Assumptions Bare { get; }

    /// <summary>The differences in the rates, such as 1 − p, that are positive now and are taken to stay so.</summary>
    public IReadOnlyList<Expr> Shares =>
        field ??= [
            .. model
                .Flows.SelectMany(flow => model.Expand(flow.Rate).Nodes())
                .Distinct()
                .Where(node =>
                    node is Sum && node.Terms.Any(term => term.IsOne) && node.Terms.Count(term => term.Coefficient.Sign > 0) == 1
                )
                .Where(share => share.Symbols.All(name => model.Find(name) is Parameter { IsReal: false }))
                .Where(share => share.Symbols.Count > 0 && !(share.Evaluate(Value) <= 0)),
        ];

    /// <summary><see cref="Bare"/>, and that the <see cref="Shares"/> are positive.</summary>
    public Assumptions Assumed =>
        field ??= WorkBudget.Apart(() =>
            WorkBudget.Within(Budgets.Step, () =>
                Shares
                    .Select(Ring.TryConvert)
                    .OfType<RationalFunction>()
                    .Aggregate(Bare, (known, share) => known.WithPositive(share))
            )
        ) ?? Bare;

    /// <summary>The model's own names, both as they are written and as they are printed.</summary>
    private HashSet<string> Taken =>
        field ??= [
            .. model
                .States.Concat<Quantity>(model.Parameters)
                .Concat(model.Definitions)
                .SelectMany(quantity => new[] { quantity.Name, GreekLetters.Lettered(quantity.Name) }),
        ];

    /// <summary>A name for a formula: the model's own if it defines one, else the first of those given that is free.</summary>
    public Symbol Introduce(Expr meaning, params string[] preferred)
    {
        var plain = Plain(meaning);
        var name = introduced.FirstOrDefault(pair => pair.Value == plain && preferred.Contains(pair.Key.Name)).Key
            ?? Unused(preferred);
        return Adopt(name, plain);
    }

    /// <summary>The first of some spellings that is free, or else the last with primes.</summary>
    public Symbol Unused(params string[] preferred) =>
        preferred
            .Concat(Enumerable.Range(1, int.MaxValue - 1).Select(count => preferred[^1] + new string('′', count)))
            .Select(spelling => new Symbol(spelling))
            .First(name => !Taken.Contains(name.Name) && !introduced.ContainsKey(name));

    /// <summary>Uses the name of one of the model's definitions for a value that the definition keeps.</summary>
    public Symbol Adopt(Symbol name, Expr meaning)
    {
        introduced[name] = Plain(meaning);
        values.Remove(name);
        return name;
    }

    public Expr? MeaningOf(Symbol name) => introduced.GetValueOrDefault(name);

    public Expr Plain(Expr formula) => formula.Substitute(introduced);

    /// <summary>A formula with each choice made that the signs of the parameters settle.</summary>
    public Expr Resolved(Expr formula) =>
        formula is Call { Function.IsCondition: true } && Piecewise.Holds(formula, SignOf) is { } holds
            ? holds
                ? 1
                : 0
            : Piecewise.Resolve(formula, SignOf);

    public Formula Formula(Expr shown) => new(shown, Plain(shown));

    /// <summary>The shortest forms found, with and without abbreviations.</summary>
    public Formula Write(RationalFunction function, IReadOnlyList<Abbreviation>? abbreviations = null) =>
        new(Simplifier.Write(function, abbreviations), Plain(Simplifier.Write(function)));

    /// <summary>The current value of a name; NaN for a state, or for a parameter with none.</summary>
    public double Value(Symbol name)
    {
        if (!values.TryGetValue(name, out double value))
        {
            values[name] = value = model.AtCurrentValues(Plain(name)).Evaluate();
        }

        return value;
    }

    private int? SignOf(Expr formula) => Assumed.Of(formula).Certain;

    private Signs SignsOf(Symbol name) =>
        introduced.TryGetValue(name, out var meaning)
            ? SignRules.Of(meaning, SignsOf).IsWithin(Signs.NonNegative) || Value(name) > 0 && !meaning.Symbols.Any(IsReal)
                ? Signs.Positive
                : Signs.Any
            : model.Find(name) switch
            {
                State state => state.IsReal ? Signs.Any : Signs.NonNegative,
                Parameter parameter => parameter.IsReal ? Signs.Any : Signs.Positive,
                null when name == Symbol.Time || StateStartingAt(name) is { IsReal: false } => Signs.NonNegative,
                _ => Signs.Any,
            };

    private bool IsReal(Symbol name) => SignsOf(name) == Signs.Any;

    private State? StateStartingAt(Symbol name) =>
        name.Name.EndsWith("(0)", StringComparison.Ordinal) ? model.Find(new Symbol(name.Name[..^3])) as State : null;
}
