using Kermack.Algebra.Expressions;

namespace Kermack.Compilation;

/// <summary>The names that compiled code may read: t, the states, and inputs such as parameters, which seldom change.</summary>
internal sealed class Variables
{
    private readonly Dictionary<Symbol, Instruction> loads = new() { [Symbol.Time] = new(Operation.Time) };

    public Variables(IEnumerable<Symbol> states, IEnumerable<Symbol> inputs)
    {
        foreach (var state in states)
        {
            loads[state] = new(Operation.State) { Slot = StateCount++ };
        }

        foreach (var input in inputs)
        {
            loads[input] = new(Operation.Input) { Slot = InputCount++ };
        }
    }

    public int StateCount { get; }

    public int InputCount { get; }

    public Instruction Load(Symbol name) => loads[name];

    public int SlotOf(Symbol name) => loads[name].Slot;
}

/// <summary>
/// The values of the inputs in one run. Kernels notice a change, and redo the work that depends on inputs alone.
/// </summary>
internal sealed class Inputs(double[] values)
{
    public int Version { get; private set; }

    public double this[int slot]
    {
        get => values[slot];
        set
        {
            Version += value.Equals(values[slot]) ? 0 : 1;
            values[slot] = value;
        }
    }

    public double[] ToArray() => [.. values];
}
