using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Compilation.Lanes;
using Kermack.Simulation.Ensembles;
using static Kermack.Compilation.Lanes.LaneValue;

namespace Kermack.Simulation.Lanes;

/// <summary>
/// The limit of a single autonomous equation, without integrating: it is the first root of the rate in the direction of the flow.
/// Each move is as long as a bound on the rate's slope shows to be free of roots, so none is passed, and near one this is
/// Newton's method on intervals.
/// </summary>
internal sealed class PhaseLineSolver
{
    /// <summary>Several sets of lanes take turns, so that the processor can overlap their work.</summary>
    private const int Groups = 4,
        MostMoves = 300,
        LongestCode = 600;

    private readonly LaneLayout layout;
    private readonly LaneKernel rate,
        slope;
    private readonly LaneRoutine begin,
        move;
    private readonly int inputs,
        position,
        reach,
        isDone,
        zeroIsRoot;
    private readonly int[] inputsRead;

    private PhaseLineSolver(OdeSystem system, Tape slopeTape, LaneWidth width)
    {
        layout = new LaneLayout(width);
        inputs = layout.Take(system.Variables.InputCount);
        (position, reach, isDone, zeroIsRoot) = (layout.Take(), layout.Take(), layout.Take(), layout.Take());
        (rate, slope) = (new(system.Field.Rates.Tape, layout, inputs), new(slopeTape, layout, inputs));
        inputsRead = [.. rate.InputsRead.Union(slope.InputsRead)];
        (begin, move) = (WriteBegin(new LaneCode(width)), WriteMove(new LaneCode(width)));
    }

    /// <summary>Null unless the model is one smooth equation with no t and no events.</summary>
    public static PhaseLineSolver? For(OdeSystem system, LaneWidth width) =>
        system is { Size: 1, Switches: [], Events: [], Field.Formulas: [var rate] }
        && !rate.Contains(Symbol.Time)
        && system.Compile([rate.Derivative(system.Model.States[0].Symbol)]).Tape is { Code.Length: < LongestCode / 10 } slope
        && LaneRanges.Covers(slope)
            ? new PhaseLineSolver(system, slope, width)
            : null;

    /// <summary>Each run's limit, or NaN where none was reached.</summary>
    public double[] Solve(RunBlock block)
    {
        var (frame, limits) = (new LaneFrame(layout, Groups), new double[block.Count]);
        long rounds = 1;
        for (int first = 0; first < block.Count; first += Groups * frame.Width)
        {
            for (int group = 0; group < Groups; group++)
            {
                int origin = group * layout.SlotCount;
                for (int lane = 0; lane < frame.Width; lane++)
                {
                    int run = Math.Min(first + group * frame.Width + lane, block.Count - 1);
                    frame[origin + position, lane] = block.Initial[0][run];
                    foreach (int slot in inputsRead)
                    {
                        frame[origin + inputs + slot, lane] = block.Inputs[slot][run];
                    }
                }

                begin(ref frame[origin, 0], ref rounds);
            }

            for (int moves = 0, open = (1 << Groups) - 1; moves < MostMoves && open != 0; moves++)
            {
                for (int group = 0; group < Groups; group++)
                {
                    bool goesOn = (open >> group & 1) == 1 && move(ref frame[group * layout.SlotCount, 0], ref rounds) != 0;
                    open &= goesOn ? -1 : ~(1 << group);
                }
            }

            for (int group = 0, run = first; group < Groups; group++)
            {
                for (int lane = 0, origin = group * layout.SlotCount; lane < frame.Width && run < block.Count; lane++, run++)
                {
                    limits[run] = frame.IsSet(origin + isDone, lane) ? frame[origin + position, lane] : double.NaN;
                }
            }
        }

        return limits;
    }

    private LaneRoutine WriteBegin(LaneCode code)
    {
        rate.Prepare(code);
        slope.Prepare(code);
        code.Store(reach, Select(code.Load(position).EqualTo(0), 1, code.Load(position).Abs() * 0.5));
        code.Store(zeroIsRoot, rate.Evaluate(code, 0.0, _ => 0.0)[0].EqualTo(0));
        code.Store(isDone, 0.0);
        return code.Finish();
    }

    private LaneRoutine WriteMove(LaneCode code)
    {
        var (here, length, wasDone) = (code.Let(code.Load(position)), code.Let(code.Load(reach)), code.Let(code.Load(isDone)));
        var flow = rate.Evaluate(code, 0.0, _ => here)[0];
        var (speed, sign) = (code.Let(flow.Abs()), code.Let(flow & -0.0));
        var ahead = code.Let(here + (length ^ sign));
        var (low, high) = (code.Let(Smaller(here, ahead)), code.Let(Larger(here, ahead)));
        var (steepest, gentlest) = slope.Enclose(code, low, high);

        // The root is no nearer than the steepest slope would put it, and no farther than the gentlest would.
        var isBounded = code.Let((steepest.Abs() + gentlest.Abs() + speed) <= double.MaxValue);
        var nearest = code.Let(Select(steepest < 0, speed / -steepest, double.PositiveInfinity));
        var farthest = code.Let(speed / -gentlest);
        var falls = code.Let(isBounded & (gentlest < 0));
        var holdsRoot = code.Let(falls & (farthest <= length));
        var endsAtZero = code.Let(falls & code.Load(zeroIsRoot) & (low <= 0) & (high >= 0));
        var moved = code.Let((here + ((Smaller(nearest, length) & isBounded) ^ sign)).Unless(endsAtZero));
        var isStill = code.Let(wasDone | flow.EqualTo(0));
        var doubt = code.Let(farthest - nearest);
        var onward = Select(holdsRoot, Larger(doubt * 1.25, moved.Abs() * 1e-9), Smaller(nearest, length * 2) * 2);
        code.Store(reach, Select(isBounded, onward, length * 0.125));
        code.Store(position, Select(isStill, here, moved));
        code.Store(isDone, isStill | endsAtZero | (holdsRoot & (doubt <= moved.Abs() * 1e-14)));
        return code.Finish(~code.Load(isDone));
    }
}
