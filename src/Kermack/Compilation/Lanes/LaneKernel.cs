using System.Reflection.Emit;
using Kermack.Algebra.Expressions;
using static Kermack.Compilation.Lanes.LaneValue;

namespace Kermack.Compilation.Lanes;

/// <summary>A tape, to be written into lane code. What depends on inputs alone is kept in slots of its own.</summary>
internal sealed class LaneKernel
{
    /// <summary>The JIT stops optimising a long method, so a long tape is cut into sections.</summary>
    private const int SectionLength = 300,
        CostOfAFunction = 25,
        HighestMultipliedPower = 16;

    private readonly LaneLayout layout;
    private readonly bool matchesScalar;
    private readonly int registers,
        inputs;
    private readonly int[] uses,
        lastUse;
    private (int Time, int State, int Results, List<LaneCode> Code)? sections;

    /// <param name="tape">The formulas.</param>
    /// <param name="layout">Gives the slots.</param>
    /// <param name="inputs">The row that holds the inputs.</param>
    /// <param name="matchesScalar">Whether functions are called lane by lane, which is slower but gives the scalar code's bits.</param>
    public LaneKernel(Tape tape, LaneLayout layout, int inputs, bool matchesScalar = false)
    {
        (Tape, this.layout, this.inputs, this.matchesScalar) = (tape, layout, inputs, matchesScalar);
        (registers, uses, lastUse) = (layout.Take(tape.Code.Length), new int[tape.Code.Length], new int[tape.Code.Length]);
        Array.ForEach(tape.Outputs, output => uses[output]++);
        for (int place = 0; place < tape.Code.Length; place++)
        {
            for (int k = 0; k < tape.Code[place].OperandCount; k++)
            {
                uses[tape.Code[place].Operand(k)]++;
                lastUse[tape.Code[place].Operand(k)] = place;
            }
        }
    }

    public Tape Tape { get; }

    /// <summary>About how many operations one evaluation adds to the code.</summary>
    public int Cost => Tape.Code.Skip(Tape.FixedCount).Sum(CostOf);

    public IEnumerable<int> InputsRead => Tape.Code.Where(step => step.Operation == Operation.Input).Select(step => step.Slot);

    /// <summary>Brings up to date what depends on inputs alone.</summary>
    public void Prepare(LaneCode code)
    {
        var cuts = Cut(0, Tape.FixedCount).ToList();
        foreach (var (start, end) in cuts)
        {
            var part = cuts.Count == 1 ? code : new LaneCode(code.Width);
            Write(part, start, end, _ => 0.0, keeps: _ => true);
            if (part != code)
            {
                part.Finish();
                code.Call(part);
            }
        }
    }

    /// <summary>The formulas' values, computed in place.</summary>
    public LaneValue[] Evaluate(LaneCode code, LaneValue time, Func<int, LaneValue> state)
    {
        var value = Write(code, Tape.FixedCount, Tape.Code.Length, Reader(time, state), keeps: _ => false);
        return [.. Tape.Outputs.Select(output => code.Let(value(output)))];
    }

    /// <summary>Fills a row of slots: in place if the code unrolls, and otherwise by calls.</summary>
    public void Evaluate(LaneCode code, LaneValue time, int state, int results)
    {
        if (code.Unrolls || Tape.Outputs.Length == 0)
        {
            foreach (var (k, value) in Evaluate(code, time, i => code.Load(state + i)).Index())
            {
                code.Store(results + k, value);
            }

            return;
        }

        var own = sections ??= WriteSections(state);
        code.Store(own.Time, time);
        code.ForEach(state == own.State ? 0 : Tape.StateCount, i => code.Store(own.State, i, code.Load(state, i)));
        own.Code.ForEach(code.Call);
        code.ForEach(Tape.Outputs.Length, k => code.Store(results, k, code.Load(own.Results, k)));
    }

    /// <summary>An instruction that depends on inputs alone.</summary>
    public LaneValue Fixed(LaneCode code, int place) =>
        Tape.Code[place] switch
        {
            { Operation: Operation.Constant } step => step.Number,
            { Operation: Operation.Input } step => code.Load(inputs + step.Slot),
            _ => code.Load(registers + place),
        };

    public LaneValue Compute(LaneCode code, Instruction step, LaneValue x, LaneValue y, LaneValue z) =>
        step.Operation switch
        {
            Operation.Negate => -x,
            Operation.Sqrt => Of("Sqrt", x),
            Operation.Add => x + y,
            Operation.Subtract => x - y,
            Operation.Multiply => x * y,
            Operation.Divide => x / y,
            Operation.Pow when matchesScalar => LaneByLane(code, step, x, y),
            Operation.Pow => WholeExponent(step) is { } whole ? Power(code, code.Let(x), whole) : code.Pow(x, y),
            _ => step.Function switch
            {
                Function.If => Select(x.EqualTo(0), z, y),
                Function.Abs => x.Abs(),
                Function.Floor => Of("Floor", x),
                Function.Ceil => Of("Ceiling", x),
                Function.Min => Of("Min", x, y),
                Function.Max => Of("Max", x, y),
                Function.Less => (x < y) & 1,
                Function.LessOrEqual => (x <= y) & 1,
                Function.Greater => (x > y) & 1,
                Function.GreaterOrEqual => (x >= y) & 1,
                Function.And => ~(x.EqualTo(0) | y.EqualTo(0)) & 1,
                Function.Or => ~(x.EqualTo(0) & y.EqualTo(0)) & 1,
                Function.Not => x.EqualTo(0) & 1,
                Function.Exp when !matchesScalar => code.Exp(x),
                Function.Log when !matchesScalar => code.Log(x),
                Function.Sin when !matchesScalar => code.Sin(x),
                Function.Cos when !matchesScalar => code.Cos(x),
                _ => LaneByLane(code, step, x, y),
            },
        };

    /// <summary>A power's exponent, if it is a small whole number.</summary>
    public int? WholeExponent(Instruction power) =>
        Tape.Code[power.Second] is { Operation: Operation.Constant, Number: >= 1 and <= HighestMultipliedPower and var number }
        && double.IsInteger(number)
            ? (int)number
            : null;

    private static int CostOf(Instruction step) =>
        step switch
        {
            { Operation: Operation.Pow } => 2 * CostOfAFunction,
            { Operation: Operation.Call, Second: < 0 } => CostOfAFunction,
            _ => Math.Min(step.OperandCount, 1),
        };

    private static Func<Instruction, LaneValue> Reader(LaneValue time, Func<int, LaneValue> state) =>
        step => step.Operation == Operation.Time ? time : state(step.Slot);

    private static LaneValue Power(LaneCode code, LaneValue x, int exponent) =>
        exponent == 1 ? x
        : exponent % 2 == 1 ? x * Power(code, x, exponent - 1)
        : Power(code, code.Let(x * x), exponent / 2);

    private static LaneValue LaneByLane(LaneCode code, Instruction step, LaneValue x, LaneValue y) =>
        code.EachLane(x, y, pushArguments =>
        {
            if (step.Operation == Operation.Call)
            {
                code.IL.Emit(OpCodes.Ldc_I4, (int)step.Function);
            }

            pushArguments();
            Delegate function = step.Operation == Operation.Call ? Tape.Apply : (Func<double, double, double>)Math.Pow;
            code.IL.Emit(OpCodes.Call, function.Method);
        });

    private IEnumerable<(int Start, int End)> Cut(int from, int to)
    {
        for (int start = from, end = from; start < to; start = end)
        {
            for (int cost = 0; end < to && cost < SectionLength; end++)
            {
                cost += CostOf(Tape.Code[end]);
            }

            yield return (start, end);
        }
    }

    /// <summary>The sections read the state from the row that they are first used with, and any other is copied there.</summary>
    private (int, int, int, List<LaneCode>) WriteSections(int state)
    {
        var (time, results, written) = (layout.Take(), layout.Take(Tape.Outputs.Length), new List<LaneCode>());
        foreach (var (start, end) in Cut(Tape.FixedCount, Tape.Code.Length).DefaultIfEmpty((Tape.FixedCount, Tape.FixedCount)))
        {
            var code = new LaneCode(layout.Width);
            var value = Write(code, start, end, Reader(code.Load(time), i => code.Load(state + i)), place =>
                lastUse[place] >= end
            );
            foreach (var (k, output) in Tape.Outputs.Index())
            {
                if (output < end && (output >= start || written.Count == 0))
                {
                    code.Store(results + k, value(output));
                }
            }

            code.Finish();
            written.Add(code);
        }

        return (time, state, results, written);
    }

    /// <summary>Writes a stretch of the tape, and gives the way to any value up to its end.</summary>
    private Func<int, LaneValue> Write(LaneCode code, int start, int end, Func<Instruction, LaneValue> read, Predicate<int> keeps)
    {
        var values = new LaneValue[end - start];
        for (int place = start; place < end; place++)
        {
            if (Tape.Code[place] is { OperandCount: > 0 } step)
            {
                var value = Compute(code, step, Value(step.First), Value(step.Second), Value(step.Third));
                values[place - start] = uses[place] > 1 || keeps(place) ? code.Let(value) : value;
                if (keeps(place))
                {
                    code.Store(registers + place, values[place - start]);
                }
            }
        }

        return Value;

        LaneValue Value(int place) =>
            place < 0 ? 0.0
            : Tape.Code[place].Operation is Operation.Time or Operation.State ? read(Tape.Code[place])
            : (place >= start ? values[place - start] : null) ?? Fixed(code, place);
    }
}
