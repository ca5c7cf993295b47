using System.Runtime.InteropServices;
using Kermack.Algebra;
using Kermack.Compilation.Lanes;
using Kermack.Numerics.Sampling;

namespace Kermack.Simulation.Jumps;

/// <summary>
/// Hurries runs through their ordinary tries, one run a lane, and gives each back to its <see cref="JumpRun"/> for the others.
/// So a path is the same whichever of its tries were made here.
/// </summary>
internal sealed class JumpLanes(JumpStepper slots)
{
    /// <summary>A stay in a lane must make about so many tries to repay the move.</summary>
    private const int WorthwhileTries = 4,
        MostScalarTurns = 256,
        MostTriesUninterrupted = 1 << 20;

    private readonly LaneFrame frame = new(slots.Layout);
    private readonly JumpSeat[] seats = new JumpSeat[slots.Layout.Width.Count];
    private long tries;
    private bool inputsChanged;

    public void Complete(IEnumerable<JumpRecord> records)
    {
        using var waiting = records.GetEnumerator();
        for (int lane = 0; lane < seats.Length; lane++)
        {
            Seat(lane, waiting);
        }

        while (Allowance() is { } allowed)
        {
            Interruption.Check();
            long left = allowed;
            if (inputsChanged)
            {
                slots.Prime(ref frame[0, 0], ref left);
                inputsChanged = false;
            }

            int unusual = slots.Advance(ref frame[0, 0], ref left);
            tries += allowed - left;
            for (int lane = 0; lane < seats.Length; lane++)
            {
                if (seats[lane].Record is not null && ((unusual >> lane & 1) == 1 || left == 0))
                {
                    GiveBack(lane);
                    Seat(lane, waiting);
                }
            }
        }
    }

    /// <summary>The tries that every seated run may still make; null if there is none.</summary>
    private long? Allowance()
    {
        long? least = null;
        foreach (ref var seat in seats.AsSpan())
        {
            least = seat.Record is { } record
                ? Math.Min(least ?? MostTriesUninterrupted, record.Run.TriesLeft - (tries - seat.Since))
                : least;
        }

        return least;
    }

    private void GiveBack(int lane)
    {
        ref var seat = ref seats[lane];
        var (record, run, made) = (seat.Record!, seat.Record!.Run, tries - seat.Since);
        seat.ScalarTurns = made >= WorthwhileTries ? 1 : Math.Min(2 * seat.ScalarTurns + 1, MostScalarTurns);
        frame.Read(slots.State, lane, run.Counts);
        frame.Read(slots.Random, lane, WordsOf(ref run.Random));
        frame.Read(slots.Tally, lane, record.Tally?.Figures);
        try
        {
            run.Resume(frame[slots.Time, lane], made, (int)frame[slots.Misses, lane]);
        }
        catch (ComputationException failure)
        {
            record.Failure = failure.Message;
        }
    }

    /// <summary>Takes the lane's run, or the next, to a point between two tries, and loads it.</summary>
    private void Seat(int lane, IEnumerator<JumpRecord> waiting)
    {
        ref var seat = ref seats[lane];
        for (
            int turns = 0;
            seat.Record is not { IsDone: false, Run: { IsBetweenTries: true, TriesLeft: > 0 } } || turns < seat.ScalarTurns;
            turns++
        )
        {
            if (seat.Record is { IsDone: false } open)
            {
                open.TakeTurn();
            }
            else if ((seat = new JumpSeat { Record = waiting.MoveNext() ? waiting.Current : null }).Record is null)
            {
                frame[slots.IsActive, lane] = LaneFrame.Mask(false);
                return;
            }
        }

        var run = seat.Record.Run;
        (seat.Since, frame[slots.IsActive, lane], frame[slots.Misses, lane]) = (tries, LaneFrame.Mask(true), run.SurplusMisses);
        (frame[slots.Time, lane], frame[slots.Stop, lane]) = (run.Time, Math.Min(seat.Record.NextTime, run.Horizon));
        frame.Write(slots.State, lane, run.State);
        frame.Write(slots.Random, lane, WordsOf(ref run.Random));
        frame.Write(slots.Ceilings, lane, run.Ceilings);
        frame.Write(slots.Held, lane, run.HeldConditions);
        frame.Write(slots.Tally, lane, seat.Record.Tally?.Figures);
        inputsChanged |= tries == 0;
        foreach (int slot in slots.InputsRead)
        {
            inputsChanged |= !frame[slots.Inputs + slot, lane].Equals(run.Inputs[slot]);
            frame[slots.Inputs + slot, lane] = run.Inputs[slot];
        }
    }

    private static Span<double> WordsOf(ref RandomStream random) =>
        MemoryMarshal.Cast<RandomStream, double>(new Span<RandomStream>(ref random));
}

/// <summary>A run in a lane.</summary>
internal struct JumpSeat
{
    public JumpRecord? Record;

    /// <summary>The count of tries when it was loaded.</summary>
    public long Since;

    /// <summary>The turns that it takes outside before it is loaded again.</summary>
    public int ScalarTurns;
}
