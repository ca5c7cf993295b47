namespace Kermack.Algebra.Expressions;

internal static class Differentiation
{
    /// <summary>The partial derivative. At a switch it is that of the branch in force; a jump adds nothing.</summary>
    public static Expr Derivative(this Expr formula, Symbol variable) =>
        formula.Derivative(name => name == variable ? Expr.One : null);

    /// <summary>The total derivative by the chain rule, given the derivative of each name that varies.</summary>
    public static Expr Derivative(this Expr formula, Func<Symbol, Expr?> slopeOf)
    {
        var done = new Dictionary<Expr, Expr>(ReferenceEqualityComparer.Instance);
        return Slope(formula);

        Expr Slope(Expr node)
        {
            if (node.Operands.Count == 0)
            {
                return (node is Symbol symbol ? slopeOf(symbol) : null) ?? Expr.Zero;
            }

            if (!done.TryGetValue(node, out var slope))
            {
                Expr[] slopes = [.. node.Operands.Select(Slope)];
                done[node] = slope = slopes.All(inner => inner.IsZero) ? Expr.Zero : ChainRule(node, slopes);
            }

            return slope;
        }
    }

    private static Expr ChainRule(Expr node, Expr[] slopes) =>
        node switch
        {
            Sum => Expr.Add(slopes),
            Product => Expr.Add(
                Enumerable
                    .Range(0, slopes.Length)
                    .Where(k => !slopes[k].IsZero)
                    .Select(k =>
                        Expr.Multiply([node.Coefficient, .. node.Factors.Select((factor, j) => j == k ? slopes[k] : factor)])
                    )
            ),
            Power power when slopes[1].IsZero => power.Exponent * Expr.Pow(power.Base, power.Exponent - 1) * slopes[0],
            Power power => power * (slopes[1] * Expr.Log(power.Base) + power.Exponent * slopes[0] / power.Base),
            Call { Function: Function.If } => Expr.If(node.Operands[0], slopes[1], slopes[2]),
            Call { Function: Function.Min or Function.Max } call => OfExtreme(call.Function, [.. call.Operands], slopes),
            Call { Function.IsCondition: true } => Expr.Zero,
            _ => Outer((Call)node, node.Operands[0]) * slopes[0],
        };

    private static Expr OfExtreme(Function function, Expr[] arguments, Expr[] slopes)
    {
        var beats = function == Function.Min ? Function.LessOrEqual : Function.GreaterOrEqual;
        var slope = slopes[^1];
        for (int k = arguments.Length - 2; k >= 0; k--)
        {
            slope = Expr.If(Expr.Apply(beats, arguments[k], Expr.Apply(function, arguments[(k + 1)..])), slopes[k], slope);
        }

        return slope;
    }

    private static Expr Outer(Call call, Expr x) =>
        call.Function switch
        {
            Function.Exp => call,
            Function.Log => 1 / x,
            Function.Log10 => 1 / (x * Expr.Log(10)),
            Function.Abs => Expr.If(Expr.Apply(Function.Less, x, 0), -1, 1),
            Function.Sin => Expr.Apply(Function.Cos, x),
            Function.Cos => -Expr.Apply(Function.Sin, x),
            Function.Tan => 1 + call * call,
            Function.Atan => 1 / (1 + x * x),
            Function.Sinh => Expr.Apply(Function.Cosh, x),
            Function.Cosh => Expr.Apply(Function.Sinh, x),
            Function.Tanh => 1 - call * call,

            // Unlike W/(x(1 + W)), this form has a value at x = 0.
            Function.LambertW or Function.LambertWLower => Expr.Exp(-call) / (1 + call),
            _ => Expr.Zero,
        };
}
