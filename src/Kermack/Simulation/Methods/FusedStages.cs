using Kermack.Compilation;

namespace Kermack.Simulation.Methods;

/// <summary>
/// All the stages of a <see cref="DormandPrince"/> step as one tape, so that a small model's numbers stay in registers between them.
/// It rounds as the stages do one by one.
/// </summary>
internal sealed class FusedStages(Tape rates, Variables variables)
{
    /// <summary>Beyond so many instructions a stage, the calls that it saves are a small part of the work.</summary>
    private const int LongestStage = 150;

    private const int StepsBeforeBuilding = 400;

    private readonly bool isWorthwhile = rates.Code.Length - rates.FixedCount + 8 * rates.StateCount <= LongestStage;
    private Kernel? kernel;
    private int steps;

    /// <summary>
    /// Counts a step, and gives the kernel once it is due. It reads the step's start as its time, and as its state the first point,
    /// the slope there and the step's end. It gives the six later slopes, the last two points, and a sum that is finite if they are.
    /// </summary>
    public Kernel? KernelForStep() => kernel ?? (isWorthwhile && ++steps > StepsBeforeBuilding ? kernel = Build() : null);

    private Kernel Build()
    {
        var (builder, size) = (new TapeBuilder(variables), rates.StateCount);
        int[] given = [.. Enumerable.Range(0, 2 * size + 1).Select(builder.State)];
        int start = builder.Lower(Algebra.Expressions.Symbol.Time),
            length = builder.Subtract(given[^1], start);
        int[] times = Array.ConvertAll(DormandPrince.Nodes, node =>
            node == 1 ? given[^1] : builder.Add(start, builder.Multiply(builder.Number(node), length))
        );

        // Functions of t alone are called first, since a call empties the registers.
        Array.ForEach(times, time => builder.Replay(rates, time, null));
        List<int[]> slopes = [given[size..^1]],
            points = [];
        foreach (var (time, weights) in times.Zip(DormandPrince.Weights).Skip(1))
        {
            int Sum(int i) =>
                weights.Zip(slopes, (weight, slope) => builder.Multiply(builder.Number(weight), slope[i])).Aggregate(builder.Add);
            points.Add([.. Enumerable.Range(0, size).Select(i => builder.Add(given[i], builder.Multiply(length, Sum(i))))]);
            slopes.Add(builder.Replay(rates, time, points[^1]));
        }

        // Every slope but the second and the last has a part in the last point.
        int total = slopes[1].Concat(points[^1]).Concat(slopes[^1]).Aggregate(builder.Add);
        var tape = builder.Finish([.. slopes.Skip(1).SelectMany(slope => slope), .. points[^2], .. points[^1], total]);
        var built = new Kernel(tape with { StateCount = given.Length });
        built.Emit();
        return built;
    }
}
