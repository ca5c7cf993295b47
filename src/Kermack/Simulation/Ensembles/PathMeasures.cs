using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Simulation.Lanes;

namespace Kermack.Simulation.Ensembles;

/// <summary>Takes final values and extremes from solutions up to one time. It serves any number of runs at once.</summary>
internal sealed class PathMeasures
{
    private readonly OdeSystem system;
    private readonly IReadOnlyList<Measure> measures;
    private readonly Kernel finals;
    private readonly Kernel[] climbed;
    private readonly int[] searchOf;
    private readonly double end;
    private readonly SolverOptions options;
    private readonly LaneSolver? lanes;

    public PathMeasures(OdeSystem system, IReadOnlyList<Measure> measures, double end, SolverOptions options, RunBlock first)
    {
        (this.system, this.measures, this.end, this.options) = (system, measures, end, options);
        var heights = measures.Select(measure => measure.Climbed).OfType<Expr>().Distinct().ToList();
        finals = system.Compile(measures.Select(measure => measure.Kind == MeasureKind.Final ? measure.Of : 0));
        climbed = [.. heights.Select(height => system.Compile([height]))];
        searchOf = [.. measures.Select(measure => measure.Climbed is { } height ? heights.IndexOf(height) : -1)];
        if (
            options is { Lanes: { } width, Method: SolverMethod.Auto or SolverMethod.Explicit }
            && LaneSystem.For(system, heights) is { } inLanes
        )
        {
            lanes = new LaneSolver(inLanes, options, width);
            lanes.Prepare(first);
        }
    }

    public static bool Takes(Measure measure) => measure.Kind == MeasureKind.Final || measure.Climbed is not null;

    /// <summary>Fills in the measures that it takes, and gives the number of runs that lanes did not finish.</summary>
    public int Take(RunBlock block)
    {
        var solved = lanes?.Solve(block, end);
        var values = solved is null ? [] : Column.Evaluate(finals.Tape, solved.Inputs, end, [.. solved.States]);
        for (int k = 0; k < values.Length; k++)
        {
            double[] column = block.Measured[k];
            var summits = searchOf[k] < 0 ? null : solved!.Summits[searchOf[k]];
            for (int run = 0; run < column.Length; run++)
            {
                column[run] = summits is null ? values[k][run] : measures[k].FromSummit(summits[run].Time, summits[run].Height);
            }
        }

        var left = solved?.Abandoned ?? [.. Enumerable.Range(0, block.Count)];
        foreach (int run in left)
        {
            var outcomes = new Outcome[measures.Count];
            block.Warn(run, Take(block.Start(run), outcomes));
            for (int k = 0; k < outcomes.Length; k++)
            {
                block.Set(run, k, outcomes[k]);
            }
        }

        return left.Count;
    }

    private IReadOnlyList<SolverWarning> Take(RunStart start, Outcome[] outcomes)
    {
        try
        {
            var run = new Integrator(system, start, options);
            PeakSearch[] searches = Array.ConvertAll(climbed, height => new PeakSearch(run, height.Bind(run.Inputs)));
            var lacksValue = new bool[searches.Length];
            Follow(run, end, searches, lacksValue);
            var values = new double[measures.Count];
            finals.Bind(run.Inputs).Evaluate(end, run.State, values);
            for (int k = 0; k < values.Length; k++)
            {
                outcomes[k] =
                    searchOf[k] is not (>= 0 and int search) ? new Outcome(values[k])
                    : lacksValue[search] ? Outcome.Failed($"{measures[k].Of} has no value during part of the run.")
                    : new Outcome(measures[k].FromSummit(searches[search].Best.Time, searches[search].Best.Value));
            }

            return run.Warnings;
        }
        catch (Exception failure) when (failure is ComputationException or InputException)
        {
            Array.Fill(outcomes, Outcome.Failed(failure.Message));
            return [];
        }
    }

    private static void Follow(Integrator run, double end, PeakSearch[] searches, bool[] lacksValue)
    {
        // The state before an event at t = 0 counts, as that before any later one does.
        Observe(isStep: false);
        while (true)
        {
            if (run.ApplyChanges())
            {
                Observe(isStep: false);
            }

            if (run.Time >= end)
            {
                return;
            }

            run.Advance(end);
            Observe(isStep: true);
        }

        void Observe(bool isStep)
        {
            for (int k = 0; k < searches.Length; k++)
            {
                lacksValue[k] |= double.IsNaN(isStep ? searches[k].ObserveStep() : searches[k].ObserveState());
            }
        }
    }
}
