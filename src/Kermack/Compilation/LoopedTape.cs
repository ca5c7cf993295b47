using System.Runtime.CompilerServices;

namespace Kermack.Compilation;

/// <summary>
/// A long tape with each sum of products, such as a force of infection, folded into one loop over two lists of registers.
/// Machine code for every term would take longer to make than to run. It rounds as the tape does.
/// </summary>
internal sealed class LoopedTape
{
    private const int LeastLength = 20_000;

    private readonly Tape tape;
    private readonly Loop[] loops;
    private readonly (int Left, int Right)[] terms;

    private LoopedTape(Tape tape)
    {
        this.tape = tape;
        var code = tape.Code;
        var uses = new int[code.Length];
        Array.ForEach(tape.Outputs, output => uses[output] += 2);
        foreach (ref readonly var step in code.AsSpan())
        {
            for (int k = 0; k < step.OperandCount; k++)
            {
                uses[step.Operand(k)]++;
            }
        }

        bool IsPrivate(int place, Operation operation) =>
            place >= tape.FixedCount && uses[place] == 1 && code[place].Operation == operation;
        var (found, products, folded) = (new List<Loop>(), new List<(int, int)>(), new bool[code.Length]);
        for (int place = code.Length - 1; place >= tape.FixedCount; place--)
        {
            if (folded[place])
            {
                continue;
            }

            // A sum is a chain of additions. It is walked from its last term to its first.
            var (first, start) = (place, products.Count);
            while (first == place ? code[place].Operation == Operation.Add : IsPrivate(first, Operation.Add))
            {
                var (rest, term) = IsPrivate(code[first].Second, Operation.Multiply)
                    ? (code[first].First, code[first].Second)
                    : (code[first].Second, code[first].First);
                if (!IsPrivate(term, Operation.Multiply))
                {
                    break;
                }

                products.Add((code[term].First, code[term].Second));
                (folded[first], folded[term], first) = (true, true, rest);
            }

            found.Add(new Loop(place, first, start, products.Count - start));
        }

        found.Reverse();
        products.Reverse();
        (loops, terms) = (
            [.. found.Select(loop => loop with { Start = products.Count - loop.Start - loop.Count })],
            [.. products]
        );
    }

    /// <summary>Null for a tape that is short, or that is not mostly such sums.</summary>
    public static LoopedTape? Of(Tape tape) =>
        tape.Code.Length - tape.FixedCount >= LeastLength
        && new LoopedTape(tape) is var looped
        && looped.terms.Length > looped.loops.Length / 2
            ? looped
            : null;

    /// <summary>Fills the registers of the outputs, and of whatever else is used twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double time, ReadOnlySpan<double> state, double[] registers)
    {
        foreach (var (place, first, start, count) in loops)
        {
            if (count == 0)
            {
                registers[place] = tape.ValueAt(place, time, state, registers);
                continue;
            }

            double total = registers[first];
            foreach (var (left, right) in terms.AsSpan(start, count))
            {
                total += registers[left] * registers[right];
            }

            registers[place] = total;
        }
    }

    /// <param name="Place">The register that it fills. With no terms, it is just that instruction.</param>
    /// <param name="First">The register that the terms are added to.</param>
    /// <param name="Start">Its first term.</param>
    /// <param name="Count">Its number of terms.</param>
    private readonly record struct Loop(int Place, int First, int Start, int Count);
}
