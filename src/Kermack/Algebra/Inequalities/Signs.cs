using Kermack.Algebra.Expressions;

namespace Kermack.Algebra.Inequalities;

/// <summary>The signs that a quantity may take, wherever it has a value.</summary>
[Flags]
internal enum Signs
{
    None = 0,
    Negative = 1,
    Zero = 2,
    Positive = 4,
    NonPositive = Negative | Zero,
    NonZero = Negative | Positive,
    NonNegative = Zero | Positive,
    Any = Negative | Zero | Positive,
}

/// <summary>The rule of signs.</summary>
internal static class SignRules
{
    extension(Signs signs)
    {
        public Signs Negated =>
            (signs & Signs.Zero)
            | (signs.May(Signs.Positive) ? Signs.Negative : 0)
            | (signs.May(Signs.Negative) ? Signs.Positive : 0);

        /// <summary>−1, 0 or 1 where only one sign is possible.</summary>
        public int? Certain =>
            signs switch
            {
                Signs.Negative => -1,
                Signs.Zero => 0,
                Signs.Positive => 1,
                _ => null,
            };

        public bool May(Signs other) => (signs & other) != 0;

        public bool IsWithin(Signs allowed) => (signs & ~allowed) == 0;

        public Signs Times(Signs other) =>
            ((signs | other) & Signs.Zero)
            | (signs.May(Signs.Positive) ? other : 0)
            | (signs.May(Signs.Negative) ? other.Negated : 0);

        public Signs Plus(Signs other) =>
            ((signs | other) & Signs.NonZero) is Signs.NonZero
                ? Signs.Any
                : ((signs | other) & Signs.NonZero) | (signs & other & Signs.Zero);

        public Signs Raised(int exponent)
        {
            var defined = exponent < 0 && signs != Signs.Zero ? signs & Signs.NonZero : signs;
            return exponent % 2 != 0 ? defined : (defined & Signs.Zero) | (defined.May(Signs.NonZero) ? Signs.Positive : 0);
        }
    }

    public static Signs Of(int sign) =>
        sign < 0 ? Signs.Negative
        : sign > 0 ? Signs.Positive
        : Signs.Zero;

    /// <summary>What the structure of a formula shows of its sign.</summary>
    public static Signs Of(Expr formula, Func<Symbol, Signs> signsOf)
    {
        Signs Inner(Expr operand) => Of(operand, signsOf);

        return formula switch
        {
            Symbol symbol => signsOf(symbol),
            Sum => formula.Terms.Aggregate(Signs.Zero, (sum, term) => sum.Plus(Inner(term))),
            Power { WholeExponent: { } exponent } power => Inner(power.Base).Raised(exponent),
            Power power => Inner(power.Base) switch
            {
                Signs.Positive => Signs.Positive,
                var signs when signs.IsWithin(Signs.NonNegative) || power.Exponent == Expr.Half => Signs.NonNegative,
                _ => Signs.Any,
            },
            Call call => OfCall(call.Function, [.. call.Operands.Select(Inner)]),
            _ => formula.Factors.Aggregate(Of(formula.Coefficient.Sign), (product, factor) => product.Times(Inner(factor))),
        };
    }

    private static Signs OfCall(Function function, Signs[] arguments) =>
        function switch
        {
            Function.Pi or Function.Exp or Function.Cosh => Signs.Positive,
            Function.Atan or Function.Sinh or Function.Tanh or Function.LambertW => arguments[0],
            Function.LambertWLower => Signs.Negative,
            Function.Abs => arguments[0].Raised(2),
            Function.Floor or Function.Ceil => arguments[0] | Signs.Zero,
            Function.Max => arguments.Aggregate(Larger),
            Function.Min => arguments.Select(signs => signs.Negated).Aggregate(Larger).Negated,
            Function.If => arguments[1] | arguments[2],
            _ => function.IsCondition ? Signs.NonNegative : Signs.Any,
        };

    private static Signs Larger(Signs left, Signs right) =>
        ((left | right) & Signs.Positive)
        | (left & right & Signs.Negative)
        | (left.May(Signs.NonPositive) && right.May(Signs.NonPositive) ? (left | right) & Signs.Zero : 0);
}
