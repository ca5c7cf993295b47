using Kermack.Compilation;
using Kermack.Numerics;

namespace Kermack.Simulation;

/// <summary>Keeps the largest value that a formula has taken on a run, between the ends of steps as well as at them.</summary>
internal sealed class PeakSearch(Integrator run, Evaluator formula)
{
    private const int Pieces = 4;

    private readonly double[] state = new double[run.System.Size];
    private double previous,
        valueAtChange = double.NaN;
    private Summit summit = new();

    public Peak Best => summit.Best;

    /// <inheritdoc cref="Summit.Records"/>
    public int Records => summit.Records;

    /// <summary>
    /// Whether the best value came with a switch or an event, as when a threshold holds the solution, and not gradually.
    /// </summary>
    public bool WasReachedAbruptly => Math.Abs(valueAtChange - Best.Value) <= 1e-9 * Math.Abs(Best.Value);

    /// <summary>Looks at the present state: at the start, or after a jump.</summary>
    public double ObserveState()
    {
        summit.Offer(run.Time, previous = formula.Evaluate(run.Time, run.State));
        valueAtChange = run.Time - Best.Time <= 1e-9 * run.Time ? previous : valueAtChange;
        return previous;
    }

    /// <summary>Looks at the step just taken, and gives the value at its end.</summary>
    public double ObserveStep()
    {
        double from = run.Step.Start,
            length = run.Time - from;
        double first = previous,
            middle = At(from + length / 2),
            last = At(run.Time);
        double spread = Math.Abs(middle - first) + Math.Abs(last - middle);
        for (int k = 0; k < Pieces && Math.Max(first, last) + 2 * spread > summit.Height && spread > 1e-14 * Math.Abs(last); k++)
        {
            double left = from + length * k / Pieces,
                right = k == Pieces - 1 ? run.Time : from + length * (k + 1) / Pieces;
            if (Slope(left) > 0 && Slope(right) <= 0 && RootBracket.Narrow(Slope, left, right).Lower is var crest)
            {
                summit.Offer(crest, At(crest));
            }
        }

        summit.Offer(run.Time, previous = last);
        return last;
    }

    private double At(double time)
    {
        run.Step.Read(time, run.IsSigned, state);
        return formula.Evaluate(time, state);
    }

    // The dense output is differenced, because in a stiff model the rates magnify its error.
    private double Slope(double time)
    {
        double gap = 1e-3 * (run.Step.End - run.Step.Start);
        return At(time + gap) - At(time - gap);
    }
}
