using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Analysis.Infection;

/// <summary>
/// R0 under seasons or repeated pulses: the number that transmission must be divided by for a few cases, on the disease-free
/// cycle, to neither grow nor fall over a period (Bacaër and Guernaoui, 2006; Wang and Zhao, 2008).
/// </summary>
/// <param name="Value">Numerical, to about three digits.</param>
/// <param name="Period">Of the disease-free cycle.</param>
internal sealed record PeriodicReproduction(double Value, double Period)
{
    private const int MostInfected = 16,
        MostPeriods = 8192,
        Slices = 1000,
        Glimpses = 7;

    /// <summary>Null unless F and V come to repeat, and do change within a period.</summary>
    public static PeriodicReproduction? Find(Subject subject, Reproduction reproduction)
    {
        var (model, structure) = (subject.Model, reproduction.Structure);
        if (
            (!subject.DependsOnTime && !MayRecur(model))
            || reproduction is not { Value: not null, DiseaseFree.Point: { } point }
            || structure is { Infected.Count: > MostInfected } or { Imports.Count: > 0 }
            || structure.InfectedSet.Overlaps(model.Assigned)
        )
        {
            return null;
        }

        try
        {
            var start = subject.Compiled.Start(model);
            start = start with
            {
                State = [.. subject.States.Select((state, k) => point.States.Contains(state) ? point[state] : start.Initial[k])],
            };
            Integrator Run() => new(subject.Compiled.System, start, new SolverOptions { MostSteps = 300_000 });

            double lastEvent = model.Events.Max(change =>
                change.Moment is { } time ? model.AtCurrentValues(time).Evaluate() : (double?)0
            ) ?? 0;
            foreach (double period in Periods(subject, Run()))
            {
                if (Settled(Run(), subject.Compiled.Compile([.. Slopes(subject, structure)]), period, lastEvent) is { } slices)
                {
                    return Changes(slices) && new PeriodicGrowth(slices, structure.Infected.Count).Divisor() is { } value
                        ? new PeriodicReproduction(value, period)
                        : null;
                }
            }

            return null;
        }
        catch (Exception failure) when (failure is ComputationException or InputException)
        {
            return null;
        }
    }

    private static bool MayRecur(CompartmentModel model) =>
        model
            .Events.OfType<StateEvent>()
            .Any(change => change.Moment is not { } time || model.Expand(time).ContainsAny(model.Assigned));

    private static bool Changes(List<PeriodSlice> slices) =>
        !AreAlike([.. slices.Select(slice => slice.Slopes)], [.. slices.Select(_ => slices[0].Slopes)]);

    private static bool AreAlike(double[][] some, double[][] others) =>
        Enumerable
            .Range(0, some[0].Length)
            .All(k =>
                some.Zip(others).Max(pair => Math.Abs(pair.First[k] - pair.Second[k]))
                <= 1e-4 * some.Max(each => Math.Abs(each[k]))
            );

    /// <summary>F and then F − V, row by row.</summary>
    private static IEnumerable<Expr> Slopes(Subject subject, InfectionStructure structure) =>
        from rate in structure.NewInfections.Concat(
            structure.Infected.Select(state => subject.Rates[subject.Model.IndexOf(state)])
        )
        from state in structure.Infected
        select rate.Derivative(state).Substitute(name => structure.InfectedSet.Contains(name) ? Expr.Zero : null);

    /// <summary>The least few that suit both the rates and the times of any events that go on firing.</summary>
    private static double[] Periods(Subject subject, Integrator run)
    {
        var place = new SamplePoints(subject).Next();
        double? season = subject.DependsOnTime
            ? Periodicity.Of(subject.RatesAtValues, name => place.GetValueOrDefault(name, double.NaN))
            : null;
        double[] ofRates = season is null ? [] : [season.Value];
        if ((subject.DependsOnTime && season is null) || !MayRecur(subject.Model))
        {
            return ofRates;
        }

        const int Firings = 48;
        double horizon = 1000 * season ?? 1e9;
        List<double> times = [];
        for (int steps = 0; times.Count < Firings && run.Time < horizon && steps < 30_000; steps++)
        {
            times.AddRange(run.ApplyChanges() ? [run.Time] : []);
            run.Advance(horizon);
        }

        bool Agree(double one, double other) => Math.Abs(one - other) <= 1e-6 * one;
        return times.Count < Firings
            ? ofRates
            : (
                from lag in Enumerable.Range(1, Firings / 3)
                let gap = times[^1] - times[^(1 + lag)]
                where Enumerable.Range(2, lag + 4).All(back => Agree(gap, times[^back] - times[^(back + lag)]))
                where season is not { } year || Agree(gap, year * Math.Round(gap / year))
                select gap
            )
                .Take(4)
                .ToArray();
    }

    /// <summary>The slopes through one period, once twice as long a wait leaves them as they were; null if they do not repeat.</summary>
    private static List<PeriodSlice>? Settled(Integrator run, Kernel kernel, double period, double lastEvent)
    {
        var slopes = kernel.Bind(run.Inputs);
        var state = new double[run.System.Size];
        double[] At(double time, double end)
        {
            var values = new double[kernel.OutputCount];
            run.Read(time, end, state);
            slopes.Evaluate(time, state, values);
            return values;
        }

        // The offset keeps the samples off round times, at which rates tend to jump.
        double[][] Through(int periods, int count) =>
            [.. Enumerable.Range(0, count).Select(k => At(period * (periods + (k + 0.4995) / count), period * (periods + 1)))];

        // The solver's steps end where a rate jumps, so no slice has one inside it.
        List<PeriodSlice> Sliced(double start, double end)
        {
            List<PeriodSlice> slices = [];
            for (run.Read(start, start, state); run.Time < end;)
            {
                double from = run.Time;
                run.Advance(end);
                int count = (int)Math.Ceiling(Slices * (run.Time - from) / period);
                double span = (run.Time - from) / count;
                slices.AddRange(Enumerable.Range(0, count).Select(k => new PeriodSlice(span, At(from + (k + 0.5) * span, end))));
            }

            return slices;
        }

        var before = Through(8, Glimpses);
        for (int periods = 16; periods <= MostPeriods; periods *= 2)
        {
            var now = Through(periods, Glimpses);
            if (period * periods / 2 > lastEvent && AreAlike(now, before))
            {
                return AreAlike(Through(periods + 1, Slices), Through(periods + 2, Slices))
                    ? Sliced(period * (periods + 3), period * (periods + 4))
                    : null;
            }

            before = now;
        }

        return null;
    }
}
