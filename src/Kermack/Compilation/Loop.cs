using System.Runtime.CompilerServices;
using Kermack.Numerics;

namespace Kermack.Compilation;

/// <summary>Work of one kind in a <see cref="LoopedTape"/>. It fills neighbouring registers, none of which it reads.</summary>
internal abstract class Loop
{
    public abstract void Run(double time, ReadOnlySpan<double> state, double[] registers);
}

/// <summary>Instructions of any kind.</summary>
internal sealed class StepLoop(int first, Instruction[] steps) : Loop
{
    public override void Run(double time, ReadOnlySpan<double> state, double[] registers)
    {
        for (int k = 0; k < steps.Length; k++)
        {
            registers[first + k] = Tape.ValueOf(steps[k], time, state, registers);
        }
    }
}

/// <summary>Instructions that read states.</summary>
internal sealed class StateLoop(int first, int[] slots) : Loop
{
    public override void Run(double time, ReadOnlySpan<double> state, double[] registers)
    {
        int next = first;
        foreach (int slot in slots)
        {
            registers[next++] = state[slot];
        }
    }
}

/// <summary>Instructions with the same one of the four operations of arithmetic.</summary>
internal sealed class ArithmeticLoop(int first, Operation operation, (int X, int Y)[] operands) : Loop
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(double time, ReadOnlySpan<double> state, double[] registers)
    {
        // Each call is inlined, which leaves a loop with no choice in it.
        switch (operation)
        {
            case Operation.Add:
                Run(Operation.Add, registers);
                break;
            case Operation.Subtract:
                Run(Operation.Subtract, registers);
                break;
            case Operation.Multiply:
                Run(Operation.Multiply, registers);
                break;
            default:
                Run(Operation.Divide, registers);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(Operation known, double[] registers)
    {
        int next = first;
        foreach (var (x, y) in operands)
        {
            One left = One.At(registers, x),
                right = One.At(registers, y);
            var result =
                known == Operation.Add ? left + right
                : known == Operation.Subtract ? left - right
                : known == Operation.Multiply ? left * right
                : left / right;
            result.Put(registers, next++);
        }
    }
}

/// <summary>Sums of products, one after another.</summary>
internal sealed class SumLoop(int first, ProductSum[] sums) : Loop
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(double time, ReadOnlySpan<double> state, double[] registers)
    {
        for (int k = 0; k < sums.Length; k++)
        {
            var (start, weights, values) = sums[k];
            double total = registers[start];
            for (int term = 0; term < values.Length; term++)
            {
                total += registers[weights[term]] * registers[values[term]];
            }

            registers[first + k] = total;
        }
    }
}

/// <summary>Sums of the same values with different fixed weights. Each lane of a vector holds one sum, so none is reordered.</summary>
/// <param name="first">The register of the first sum.</param>
/// <param name="starts">For each sum, what its terms are added to.</param>
/// <param name="matrix">The register from which the weights lie side by side, a column for each value.</param>
/// <param name="values">Those that all the sums read.</param>
internal sealed class MatrixLoop(int first, int[] starts, int matrix, int[] values) : Loop
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(double time, ReadOnlySpan<double> state, double[] registers)
    {
        for (int row = 0; row < starts.Length; row++)
        {
            registers[first + row] = registers[starts[row]];
        }

        AddTerms<One>(AddTerms<Many>(0, registers), registers);
    }

    /// <summary>
    /// Takes rows from the given one, four packs at a time since an addition must wait for the last. Gives the first row left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddTerms<T>(int row, double[] registers)
        where T : struct, IPack<T>
    {
        for (int rows = starts.Length; row + T.Count <= rows; row = Math.Min(row + 4 * T.Count, rows & -T.Count))
        {
            // Past the end, the last pack is done again.
            int last = (rows & -T.Count) - T.Count;
            var (a, b, c, d) = (
                row,
                Math.Min(row + T.Count, last),
                Math.Min(row + 2 * T.Count, last),
                Math.Min(row + 3 * T.Count, last)
            );
            T sumA = T.At(registers, first + a),
                sumB = T.At(registers, first + b),
                sumC = T.At(registers, first + c),
                sumD = T.At(registers, first + d);
            int column = matrix;
            foreach (int place in values)
            {
                T value = registers[place];
                sumA += T.At(registers, column + a) * value;
                sumB += T.At(registers, column + b) * value;
                sumC += T.At(registers, column + c) * value;
                sumD += T.At(registers, column + d) * value;
                column += rows;
            }

            sumA.Put(registers, first + a);
            sumB.Put(registers, first + b);
            sumC.Put(registers, first + c);
            sumD.Put(registers, first + d);
        }

        return row;
    }
}
