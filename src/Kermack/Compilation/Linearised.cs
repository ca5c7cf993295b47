using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Kermack.Algebra.Expressions;

namespace Kermack.Compilation;

/// <summary>
/// A tape's slopes at one point. It applies the Jacobian without forming it, which nested sums would make far larger than the tape.
/// </summary>
internal sealed class Linearised
{
    private static readonly Symbol Argument = new("x");
    private static readonly ConcurrentDictionary<Function, Expr> Derivatives = [];

    private readonly Tape tape;
    private readonly double[] changes;

    /// <summary>Each says how much a register moves with an earlier one. They follow the tape's order.</summary>
    private readonly (int From, double Slope)[] links;

    /// <summary>The registers that have links.</summary>
    private readonly int[] linked;
    private readonly int[] firstLink,
        placeOfState;

    /// <param name="tape">The formulas.</param>
    /// <param name="inputs">Their inputs.</param>
    /// <param name="state">The point, at t = 0.</param>
    /// <param name="moving">The states that slopes are taken by. Vectors list them in this order.</param>
    public Linearised(Tape tape, Inputs inputs, double[] state, IReadOnlyList<int> moving)
    {
        var code = tape.Code;
        (this.tape, changes, firstLink) = (tape, new double[code.Length], new int[code.Length + 1]);
        var values = new double[code.Length];
        tape.RunFixed(inputs, values);
        tape.Run(0, state, values);
        Values = Array.ConvertAll(tape.Outputs, output => values[output]);

        var columns = moving.Index().ToDictionary(each => each.Item, each => each.Index);
        var moves = new bool[code.Length];
        placeOfState = [.. moving.Select(_ => -1)];
        for (int place = tape.FixedCount; place < code.Length; place++)
        {
            var step = code[place];
            if (step.Operation == Operation.State && columns.TryGetValue(step.Slot, out int column))
            {
                (moves[place], placeOfState[column]) = (true, place);
                ColumnOf[place] = column;
            }

            for (int k = 0; k < step.OperandCount; k++)
            {
                moves[place] |= SlopeBy(place, k) != 0;
            }
        }

        // A register that only one instruction reads is passed over, so a long sum has one link a term. An output is
        // counted twice, so that it never is.
        int[] uses = tape.CountUses();
        Array.ForEach(tape.Outputs, output => uses[output]++);
        var (found, pending) = (new List<(int, double)>(), new Stack<(int Place, double Weight)>());
        for (int place = tape.FixedCount; place < code.Length; place++)
        {
            if (uses[place] > 1)
            {
                pending.Push((place, 1));
            }

            while (pending.TryPop(out var next))
            {
                for (int k = 0; k < code[next.Place].OperandCount; k++)
                {
                    if (SlopeBy(next.Place, k) is not 0 and var slope && code[next.Place].Operand(k) is var from)
                    {
                        if (uses[from] == 1 && code[from].OperandCount > 0)
                        {
                            pending.Push((from, next.Weight * slope));
                        }
                        else
                        {
                            found.Add((from, next.Weight * slope));
                        }
                    }
                }
            }

            firstLink[place + 1] = found.Count;
        }

        links = [.. found];
        linked = [.. Enumerable.Range(0, code.Length).Where(place => firstLink[place + 1] > firstLink[place])];

        double SlopeBy(int place, int operand) =>
            moves[code[place].Operand(operand)] ? Slope(code[place], operand, values, values[place]) : 0;
    }

    /// <summary>The outputs at the point.</summary>
    public double[] Values { get; }

    public int RegisterCount => changes.Length;

    /// <summary>For each register that reads a moving state, its place among them.</summary>
    public Dictionary<int, int> ColumnOf { get; } = [];

    /// <summary>The registers that one moves with.</summary>
    public IEnumerable<int> Causes(int place) =>
        Enumerable.Range(firstLink[place], firstLink[place + 1] - firstLink[place]).Select(link => links[link].From);

    /// <summary>How much each output changes along a direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Apply(double[] direction)
    {
        for (int column = 0; column < direction.Length; column++)
        {
            if (placeOfState[column] >= 0)
            {
                changes[placeOfState[column]] = direction[column];
            }
        }

        foreach (int place in linked)
        {
            double change = 0;
            foreach (var (from, slope) in LinksOf(place))
            {
                change += slope * changes[from];
            }

            changes[place] = change;
        }

        return Array.ConvertAll(tape.Outputs, output => changes[output]);
    }

    /// <summary>One output's slopes by column, going backwards over only what it moves with.</summary>
    public Dictionary<int, double> Row(int output)
    {
        Dictionary<int, double> row = [],
            weights = new() { [tape.Outputs[output]] = 1 };
        var pending = new PriorityQueue<int, int>([(tape.Outputs[output], 0)]);
        while (pending.TryDequeue(out int place, out _))
        {
            if (ColumnOf.TryGetValue(place, out int column))
            {
                row[column] = weights[place];
            }

            foreach (var (from, slope) in LinksOf(place))
            {
                if (weights.TryAdd(from, 0))
                {
                    pending.Enqueue(from, -from);
                }

                weights[from] += slope * weights[place];
            }
        }

        return row;
    }

    private Span<(int From, double Slope)> LinksOf(int place) => links.AsSpan(firstLink[place]..firstLink[place + 1]);

    /// <summary>At a corner it is NaN, since the two sides differ.</summary>
    private static double Slope(Instruction step, int operand, double[] values, double result)
    {
        double x = values[step.First],
            y = step.Second < 0 ? 0 : values[step.Second];
        return (step.Operation, operand) switch
        {
            (Operation.Add, _) or (Operation.Subtract, 0) => 1,
            (Operation.Subtract or Operation.Negate, _) => -1,
            (Operation.Multiply, _) => operand == 0 ? y : x,
            (Operation.Divide, _) => operand == 0 ? 1 / y : -result / y,
            (Operation.Sqrt, _) => 0.5 / result,
            (Operation.Pow, _) => operand == 0 ? y * Math.Pow(x, y - 1)
            : result == 0 ? 0
            : result * Math.Log(x),
            _ when step.Function == Function.If => operand == (x != 0 ? 1 : 2) ? 1 : 0,
            _ when step.Function is Function.Min or Function.Max => x == y ? double.NaN
            : values[step.Operand(operand)] == result ? 1
            : 0,
            _ when step.Function.IsCondition => step.Function.IsComparison && x == y && x == 0 ? double.NaN : 0,
            _ => Derivatives
                .GetOrAdd(step.Function, function => Expr.Apply(function, Argument).Derivative(Argument))
                .Evaluate(_ => x),
        };
    }
}
