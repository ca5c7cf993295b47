using Kermack.Compilation.Lanes;

namespace Kermack.Simulation.Lanes;

/// <summary>
/// Shortens one lane's waiting step until it ends just past the first turn or switch that matters. Each trial is a whole step
/// from the same start, so the place is found to the method's full order. Trials follow Anderson and Björck (1973).
/// </summary>
internal sealed class StepCutter(LaneStepper slots, LaneFrame frame, int lane, int switchCount, Summit[] summits)
{
    /// <summary>As shares of the step. A height hardly changes near its crest.</summary>
    private const double TurnAccuracy = 1e-9,
        SwitchAccuracy = 1e-13;

    private const int MostHalvings = 4;

    /// <summary>For each watched formula, whether its value and whether its slope has been seen to in this step.</summary>
    private readonly bool[] isSettled = new bool[2 * (switchCount + summits.Length)];

    private int sought = -1,
        halvings,
        trials;
    private double from,
        edge,
        accuracy;
    private (double Time, double Excess) near,
        far;
    private bool wasBeyond;

    public void Forget()
    {
        (sought, halvings) = (-1, 0);
        Array.Clear(isSettled);
    }

    /// <summary>The end to try instead, or null if the step may be taken.</summary>
    public double? Review()
    {
        double start = frame[slots.Time, lane],
            end = frame[slots.End, lane];
        if (start != from)
        {
            // A trial failed the error test, and the lane has moved on by itself.
            Forget();
            from = start;
        }

        if (sought >= 0 && Narrow(end) is { } trial)
        {
            return trial;
        }

        for (int value = 0; value < isSettled.Length; value += 2)
        {
            int slope = value + 1;
            if (!isSettled[slope] && Turns(slots.Next.Watched, slope) && CanMatter(value, end - start))
            {
                return Seek(slope, 0, end, TurnAccuracy);
            }

            if (!isSettled[slope] && halvings < MostHalvings && TurnsWithin(slope) && CanMatter(value, end - start))
            {
                halvings++;
                return start / 2 + end / 2;
            }

            if (!isSettled[value] && IsOutside(value))
            {
                bool isAbove = frame[slots.Next.Watched + value, lane] > frame[slots.Highest + value / 2, lane];
                return Seek(value, frame[(isAbove ? slots.Highest : slots.Lowest) + value / 2, lane], end, SwitchAccuracy);
            }
        }

        return null;
    }

    /// <summary>Whether the waiting step ends with some switch in another mode.</summary>
    public bool EndsAtSwitch()
    {
        bool found = false;
        for (int k = 0; k < switchCount; k++)
        {
            found |= IsOutside(2 * k);
        }

        return found;
    }

    private bool IsOutside(int value) =>
        frame[slots.Next.Watched + value, lane] < frame[slots.Lowest + value / 2, lane]
        || frame[slots.Next.Watched + value, lane] > frame[slots.Highest + value / 2, lane];

    private bool Turns(int row, int slope) => frame[row + slope, lane] > 0 != frame[slots.Now.Watched + slope, lane] > 0;

    private bool TurnsWithin(int slope) =>
        !Turns(slots.Next.Watched, slope) && (Turns(slots.Samples[0], slope) || Turns(slots.Samples[1], slope));

    /// <summary>Whether a formula could pass an edge of its range, or its highest point so far, within the step.</summary>
    private bool CanMatter(int value, double length)
    {
        double Speed(int row) => Math.Abs(frame[row + value + 1, lane]);
        double first = frame[slots.Now.Watched + value, lane];
        double reach =
            2
            * length
            * Math.Max(
                Math.Max(Speed(slots.Now.Watched), Speed(slots.Next.Watched)),
                Math.Max(Speed(slots.Samples[0]), Speed(slots.Samples[1]))
            );
        if (value / 2 < switchCount)
        {
            return first - reach < frame[slots.Lowest + value / 2, lane]
                || first + reach > frame[slots.Highest + value / 2, lane];
        }

        bool isTrough =
            !(frame[slots.Now.Watched + value + 1, lane] > 0)
            && !TurnsWithin(value + 1)
            && Turns(slots.Samples[0], value + 1) == Turns(slots.Samples[1], value + 1);
        return !isTrough && first + reach > summits[value / 2 - switchCount].Height && reach > 1e-13 * Math.Abs(first);
    }

    private double Seek(int place, double level, double end, double share)
    {
        (sought, edge, accuracy, trials, wasBeyond) = (place, level, share * (end - from), 0, true);
        (near, far) = (
            (from, frame[slots.Now.Watched + place, lane] - edge),
            (end, frame[slots.Next.Watched + place, lane] - edge)
        );
        return NextTrial();
    }

    private double? Narrow(double end)
    {
        bool isBeyond = sought % 2 == 1 ? Turns(slots.Next.Watched, sought) : IsOutside(sought);
        double excess = frame[slots.Next.Watched + sought, lane] - edge;
        ref var moved = ref isBeyond ? ref far : ref near;
        ref var kept = ref isBeyond ? ref near : ref far;
        kept.Excess *=
            isBeyond != wasBeyond ? 1
            : 1 - excess / moved.Excess is > 0 and var share ? share
            : 0.5;
        (moved, wasBeyond) = ((end, excess), isBeyond);
        if (!isBeyond || !IsNarrow)
        {
            return NextTrial();
        }

        (isSettled[sought], sought) = (true, -1);
        return null;
    }

    private bool IsNarrow => far.Time - near.Time <= accuracy || Math.BitIncrement(near.Time) >= far.Time;

    private double NextTrial()
    {
        double share = near.Excess / (near.Excess - far.Excess);
        double trial = double.Lerp(near.Time, far.Time, double.IsNaN(share) || (++trials > 8 && trials % 2 == 0) ? 0.5 : share);
        return IsNarrow
            ? far.Time
            : Math.Min(
                Math.Max(trial, Math.Max(near.Time + accuracy / 2, Math.BitIncrement(near.Time))),
                Math.Min(far.Time - accuracy / 2, Math.BitDecrement(far.Time))
            );
    }
}
