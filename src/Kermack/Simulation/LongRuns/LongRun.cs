using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;

namespace Kermack.Simulation;

/// <summary>
/// Follows a solution through windows of time that double in length, until its fate is plain or the work runs out.
/// </summary>
internal sealed class LongRun
{
    /// <summary>Of a limit. A dense system has no stiff method to settle it, and its steps are dear.</summary>
    private const double Accuracy = 1e-9,
        DenseAccuracy = 1e-6;

    /// <summary>Where the formulas cannot show that a quiet solution stays so, it is followed for so many more windows.</summary>
    private const int WindowsOfCaution = 14;

    private const int MostWindows = 64;

    /// <summary>A switch just after t = 0 makes the first window so short that doubling it so often would get nowhere.</summary>
    private const double LeastHorizon = 1e12;

    private readonly Integrator run;
    private readonly Outlook outlook;
    private readonly PathSketch sketch = new();
    private readonly Trend[] trends;
    private readonly (PeakSearch Peaks, Trend Trend)[] watched;
    private readonly double huge;
    private readonly long budget;
    private int quietWindows;

    private LongRun(OdeSystem system, Outlook outlook, RunStart start, Kernel[] formulas, SolverOptions options)
    {
        budget = options.MostSteps ?? 20_000_000 / (system.Size + 12);
        options =
            options.Method == SolverMethod.Auto && system.Field.IsDense
                ? options with
                {
                    Method = SolverMethod.Explicit,
                }
                : options;
        var (accuracy, loosest) = system.Field.IsDense ? (DenseAccuracy, 1e-8) : (Accuracy, 1e-10);
        double tolerance = Math.Min(options.Validated().RelativeTolerance, loosest);

        // An absolute tolerance would let a trough pass for extinction.
        run = new Integrator(
            system,
            start,
            options with
            {
                RelativeTolerance = tolerance,
                AbsoluteTolerance = 0,
                MostSteps = budget,
            }
        );
        this.outlook = outlook;
        double noise = options.Method == SolverMethod.Explicit ? accuracy : 1e-13;
        trends = [.. system.Model.States.Select(_ => new Trend(accuracy, noise))];
        watched = [.. formulas.Select(formula => (new PeakSearch(run, formula.Bind(run.Inputs)), new Trend(accuracy, noise)))];
        huge = 1e60 * run.State.ToArray().Append(1).Max(Math.Abs);
    }

    private IEnumerable<int> States => Enumerable.Range(0, trends.Length);

    /// <summary>
    /// Integrates a model from its initial state, events honoured. A failure of the solver becomes a fate and a warning.
    /// </summary>
    /// <param name="model">All its parameters need values, or an <see cref="InputException"/> says which do not.</param>
    /// <param name="watched">The formula whose peak is wanted, in any of the model's names.</param>
    /// <param name="options">Its tolerances are tightened as far as the limits need.</param>
    public static LongRunResult Follow(CompartmentModel model, Expr watched, SolverOptions options)
    {
        var system = new OdeSystem(model);
        system.RequireValues([watched]);
        return Follow(system, new Outlook(system), system.Start(), [system.Compile([watched])], options);
    }

    /// <summary>The same for a model that is compiled already, and for one formula or more.</summary>
    public static LongRunResult Follow(
        OdeSystem system,
        Outlook outlook,
        RunStart start,
        Kernel[] watched,
        SolverOptions options
    ) => new LongRun(system, outlook, start, watched, options).Run();

    private LongRunResult Run()
    {
        try
        {
            Step(1);
            double end = 16 * run.Time;
            for (
                int window = 0;
                (window < MostWindows || end < LeastHorizon) && trends.All(trend => Math.Abs(trend.Value) < huge);
                window++, end *= 2
            )
            {
                FollowWindow(end);
                if (IsDecided())
                {
                    break;
                }
            }

            return Conclude(null);
        }
        catch (ComputationException failure)
        {
            return Conclude(failure.Message);
        }
    }

    private void FollowWindow(double end)
    {
        while (run.Time < end)
        {
            Step(end);
        }

        double[]? rounding = null;
        foreach (int i in States)
        {
            trends[i].CloseWindow(drift: () => 100 * (rounding ??= run.RoundingOfRates())[i] * end);
        }

        Array.ForEach(watched, each => each.Trend.CloseWindow(drift: () => double.PositiveInfinity));
        run.Methods.IsNearRest = States.All(i => trends[i].IsNearlyStill || outlook.IsCounter(i));
    }

    private void Step(double end)
    {
        if (run.ApplyChanges())
        {
            Observe(afterStep: false);
        }

        run.Advance(end);
        Observe(afterStep: true);
    }

    private void Observe(bool afterStep)
    {
        foreach (var (peaks, trend) in watched)
        {
            trend.Observe(run.Time, afterStep ? peaks.ObserveStep() : peaks.ObserveState());
        }

        sketch.Observe(run.Time, run.State);
        for (int i = 0; i < trends.Length; i++)
        {
            trends[i].Observe(run.Time, Math.Abs(run.State[i]) < ErrorControl.Negligible && run.IsSigned[i] ? 0 : run.State[i]);
        }
    }

    private bool IsDecided()
    {
        bool isQuiet =
            !run.HasTimedEventsLeft
            && States.All(i =>
                trends[i].Limit is not null
                || (outlook.IsCounter(i) && trends[i].IsGrowingSteadily)
                || (run.Work > budget / 30 && trends[i].Oscillates(1e-4))
            );
        quietWindows = isQuiet ? quietWindows + 1 : 0;
        bool? repeats = outlook.FutureRepeatsPast(run.Time, run.Inputs);
        bool isSafe = repeats == true && !States.Any(i => outlook.CanTriggerEvents(i) && trends[i].IsGrowing);

        // At first, a change too slow to show in a double would pass for rest.
        return isQuiet && run.Time >= 1 && (isSafe || (repeats != false && quietWindows > WindowsOfCaution));
    }

    private LongRunResult Conclude(string? failure)
    {
        bool isOutOfWork = run.Work > budget,
            hasOverflowed = trends.Any(trend => Math.Abs(trend.Value) >= huge);
        bool isOpen =
            run.HasTimedEventsLeft
            || (isOutOfWork && outlook.FutureRepeatsPast(run.Time, run.Inputs) == false)
            || (failure is not null && !isOutOfWork && !hasOverflowed)
            || run.HasLostAGrowingState();
        Fate[] fates =
        [
            .. trends.Select(trend =>
                run.HasBlownUp ? Fate.BlowsUp
                : isOpen ? Fate.Undecided
                : FateOf(trend)
            ),
        ];
        var driving = States.Where(i => !outlook.IsCounter(i)).Select(i => fates[i]).DefaultIfEmpty(fates.Max()).ToList();
        var fate = driving.Contains(Fate.GrowsWithoutBound) ? Fate.GrowsWithoutBound : driving.Max();

        // While any state that others depend on is undecided, those that seem to have settled may only be waiting for it.
        fates = fate == Fate.Undecided ? [.. fates.Select(_ => fate)] : fates;
        FinalValue[] final = [.. States.Select(i => new FinalValue(fates[i], fates[i] == Fate.Settles ? trends[i].Limit : null))];
        Peak[] peaks =
        [
            .. watched.Select(each =>
                PeakOf(each.Peaks, each.Trend, fate is Fate.Undecided or Fate.BlowsUp ? fate : FateOf(each.Trend))
            ),
        ];
        string? stop =
            fate is not (Fate.Undecided or Fate.BlowsUp) ? null
            : isOutOfWork || failure is null
                ? $"The solution was followed to t = {run.Time:g6}, and its fate was still not clear."
            : failure;
        return new LongRunResult
        {
            Peaks = peaks,
            Fate = fate,
            Final = final,
            SettlingTime = SettlingTime(final, peaks[0]),
            EndTime = run.Time,
            Parameters = run
                .System.Model.Parameters.Index()
                .Where(pair => !double.IsNaN(run.Inputs[pair.Index]))
                .ToDictionary(pair => pair.Item.Symbol, pair => run.Inputs[pair.Index]),
            Warnings = stop is null ? run.Warnings : [.. run.Warnings, new(WarningKind.Stopped, run.Time, stop)],
        };

        // Growth that was cut short by the budget may be a slow drift to a limit, unless the state is a mere counter.
        Fate FateOf(Trend trend) =>
            trend.Limit is not null ? Fate.Settles
            : Math.Abs(trend.Value) >= huge ? Fate.GrowsWithoutBound
            : trend.Oscillates(0.1) && !trend.IsFading ? Fate.KeepsOscillating
            : trend.IsGrowing && (!isOutOfWork || Array.IndexOf(trends, trend) is >= 0 and int i && outlook.IsCounter(i))
                ? Fate.GrowsWithoutBound
            : Fate.Undecided;
    }

    private static Peak PeakOf(PeakSearch peaks, Trend watched, Fate fate)
    {
        var best = peaks.Best;
        bool IsNearBest(double value, double share) => best.Time > 0 && value >= best.Value - share * Math.Abs(best.Value);
        return fate switch
        {
            Fate.GrowsWithoutBound when watched.RecentHigh > 0 => new(double.PositiveInfinity, double.PositiveInfinity),
            Fate.Settles when IsNearBest(watched.Limit!.Value, 1e-8) && !peaks.WasReachedAbruptly => new(
                double.PositiveInfinity,
                watched.Limit.Value
            ),
            Fate.KeepsOscillating when peaks.Records > 2 && IsNearBest(watched.RecentHigh, 1e-3) => best with
            {
                Time = double.PositiveInfinity,
            },
            _ => best,
        };
    }

    private double SettlingTime(FinalValue[] final, Peak peak)
    {
        double span = States.Max(i =>
            final[i].Fate switch
            {
                Fate.Settles => sketch.SettlingTime(i, final[i].Limit!.Value),
                Fate.GrowsWithoutBound => outlook.IsCounter(i) ? 0 : sketch.GrowthTime(i),
                Fate.BlowsUp => run.Time,
                _ => trends[i].TenthTurn
                    ?? (final[i].Fate == Fate.Undecided && trends.All(trend => trend.TenthTurn is null) ? run.Time : 0),
            }
        );
        return Math.Max(span, peak.IsOnlyApproached ? 0 : peak.Time) is > 0 and var time ? time : 1;
    }
}
