namespace Kermack.Compilation;

/// <summary>A chain of additions in a tape, such as a force of infection: start + Σ weight · value, from left to right.</summary>
/// <param name="Start">What the terms are added to.</param>
/// <param name="Weights">Of each term's two factors the earlier, which is the fixed one if either is.</param>
/// <param name="Values">The other factors.</param>
internal sealed record ProductSum(int Start, int[] Weights, int[] Values)
{
    /// <summary>
    /// What is left of a tape's varying part, in order: each place with the sum that ends there, or null for one instruction.
    /// </summary>
    public static List<(int Place, ProductSum? Sum)> Fold(Tape tape)
    {
        var (code, uses) = (tape.Code, tape.CountUses());
        var needed = new bool[code.Length];
        Array.ForEach(tape.Outputs, output => needed[output] = true);
        List<(int, ProductSum?)> left = [];
        List<int> terms = [];
        bool Is(int place, Operation operation) => place >= tape.FixedCount && code[place].Operation == operation;
        for (int place = code.Length - 1; place >= tape.FixedCount; place--)
        {
            if (!needed[place])
            {
                continue;
            }

            // The chain is walked from its last term to its first.
            int start = place;
            terms.Clear();
            while (Is(start, Operation.Add) && (start == place || uses[start] == 1))
            {
                var (x, y) = (code[start].First, code[start].Second);
                var (rest, term) = Is(y, Operation.Multiply) ? (x, y) : (y, x);
                if (!Is(term, Operation.Multiply))
                {
                    break;
                }

                terms.Add(term);
                start = rest;
            }

            var sum = terms.Count == 0 ? null : new ProductSum(start, new int[terms.Count], new int[terms.Count]);
            for (int k = 0; k < terms.Count; k++)
            {
                var (x, y) = (code[terms[^(k + 1)]].First, code[terms[^(k + 1)]].Second);
                (sum!.Weights[k], sum.Values[k]) = (Math.Min(x, y), Math.Max(x, y));
                needed[start] = needed[x] = needed[y] = true;
            }

            for (int k = 0; sum is null && k < code[place].OperandCount; k++)
            {
                needed[code[place].Operand(k)] = true;
            }

            left.Add((place, sum));
        }

        left.Reverse();
        return left;
    }
}
