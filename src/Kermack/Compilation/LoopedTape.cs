using System.Runtime.InteropServices;

namespace Kermack.Compilation;

/// <summary>
/// A long tape as a few loops, since machine code for every term would take longer to make than to run. It rounds as the tape does.
/// Its registers are the tape's fixed ones, then one for each result, and then the matrices of weights.
/// </summary>
internal sealed class LoopedTape
{
    private const int LeastLength = 20_000,
        LeastRows = 4;

    private static readonly EqualityComparer<int[]> SamePlaces = EqualityComparer<int[]>.Create(
        (x, y) => x.AsSpan().SequenceEqual(y),
        places =>
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(places.AsSpan()));
            return hash.ToHashCode();
        }
    );

    private readonly List<Loop> loops = [];

    /// <summary>The places of each matrix's weights, and its first register. All ages share the one matrix of travel.</summary>
    private readonly Dictionary<int[], int> matrices = new(SamePlaces);
    private readonly int[] registerOf;
    private int filled;

    private LoopedTape(Tape tape, List<(int Place, ProductSum? Sum)> work)
    {
        (filled, RegisterCount) = (tape.FixedCount, tape.FixedCount + work.Count);
        registerOf = [.. Enumerable.Range(0, tape.Code.Length)];
        foreach (var layer in Layers(tape, work))
        {
            foreach (var alike in layer.Where(each => each.Sum is null).GroupBy(each => tape.Code[each.Place].Operation))
            {
                Add(LoopOf([.. alike.Select(each => tape.Code[each.Place].Moved(registerOf))]), alike);
            }

            var fixedWeights = layer.Where(each => each.Sum?.Weights.Max() < tape.FixedCount);
            var blocks = fixedWeights
                .GroupBy(each => each.Sum!.Values, SamePlaces)
                .Where(rows => rows.Count() >= LeastRows)
                .ToList();
            blocks.ForEach(rows => Add(MatrixOf([.. rows.Select(each => each.Sum!)]), rows));
            if (layer.Where(each => each.Sum is not null).Except(blocks.SelectMany(rows => rows)).ToList() is [_, ..] others)
            {
                Add(new SumLoop(filled, [.. others.Select(each => Moved(each.Sum!))]), others);
            }
        }

        Outputs = Moved(tape.Outputs);
    }

    public int RegisterCount { get; private set; }

    /// <summary>The register of each formula.</summary>
    public int[] Outputs { get; }

    public IReadOnlyList<Loop> Loops => loops;

    /// <summary>Null for a tape that is short, or that is not mostly sums of products.</summary>
    public static LoopedTape? Of(Tape tape) =>
        tape.Code.Length - tape.FixedCount >= LeastLength
        && ProductSum.Fold(tape) is var work
        && work.Sum(each => each.Sum?.Values.Length) > work.Count / 2
            ? new LoopedTape(tape, work)
            : null;

    /// <summary>Lays the weights out, once the tape's fixed registers are filled.</summary>
    public void RunFixed(double[] registers)
    {
        foreach (var (weights, first) in matrices)
        {
            for (int k = 0; k < weights.Length; k++)
            {
                registers[first + k] = registers[weights[k]];
            }
        }
    }

    public void Run(double time, ReadOnlySpan<double> state, double[] registers)
    {
        foreach (var loop in loops)
        {
            loop.Run(time, state, registers);
        }
    }

    /// <summary>The work of a layer reads only what earlier layers give, so it can be done in any order.</summary>
    private static IEnumerable<IEnumerable<(int Place, ProductSum? Sum)>> Layers(
        Tape tape,
        List<(int Place, ProductSum? Sum)> work
    )
    {
        var depths = new int[tape.Code.Length];
        foreach (var (place, sum) in work)
        {
            var step = tape.Code[place];
            int[] operands = sum is null ? [step.First, step.Second, step.Third] : [sum.Start, .. sum.Weights, .. sum.Values];
            foreach (int operand in operands)
            {
                depths[place] = operand < 0 ? depths[place] : Math.Max(depths[place], depths[operand] + 1);
            }
        }

        return work.GroupBy(each => depths[each.Place]).OrderBy(layer => layer.Key);
    }

    private void Add(Loop loop, IEnumerable<(int Place, ProductSum? Sum)> results)
    {
        loops.Add(loop);
        foreach (var (place, _) in results)
        {
            registerOf[place] = filled++;
        }
    }

    private Loop LoopOf(Instruction[] alike) =>
        alike[0].Operation switch
        {
            Operation.State => new StateLoop(filled, [.. alike.Select(step => step.Slot)]),
            Operation.Add or Operation.Subtract or Operation.Multiply or Operation.Divide => new ArithmeticLoop(
                filled,
                alike[0].Operation,
                [.. alike.Select(step => (step.First, step.Second))]
            ),
            _ => new StepLoop(filled, alike),
        };

    private MatrixLoop MatrixOf(ProductSum[] rows)
    {
        var weights = new int[rows.Length * rows[0].Values.Length];
        for (int k = 0; k < weights.Length; k++)
        {
            weights[k] = rows[k % rows.Length].Weights[k / rows.Length];
        }

        RegisterCount += matrices.TryAdd(weights, RegisterCount) ? weights.Length : 0;
        return new(filled, [.. rows.Select(row => registerOf[row.Start])], matrices[weights], Moved(rows[0].Values));
    }

    private ProductSum Moved(ProductSum sum) => new(registerOf[sum.Start], Moved(sum.Weights), Moved(sum.Values));

    private int[] Moved(int[] places) => Array.ConvertAll(places, place => registerOf[place]);
}
