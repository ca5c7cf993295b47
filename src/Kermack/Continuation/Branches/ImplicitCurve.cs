using Kermack.Continuation.Families;
using Kermack.Numerics;

namespace Kermack.Continuation.Branches;

/// <summary>Where a curve was given up, and why, as a clause that can follow "because".</summary>
internal sealed record LooseEnd(IReadOnlyList<double> Parameters, IReadOnlyList<double> State, string Reason);

/// <summary>
/// The solutions of one equation fewer than there are unknowns, followed by pseudo-arclength steps (Keller, 1977). The last
/// unknowns are parameters, which keep to their ranges. Lengths are measured in local units, so scale does not matter.
/// </summary>
internal abstract class ImplicitCurve(int size, IReadOnlyList<ParameterRange> ranges)
{
    private const int MostSteps = 6000,
        MostIterations = 10;
    private const double LongestStep = 0.08,
        ShortestStep = 1e-9,
        LeastCosine = 0.995;

    /// <summary>A step this short may turn a corner, such as min and max make.</summary>
    private const double CornerStep = 1e-7;

    private readonly DenseLu matrix = new(size);

    /// <summary>Follows the curve both ways from a point on it. Each loose end is a point and a reason.</summary>
    public (List<double[]> Points, List<(double[] Place, string Reason)> Ends) Trace(double[] start)
    {
        var tangent = Enumerable
            .Range(0, size)
            .Reverse()
            .Select(axis => Tangent(start, [.. start.Select((_, k) => k == axis ? 1.0 : 0)]))
            .FirstOrDefault(found => found is not null);
        if (tangent is null)
        {
            return ([start], [(start, "the equations are singular there")]);
        }

        var (ahead, aheadReason) = Follow(start, tangent);
        var (behind, behindReason) =
            ahead.Count > 1 && ahead[^1] == start ? ([start], null) : Follow(start, [.. tangent.Select(part => -part)]);
        (double[] Place, string? Reason)[] ends = [(behind[^1], behindReason), (ahead[^1], aheadReason)];
        return (
            [.. behind.Skip(1).Reverse(), .. ahead],
            [.. ends.Where(end => end.Reason is { Length: > 0 }).Select(end => (end.Place, end.Reason!))]
        );
    }

    /// <summary>The point of the curve that lies across from a point of the chord between two near ones.</summary>
    public double[]? Between(double[] from, double[] to, double share) =>
        Correct(Mix(from, to, share), Vectors.Difference(to, from));

    /// <summary>The point between two near ones at which one unknown has a given value.</summary>
    public double[] Where(double[] from, double[] to, int axis, double value)
    {
        double[] At(double share) =>
            share == 0 ? from
            : share == 1 ? to
            : Between(from, to, share) ?? Mix(from, to, share);
        double tolerance = 1e-11 * Math.Abs(to[axis] - from[axis]);
        return At(
            RootBracket.Narrow(share => At(share)[axis] - value is var gap && Math.Abs(gap) > tolerance ? gap : 0, 0, 1).Middle
        );
    }

    /// <summary>
    /// Newton's method in the plane through a guess that lies across a direction; null if it does not converge.
    /// </summary>
    public double[]? Correct(double[] guess, double[] direction)
    {
        Algebra.Interruption.Check();
        double[] point = [.. guess],
            units = Units(guess),
            change = new double[size];
        double last = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostIterations && Factor(point, direction, units, change); iteration++)
        {
            matrix.Solve(change);
            double length = 0;
            for (int k = 0; k < size; k++)
            {
                point[k] -= change[k] * units[k];
                length = Math.Max(length, Math.Abs(change[k]));
            }

            // Rounding sets a floor, which is high near a branch point.
            if (length < 1e-11 || (length < 1e-7 && length > last / 2))
            {
                return point;
            }

            if (!(length < (iteration < 2 ? 10 : last)))
            {
                return null;
            }

            last = length;
        }

        return null;
    }

    /// <summary>The tangent of unit length that points along a direction.</summary>
    public double[]? Tangent(double[] point, double[] along)
    {
        double[] units = Units(point),
            tangent = new double[size];
        if (!Factor(point, along, units, tangent))
        {
            return null;
        }

        Array.Clear(tangent);
        tangent[^1] = 1;
        matrix.Solve(tangent);
        double length = Math.Sqrt(Vectors.Dot(tangent, tangent));
        return double.IsFinite(length) ? [.. tangent.Select((part, k) => part / length * units[k])] : null;
    }

    public double Distance(double[] from, double[] to) =>
        Vectors.Difference(to, from) is var gap ? Math.Sqrt(Dot(gap, gap, Units(from))) : 0;

    public static double[] Mix(double[] from, double[] to, double share) =>
        [.. from.Select((value, k) => value + share * (to[k] - value))];

    /// <summary>For each unknown, the size of a large change near a point.</summary>
    public abstract double[] Units(double[] point);

    /// <summary>Fills the residuals, and their derivatives row by row.</summary>
    protected abstract void Linearise(double[] point, Span<double> residuals, Span<double> slopes);

    /// <summary>
    /// Told of each new point. Gives null to go on, an empty reason for a natural end, or why the curve is given up.
    /// </summary>
    protected abstract string? Reached(double[] point);

    private static double Dot(double[] left, double[] right, double[] units) =>
        left.Select((part, k) => part / units[k] * (right[k] / units[k])).Sum();

    private (List<double[]> Points, string? Reason) Follow(double[] start, double[] tangent)
    {
        List<double[]> points = [start];
        Reached(start);
        for (double step = LongestStep / 8; points.Count < MostSteps;)
        {
            double[] last = points[^1],
                guess = [.. last.Select((value, k) => value + step * tangent[k])];
            var (edge, share) = Edge(last, guess);
            if (share <= 0)
            {
                return (points, null);
            }

            guess =
                edge < 0 ? guess : [.. Mix(last, guess, share).Select((value, k) => k == edge ? Clamped(k, guess[k]) : value)];
            var next = Correct(guess, edge < 0 ? tangent : [.. last.Select((_, k) => k == edge ? 1.0 : 0)]);
            var turned = next is null ? null : Tangent(next, tangent);
            double[] units = Units(last);
            double cosine = turned is null ? 0 : Dot(tangent, turned, units) / Math.Sqrt(Dot(turned, turned, units));
            bool isSmooth = cosine > LeastCosine && Distance(guess, next!) < 0.1 * step;
            if (
                turned is null
                || Edge(last, next!).Share < 1 - 1e-9
                || !(isSmooth || (step < CornerStep && Distance(guess, next!) < 1e3 * step))
            )
            {
                step /= 2;
                if (step < ShortestStep)
                {
                    return (points, "the steps shrank to nothing: the rates are singular there, or jump");
                }

                continue;
            }

            if (points.Count > 8 && Distance(last, start) + Distance(start, next!) < 1.02 * Distance(last, next!))
            {
                return ([.. points, start], null);
            }

            points.Add(next!);
            if (edge >= 0)
            {
                return (points, null);
            }

            if (Reached(next!) is { } reason)
            {
                return (points, reason);
            }

            (tangent, step) = (turned, Math.Min(LongestStep, step * (cosine > 0.999 ? 1.7 : 1)));
        }

        return (points, $"it was not finished in {MostSteps} steps");
    }

    private double Clamped(int axis, double value) =>
        axis - size + ranges.Count is >= 0 and var k ? Math.Clamp(value, ranges[k].Floor, ranges[k].Most) : value;

    /// <summary>The parameter that first leaves its range on the way between two points, or −1, and how far along.</summary>
    private (int Axis, double Share) Edge(double[] from, double[] to) =>
        Enumerable
            .Range(0, size)
            .Where(k => Clamped(k, to[k]) != to[k])
            .Select(k => (k, Share: (Clamped(k, to[k]) - from[k]) / (to[k] - from[k])))
            .DefaultIfEmpty((-1, 1))
            .MinBy(edge => edge.Item2);

    private bool Factor(double[] point, double[] direction, double[] units, double[] residuals)
    {
        var entries = matrix.Entries;
        Linearise(point, residuals, entries);
        residuals[^1] = 0;
        for (int row = 0; row < size; row++)
        {
            var line = entries.AsSpan(row * size, size);
            double largest = 0;
            for (int k = 0; k < size; k++)
            {
                line[k] = row < size - 1 ? line[k] * units[k] : direction[k] / units[k];
                largest = Math.Max(largest, Math.Abs(line[k]));
            }

            for (int k = 0; k < size; k++)
            {
                line[k] /= largest;
            }

            residuals[row] /= largest;
        }

        return Vectors.AllFinite(residuals) && matrix.Factor();
    }
}
