using Kermack.Algebra.Expressions;

namespace Kermack.Compilation;

/// <summary>
/// Exact derivatives by sparse forward differentiation of instructions. Unlike differentiating each formula by each state,
/// its cost is that of the entries that are not zero.
/// </summary>
internal sealed class TapeGradients
{
    private readonly TapeBuilder tape;
    private readonly List<Partial[]> gradients = [];

    /// <param name="tape">Holds the formulas, and receives their derivatives.</param>
    /// <param name="columnOf">The column for an instruction that reads a variable; −1 if that is held constant.</param>
    public TapeGradients(TapeBuilder tape, Func<Instruction, int> columnOf)
    {
        this.tape = tape;
        for (int place = 0, count = tape.Code.Count; place < count; place++)
        {
            var step = tape.Code[place];
            gradients.Add(
                step.OperandCount > 0 ? ChainRule(place, step)
                : columnOf(step) is >= 0 and int column ? [new(column, tape.One)]
                : []
            );
        }
    }

    /// <summary>The derivatives that are not zero, by ascending column.</summary>
    public IReadOnlyList<Partial> Of(int place) => gradients[place];

    private Partial[] ChainRule(int self, Instruction step)
    {
        var (x, y) = step.Third >= 0 ? (step.Second, step.Third) : (step.First, step.Second);
        Partial[] left = gradients[x],
            right = y < 0 ? [] : gradients[y];
        var merged = new List<Partial>(Math.Max(left.Length, right.Length));
        for (int i = 0, j = 0; i < left.Length || j < right.Length;)
        {
            int column = Math.Min(
                i < left.Length ? left[i].Column : int.MaxValue,
                j < right.Length ? right[j].Column : int.MaxValue
            );
            int dx = i < left.Length && left[i].Column == column ? left[i++].Place : tape.Zero;
            int dy = j < right.Length && right[j].Column == column ? right[j++].Place : tape.Zero;
            int slope = Slope(self, step, dx, dy);
            if (slope != tape.Zero)
            {
                merged.Add(new(column, slope));
            }
        }

        return [.. merged];
    }

    private int Slope(int self, Instruction step, int dx, int dy)
    {
        var (x, y) = (step.First, step.Second);
        return (step.Operation, step.Function) switch
        {
            (Operation.Negate, _) => tape.Negate(dx),
            (Operation.Sqrt, _) => tape.Divide(dx, tape.Add(self, self)),
            (Operation.Add, _) => tape.Add(dx, dy),
            (Operation.Subtract, _) => tape.Subtract(dx, dy),
            (Operation.Multiply, _) => tape.Add(tape.Multiply(dx, y), tape.Multiply(x, dy)),
            (Operation.Divide, _) => tape.Divide(tape.Subtract(dx, tape.Multiply(self, dy)), y),
            (Operation.Pow, _) => tape.Add(
                tape.Multiply(tape.Multiply(y, tape.Pow(x, tape.Subtract(y, tape.One))), dx),
                tape.Multiply(tape.Multiply(self, tape.Call(Function.Log, x)), dy)
            ),
            (_, Function.If) => tape.Call(Function.If, x, dx, dy),
            (_, Function.Min) => tape.Call(Function.If, tape.Call(Function.LessOrEqual, x, y), dx, dy),
            (_, Function.Max) => tape.Call(Function.If, tape.Call(Function.GreaterOrEqual, x, y), dx, dy),
            _ => tape.Multiply(Outer(self, step.Function, x), dx),
        };
    }

    private int Outer(int self, Function function, int x) =>
        function switch
        {
            Function.Exp => self,
            Function.Log => tape.Divide(tape.One, x),
            Function.Log10 => tape.Divide(tape.Number(1 / Math.Log(10)), x),
            Function.Abs => tape.Call(Function.If, tape.Call(Function.Less, x, tape.Zero), tape.Number(-1), tape.One),
            Function.Sin => tape.Call(Function.Cos, x),
            Function.Cos => tape.Negate(tape.Call(Function.Sin, x)),
            Function.Tan => tape.Add(tape.One, tape.Multiply(self, self)),
            Function.Sinh => tape.Call(Function.Cosh, x),
            Function.Cosh => tape.Call(Function.Sinh, x),
            Function.Atan => tape.Divide(tape.One, tape.Add(tape.One, tape.Multiply(x, x))),
            Function.Tanh => tape.Subtract(tape.One, tape.Multiply(self, self)),
            Function.LambertW or Function.LambertWLower => tape.Divide(
                tape.Call(Function.Exp, tape.Negate(self)),
                tape.Add(tape.One, self)
            ),
            _ => tape.Zero,
        };

    internal readonly record struct Partial(int Column, int Place);
}
