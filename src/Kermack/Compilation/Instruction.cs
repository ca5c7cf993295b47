using Kermack.Algebra.Expressions;

namespace Kermack.Compilation;

internal enum Operation
{
    Constant,
    Time,
    State,
    Input,
    Negate,
    Sqrt,
    Add,
    Subtract,
    Multiply,
    Divide,
    Pow,
    Call,
}

/// <summary>One step of straight-line code. Its operands are the places of earlier steps, or −1.</summary>
internal readonly record struct Instruction(Operation Operation, int First = -1, int Second = -1, int Third = -1)
{
    /// <summary>What a call applies.</summary>
    public Function Function { get; init; }

    /// <summary>The value of a constant.</summary>
    public double Number { get; init; }

    /// <summary>Which state or input is read.</summary>
    public int Slot { get; init; }

    public int OperandCount =>
        Third >= 0 ? 3
        : Second >= 0 ? 2
        : First >= 0 ? 1
        : 0;

    public int Operand(int index) =>
        index == 0 ? First
        : index == 1 ? Second
        : Third;

    /// <summary>The same step, where each operand has gone to a new place.</summary>
    public Instruction Moved(int[] places) =>
        this with
        {
            First = First < 0 ? First : places[First],
            Second = Second < 0 ? Second : places[Second],
            Third = Third < 0 ? Third : places[Third],
        };
}
