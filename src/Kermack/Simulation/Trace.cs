using Kermack.Compilation;

namespace Kermack.Simulation;

/// <summary>Formulas along one run, sampled closely enough to be drawn with straight lines. A jump has two samples.</summary>
internal sealed class Trace
{
    private const int SamplesPerStep = 4,
        SamplesPerSpan = 500;

    /// <summary>Solves until a time, or until told to stop. A failure cuts it short, and is kept.</summary>
    /// <param name="system">The equations.</param>
    /// <param name="start">Where the run begins.</param>
    /// <param name="formulas">What is recorded, compiled by the same system.</param>
    /// <param name="end">The latest time.</param>
    /// <param name="options">The solver's.</param>
    /// <param name="goesOn">Sees each sample, and ends the trace by returning false.</param>
    public Trace(
        OdeSystem system,
        RunStart start,
        Kernel formulas,
        double end,
        SolverOptions options,
        Func<double[], bool>? goesOn = null
    )
    {
        var run = new Integrator(system, start, options);
        var (columns, state) = (formulas.Bind(run.Inputs), new double[system.Size]);
        bool Record(double time, ReadOnlySpan<double> values)
        {
            var row = new double[formulas.OutputCount];
            columns.Evaluate(time, values, row);
            Times.Add(time);
            Rows.Add(row);
            return goesOn?.Invoke(row) != false;
        }

        try
        {
            for (bool isOn = Record(run.Time, run.State); isOn && run.Time < end;)
            {
                long fired = run.EventsFired;
                if (run.ApplyChanges() && run.EventsFired > fired)
                {
                    Events.Add(run.Time);
                    Record(run.Time, run.State);
                }

                double from = run.Time;
                run.Advance(end);
                int count = Math.Max(
                    goesOn is null ? SamplesPerStep : 2 * SamplesPerStep,
                    (int)(SamplesPerSpan * (run.Time - from) / (end - start.Time))
                );
                for (int k = 1; k <= count && isOn && run.Time > from; k++)
                {
                    double time = k == count ? run.Time : double.Lerp(from, run.Time, (double)k / count);
                    run.Step.Read(time, run.IsSigned, state);
                    isOn = Record(time, state);
                }
            }
        }
        catch (ComputationException failure)
        {
            Failure = failure.Message;
        }

        Warnings = run.Warnings;
    }

    public List<double> Times { get; } = [];

    /// <summary>For each time, the formulas' values.</summary>
    public List<double[]> Rows { get; } = [];

    /// <summary>The times at which events fired.</summary>
    public List<double> Events { get; } = [];

    /// <summary>Why it ends early; null if it does not.</summary>
    public string? Failure { get; }

    public IReadOnlyList<SolverWarning> Warnings { get; }

    public IEnumerable<double> Column(int column) => Rows.Select(row => row[column]);

    /// <summary>
    /// A formula's local maxima in order, each placed by a parabola through three samples unless it is a corner.
    /// </summary>
    public IEnumerable<(int Sample, Peak Peak)> Peaks(int column)
    {
        for (int k = 1; k < Rows.Count - 1; k++)
        {
            var (before, here, after) = (Rows[k - 1][column], Rows[k][column], Rows[k + 1][column]);
            if (here > before && here >= after)
            {
                yield return (k, Peak.Through(offset => (Times[k + offset], Rows[k + offset][column])));
            }
        }
    }

    /// <summary>A formula's greatest value, if that stands clear of both its first and its last.</summary>
    public Peak? Summit(int column) =>
        Peaks(column).Select(each => each.Peak).MaxBy(peak => peak.Value) is { } highest
        && highest.Value - Math.Max(Rows[0][column], Rows[^1][column]) > 1e-3 * Math.Abs(highest.Value)
            ? highest
            : null;
}
