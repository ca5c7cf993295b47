using Kermack.Compilation;
using Kermack.Compilation.Lanes;
using static Kermack.Compilation.Lanes.LaneValue;

namespace Kermack.Simulation.Jumps;

/// <summary>
/// The ordinary tries of <see cref="JumpRun"/> as machine code, bit for bit. If any lane's try is not ordinary (it passes a stop,
/// or meets a negative rate, a shortage or an event), the loop ends with no lane's try made.
/// </summary>
internal sealed class JumpStepper
{
    private readonly JumpSystem system;
    private readonly LaneKernel factors,
        forcings,
        conditions;
    private readonly LaneKernel? tallied;

    public JumpStepper(JumpSystem system, Kernel? tally, LaneWidth width)
    {
        (this.system, Layout) = (system, new LaneLayout(width));
        (Time, Stop, IsActive, Misses, Random) = (Layout.Take(), Layout.Take(), Layout.Take(), Layout.Take(), Layout.Take(4));
        (State, Inputs, Ceilings) = (
            Layout.Take(system.Ode.Size),
            Layout.Take(system.Ode.Variables.InputCount),
            Layout.Take(system.Jumps.Length)
        );
        (Held, Tally) = (Layout.Take(system.Conditions.OutputCount), Layout.Take(3 * (tally?.OutputCount ?? 0)));
        (factors, forcings, conditions) = (InLanes(system.Factors), InLanes(system.Forcings), InLanes(system.Conditions));
        tallied = tally is null ? null : InLanes(tally);
        LaneKernel[] kernels = [factors, forcings, conditions, tallied ?? factors];
        InputsRead = [.. kernels.SelectMany(kernel => kernel.InputsRead).Distinct()];

        var prime = new LaneCode(width);
        Array.ForEach([.. kernels.Distinct()], kernel => kernel.Prepare(prime));
        (Prime, Advance) = (prime.Finish(), WriteLoop(new LaneCode(width)));

        LaneKernel InLanes(Kernel kernel) => new(kernel.Tape, Layout, Inputs, matchesScalar: true);
    }

    public LaneLayout Layout { get; }

    public LaneRoutine Advance { get; }

    /// <summary>To be run after inputs change.</summary>
    public LaneRoutine Prime { get; }

    public int[] InputsRead { get; }

    // The rest are slots of the frame, or the first of a row.
    public int Time { get; }

    public int Stop { get; }

    public int IsActive { get; }

    public int Misses { get; }

    public int Random { get; }

    public int State { get; }

    public int Inputs { get; }

    public int Ceilings { get; }

    /// <summary>Whether each event's condition held when it was last looked at.</summary>
    public int Held { get; }

    /// <summary>Laid out as <see cref="JumpTally.Figures"/>.</summary>
    public int Tally { get; }

    /// <summary>Lanes have no tree of sums, and need stops that no jump can move.</summary>
    public static bool Covers(JumpSystem system) =>
        system is { IsLarge: false, Jumps.Length: > 0, ConditionsReadTime: false, Forcings.StatesRead: [] };

    /// <summary>One draw of xoshiro256++, which moves the four words on.</summary>
    private static LaneValue Uniform(LaneCode code, LaneValue[] words)
    {
        var sum = code.Let(words[0].PlusBits(words[3]));
        var bits = code.Let(((sum << 23) | (sum >>> 41)).PlusBits(words[0]));
        var (third, fourth) = (code.Let(words[2] ^ words[0]), code.Let(words[3] ^ words[1]));
        (words[2], words[1]) = (code.Let(third ^ (words[1] << 17)), code.Let(words[1] ^ third));
        (words[0], words[3]) = (code.Let(words[0] ^ fourth), code.Let((fourth << 45) | (fourth >>> 19)));
        return code.Let(((bits >>> 12) | 1) - (1 - 1.0 / (1L << 53)));
    }

    private LaneRoutine WriteLoop(LaneCode code)
    {
        LaneVariable[] state = [.. Enumerable.Range(0, system.Ode.Size).Select(i => code.Variable(code.Load(State + i)))];
        var time = code.Variable(code.Load(Time));
        Try made = null!;
        return code.Loop(
            round: () =>
                (made = WriteTry(code, time.Value, Array.ConvertAll(state, each => each.Value))).IsUnusual & code.Load(IsActive),
            goOn: () =>
            {
                Array.ForEach([0, 1, 2, 3], k => code.Store(Random + k, made.Random[k]));
                made.State.Index().ToList().ForEach(moved => state[moved.Index].Set(moved.Item));
                time.Set(made.Time);
                if (made.Misses is { } misses)
                {
                    code.Store(Misses, misses);
                }
            },
            leave: () =>
            {
                state.Index().ToList().ForEach(each => code.Store(State + each.Index, each.Item.Value));
                code.Store(Time, time.Value);
            }
        );
    }

    private Try WriteTry(LaneCode code, LaneValue time, LaneValue[] state)
    {
        // Only the sign bits of these count, so a number stands for the question whether it is negative.
        List<LaneValue> signs = [.. Observe(code, time, state)];
        signs.AddRange(conditions.Evaluate(code, time, i => state[i]).Select((holds, k) => ~holds.EqualTo(code.Load(Held + k))));
        LaneValue[] random = [.. Enumerable.Range(Random, 4).Select(slot => code.Let(code.Load(slot)))];
        var wait = Uniform(code, random);
        var choice = Uniform(code, random);

        var (rates, sums) = (factors.Evaluate(code, time, i => state[i]), new LaneValue[system.Jumps.Length]);
        for (int j = 0; j < sums.Length; j++)
        {
            var size = system.Forced.Contains(j) ? rates[j] * code.Load(Ceilings + j) : rates[j];
            sums[j] = code.Let(j == 0 ? size : sums[j - 1] + size);
        }

        var target = code.Let(choice * sums[^1]);
        LaneValue[] isPast = [.. sums[..^1].Select(sum => code.Let(sum <= target))];
        LaneValue[] moved = [.. state.Select((count, i) => code.Let(Moved(count, i, isPast)))];
        var next = code.Let(time - code.LogOfNormal(wait) / sums[^1]);
        signs.AddRange([
            .. rates,
            .. moved.Where((_, i) => !system.IsCounter[i]),
            ~((next < code.Load(Stop)) & (sums[^1] <= double.MaxValue)),
        ]);
        LaneValue? misses = null;
        if (system.Forced.Length > 0)
        {
            var (isForced, isMiss) = Thin(code, next, Uniform(code, random), isPast, signs);
            moved = [.. moved.Select((count, i) => code.Let(Select(isMiss, state[i], count)))];
            misses = code.Load(Misses) + (Select(isMiss, 1, -1) & isForced);
            signs.Add(code.Load(Misses) > Thinning.MostSurplusMisses);
        }

        return new Try(signs.Aggregate((any, sign) => any | sign), next, moved, random, misses);
    }

    /// <summary>A count after the chosen jump: the first jump's change, and for each one passed, how the next one's differs.</summary>
    private LaneValue Moved(LaneValue count, int index, LaneValue[] isPast)
    {
        double[] by = [.. system.Jumps.Select(jump => jump.Changes.Sum(change => change.State == index ? change.By : 0))];
        return Enumerable
            .Range(0, isPast.Length)
            .Where(j => by[j + 1] != by[j])
            .Aggregate(by[0] == 0 ? count : count + by[0], (sum, j) => sum + (isPast[j] & (by[j + 1] - by[j])));
    }

    private (LaneValue IsForced, LaneValue IsMiss) Thin(
        LaneCode code,
        LaneValue time,
        LaneValue chance,
        LaneValue[] isPast,
        List<LaneValue> signs
    )
    {
        LaneValue isForced = 0.0,
            isMiss = 0.0;
        foreach (var (j, forcing) in system.Forced.Zip(forcings.Evaluate(code, time, _ => 0.0)))
        {
            var isChosen = code.Let((j == 0 ? Bits(ulong.MaxValue) : isPast[j - 1]).Unless(j < isPast.Length ? isPast[j] : 0.0));
            isForced |= isChosen;
            isMiss |= isChosen.Unless(chance * code.Load(Ceilings + j) < forcing);
            signs.Add(forcing | ~(forcing <= double.MaxValue));
        }

        return (isForced, code.Let(isMiss));
    }

    /// <summary>Tallies the present state, which does no harm if it is done twice. Gives the masks of values that are missing.</summary>
    private LaneValue[] Observe(LaneCode code, LaneValue time, LaneValue[] state)
    {
        var values = tallied?.Evaluate(code, time, i => state[i]) ?? [];
        foreach (var (k, value) in values.Index())
        {
            var (height, reached, emptySince) = (Tally + k, Tally + values.Length + k, Tally + 2 * values.Length + k);
            var isHigher = code.Let(value > code.Load(height));
            code.Store(height, Select(isHigher, value, code.Load(height)));
            code.Store(reached, Select(isHigher, time, code.Load(reached)));
            code.Store(emptySince, Select(value.EqualTo(0), Smaller(code.Load(emptySince), time), double.PositiveInfinity));
        }

        return [.. values.Select(value => ~value.EqualTo(value))];
    }

    private sealed record Try(LaneValue IsUnusual, LaneValue Time, LaneValue[] State, LaneValue[] Random, LaneValue? Misses);
}
