namespace Kermack.Algebra.Expressions;

// Functions and conditions, folded where their value is rational.
internal abstract partial class Expr
{
    public static Expr Exp(Expr argument) => Apply(Function.Exp, argument);

    public static Expr Log(Expr argument) => Apply(Function.Log, argument);

    public static Expr If(Expr condition, Expr then, Expr otherwise) => Apply(Function.If, condition, then, otherwise);

    public static Expr Apply(Function function, params Expr[] arguments) =>
        (function, arguments) switch
        {
            (Function.Exp or Function.Cos or Function.Cosh, [{ IsZero: true }]) => One,
            (
                Function.Sin
                    or Function.Tan
                    or Function.Atan
                    or Function.Sinh
                    or Function.Tanh
                    or Function.LambertW,
                [{ IsZero: true }]
            ) => Zero,
            (Function.Log or Function.Log10, [{ IsOne: true }]) => Zero,
            (Function.Log, [Call { Function: Function.Exp } inner]) => inner.Operands[0],
            (Function.Abs, [Constant x]) => x.Value.Abs(),
            (Function.Floor, [Constant x]) => new Rational(Rationals.Floor(x.Value)),
            (Function.Ceil, [Constant x]) => new Rational(-Rationals.Floor(-x.Value)),
            (Function.Min or Function.Max, _) => Extreme(function, arguments),
            (Function.If, [Constant holds, var then, var otherwise]) => holds.IsZero ? otherwise : then,
            (Function.If, [_, var then, var otherwise]) when then == otherwise => then,
            (_, [Constant left, Constant right]) when function.IsComparison => function.Holds(left.Value.CompareTo(right.Value))
                ? One
                : Zero,
            (Function.Not, [Constant holds]) => holds.IsZero ? One : Zero,
            (Function.And, [Constant holds, var other]) => holds.IsZero ? Zero : other,
            (Function.And, [var other, Constant holds]) => holds.IsZero ? Zero : other,
            (Function.Or, [Constant holds, var other]) => holds.IsZero ? other : One,
            (Function.Or, [var other, Constant holds]) => holds.IsZero ? other : One,
            _ => new Call(function, arguments),
        };

    private static Expr Extreme(Function function, Expr[] arguments)
    {
        Expr[] distinct = [.. arguments.Distinct()];
        if (distinct.All(argument => argument is Constant))
        {
            var values = distinct.Select(argument => argument.Coefficient);
            return function == Function.Min ? values.Min() : values.Max();
        }

        return distinct.Length == 1 ? distinct[0] : new Call(function, distinct);
    }
}
