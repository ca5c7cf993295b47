using System.Runtime.CompilerServices;
using Kermack.Algebra.Expressions;
using Kermack.Numerics;

namespace Kermack.Compilation;

/// <summary>
/// Straight-line code for a list of formulas. It can be run on doubles, intervals or wide doubles, or turned into IL.
/// </summary>
/// <param name="Code">Each instruction's value goes into the register with its own index.</param>
/// <param name="FixedCount">So many leading instructions depend on neither time nor the states.</param>
/// <param name="Outputs">The register of each formula.</param>
/// <param name="StateCount">The length of the state vector.</param>
internal sealed record Tape(Instruction[] Code, int FixedCount, int[] Outputs, int StateCount)
{
    /// <summary>Drops what the outputs do not need, and puts first what does not vary.</summary>
    public static Tape Pruned(ReadOnlySpan<Instruction> code, Func<int, bool> varies, IReadOnlyList<int> outputs, int stateCount)
    {
        var needed = new bool[code.Length];
        foreach (int output in outputs)
        {
            needed[output] = true;
        }

        var (count, fixedCount) = (0, 0);
        for (int place = code.Length - 1; place >= 0; place--)
        {
            for (int k = 0; needed[place] && k < code[place].OperandCount; k++)
            {
                needed[code[place].Operand(k)] = true;
            }

            count += needed[place] ? 1 : 0;
            fixedCount += needed[place] && !varies(place) ? 1 : 0;
        }

        var (kept, moved) = (new Instruction[count], new int[code.Length]);
        for (int place = 0, nextFixed = 0, nextVarying = fixedCount; place < code.Length; place++)
        {
            if (needed[place])
            {
                moved[place] = varies(place) ? nextVarying++ : nextFixed++;
                kept[moved[place]] = code[place].Moved(moved);
            }
        }

        return new Tape(kept, fixedCount, [.. outputs.Select(output => moved[output])], stateCount);
    }

    public static double Apply(Function function, double x, double y) =>
        function switch
        {
            Function.Exp => Math.Exp(x),
            Function.Log => Math.Log(x),
            Function.Log10 => Math.Log10(x),
            Function.Abs => Math.Abs(x),
            Function.Sin => Math.Sin(x),
            Function.Cos => Math.Cos(x),
            Function.Tan => Math.Tan(x),
            Function.Atan => Math.Atan(x),
            Function.Sinh => Math.Sinh(x),
            Function.Cosh => Math.Cosh(x),
            Function.Tanh => Math.Tanh(x),
            Function.Floor => Math.Floor(x),
            Function.Ceil => Math.Ceiling(x),
            Function.LambertW => LambertW.Principal(x),
            Function.LambertWLower => LambertW.Lower(x),
            Function.Min => Math.Min(x, y),
            Function.Max => Math.Max(x, y),
            Function.Less => x < y ? 1 : 0,
            Function.LessOrEqual => x <= y ? 1 : 0,
            Function.Greater => x > y ? 1 : 0,
            Function.GreaterOrEqual => x >= y ? 1 : 0,
            Function.And => x != 0 && y != 0 ? 1 : 0,
            Function.Or => x != 0 || y != 0 ? 1 : 0,
            _ => x == 0 ? 1 : 0,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Compute(in Instruction step, double x, double y, double z) =>
        step.Operation switch
        {
            Operation.Negate => -x,
            Operation.Sqrt => Math.Sqrt(x),
            Operation.Add => x + y,
            Operation.Subtract => x - y,
            Operation.Multiply => x * y,
            Operation.Divide => x / y,
            Operation.Pow => Math.Pow(x, y),
            _ when step.Function == Function.If => x != 0 ? y : z,
            _ => Apply(step.Function, x, y),
        };

    /// <summary>The tape for some of its formulas.</summary>
    public Tape Only(IEnumerable<int> formulas) =>
        Pruned(Code, place => place >= FixedCount, [.. formulas.Select(formula => Outputs[formula])], StateCount);

    /// <summary>How many states one output depends on.</summary>
    public int StatesReadBy(int output)
    {
        var (seen, pending, states) = (new bool[Code.Length], new Stack<int>([Outputs[output]]), 0);
        while (pending.TryPop(out int place))
        {
            if (place >= FixedCount && !seen[place])
            {
                seen[place] = true;
                states += Code[place].Operation == Operation.State ? 1 : 0;
                for (int k = 0; k < Code[place].OperandCount; k++)
                {
                    pending.Push(Code[place].Operand(k));
                }
            }
        }

        return states;
    }

    /// <summary>How many instructions and outputs read each place.</summary>
    public int[] CountUses()
    {
        var uses = new int[Code.Length];
        Array.ForEach(Outputs, output => uses[output]++);
        foreach (ref readonly var step in Code.AsSpan())
        {
            for (int k = 0; k < step.OperandCount; k++)
            {
                uses[step.Operand(k)]++;
            }
        }

        return uses;
    }

    public void RunFixed(Inputs inputs, double[] registers)
    {
        for (int place = 0; place < FixedCount; place++)
        {
            ref readonly var step = ref Code[place];
            registers[place] = step.Operation switch
            {
                Operation.Constant => step.Number,
                Operation.Input => inputs[step.Slot],
                _ => Compute(step, registers),
            };
        }
    }

    public void Run(double time, ReadOnlySpan<double> state, double[] registers)
    {
        for (int place = FixedCount; place < Code.Length; place++)
        {
            registers[place] = ValueOf(Code[place], time, state, registers);
        }
    }

    /// <summary>That of one instruction that varies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ValueOf(in Instruction step, double time, ReadOnlySpan<double> state, double[] registers) =>
        step.Operation switch
        {
            Operation.Time => time,
            Operation.State => state[step.Slot],
            _ => Compute(step, registers),
        };

    public void Run(Interval time, ReadOnlySpan<Interval> state, Interval[] registers)
    {
        for (int place = FixedCount; place < Code.Length; place++)
        {
            ref readonly var step = ref Code[place];
            registers[place] = step.Operation switch
            {
                Operation.Time => time,
                Operation.State => state[step.Slot],
                Operation.Negate => -registers[step.First],
                Operation.Sqrt => Interval.Pow(registers[step.First], 0.5),
                Operation.Add => registers[step.First] + registers[step.Second],
                Operation.Subtract => registers[step.First] - registers[step.Second],
                Operation.Multiply when step.First == step.Second => Interval.Pow(registers[step.First], 2),
                Operation.Multiply => registers[step.First] * registers[step.Second],
                Operation.Divide => registers[step.First] / registers[step.Second],
                Operation.Pow => Interval.Pow(registers[step.First], registers[step.Second]),
                _ => EncloseCall(step, registers),
            };
        }
    }

    public void Run(double time, ReadOnlySpan<WideDouble> state, WideDouble[] registers)
    {
        for (int place = FixedCount; place < Code.Length; place++)
        {
            ref readonly var step = ref Code[place];
            WideDouble x = step.First < 0 ? default : registers[step.First];
            WideDouble y = step.Second < 0 ? default : registers[step.Second];
            registers[place] = step.Operation switch
            {
                Operation.Time => time,
                Operation.State => state[step.Slot],
                Operation.Negate => -x,
                Operation.Sqrt => WideDouble.Pow(x, 0.5),
                Operation.Add => x + y,
                Operation.Subtract => x - y,
                Operation.Multiply => x * y,
                Operation.Divide => x / y,
                Operation.Pow => WideDouble.Pow(x, y.InUnitsOf(0)),
                _ when step.Function == Function.If => x.Mantissa != 0 ? y : registers[step.Third],
                _ => Apply(step.Function, x, y),
            };
        }
    }

    private static WideDouble Apply(Function function, WideDouble x, WideDouble y) =>
        function switch
        {
            Function.Abs => x with { Mantissa = Math.Abs(x.Mantissa) },
            Function.Min => (x - y).Mantissa < 0 ? x : y,
            Function.Max => (x - y).Mantissa > 0 ? x : y,
            Function.Log or Function.Log10 => Apply(function, x.Mantissa, 0.0) + x.Exponent * Apply(function, 2.0, 0.0),

            // These are the identity near zero.
            Function.Sin
            or Function.Tan
            or Function.Atan
            or Function.Sinh
            or Function.Tanh
            or Function.LambertW when Math.Abs(x.InUnitsOf(0)) < 1e-20 => x,
            _ when function.IsComparison => Apply(function, (x - y).Mantissa, 0.0),
            _ => Apply(function, x.InUnitsOf(0), y.InUnitsOf(0)),
        };

    private static Interval EncloseCall(Instruction step, Interval[] registers) =>
        IntervalEvaluation.Apply(step.Function, step.OperandCount, k => registers[step.Operand(k)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Compute(in Instruction step, double[] registers) =>
        Compute(
            step,
            registers[step.First],
            step.Second < 0 ? 0 : registers[step.Second],
            step.Third < 0 ? 0 : registers[step.Third]
        );
}
