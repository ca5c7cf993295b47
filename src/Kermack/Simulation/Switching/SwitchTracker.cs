using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Numerics;

namespace Kermack.Simulation.Switching;

/// <summary>
/// Keeps the mode of every switch in one run, finds where it changes, and slides along a threshold that both sides push
/// towards.
/// </summary>
internal sealed class SwitchTracker(
    OdeSystem system,
    Inputs inputs,
    RateFunction rates,
    StepPolynomial step,
    List<SolverWarning> warnings
)
{
    /// <summary>Each slide can double the length of the code for the rates.</summary>
    private const int LongestSlidingCode = 20_000;

    /// <summary>
    /// A switch that turns back this often and leaves the rates as they were is hovering at the level of rounding.
    /// </summary>
    private const int MostQuickReversals = 8;

    private readonly Tracked[] switches =
    [
        .. system.Switches.Select(
            (found, index) =>
                new Tracked(found, index, system.Variables.SlotOf(found.Mode), system.SwitchArguments[index].Bind(inputs))
        ),
    ];

    private readonly CrossingSearch search = new(step);
    private readonly List<Tracked> sliding = [];
    private Evaluator[] pulls = [];

    /// <summary>The switch that has changed most often, and how often.</summary>
    public (Expr Source, long Changes)? Busiest =>
        switches.MaxBy(tracked => tracked.Changes) is { } top ? (top.Switch.Source, top.Changes) : null;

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
                first = search.FirstExit(tracked.Argument, tracked.Switch.RangeIn(inputs[tracked.Slot]), first ?? step.End)
                    ?? first;
            }

            if (tracked.Ripple.Speed is { } speed)
            {
                first = search.FirstExit(speed, tracked.Ripple.BeforeCrest, first ?? step.End) ?? first;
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
            double value = tracked.Argument.Evaluate(time, state),
                before = inputs[tracked.Slot];
            double mode = inputs[tracked.Slot] = tracked.Switch.ModeAt(value);
            bool isQuick = time - tracked.ChangedAt <= 1e-3 * (step.End - step.Start);
            tracked.QuickReversals = isQuick ? tracked.QuickReversals : 0;
            if (mode.Equals(before))
            {
                continue;
            }

            tracked.TurnedBack = isQuick && mode > before != tracked.Rose && tracked.Argument.Kernel.StatesRead.Length > 0;
            tracked.QuickReversals += tracked.TurnedBack && LeavesRatesAlone(tracked, before, time, state) ? 1 : 0;
            (tracked.ChangedAt, tracked.Rose, tracked.Changes) = (time, mode > before, tracked.Changes + 1);
            if (mode != 0 && !tracked.Switch.IsFloor && tracked.Argument.Kernel.StatesRead.Length > 0)
            {
                tracked.Ripple.ObserveSwitching(time, state, () => rates.Field.IndirectSpeed(tracked.Index)?.Bind(inputs));
            }

            StopSliding(other => other.Switch.Argument.Contains(tracked.Switch.Mode));
        }
    }

    /// <summary>After an event, nothing that was seen before it counts.</summary>
    public void Forget()
    {
        StopSliding(_ => true);
        foreach (var tracked in switches)
        {
            (tracked.QuickReversals, tracked.ChangedAt) = (0, double.NegativeInfinity);
            tracked.Ripple.Forget();
        }
    }

    /// <summary>Ends the slides that are over, and starts those that are due.</summary>
    public void ReviewSlides(double time, double[] state)
    {
        while (Array.FindIndex(pulls, pull => !(pull.Evaluate(time, state) >= 0)) is >= 0 and int ended)
        {
            var leaving = sliding[ended / 2];
            StopSliding(tracked => tracked == leaving);
            Update(time, state);
            leaving.TurnedBack = false;
        }

        foreach (var tracked in switches.Where(tracked => !tracked.IsSliding))
        {
            if (tracked.Ripple.IsAtCrest(time, state))
            {
                // Far slower than the ripple, so as not to disturb its mean.
                inputs[system.Variables.SlotOf(VectorField.Damping)] =
                    3e-4 / Math.Max(time - tracked.ChangedAt, 1e-9 * Math.Abs(time));
                tracked.Ripple.Forget();
                TrySliding(tracked, time, state, $", without a fading ripple of less than {Ripple.Largest:0.##%}");
            }
            else if (tracked.TurnedBack && tracked.ChangedAt == time && rates.Field.IndirectSpeed(tracked.Index) is null)
            {
                TrySliding(tracked, time, state, "");
            }
        }
    }

    private bool LeavesRatesAlone(Tracked tracked, double before, double time, double[] state)
    {
        double mode = inputs[tracked.Slot];
        var now = rates.Enclose(time, state);
        inputs[tracked.Slot] = before;
        var then = rates.Enclose(time, state);
        inputs[tracked.Slot] = mode;
        return now.Zip(then).All(pair => Interval.Hull(pair.First, pair.Second).Width <= 100 * pair.First.Width);
    }

    private void TrySliding(Tracked tracked, double time, double[] state, string caveat)
    {
        var (mode, _, isFloor, source) = tracked.Switch;
        double before = inputs[tracked.Slot];
        inputs[tracked.Slot] =
            !isFloor ? 0
            : tracked.Rose ? before - 1
            : before;
        double[] pull =
        [
            .. rates.Field.SlidingOn(tracked.Index).Pulls.TakeLast(2).Select(side => side.Bind(inputs).Evaluate(time, state)),
        ];
        if (!(pull.Min() >= 0 && pull.Sum() > 0))
        {
            inputs[tracked.Slot] = before;
            return;
        }

        if (
            rates.Field.Rates.Tape.Code.Length > LongestSlidingCode
            || system.Switches.Any(other => other.Argument.Contains(mode))
        )
        {
            throw new ComputationException(
                $"At t = {time:g6} the solution is caught on the threshold of {source}, which is too "
                    + "entangled with other switches to be followed. Smooth it, as with tanh."
            );
        }

        (tracked.IsSliding, tracked.QuickReversals) = (true, 0);
        tracked.Ripple.Forget();
        sliding.Add(tracked);
        UseSlidingField();
        if (pull.Min() > 0 && !warnings.Any(warning => warning.Kind == WarningKind.Sliding))
        {
            warnings.Add(
                new(
                    WarningKind.Sliding,
                    time,
                    $"From t = {time:g6} the solution is held on the threshold of {source}, because "
                        + "the rates on both sides push it back there. While that lasts, "
                        + $"it follows the mixture of the two that keeps it there{caveat}."
                )
            );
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

    private sealed class Tracked(Switch found, int index, int slot, Evaluator argument)
    {
        public Switch Switch => found;

        public int Index => index;

        public int Slot => slot;

        public Evaluator Argument => argument;

        public Ripple Ripple { get; } = new();

        public double ChangedAt { get; set; } = double.NegativeInfinity;

        public bool Rose { get; set; }

        public long Changes { get; set; }

        public int QuickReversals { get; set; }

        public bool TurnedBack { get; set; }

        public bool IsSliding { get; set; }
    }
}
