using System.Runtime.CompilerServices;

namespace Kermack.Compilation;

/// <summary>
/// A long tape with each sum of products, such as a force of infection, folded into one loop over two lists of registers.
/// Machine code for every term would take longer to make than to run. It rounds as the tape does.
/// </summary>
internal sealed class LoopedTape
{
    private const int LeastLength = 20_000;

    private readonly int fixedCount;
    private readonly Loop[] loops;
    private readonly (int Left, int Right)[] terms;

    /// <summary>Loop k fills the k-th register after the fixed ones, so that what varies stays in the cache.</summary>
    private LoopedTape(Tape tape, List<Loop> found, List<(int Left, int Right)> products)
    {
        fixedCount = tape.FixedCount;
        int[] registerOf = [.. Enumerable.Range(0, tape.Code.Length)];
        foreach (var (k, loop) in found.Index())
        {
            registerOf[loop.Place] = fixedCount + k;
        }

        int Moved(int place) => place < 0 ? place : registerOf[place];
        loops =
        [
            .. found.Select(loop =>
                loop with
                {
                    Step = loop.Step with
                    {
                        First = Moved(loop.Step.First),
                        Second = Moved(loop.Step.Second),
                        Third = Moved(loop.Step.Third),
                    },
                }
            ),
        ];
        terms = [.. products.Select(term => (registerOf[term.Left], registerOf[term.Right]))];
        Outputs = Array.ConvertAll(tape.Outputs, Moved);
    }

    /// <summary>The register of each formula.</summary>
    public int[] Outputs { get; }

    /// <summary>Null for a tape that is short, or that is not mostly such sums.</summary>
    public static LoopedTape? Of(Tape tape) =>
        tape.Code.Length - tape.FixedCount >= LeastLength && Fold(tape) is var (loops, terms) && terms.Count > loops.Count / 2
            ? new LoopedTape(tape, loops, terms)
            : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double time, ReadOnlySpan<double> state, double[] registers)
    {
        for (int k = 0; k < loops.Length; k++)
        {
            ref readonly var loop = ref loops[k];
            if (loop.Count == 0)
            {
                registers[fixedCount + k] = Tape.ValueOf(loop.Step, time, state, registers);
                continue;
            }

            double total = registers[loop.Step.First];
            foreach (var (left, right) in terms.AsSpan(loop.Start, loop.Count))
            {
                total += registers[left] * registers[right];
            }

            registers[fixedCount + k] = total;
        }
    }

    private static (List<Loop> Loops, List<(int, int)> Terms) Fold(Tape tape)
    {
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

            found.Add(new Loop(place, first == place ? code[place] : new(Operation.Add, first), start, products.Count - start));
        }

        found.Reverse();
        products.Reverse();
        return (found.ConvertAll(loop => loop with { Start = products.Count - loop.Start - loop.Count }), products);
    }

    /// <param name="Place">Where the tape has its result.</param>
    /// <param name="Step">With no terms, the instruction. Otherwise they are added to its first operand.</param>
    /// <param name="Start">Its first term.</param>
    /// <param name="Count">Its number of terms.</param>
    private readonly record struct Loop(int Place, Instruction Step, int Start, int Count);
}
