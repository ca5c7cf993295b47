using System.Numerics;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Models;
using Weight = System.Collections.Generic.Dictionary<int, Kermack.Algebra.Polynomials.RationalFunction>;

namespace Kermack.Analysis.Scaling;

/// <summary>
/// The ways to stretch time, states and parameters that leave the equations as they are: the kernel of their matrix of
/// exponents (Hubert and Labahn, 2013). A formula's weight is the power of each stretch that it takes: its dimension, in as
/// many base units as the equations allow. Entries are rational functions, since an exponent may be a parameter.
/// </summary>
internal sealed class Symmetries
{
    private readonly OrderedDictionary<Symbol, int> columns = [];
    private readonly Echelon<RationalFunction> constraints = new();
    private readonly Dictionary<Expr, Weight?> weights = [];

    public Symmetries(CompartmentModel model, Dynamics dynamics, PolynomialRing ring)
    {
        (Ring, Varying) = (ring, dynamics.Varying);

        // The last columns stay free, and they should be those that the others are measured by.
        foreach (var name in dynamics.Fixed.Concat(dynamics.Varying.Reverse()))
        {
            columns[name] = columns.Count;
        }

        Width = columns.Count;
        foreach (var state in model.States)
        {
            columns.TryAdd(state.InitialSymbol, columns[state.Symbol]);
        }

        var sides = model
            .States.Select(state => state.Symbol / Symbol.Time)
            .Concat(dynamics.Definitions.Select(each => each.Symbol));
        foreach (var (left, right) in sides.Zip(dynamics.Formulas))
        {
            Shared([left, right], form => constraints.Add(form));
        }
    }

    /// <summary>Every column of a weight is below this.</summary>
    public int Width { get; }

    public PolynomialRing Ring { get; }

    private IReadOnlySet<Symbol> Varying { get; }

    /// <summary>
    /// Empty for a pure number; null for a formula whose parts do not stretch alike, or that has a foreign name.
    /// </summary>
    public Weight? WeightOf(Expr formula)
    {
        if (!weights.TryGetValue(formula, out var weight))
        {
            bool isSound = formula.Symbols.All(columns.ContainsKey);
            var form = isSound ? Form(formula, required => isSound &= constraints.Reduce(required).Count == 0) : [];
            weights[formula] = weight = isSound ? constraints.Reduce(form) : null;
        }

        return weight;
    }

    public bool IsPure(Expr formula) => WeightOf(formula) is { Count: 0 };

    public bool AreAlike(Expr first, Expr second) =>
        WeightOf(first) is { } left
        && WeightOf(second) is { } right
        && left.Count == right.Count
        && left.All(entry => right.GetValueOrDefault(entry.Key) == entry.Value);

    /// <summary>How many of some names a stretch can turn into one.</summary>
    public int Rank(IEnumerable<Symbol> names)
    {
        var independent = new Echelon<RationalFunction>();
        return names.Count(name => independent.Add(WeightOf(name)!));
    }

    /// <summary>A basis of the products of whole powers of some names that are pure numbers.</summary>
    public List<Expr> Invariants(IReadOnlyList<Symbol> names) => [.. Kernel(names).Select(powers => Product(names, powers))];

    /// <summary>A product of whole powers of some names that stretches as a variable does; null if there is none.</summary>
    public Expr? WholeScale(Symbol variable, IReadOnlyList<Symbol> names) =>
        Kernel([variable, .. names]) is [[{ IsOne: true }, .. var powers], ..] ? 1 / Product(names, powers) : null;

    private static Expr Product(IReadOnlyList<Symbol> names, BigInteger[] powers) =>
        Expr.Multiply(names.Zip(powers, (name, power) => Expr.Pow(name, new Rational(power))));

    private static Weight Combined(IEnumerable<(Weight Form, RationalFunction Multiple)> parts)
    {
        Weight sum = [];
        foreach (var (form, multiple) in parts)
        {
            WorkBudget.Spend(form.Count);
            foreach (var (column, entry) in form)
            {
                sum[column] = sum.GetValueOrDefault(column, RationalFunction.Zero) + entry * multiple;
            }
        }

        return sum;
    }

    private List<BigInteger[]> Kernel(IReadOnlyList<Symbol> names)
    {
        Weight[] rows = [.. names.Select(name => WeightOf(name)!)];
        if (rows.Any(weight => weight.Values.Any(entry => entry.Constant is null)))
        {
            return [];
        }

        int[] used = [.. rows.SelectMany(weight => weight.Keys).Distinct()];
        var common = rows.SelectMany(weight => weight.Values)
            .Select(entry => entry.Constant!.Value.Denominator)
            .Distinct()
            .Aggregate(BigInteger.One, BigInteger.Multiply);
        return HermiteForm.Kernel([
            .. rows.Select(weight =>
                Array.ConvertAll(used, column =>
                    weight.TryGetValue(column, out var entry) ? (entry.Constant!.Value * new Rational(common)).Numerator : 0
                )
            ),
        ]);
    }

    /// <summary>The weight as a sum of those of the names. Each sum that must be zero for it to hold is reported.</summary>
    private Weight Form(Expr formula, Action<Weight> require)
    {
        switch (formula)
        {
            case { Symbols.Count: 0 }:
                return [];
            case Symbol name:
                return new Weight { [columns[name]] = RationalFunction.One };
            case Algebra.Expressions.Product:
                return Combined(formula.Factors.Select(factor => (Form(factor, require), RationalFunction.One)));
            case Sum or Call { Function: Function.Abs or Function.Min or Function.Max }:
                return Shared(formula.Operands, require);
            case Power power when !power.Exponent.ContainsAny(Varying) && Ring.TryConvert(power.Exponent) is { } exponent:
                require(Form(power.Exponent, require));
                return Combined([(Form(power.Base, require), exponent)]);
            case Call { Function: Function.If, Operands: [var condition, var then, var otherwise] }:
                require(Form(condition, require));
                return Shared([then, otherwise], require);
            case Call { Function.IsComparison: true }:
                Shared(formula.Operands, require);
                return [];
            default:
                formula.Operands.ToList().ForEach(operand => require(Form(operand, require)));
                return [];
        }
    }

    /// <summary>The weight of formulas that must all have the same. Zero has any.</summary>
    private Weight Shared(IEnumerable<Expr> formulas, Action<Weight> require)
    {
        Weight[] forms = [.. formulas.Where(formula => !formula.IsZero).Select(formula => Form(formula, require))];
        foreach (var other in forms.Skip(1))
        {
            require(Combined([(other, RationalFunction.One), (forms[0], -RationalFunction.One)]));
        }

        return forms.FirstOrDefault() ?? [];
    }
}
