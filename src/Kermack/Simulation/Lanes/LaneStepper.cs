using Kermack.Compilation.Lanes;
using static Kermack.Compilation.Lanes.LaneValue;
using static Kermack.Simulation.Lanes.EighthOrderPair;

namespace Kermack.Simulation.Lanes;

/// <summary>
/// The whole loop of <see cref="EighthOrderPair"/> as machine code for one model. Each lane has its own time and step size, and no
/// lane's numbers depend on another's. A good step that needs a decision is left waiting, and the loop ends.
/// </summary>
internal sealed class LaneStepper
{
    /// <summary>Beyond so many operations a stage, loops beat unrolled code.</summary>
    private const int LongestUnrolledStage = 220;

    /// <summary>The stages at 1/3 and 3/5 of a step, where slopes are sampled for a turn there and back.</summary>
    private static readonly int[] SampledStages = [5, 9];

    private readonly LaneSystem system;
    private readonly LaneKernel rates,
        watched;
    private readonly int size;
    private readonly int[] slopes;

    public LaneStepper(LaneSystem system, SolverOptions options, LaneWidth width, bool watchesTroughs)
    {
        (this.system, size, Layout) = (system, system.Ode.Size, new LaneLayout(width));
        (Time, Stop, Size, End, Countdown) = (Layout.Take(), Layout.Take(), Layout.Take(), Layout.Take(), Layout.Take());
        (IsActive, IsWaiting, TroughLevel) = (Layout.Take(), Layout.Take(), Layout.Take());
        (Inputs, Floors, TroughLevels) = (Layout.Take(system.Ode.Variables.InputCount), Layout.Take(size), Layout.Take(size));
        (Now, Next, Point) = (NewPoint(), NewPoint(), Layout.Take(size));
        (Lowest, Highest) = (Layout.Take(system.WatchCount), Layout.Take(system.WatchCount));
        Samples = [.. SampledStages.Select(_ => Layout.Take(2 * system.WatchCount))];
        slopes = [Now.Slope, .. Enumerable.Range(1, Stages - 1).Select(_ => Layout.Take(size))];
        (rates, watched) = (new(system.Ode.Field.Rates.Tape, Layout, Inputs), new(system.Watched.Tape, Layout, Inputs));
        InputsRead = [.. rates.InputsRead.Union(watched.InputsRead)];

        bool unrolls = rates.Cost + watched.Cost / 4 + 12 * size <= LongestUnrolledStage;
        var loop = new LaneCode(width) { Unrolls = unrolls };
        Advance = loop.Loop(() => Attempt(loop, options.RelativeTolerance, watchesTroughs));
        Prime = WritePrime(new LaneCode(width) { Unrolls = unrolls });
    }

    public LaneLayout Layout { get; }

    public LaneRoutine Advance { get; }

    /// <summary>Works out <see cref="Now"/> from the inputs, the time and the state. It leaves an unchanged lane as it was.</summary>
    public LaneRoutine Prime { get; }

    public int[] InputsRead { get; }

    // The rest are slots of the frame, or the first of a row.
    public int Time { get; }

    /// <summary>No step passes it, and one that reaches it waits.</summary>
    public int Stop { get; }

    public int Size { get; }

    /// <summary>Where the last attempt ended.</summary>
    public int End { get; }

    /// <summary>The attempts until the lane is next looked at.</summary>
    public int Countdown { get; }

    public int IsActive { get; }

    public int IsWaiting { get; }

    public int Inputs { get; }

    /// <summary>Each state's absolute tolerance.</summary>
    public int Floors { get; }

    /// <summary>A step waits if a population that has been 1 or more rises from below this.</summary>
    public int TroughLevel { get; }

    public int TroughLevels { get; }

    public PointSlots Now { get; }

    public PointSlots Next { get; }

    /// <summary>The state at the last stage, which shares its time with <see cref="Next"/>.</summary>
    public int Point { get; }

    public int SlopeAtPoint => slopes[^1];

    /// <summary>The range of each watched formula.</summary>
    public int Lowest { get; }

    public int Highest { get; }

    /// <summary>The watched formulas and their slopes within the step.</summary>
    public int[] Samples { get; }

    private PointSlots NewPoint() => new(Layout.Take(2 * size + 2 * system.WatchCount), size, 2 * size + 2 * system.WatchCount);

    private LaneRoutine WritePrime(LaneCode code)
    {
        rates.Prepare(code);
        watched.Prepare(code);
        Evaluate(code, code.Load(Time), Now);
        return code.Finish();
    }

    private void Evaluate(LaneCode code, LaneValue time, PointSlots point)
    {
        rates.Evaluate(code, time, point.State, point.Slope);
        watched.Evaluate(code, time, point.State, point.Watched);
    }

    private LaneValue Attempt(LaneCode code, double tolerance, bool watchesTroughs)
    {
        var arrives = code.Let(MultiplyAdd(code.Load(Size), 1.001, code.Load(Time)) >= code.Load(Stop));
        code.Store(IsWaiting, arrives);
        code.Store(End, Select(arrives, code.Load(Stop), code.Load(Time) + code.Load(Size)));
        var step = code.Let(code.Load(End) - code.Load(Time));
        for (int stage = 1; stage < Stages; stage++)
        {
            Combine(code, stage, step, Point);
            var time = code.Let(MultiplyAdd(step, Nodes[stage], code.Load(Time)));
            rates.Evaluate(code, time, Point, slopes[stage]);
            if (Array.IndexOf(SampledStages, stage) is >= 0 and int sample)
            {
                watched.Evaluate(code, time, Point, Samples[sample]);
            }
        }

        Combine(code, Stages, step, Next.State);
        Evaluate(code, code.Load(End), Next);
        var (isGood, growth) = Judge(code, step, tolerance);

        // A step that a stop cut short says little of the next.
        code.Store(Size, Larger(step * growth, code.Load(Size) & code.Load(IsWaiting) & isGood));
        var waits = code.Let(isGood & (code.Load(IsWaiting) | IsEventful(code) | (watchesTroughs ? LeavesTrough(code) : 0.0)));
        var isTaken = code.Let(isGood.Unless(waits));
        code.Store(IsWaiting, waits);
        code.Store(Time, Select(isTaken, code.Load(End), code.Load(Time)));
        code.ForEach(Now.Length, k =>
            code.Store(Now.State, k, Select(isTaken, code.Load(Next.State, k), code.Load(Now.State, k)))
        );
        code.Store(Countdown, code.Load(Countdown) - 1);
        return (waits | (code.Load(Countdown) <= 0)) & code.Load(IsActive);
    }

    /// <summary>The newest slope comes in last, so that the rest need not wait for it.</summary>
    private void Combine(LaneCode code, int stage, LaneValue step, int target)
    {
        var sum = Sums(code, Weights[stage][..^1]);
        var newest = code.Let(step * Weights[stage][^1]);

        // The JIT drops the work for a held state that no rate reads.
        Action<int, RowPlace, LaneValue> keep = stage < Stages - 1 ? code.Hold : code.Store;
        code.ForEach(size, i =>
        {
            var earlier = stage == 1 ? code.Load(Now.State, i) : MultiplyAdd(step, sum(i), code.Load(Now.State, i));
            keep(target, i, MultiplyAdd(newest, code.Load(slopes[stage - 1], i), earlier));
        });
        code.Forget(keepFrom: target, size);
    }

    /// <summary>Each state's weighted sum of slopes. Unrolled code takes a weight at a time, which needs few registers.</summary>
    private Func<RowPlace, LaneValue> Sums(LaneCode code, double[] weights)
    {
        var terms = weights.Zip(slopes, (weight, row) => (Weight: weight, Row: row)).Where(term => term.Weight != 0).ToList();
        LaneValue Add(LaneValue? sum, (double Weight, int Row) term, RowPlace i) =>
            sum is null ? term.Weight * code.Load(term.Row, i) : MultiplyAdd(term.Weight, code.Load(term.Row, i), sum);
        if (!code.Unrolls)
        {
            return i => terms.Aggregate((LaneValue?)null, (sum, term) => code.Let(Add(sum, term, i)))!;
        }

        var sums = new LaneValue[size];
        terms.ForEach(term => code.ForEach(size, i => sums[i.Fixed!.Value] = code.Let(Add(sums[i.Fixed.Value], term, i))));
        return i => sums[i.Fixed!.Value];
    }

    /// <summary>Whether the step is accurate and leaves no population below zero, and the factor on its size.</summary>
    private (LaneValue IsGood, LaneValue Growth) Judge(LaneCode code, LaneValue step, double tolerance)
    {
        var (fifth, third, signs) = (code.Variable(0.0), code.Variable(0.0), code.Variable(0.0));
        var estimates = new[] { (fifth, Sums(code, FifthOrderError)), (third, Sums(code, ThirdOrderError)) };
        code.ForEach(size, i =>
        {
            var weight = code.Let(
                step
                    / MultiplyAdd(
                        Larger(code.Load(Now.State, i).Abs(), code.Load(Next.State, i).Abs()),
                        tolerance,
                        code.Load(Floors, i)
                    )
            );
            foreach (var (total, error) in estimates)
            {
                var share = code.Let(error(i) * weight);
                total.Set(MultiplyAdd(share, share, total.Value));
            }

            // A real state has a negative trough level.
            signs.Set(signs.Value | ((code.Load(Next.State, i) < 0) & (code.Load(TroughLevels, i) >= 0)));
        });

        // The squared error is above/below. Its sixteenth root is taken, to within 0.5%, by shifting the bits.
        var above = code.Let(MultiplyAdd(fifth.Value, fifth.Value, 1e-200));
        var below = code.Let(MultiplyAdd(third.Value, 0.01, fifth.Value) + 1e-100);
        var ideal = code.Let((below >>> 4).MinusBits(above >>> 4).PlusBits(0.85));

        // The estimate now and then dips far below the true error, so a step grows by only the fourth root of what it allows.
        var growth = Smaller(Smaller(Larger(ideal, 0.2), (ideal >>> 2).PlusBits(Bits(3 * (1023UL << 50)))), 6);
        var isSound = code.Let(((above + below) < 1e100).Unless(signs.Value));
        return (code.Let(isSound & (above <= below)), Select(isSound, growth, 0.3));
    }

    /// <summary>Whether a watched formula turns, or ends outside its range.</summary>
    private LaneValue IsEventful(LaneCode code)
    {
        var found = code.Variable(0.0);
        for (int k = 0; k < system.WatchCount; k++)
        {
            var (value, rises) = (code.Let(code.Load(Next.Watched + 2 * k)), code.Let(code.Load(Now.Watched + 2 * k + 1) > 0));
            var isOutside = ~((value >= code.Load(Lowest + k)) & (value <= code.Load(Highest + k)));
            found.Set(
                Samples
                    .Append(Next.Watched)
                    .Aggregate(found.Value | isOutside, (any, row) => any | (rises ^ (code.Load(row + 2 * k + 1) > 0)))
            );
        }

        return found.Value;
    }

    private LaneValue LeavesTrough(LaneCode code)
    {
        var found = code.Variable(0.0);
        code.ForEach(size, i =>
        {
            var (before, level) = (code.Let(code.Load(Now.State, i)), code.Let(code.Load(TroughLevels, i)));
            found.Set(found.Value | ((before < level) & (before > 0) & (code.Load(Next.State, i) > before)));
            code.Store(TroughLevels, i, Select((before >= 1) & (level >= 0), code.Load(TroughLevel), level));
        });
        return found.Value;
    }

    /// <summary>Three rows in one: the state, its slope, and the watched formulas with theirs.</summary>
    internal readonly record struct PointSlots(int State, int StateCount, int Length)
    {
        public int Slope => State + StateCount;

        public int Watched => State + 2 * StateCount;
    }
}
