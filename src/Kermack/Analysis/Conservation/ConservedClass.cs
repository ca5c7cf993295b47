using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Conservation;

/// <summary>A weighted sum of states that never changes.</summary>
/// <param name="Weights">One for each state of its class.</param>
/// <param name="Sum">The weighted sum.</param>
/// <param name="Total">Its value: a number, a formula in parameters, or a name for the sum at t = 0.</param>
internal sealed record Law(IReadOnlyList<RationalFunction> Weights, Expr Sum, Expr Total);

/// <summary>
/// A system of equations on the states that share the initial state's conserved totals. It is either at the current values
/// or in symbols. Each law removes one state, and with it a zero eigenvalue.
/// </summary>
/// <param name="Subject">The model.</param>
/// <param name="Specialise">Puts the values, or some of them, into a formula of the model.</param>
/// <param name="States">The states, in the model's order.</param>
/// <param name="Rates">Their rates of change.</param>
/// <param name="Laws">The conservation laws.</param>
/// <param name="Dispensable">The same states, those first that had best be eliminated.</param>
internal sealed record ConservedClass(
    Subject Subject,
    Func<Expr, Expr> Specialise,
    IReadOnlyList<Symbol> States,
    IReadOnlyList<Expr> Rates,
    IReadOnlyList<Law> Laws,
    IReadOnlyList<Symbol> Dispensable
)
{
    private readonly Lazy<OrderedDictionary<Symbol, Expr>> eliminated = new(() =>
        WorkBudget.Apart(() => Eliminate(Subject.Notation, States, Laws, Dispensable))
    );

    private IReadOnlyList<Expr>? reducedRates;
    private Expr[][]? jacobian;

    /// <summary>Whether sums of exit rates have been given names; see <see cref="ExitRates"/>.</summary>
    public bool HasNamedExits { get; init; }

    /// <summary>The states that the laws determine, in terms of the others.</summary>
    public IReadOnlyDictionary<Symbol, Expr> Eliminated => eliminated.Value;

    /// <summary>The states that are left.</summary>
    public IReadOnlyList<Symbol> Free => [.. States.Where(state => !Eliminated.ContainsKey(state))];

    /// <summary>The rates of the <see cref="Free"/> states, in those alone.</summary>
    public IReadOnlyList<Expr> ReducedRates =>
        reducedRates ??= [.. Rates.Where((_, k) => !Eliminated.ContainsKey(States[k])).Select(Reduce)];

    /// <summary>The Jacobian of the <see cref="ReducedRates"/>.</summary>
    public Expr[][] Jacobian => jacobian ??= JacobianOf(ReducedRates, Free);

    /// <summary>For a version in symbols, a sentence on the parameters that it fixes, if there are any.</summary>
    public IReadOnlyList<string> Provisos =>
        Subject
            .Model.Parameters.Select(parameter => parameter.Symbol)
            .Where(name => Specialise(name) != name)
            .Select(name => $"{name} = {Specialise(name)}")
            .ToList()
            is { Count: > 0 } fixes
            ? [$"The formulas take {Prose.List(fixes)}, as now."]
            : [];

    public static Expr[][] JacobianOf(IReadOnlyList<Expr> rates, IReadOnlyList<Symbol> states) =>
        ExactMatrix.Create(rates.Count, states.Count, (i, j) =>
            rates[i].Contains(states[j]) ? rates[i].Derivative(states[j]) : Expr.Zero
        );

    /// <summary>The <see cref="Jacobian"/> at some values of the states; null if an entry has no value there.</summary>
    public RationalFunction[][]? JacobianAt(IReadOnlyList<RationalFunction> values)
    {
        var valueOf = Evaluator(values);
        var entries = Jacobian.Map(valueOf);
        return entries.Any(row => row.Contains(null)) ? null : entries.Map(RationalFunction (entry) => entry!);
    }

    /// <summary>Evaluates formulas at some values of the states, with null for one that has no value.</summary>
    public Func<Expr, RationalFunction?> Evaluator(IReadOnlyList<RationalFunction> values)
    {
        var ring = Subject.Notation.Ring;
        var onState = States.Zip(values, (state, value) => (state, ring.ToExpr(value))).ToDictionary();
        return formula =>
            formula.Substitute(onState) is var valued && !valued.Nodes().Any(node => node is Power { Base.IsZero: true })
                ? ring.TryConvert(valued)
                : null;
    }

    /// <summary>A formula in the <see cref="Free"/> states alone.</summary>
    public Expr Reduce(Expr formula) => formula.Substitute(Eliminated);

    /// <summary>The same class under other rates that keep the same laws.</summary>
    public ConservedClass WithRates(IReadOnlyList<Expr> rates) =>
        new(Subject, Specialise, States, rates, Laws, Dispensable) { HasNamedExits = HasNamedExits };

    public bool Equals(ConservedClass? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => States.Count;

    private static OrderedDictionary<Symbol, Expr> Eliminate(
        Notation notation,
        IReadOnlyList<Symbol> states,
        IReadOnlyList<Law> laws,
        IReadOnlyList<Symbol> dispensable
    )
    {
        var position = states.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var echelon = new Echelon<RationalFunction>();
        foreach (var law in laws)
        {
            echelon.Add([.. dispensable.Select(state => law.Weights[position[state]]), notation.Ring.Convert(law.Total)]);
        }

        Expr Write(RationalFunction function) => notation.Simplifier.Write(function);
        return new OrderedDictionary<Symbol, Expr>(
            echelon.Rows.Select(row =>
                KeyValuePair.Create(
                    dispensable[row.Pivot],
                    Write(row.Row.GetValueOrDefault(states.Count, RationalFunction.Zero))
                        - Expr.Add(
                            row.Row.Where(entry => entry.Key != row.Pivot && entry.Key < states.Count)
                                .OrderBy(entry => position[dispensable[entry.Key]])
                                .Select(entry => Write(entry.Value) * dispensable[entry.Key])
                        )
                )
            )
        );
    }
}
