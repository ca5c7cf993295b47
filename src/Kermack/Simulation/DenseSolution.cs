namespace Kermack.Simulation;

/// <summary>A whole solution, kept step by step so that it can be read at any time.</summary>
internal sealed class DenseSolution
{
    private readonly List<StepPolynomial> steps = [];
    private readonly List<double> starts = [];
    private readonly Integrator run;
    private readonly int direction;

    /// <summary>
    /// Solves from a start to any time. Backwards in time, events are ignored. A failure cuts it short, and is kept.
    /// </summary>
    public DenseSolution(OdeSystem system, RunStart start, double end, SolverOptions options)
    {
        (direction, Start) = (end < start.Time ? -1 : 1, start.Time);
        run = new Integrator(direction < 0 ? system.Reversed : system, start with { Time = direction * start.Time }, options);
        try
        {
            while (run.Time < direction * end)
            {
                run.Advance(direction * end);
                steps.Add(run.Step.Copy());
                starts.Add(run.Step.Start);
            }

            run.ApplyChanges();
        }
        catch (ComputationException failure)
        {
            Failure = failure.Message;
        }
    }

    public double Start { get; }

    /// <summary>The time that was reached.</summary>
    public double End => direction * run.Time;

    /// <summary>Why it ends early; null if it does not. Backwards in time, this and the warnings give times as −t.</summary>
    public string? Failure { get; }

    public IReadOnlyList<SolverWarning> Warnings => run.Warnings;

    /// <summary>The ends of the steps, which crowd where the solution is busy.</summary>
    public IEnumerable<double> Times => starts.Append(run.Time).Select(time => direction * time);

    /// <summary>The state at a time, after any events at that time.</summary>
    public double[] At(double time)
    {
        if (!(direction * time >= direction * Start && direction * time <= run.Time))
        {
            throw new ArgumentOutOfRangeException(nameof(time), time, $"The solution runs from {Start} to {End}.");
        }

        double[] state = [.. run.State];
        if (time != End)
        {
            int place = starts.BinarySearch(direction * time);
            steps[place < 0 ? ~place - 1 : place].Read(direction * time, run.IsSigned, state);
        }

        return state;
    }
}
