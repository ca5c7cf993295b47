using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Numerics;

namespace Kermack.Simulation.Switching;

/// <summary>Keeps the mode of every switch in one run, finds where it changes, and slides along a threshold that both sides push towards.</summary>
internal sealed class SwitchTracker(OdeSystem system, Inputs inputs, RateFunction rates, StepPolynomial step, List<SolverWarning> warnings)
{
    /// <summary>Each one can double the size of the rates.</summary>
    private const int MostSlidesAtOnce = 8;

    /// <summary>A switch that turns back this often without sliding is hovering at the level of rounding.</summary>
    private const int MostQuickReversals = 8;

    private readonly Tracked[] switches = [.. system.Switches.Select((found, index) =>
        new Tracked(found, index, system.Variables.SlotOf(found.Mode), system.SwitchArguments[index].Bind(inputs)))];

    private readonly CrossingSearch search = new(step);
    private readonly List<Tracked> sliding = [];
    private Evaluator[] pulls = [];

    /// <summary>The switch that has changed most often, and how often.</summary>
    public (Expr Source, long Changes)? Busiest => switches.MaxBy(tracked => tracked.Changes) is { } top ? (top.Switch.Source, top.Changes) : null;

    /// <summary>The first time in the step at which modes must be looked at again.</summary>
    public double? FirstChange()
    {
        double? first = null;
        foreach (var tracked in switches)
        {
            if (tracked.QuickReversals >= MostQuickReversals)
            {
                first ??= step.End;
            }
            else if (!tracked.IsSliding)
            {
                first = search.FirstExit(tracked.Argument, RangeOf(tracked), first ?? step.End) ?? first;
            }
        }

        foreach (var pull in pulls)
        {
            first = search.FirstExit(pull, new(0, double.PositiveInfinity), first ?? step.End) ?? first;
        }

        return first;
    }

    /// <summary>Sets every mode from the state.</summary>
    public void Update(double time, double[] state)
    {
        foreach (var tracked in switches.Where(tracked => !tracked.IsSliding))
        {
            double value = tracked.Argument.Evaluate(time, state), before = inputs[tracked.Slot];
            double mode = inputs[tracked.Slot] = tracked.Switch.IsFloor || double.IsNaN(value) ? Math.Floor(value) : Math.Sign(value);
            bool isQuick = time - tracked.ChangedAt <= 1e-3 * (step.End - step.Start);
            tracked.QuickReversals = isQuick ? tracked.QuickReversals : 0;
            if (mode.Equals(before))
            {
                continue;
            }

            bool turnsBack = isQuick && mode > before != tracked.Rose && tracked.Argument.Kernel.StatesRead.Length > 0;
            tracked.QuickReversals += turnsBack ? 1 : 0;
            (tracked.ChangedAt, tracked.Rose, tracked.Changes) = (time, mode > before, tracked.Changes + 1);
            StopSliding(other => other.Switch.Argument.Contains(tracked.Switch.Mode));
        }
    }

    /// <summary>After an event, nothing that was seen before it counts.</summary>
    public void Forget()
    {
        StopSliding(_ => true);
        Array.ForEach(switches, tracked => (tracked.QuickReversals, tracked.ChangedAt) = (0, double.NegativeInfinity));
    }

    /// <summary>Ends the slides that are over, and starts those that are due.</summary>
    public void ReviewSlides(double time, double[] state)
    {
        while (Array.FindIndex(pulls, pull => !(pull.Evaluate(time, state) >= 0)) is >= 0 and int ended)
        {
            var leaving = sliding[ended / 2];
            StopSliding(tracked => tracked == leaving);
            Update(time, state);
            leaving.QuickReversals = 0;
        }

        foreach (var tracked in switches.Where(tracked => tracked is { QuickReversals: > 0, IsSliding: false } && tracked.ChangedAt == time))
        {
            TrySliding(tracked, time, state);
        }
    }

    private void TrySliding(Tracked tracked, double time, double[] state)
    {
        var (mode, _, isFloor, source) = tracked.Switch;
        if (sliding.Count == MostSlidesAtOnce || system.Switches.Any(other => other.Argument.Contains(mode)))
        {
            return;
        }

        double before = inputs[tracked.Slot];
        inputs[tracked.Slot] = !isFloor ? 0 : tracked.Rose ? before - 1 : before;
        double[] pull = [.. rates.Field.SlidingOn(tracked.Index).Pulls.TakeLast(2).Select(side => side.Bind(inputs).Evaluate(time, state))];
        if (!(pull.Min() >= 0 && pull.Sum() > 0))
        {
            inputs[tracked.Slot] = before;
            return;
        }

        (tracked.IsSliding, tracked.QuickReversals) = (true, 0);
        sliding.Add(tracked);
        UseSlidingField();
        if (pull.Min() > 0 && !warnings.Any(warning => warning.Kind == WarningKind.Sliding))
        {
            warnings.Add(new(WarningKind.Sliding, time, $"From t = {time:g6} the solution is held on the threshold of {source}, because "
                + "the rates on both sides push it back there. While that lasts, it follows the mixture of the two that keeps it there."));
        }
    }

    private void StopSliding(Predicate<Tracked> ends)
    {
        if (sliding.Exists(ends))
        {
            sliding.ForEach(tracked => tracked.IsSliding = !ends(tracked));
            sliding.RemoveAll(ends);
            UseSlidingField();
        }
    }

    private void UseSlidingField()
    {
        rates.Field = sliding.Aggregate(system.Field, (field, tracked) => field.SlidingOn(tracked.Index));
        pulls = [.. rates.Field.Pulls.Select(pull => pull.Bind(inputs))];
    }

    private Interval RangeOf(Tracked tracked) => inputs[tracked.Slot] switch
    {
        double.NaN => Interval.Empty,
        var floor when tracked.Switch.IsFloor => new(floor, Math.Max(floor, Math.BitDecrement(floor + 1))),
        > 0 => new(double.Epsilon, double.PositiveInfinity),
        < 0 => new(double.NegativeInfinity, -double.Epsilon),
        _ => 0,
    };

    private sealed class Tracked(Switch found, int index, int slot, Evaluator argument)
    {
        public Switch Switch => found;

        public int Index => index;

        public int Slot => slot;

        public Evaluator Argument => argument;

        public double ChangedAt { get; set; } = double.NegativeInfinity;

        public bool Rose { get; set; }

        public long Changes { get; set; }

        public int QuickReversals { get; set; }

        public bool IsSliding { get; set; }
    }
}
