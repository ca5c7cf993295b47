using Kermack.Compilation;
using Kermack.Numerics;

namespace Kermack.Simulation.Switching;

/// <summary>
/// Finds where a formula first leaves a range during a step. Interval arithmetic clears whole stretches, so an excursion
/// is found however brief it is, even when both ends of the step lie inside the range.
/// </summary>
internal sealed class CrossingSearch(StepPolynomial step)
{
    /// <summary>A formula that hovers on the edge can never be cleared. After so many tries, the rest is only sampled.</summary>
    private const int MostEnclosures = 400;

    private readonly double[] point = new double[step.First.Length];
    private readonly Interval[] box = new Interval[step.First.Length];
    private Evaluator formula = null!;
    private Interval allowed;
    private int enclosuresLeft;

    /// <summary>
    /// The first time outside, up to <paramref name="until"/>. An empty range allows only a formula with no value.
    /// </summary>
    public double? FirstExit(Evaluator formula, Interval allowed, double until)
    {
        (this.formula, this.allowed) = (formula, allowed);
        enclosuresLeft = formula.Kernel.StatesRead.Length == 0 ? 10 * MostEnclosures : MostEnclosures;
        return Search(step.Start, until);
    }

    private double? Search(double from, double to)
    {
        if (enclosuresLeft-- > 0 && Middle(from, to) is { } middle)
        {
            return StaysInside(from, to) ? null : Search(from, middle) ?? Search(middle, to);
        }

        if (IsInside(to))
        {
            return null;
        }

        while (Middle(from, to) is { } next)
        {
            (from, to) = IsInside(next) ? (next, to) : (from, next);
        }

        return to;
    }

    private double? Middle(double from, double to) =>
        from / 2 + to / 2 is var middle && from < middle && middle < to && to - from > 1e-20 * (step.End - step.Start)
            ? middle
            : null;

    private bool IsInside(double time)
    {
        foreach (int state in formula.Kernel.StatesRead)
        {
            point[state] = step.Value(state, time);
        }

        double value = formula.Evaluate(time, point);
        return allowed.IsEmpty ? double.IsNaN(value) : allowed.Contains(value);
    }

    private bool StaysInside(double from, double to)
    {
        foreach (int state in formula.Kernel.StatesRead)
        {
            box[state] = step.Enclose(state, from, to);
        }

        Interval range = default;
        formula.Enclose(new Interval(from, to), box, new Span<Interval>(ref range));
        return allowed.IsEmpty
            ? range.IsEmpty
            : !range.MayBeUndefined && allowed.Lower <= range.Lower && range.Upper <= allowed.Upper;
    }
}
