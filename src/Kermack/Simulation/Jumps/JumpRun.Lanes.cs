using Kermack.Numerics.Sampling;

namespace Kermack.Simulation.Jumps;

// What a lane takes over between two tries, and gives back.
internal sealed partial class JumpRun
{
    public bool IsBetweenTries => !isPlanned;

    public long TriesLeft => options.MostJumps - work;

    /// <summary>A try at or after this time gives way to an event, or to new ceilings.</summary>
    public double Horizon =>
        Math.Min(thinning?.WindowEnd ?? double.PositiveInfinity, events?.NextTime ?? double.PositiveInfinity);

    public int SurplusMisses => thinning?.SurplusMisses ?? 0;

    public ReadOnlySpan<double> Ceilings => thinning is null ? [] : propensities.Ceilings;

    public ReadOnlySpan<double> HeldConditions => events is null ? [] : events.Held;

    public Span<double> Counts => state;

    public ref RandomStream Random => ref random;

    /// <summary>Does what follows a try, once the counts and the stream have been set to those after it.</summary>
    public void Resume(double time, long tries, int surplusMisses)
    {
        (Time, work) = (time, work + tries);
        thinning?.SurplusMisses = surplusMisses;
        Observer?.Invoke();
        if (events?.Fire(Time, ref random) == true)
        {
            Restart();
            return;
        }

        propensities.Evaluate(Time, state, propensities.Factors);
        propensities.Sum();
        if (thinning is { IsWasteful: true })
        {
            thinning.Open(Time);
        }
    }
}
