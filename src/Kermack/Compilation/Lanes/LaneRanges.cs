using Kermack.Algebra.Expressions;
using static Kermack.Compilation.Lanes.LaneValue;

namespace Kermack.Compilation.Lanes;

/// <summary>
/// Interval arithmetic in lanes, for a formula in one state. It does not round outwards, so it serves numerical results only.
/// An end is NaN where the formula may have a pole or no value.
/// </summary>
internal static class LaneRanges
{
    public static bool Covers(Tape tape) =>
        tape
            .Code.Skip(tape.FixedCount)
            .All(step => step.Operation != Operation.Time && (step.Operation != Operation.Call || IsRising(step.Function)));

    public static (LaneValue Low, LaneValue High) Enclose(this LaneKernel kernel, LaneCode code, LaneValue low, LaneValue high)
    {
        var tape = kernel.Tape;
        var ranges = new (LaneValue Low, LaneValue High)[tape.Code.Length];
        for (int place = 0; place < ranges.Length; place++)
        {
            if (place < tape.FixedCount)
            {
                ranges[place].Low = ranges[place].High = kernel.Fixed(code, place);
                continue;
            }

            var step = tape.Code[place];
            var (x, y) = (ranges[Math.Max(step.First, 0)], ranges[Math.Max(step.Second, 0)]);
            var (least, most) = step.Operation switch
            {
                Operation.State => (low, high),
                Operation.Negate => (-x.High, -x.Low),
                Operation.Add => (x.Low + y.Low, x.High + y.High),
                Operation.Subtract => (x.Low - y.High, x.High - y.Low),
                Operation.Multiply when step.First != step.Second => Corners(step, x, y, undefined: 0.0),
                Operation.Multiply => EvenPower(Corners(step, x, y, undefined: 0.0), x),
                Operation.Divide => Corners(step, x, y, undefined: HoldsZero(y)),
                Operation.Pow when kernel.WholeExponent(step) % 2 == 0 => EvenPower(Corners(step, x, y, undefined: 0.0), x),
                Operation.Pow => Corners(step, x, y, undefined: 0.0),
                _ => (kernel.Compute(code, step, x.Low, 0.0, 0.0), kernel.Compute(code, step, x.High, 0.0, 0.0)),
            };
            ranges[place] = (code.Let(least), code.Let(most));
        }

        return ranges[tape.Outputs[0]];

        (LaneValue, LaneValue) Corners(Instruction step, (LaneValue, LaneValue) x, (LaneValue, LaneValue) y, LaneValue undefined)
        {
            LaneValue[] corners =
            [
                .. Ends(x).SelectMany(_ => Ends(y), (left, right) => code.Let(kernel.Compute(code, step, left, right, 0.0))),
            ];
            var total = code.Let(corners.Aggregate((sum, corner) => sum + corner));
            undefined = code.Let(undefined | ~total.EqualTo(total));
            return (corners.Aggregate(Smaller) | undefined, corners.Aggregate(Larger) | undefined);
        }

        (LaneValue, LaneValue) EvenPower((LaneValue Low, LaneValue High) corners, (LaneValue, LaneValue) x) =>
            (corners.Low.Unless(HoldsZero(x)), corners.High);
    }

    private static bool IsRising(Function function) =>
        function is Function.Exp or Function.Log or Function.Log10 or Function.Atan or Function.Sinh or Function.Tanh;

    private static LaneValue HoldsZero((LaneValue Low, LaneValue High) range) => (range.Low <= 0) & (range.High >= 0);

    private static LaneValue[] Ends((LaneValue Low, LaneValue High) range) =>
        range.Low == range.High ? [range.Low] : [range.Low, range.High];
}
