using Kermack.Algebra.Expressions;

namespace Kermack.Numerics;

internal static class IntervalEvaluation
{
    /// <summary>
    /// A range that holds every value the formula takes while each name stays in its own range. A condition gives
    /// [1, 1] if it holds throughout, [0, 0] if it holds nowhere, and otherwise [0, 1].
    /// </summary>
    public static Interval Enclose(this Expr formula, Func<Symbol, Interval> rangeOf)
    {
        switch (formula)
        {
            case Symbol symbol:
                return rangeOf(symbol);
            case Sum:
                Interval sum = 0;
                foreach (var term in formula.Operands)
                {
                    sum += term.Enclose(rangeOf);
                }

                return sum;
            case Power power:
                return Interval.Pow(power.Base.Enclose(rangeOf), power.Exponent.Enclose(rangeOf));
            case Call call:
                return Apply(call.Function, call.Operands.Count, k => call.Operands[k].Enclose(rangeOf));
            default:
                var product = Interval.Of(formula.Coefficient);
                foreach (var factor in formula.Operands)
                {
                    product *= factor.Enclose(rangeOf);
                }

                return product;
        }
    }

    /// <summary>A function of ranges. A branch that cannot be taken is never asked for.</summary>
    public static Interval Apply(Function function, int count, Func<int, Interval> argument) =>
        function switch
        {
            Function.Pi => Interval.Pi,
            Function.Exp => Interval.Exp(argument(0)),
            Function.Log => Interval.Log(argument(0)),
            Function.Log10 => Interval.Log10(argument(0)),
            Function.Abs => Interval.Abs(argument(0)),
            Function.Sin => Interval.Sin(argument(0)),
            Function.Cos => Interval.Cos(argument(0)),
            Function.Tan => Interval.Tan(argument(0)),
            Function.Sinh => Interval.Sinh(argument(0)),
            Function.Cosh => Interval.Cosh(argument(0)),
            Function.Atan => Interval.Atan(argument(0)),
            Function.Tanh => Interval.Tanh(argument(0)),
            Function.Floor => Interval.Floor(argument(0)),
            Function.Ceil => Interval.Ceil(argument(0)),
            Function.LambertW => Interval.PrincipalLambertW(argument(0)),
            Function.LambertWLower => Interval.LowerLambertW(argument(0)),
            Function.Min => Enumerable.Range(0, count).Select(argument).Aggregate(Interval.Min),
            Function.Max => Enumerable.Range(0, count).Select(argument).Aggregate(Interval.Max),
            Function.If => Choose(argument(0), argument),
            Function.Less => Below(argument(0), argument(1)),
            Function.LessOrEqual => Not(Below(argument(1), argument(0))),
            Function.Greater => Below(argument(1), argument(0)),
            Function.GreaterOrEqual => Not(Below(argument(0), argument(1))),
            Function.And => Interval.Min(Truth(argument(0)), Truth(argument(1))),
            Function.Or => Interval.Max(Truth(argument(0)), Truth(argument(1))),
            _ => Not(Truth(argument(0))),
        };

    private static Interval Choose(Interval condition, Func<int, Interval> argument)
    {
        var truth = Truth(condition);
        var value = truth.IsPoint ? argument(truth.Lower == 1 ? 1 : 2) : Interval.Hull(argument(1), argument(2));
        return value with { MayBeUndefined = value.MayBeUndefined || truth.MayBeUndefined };
    }

    private static Interval Below(Interval x, Interval y) =>
        Verdict(x.Upper < y.Lower, x.Lower >= y.Upper, x.MayBeUndefined || y.MayBeUndefined);

    private static Interval Truth(Interval x) => Verdict(!x.Contains(0), x is { Lower: 0, Upper: 0 }, x.MayBeUndefined);

    private static Interval Not(Interval truth) => 1 - truth;

    /// <summary>Nothing is certain of a condition on something that may have no value.</summary>
    private static Interval Verdict(bool always, bool never, bool mayBeUndefined) =>
        mayBeUndefined ? new(0, 1) { MayBeUndefined = true } : new(always ? 1 : 0, never ? 0 : 1);
}
