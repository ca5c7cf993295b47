using Kermack.Algebra.Expressions;
using Kermack.Language.Syntax;

namespace Kermack.Language.Units;

// The dimension of each kind of formula. A number typed into a formula may stand for a quantity in any unit.
internal sealed partial class DimensionInference
{
    private readonly List<(Exponents One, bool Subtracted)> ones = [];
    private readonly List<(Exponents Number, ProductSyntax Product)> coefficients = [];

    /// <summary>Term by term, so that the blame falls on the one that does not fit.</summary>
    private void Expect(Formula formula, Exponents wanted, string other, bool isRate = false)
    {
        if (formula is not SumSyntax sum || IsNumber(sum))
        {
            Equate(DimensionOf(formula), wanted, formula.Place, other);
            return;
        }

        foreach (var (term, subtracted) in sum.Terms)
        {
            Expect(term, wanted, other, isRate);
            if (!isRate && IsOne(term))
            {
                ones.Add((wanted, subtracted));
            }
        }
    }

    private Exponents DimensionOf(Formula formula) =>
        formula switch
        {
            _ when IsNumber(formula) => solver.Unknown(),
            NameSyntax name => names.GetValueOrDefault(KeyOf(name.Spelling)) ?? solver.Unknown(),
            InitialSyntax initial => DimensionOf(initial.State),
            SumSyntax sum => Shared([sum], "the other terms of its sum"),
            TotalSyntax total => DimensionOf(total.Term),
            ListSyntax list => Shared(list.Items, "the other items of its list"),
            ProductSyntax product => DimensionOf(product),
            PowerSyntax power => DimensionOf(power),
            CallSyntax call => DimensionOf(call),
            MeasuredSyntax value => DimensionOf(value),
            _ => solver.Unknown(),
        };

    private Exponents DimensionOf(UnitSyntax unit) => solver.From(units.Convert(unit).Dimension);

    private Exponents DimensionOf(MeasuredSyntax value)
    {
        Expect(value.Amount, DimensionOf(value.Unit), "the written unit");
        return DimensionOf(value.Unit);
    }

    private Exponents DimensionOf(ProductSyntax product)
    {
        var dimension = Exponents.None;
        foreach (var (factor, divides) in product.Factors.Where(part => !IsNumber(part.Factor)))
        {
            dimension.MultiplyBy(DimensionOf(factor), divides ? -1 : 1);
        }

        if (product.Factors.Any(part => IsNumber(part.Factor) && !IsOne(part.Factor)))
        {
            coefficients.Add((solver.Unknown(), product));
            dimension.MultiplyBy(coefficients[^1].Number, 1);
        }

        return dimension;
    }

    private Exponents DimensionOf(PowerSyntax power)
    {
        Expect(power.Exponent, Exponents.None, "an exponent");
        var @base = IsNumber(power.Base) ? Exponents.None : DimensionOf(power.Base);

        // The dimension of I^p changes with p, and so cannot be told.
        return Fraction(power.Exponent) is { } exponent ? Exponents.None.MultiplyBy(@base, exponent)
            : solver.Reduce(@base).Count == 0 ? Exponents.None
            : solver.Unknown();
    }

    private Exponents DimensionOf(CallSyntax call)
    {
        switch (call.Function)
        {
            case Function.Abs or Function.Floor or Function.Ceil or Function.Min or Function.Max:
                return Shared(call.Arguments, "the other argument");
            case Function.If:
                DimensionOf(call.Arguments[0]);
                return Shared(call.Arguments.Skip(1), "the other branch");
            case Function.Log or Function.Log10 or Function.And or Function.Or or Function.Not:
                // The logarithm of a population is common, and a change of unit only adds a constant to it.
                call.Arguments.ToList().ForEach(argument => DimensionOf(argument));
                break;
            case var function when function.IsComparison:
                Shared(call.Arguments, "the other side");
                break;
            default:
                Expect(call.Arguments[0], Exponents.None, $"the argument of {call.Function.Spelling}");
                break;
        }

        return Exponents.None;
    }

    private Exponents Shared(IEnumerable<Formula> formulas, string other)
    {
        var shared = solver.Unknown();
        foreach (var formula in formulas)
        {
            Expect(formula, shared, other);
        }

        return shared;
    }

    private bool IsNumber(Formula formula) => formula.IsArithmetic(isPi: name => name is "pi" or "π" && !names.ContainsKey(name));

    private static bool IsOne(Formula formula) => formula is NumberSyntax number && number.Value == Rational.One;

    /// <summary>The value of an exponent such as 2, −1 or 2/3.</summary>
    private static Rational? Fraction(Formula formula) =>
        formula switch
        {
            NumberSyntax number => number.Value,
            SumSyntax { Terms: [var (term, subtracted)] } => Fraction(term) * (subtracted ? Rational.MinusOne : Rational.One),
            ProductSyntax { Factors: [var (above, _), (NumberSyntax { Value.IsZero: false } below, true)] } => Fraction(above)
                / below.Value,
            _ => null,
        };
}
