using System.Reflection;
using System.Reflection.Emit;
using Kermack.Algebra.Expressions;

namespace Kermack.Compilation;

/// <summary>A run of a tape's instructions as machine code. It checks no bounds.</summary>
internal delegate void TapeSection(double time, in double state, ref double registers, ref double results);

/// <summary>Turns the varying part of a tape into IL.</summary>
internal sealed class IlEmitter
{
    /// <summary>The JIT stops optimising a method with too many locals, so a long tape is cut into sections.</summary>
    private const int SectionLength = 400;

    private static readonly Type Number = typeof(double);

    private readonly Tape tape;
    private readonly ILGenerator il;
    private readonly Dictionary<int, LocalBuilder> locals = [];

    private IlEmitter(Tape tape, ILGenerator il) => (this.tape, this.il) = (tape, il);

    /// <summary>The sections, to be run in order. They write every output that varies.</summary>
    public static TapeSection[] Emit(Tape tape)
    {
        var lastUse = new int[tape.Code.Length];
        for (int place = 0; place < tape.Code.Length; place++)
        {
            for (int k = 0; k < tape.Code[place].OperandCount; k++)
            {
                lastUse[tape.Code[place].Operand(k)] = place;
            }
        }

        var outputsAt = Enumerable.Range(0, tape.Outputs.Length).ToLookup(output => tape.Outputs[output]);
        var sections = new List<TapeSection>();
        for (int start = tape.FixedCount; start < tape.Code.Length; start += SectionLength)
        {
            // A delegate that is bound to a first argument is called without a shuffle of the others.
            Type[] parameters =
            [
                typeof(Tape),
                typeof(double),
                Number.MakeByRefType(),
                Number.MakeByRefType(),
                Number.MakeByRefType(),
            ];
            var method = new DynamicMethod("Section", null, parameters, typeof(Tape), skipVisibility: true);
            new IlEmitter(tape, method.GetILGenerator()).EmitSection(
                start,
                Math.Min(start + SectionLength, tape.Code.Length),
                lastUse,
                outputsAt
            );
            sections.Add(method.CreateDelegate<TapeSection>(tape));
        }

        return [.. sections];
    }

    private static MethodInfo MathMethod(string name, params Type[] parameters) => typeof(Math).GetMethod(name, parameters)!;

    private void EmitSection(int start, int end, int[] lastUse, ILookup<int, int> outputsAt)
    {
        for (int place = start; place < end; place++)
        {
            bool isRead = tape.Code[place].OperandCount == 0;
            if (!isRead)
            {
                Compute(tape.Code[place]);
                il.Emit(OpCodes.Stloc, locals[place] = il.DeclareLocal(Number));
            }

            if (!isRead && lastUse[place] >= end)
            {
                Store(Argument.Registers, place, place);
            }

            foreach (int output in outputsAt[place])
            {
                Store(Argument.Results, output, place);
            }
        }

        il.Emit(OpCodes.Ret);
    }

    private void Compute(Instruction step)
    {
        if (step is { Operation: Operation.Call, Function: Function.If })
        {
            Choose(step);
            return;
        }

        if (
            step is
            { Operation: Operation.Call, Function: Function.Exp or Function.Log or Function.Sin or Function.Cos or Function.Abs }
        )
        {
            Load(step.First);
            il.Emit(OpCodes.Call, MathMethod(step.Function.ToString(), Number));
            return;
        }

        if (step.Operation == Operation.Call)
        {
            il.Emit(OpCodes.Ldc_I4, (int)step.Function);
            Load(step.First);
            Load(step.Second < 0 ? step.First : step.Second);
            il.Emit(OpCodes.Call, ((Func<Function, double, double, double>)Tape.Apply).Method);
            return;
        }

        for (int k = 0; k < step.OperandCount; k++)
        {
            Load(step.Operand(k));
        }

        if (step.Operation is Operation.Sqrt or Operation.Pow)
        {
            var method = step.Operation == Operation.Sqrt ? MathMethod("Sqrt", Number) : MathMethod("Pow", Number, Number);
            il.Emit(OpCodes.Call, method);
            return;
        }

        il.Emit(
            step.Operation switch
            {
                Operation.Negate => OpCodes.Neg,
                Operation.Add => OpCodes.Add,
                Operation.Subtract => OpCodes.Sub,
                Operation.Multiply => OpCodes.Mul,
                _ => OpCodes.Div,
            }
        );
    }

    private void Choose(Instruction step)
    {
        Label otherwise = il.DefineLabel(),
            done = il.DefineLabel();
        Load(step.First);
        il.Emit(OpCodes.Ldc_R8, 0.0);
        il.Emit(OpCodes.Beq, otherwise);
        Load(step.Second);
        il.Emit(OpCodes.Br, done);
        il.MarkLabel(otherwise);
        Load(step.Third);
        il.MarkLabel(done);
    }

    private void Load(int place)
    {
        var step = tape.Code[place];
        if (locals.TryGetValue(place, out var local))
        {
            il.Emit(OpCodes.Ldloc, local);
        }
        else if (step.Operation == Operation.Constant)
        {
            il.Emit(OpCodes.Ldc_R8, step.Number);
        }
        else if (step.Operation == Operation.Time)
        {
            il.Emit(OpCodes.Ldarg, (short)Argument.Time);
        }
        else
        {
            bool isState = step.Operation == Operation.State;
            Address(isState ? Argument.State : Argument.Registers, isState ? step.Slot : place);
            il.Emit(OpCodes.Ldobj, Number);
        }
    }

    private void Store(Argument array, int index, int place)
    {
        Address(array, index);
        Load(place);
        il.Emit(OpCodes.Stobj, Number);
    }

    private void Address(Argument array, int index)
    {
        il.Emit(OpCodes.Ldarg, (short)array);
        il.Emit(OpCodes.Ldc_I4, index * sizeof(double));
        il.Emit(OpCodes.Add);
    }

    private enum Argument
    {
        Time = 1,
        State,
        Registers,
        Results,
    }
}
