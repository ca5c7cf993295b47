namespace Kermack.Algebra.Expressions;

/// <summary>Floating-point values by walking the tree: for a few evaluations, and as the reference for compiled code.</summary>
internal static class Evaluation
{
    /// <summary>The value of a formula with no names in it; NaN if it has any.</summary>
    public static double Evaluate(this Expr formula) => formula.Evaluate(_ => double.NaN);

    public static double Evaluate(this Expr formula, Func<Symbol, double> valueOf)
    {
        switch (formula)
        {
            case Symbol symbol:
                return valueOf(symbol);
            case Sum:
                double sum = 0;
                foreach (var term in formula.Operands)
                {
                    sum += term.Evaluate(valueOf);
                }

                return sum;
            case Power power:
                return Math.Pow(power.Base.Evaluate(valueOf), power.Exponent.Evaluate(valueOf));
            case Call call:
                return EvaluateCall(call, valueOf);
            default:
                double product = formula.Coefficient.Approximation;
                foreach (var factor in formula.Operands)
                {
                    product *= factor.Evaluate(valueOf);
                }

                return product;
        }
    }

    private static double EvaluateCall(Call call, Func<Symbol, double> valueOf)
    {
        double Argument(int k) => call.Operands[k].Evaluate(valueOf);
        static double Truth(bool holds) => holds ? 1 : 0;

        return call.Function switch
        {
            Function.Pi => Math.PI,
            Function.Exp => Math.Exp(Argument(0)),
            Function.Log => Math.Log(Argument(0)),
            Function.Log10 => Math.Log10(Argument(0)),
            Function.Abs => Math.Abs(Argument(0)),
            Function.Sin => Math.Sin(Argument(0)),
            Function.Cos => Math.Cos(Argument(0)),
            Function.Tan => Math.Tan(Argument(0)),
            Function.Atan => Math.Atan(Argument(0)),
            Function.Sinh => Math.Sinh(Argument(0)),
            Function.Cosh => Math.Cosh(Argument(0)),
            Function.Tanh => Math.Tanh(Argument(0)),
            Function.Floor => Math.Floor(Argument(0)),
            Function.Ceil => Math.Ceiling(Argument(0)),
            Function.LambertW => LambertW.Principal(Argument(0)),
            Function.LambertWLower => LambertW.Lower(Argument(0)),
            Function.Min => call.Operands.Select(operand => operand.Evaluate(valueOf)).Aggregate(Math.Min),
            Function.Max => call.Operands.Select(operand => operand.Evaluate(valueOf)).Aggregate(Math.Max),
            Function.If => Argument(0) != 0 ? Argument(1) : Argument(2),
            Function.Less => Truth(Argument(0) < Argument(1)),
            Function.LessOrEqual => Truth(Argument(0) <= Argument(1)),
            Function.Greater => Truth(Argument(0) > Argument(1)),
            Function.GreaterOrEqual => Truth(Argument(0) >= Argument(1)),
            Function.And => Truth(Argument(0) != 0 && Argument(1) != 0),
            Function.Or => Truth(Argument(0) != 0 || Argument(1) != 0),
            _ => Truth(Argument(0) == 0),
        };
    }
}
