namespace Kermack.Algebra.Expressions;

// Apart from Constant and Symbol, nodes are made by the factory methods of Expr, which keep the invariants stated here.

internal sealed class Constant(Rational value) : Expr(TagOf(value), [])
{
    public Rational Value { get; } = value;

    public int Tag { get; } = TagOf(value);

    public override Rational Coefficient => Value;

    public override Expr WithOperands(IReadOnlyList<Expr> operands) => this;

    private static int TagOf(Rational value) => (int)(value.Numerator % 1000003) * 1009 + (int)(value.Denominator % 1000003);

    private protected override bool HasSameHead(Expr other) => other is Constant constant && constant.Value == Value;
}

internal sealed class Symbol(string name) : Expr(TagOf(name), [])
{
    public static readonly Symbol Time = new("t");

    public string Name { get; } = name;

    public override Expr WithOperands(IReadOnlyList<Expr> operands) => this;

    private protected override bool HasSameHead(Expr other) => other is Symbol symbol && symbol.Name == Name;

    private static int TagOf(string name)
    {
        int tag = 17;
        foreach (char letter in name)
        {
            tag = (tag ^ letter) * 16777619;
        }

        return tag;
    }
}

/// <summary>Two or more unlike terms, none of them a sum.</summary>
internal sealed class Sum(Expr[] terms) : Expr(1, terms)
{
    public override Expr WithOperands(IReadOnlyList<Expr> operands) => Add(operands);

    private protected override bool HasSameHead(Expr other) => other is Sum;
}

/// <summary>A non-zero number times factors with distinct bases, none of them a product or a number.</summary>
internal sealed class Product(Constant coefficient, Expr[] factors) : Expr(coefficient.Tag + 2, factors)
{
    public override Rational Coefficient => coefficient.Value;

    public override Expr WithOperands(IReadOnlyList<Expr> operands) =>
        Multiply(Coefficient.IsOne ? operands : [coefficient, .. operands]);

    private protected override bool HasSameHead(Expr other) => other is Product && other.Coefficient == Coefficient;
}

/// <summary>A power. A quotient has exponent −1 and a square root 1/2.</summary>
internal sealed class Power(Expr @base, Expr exponent) : Expr(3, [@base, exponent])
{
    public Expr Base { get; } = @base;

    public Expr Exponent { get; } = exponent;

    /// <summary>The exponent, where it is a whole number of modest size.</summary>
    public int? WholeExponent =>
        Exponent is Constant { Value: { IsInteger: true, Bits: <= 12 } whole } ? (int)whole.Numerator : null;

    public override Expr WithOperands(IReadOnlyList<Expr> operands) => Pow(operands[0], operands[1]);

    private protected override bool HasSameHead(Expr other) => other is Power;
}

/// <summary>A function, a comparison or a choice. Conditions have the value 1 where they hold and 0 where they do not.</summary>
internal sealed class Call(Function function, Expr[] arguments) : Expr(4 + (int)function, arguments)
{
    public Function Function { get; } = function;

    public override Expr WithOperands(IReadOnlyList<Expr> operands) => Apply(Function, [.. operands]);

    private protected override bool HasSameHead(Expr other) => other is Call call && call.Function == Function;
}
