using Kermack.Compilation;
using Kermack.Numerics;

namespace Kermack.Simulation;

/// <summary>Keeps the largest value that a formula has taken on a run, between the ends of steps as well as at them.</summary>
internal sealed class PeakSearch(Integrator run, Evaluator formula)
{
    /// <summary>A later crest must beat an earlier one by this share, so that of equal crests the first is kept.</summary>
    private const double Margin = 1e-7;

    private const int Pieces = 4;

    private readonly double[] state = new double[run.System.Size];
    private double previous,
        valueAtChange = double.NaN;
    private bool hasFallen;

    public Peak Best { get; private set; } = new(0, double.NegativeInfinity);

    /// <summary>How many separate crests have each been the highest so far.</summary>
    public int Records { get; private set; }

    /// <summary>
    /// Whether the best value came with a switch or an event, as when a threshold holds the solution, and not gradually.
    /// </summary>
    public bool WasReachedAbruptly => Math.Abs(valueAtChange - Best.Value) <= 1e-9 * Math.Abs(Best.Value);

    /// <summary>Looks at the present state: at the start, or after a jump.</summary>
    public double ObserveState()
    {
        Offer(run.Time, previous = formula.Evaluate(run.Time, run.State));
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
        for (int k = 0; k < Pieces && Math.Max(first, last) + 2 * spread > Best.Value && spread > 1e-14 * Math.Abs(last); k++)
        {
            double left = from + length * k / Pieces,
                right = k == Pieces - 1 ? run.Time : from + length * (k + 1) / Pieces;
            if (Slope(left) > 0 && Slope(right) <= 0 && RootBracket.Narrow(Slope, left, right).Lower is var crest)
            {
                Offer(crest, At(crest));
            }
        }

        Offer(run.Time, previous = last);
        return last;
    }

    private void Offer(double time, double value)
    {
        double margin = double.IsFinite(Best.Value) ? Margin * Math.Abs(Best.Value) : 0;
        if (value > Best.Value + (hasFallen ? margin : 1e-6 * margin))
        {
            (Best, Records, hasFallen) = (new(time, value), Records + (hasFallen ? 1 : 0), false);
        }

        hasFallen |= value < Best.Value - margin;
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
