using Kermack.Algebra.Expressions;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Stability;
using Kermack.Numerics;
using Kermack.Simulation;

namespace Kermack.Analysis.Geometry;

/// <summary>
/// The curves of a phase portrait, as lists of points (x, y). All but the model's own need an autonomous slice.
/// </summary>
internal sealed class PhasePlane(Slice slice, Window window)
{
    private const int OrbitsFromEdge = 10,
        OrbitsElsewhere = 6;

    /// <summary>Lengths and distances, in shares of the window.</summary>
    private const double LongestOrbit = 2.4,
        LongestManifold = 3.5,
        Arrived = 1e-3,
        Merged = 8e-3,
        Apart = 0.09;

    private static readonly SolverOptions Sketching = new() { RelativeTolerance = 1e-7, MostSteps = 3000 };

    /// <summary>The whole feasible region, unless what happens would be lost in it.</summary>
    /// <param name="slice">Of two states.</param>
    /// <param name="paths">Points that should be in view, besides the equilibria.</param>
    public static Window Frame(Slice slice, IReadOnlyList<double[]> paths)
    {
        double[][] rests = [.. slice.Equilibria.Select(slice.PlaceOf)];
        double[][] inner = [.. rests.Where(point => point.All(value => value != 0))];
        double Reach(int axis) =>
            slice
                .Bounds.Where(bound => bound.Weights.All(weight => weight >= 0))
                .Select(bound => bound.Limit / bound.Weights[axis])
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
        double[] Values(int axis, IEnumerable<double[]> points) =>
            [.. points.Select(point => point[axis]).Where(double.IsFinite)];

        bool isLost =
            inner.Length > 0
            && Enumerable
                .Range(0, 2)
                .Any(axis => double.IsFinite(Reach(axis)) && Values(axis, paths.Concat(inner)).Max() < 0.04 * Reach(axis));
        Interval Side(int axis)
        {
            // Zero is in view, unless that would squeeze a lone path into a corner.
            double[] values = [.. Values(axis, paths.Concat(isLost ? inner : rests)).DefaultIfEmpty(0)];
            bool isFar =
                (isLost || !slice.IsAutonomous) && values.Min() > values.Max() / 2 && values.Min() < 0.999 * values.Max();
            var (least, most) = isFar ? (values.Min(), values.Max()) : (Math.Min(0, values.Min()), Math.Max(0, values.Max()));
            double margin = most > least ? (slice.IsAutonomous ? 0.22 : 0.08) * (most - least) : 1;
            return slice.IsAutonomous && !isLost && Reach(axis) is var reach && double.IsFinite(reach)
                ? new Interval(least, 1.04 * Math.Max(reach, most))
                : new Interval(least == 0 && slice.IsPopulation(axis) ? 0 : least - margin, most + margin);
        }

        return new Window(Side(0), Side(1));
    }

    /// <summary>Where one of the two rates is zero, within the feasible region. A gap is a point that is not a number.</summary>
    public List<List<double[]>> Nullcline(int axis)
    {
        // A rate is often zero along a whole axis, which the search for changes of sign keeps just clear of.
        static Interval Inside(Interval side) => new(side.Lower + 1e-9 * side.Width, side.Upper);
        IEnumerable<double> shares = Enumerable.Range(0, 121).Select(k => k / 120.0);
        List<double[]>[] edges =
        [
            [.. shares.Select(share => window.At(share, 0))],
            [.. shares.Select(share => window.At(0, share))],
        ];
        var curves = Contours
            .Zeros((x, y) => slice.Rate(axis, x, y), Inside(window.Across), Inside(window.Up))
            .Concat(edges.Where(edge => edge.Skip(1).All(point => slice.Velocity(point)[axis] == 0)));
        return [.. curves.Select(curve => curve.ConvertAll(point => slice.IsFeasible(point) ? point : [double.NaN, double.NaN]))];
    }

    /// <summary>The branches of the saddles' stable or unstable manifolds, each in the direction of time.</summary>
    public List<List<double[]>> Manifolds(bool stable) =>
        [
            .. from saddle in slice.Equilibria.Where(each => each.Stability.Type == EquilibriumType.Saddle).Select(slice.PlaceOf)
            let direction = Eigenvector(saddle, stable)
            from sign in Enumerable.Range(0, 2).Select(k => 1 - 2 * k)
            let size = sign * 1e-4 / window.Distance([0, 0], direction)
            let start = new[] { saddle[0] + size * direction[0], saddle[1] + size * direction[1] }
            where start.All(double.IsFinite) && slice.IsFeasible(start)
            select Orbit(start, LongestManifold, backwards: stable),
        ];

    /// <summary>Orbits from along the feasible region's edge, or else through the places farthest from what is drawn.</summary>
    public List<List<double[]>> Orbits(IReadOnlyList<IReadOnlyList<double[]>> drawn)
    {
        if (
            slice.Bounds is [{ Weights: [> 0 and var across, > 0 and var up], Limit: var limit }]
            && window.Holds([0, limit / up])
            && window.Holds([limit / across, 0])
        )
        {
            return
            [
                .. Enumerable
                    .Range(1, OrbitsFromEdge)
                    .Select(k => (double)k / OrbitsFromEdge)
                    .Select(share => UntilMerged(Orbit([(1 - share) * limit / across, share * limit / up]), drawn[0])),
            ];
        }

        double[][] starts = [.. window.Grid(14, 14).Where(slice.IsFeasible)];
        double[] room = [.. starts.Select(_ => double.PositiveInfinity)];
        void Crowd(IEnumerable<double[]> curve) =>
            room = [.. starts.Select((start, k) => curve.Select(point => window.Distance(start, point)).Append(room[k]).Min())];

        Crowd([.. drawn.SelectMany(curve => curve), .. slice.Equilibria.Select(slice.PlaceOf)]);
        List<List<double[]>> orbits = [];
        while (orbits.Count < OrbitsElsewhere && room.DefaultIfEmpty(0).Max() > Apart)
        {
            double[] start = starts[Array.IndexOf(room, room.Max())];
            var onward = Orbit(start);
            bool isLoop = onward.Count > 1 && ReferenceEquals(onward[0], onward[^1]);
            orbits.Add(isLoop ? onward : [.. Orbit(start, 1, backwards: true), .. onward]);
            Crowd(orbits[^1]);
        }

        return orbits;
    }

    /// <summary>An orbit in the direction of time, until it rests, closes, leaves the view or has grown long.</summary>
    public List<double[]> Orbit(double[] start, double longest = LongestOrbit, bool backwards = false)
    {
        // An orbit can pass close by a saddle and go on, unless it is held to an axis on which the saddle lies.
        (double[] Place, bool IsSaddle)[] rests =
        [
            .. slice.Equilibria.Select(each => (slice.PlaceOf(each), each.Stability.Type == EquilibriumType.Saddle)),
        ];
        bool HasArrived(double[] point)
        {
            foreach (var (place, isSaddle) in rests)
            {
                bool IsOnAxis(int k) => place[k] == 0 && point[k] == 0 && start[k] == 0;
                if (window.Distance(place, point) < Arrived && (!isSaddle || IsOnAxis(0) || IsOnAxis(1)))
                {
                    return true;
                }
            }

            return false;
        }

        var (length, last, isLoop) = (0.0, start, false);
        bool GoesOn(double[] point)
        {
            double step = window.Distance(last, point);
            isLoop =
                length > 0.05
                && window.Distance(last, start) + window.Distance(start, point) < 1.002 * step
                && window.Distance(last, start) < 0.05;
            (length, last) = (length + (window.Holds(point) ? step : 0), point);
            return !isLoop
                && length < longest
                && window.Holds(point, 1.5)
                && (!backwards || slice.IsFeasible(point))
                && !(length > 0.01 && HasArrived(point));
        }

        var system = backwards ? slice.System.Reversed : slice.System;
        double speed = window
            .Grid(5, 5)
            .Select(point => window.Distance([0, 0], slice.Velocity(point)))
            .Where(double.IsFinite)
            .Append(1e-30)
            .Max();
        var points = new Trace(system, slice.StartAt(start), slice.Coordinates, 1e7 / speed, Sketching, GoesOn).Rows;
        points[^1] = isLoop ? points[0] : points[^1];
        return backwards ? [.. Enumerable.Reverse(points)] : points;
    }

    /// <summary>The lines of equilibria, in stretches that are stable, unstable, or (null) not known to be either.</summary>
    public IEnumerable<(List<double[]> Points, bool? IsStable)> Continua()
    {
        var notation = slice.Analysis.Subject.Notation;
        foreach (var family in slice.Analysis.Equilibria.Continua.Where(family => slice.States.All(family.States.Contains)))
        {
            if (family is not { Free: [var free], FeasibleRanges: { } ranges })
            {
                continue;
            }

            Expr[] formulas = [.. slice.States.Select(state => family.Values[family.States.ToList().IndexOf(state)].Plain)];
            double far =
                Math.Max(window.Across.Width, window.Up.Width) + Math.Abs(window.Across.Middle) + Math.Abs(window.Up.Middle);
            double[] ends =
            [
                .. ranges
                    .Concat(family.StableRanges ?? [])
                    .SelectMany(range => new[] { range.Lower, range.Upper })
                    .Select(end => Math.Clamp(end, -far, far))
                    .Distinct()
                    .Order(),
            ];
            foreach (var (from, to) in ends.Zip(ends.Skip(1)))
            {
                bool Covers(Interval range) => range.Lower <= from && to <= range.Upper;
                double[] At(int k) =>
                    [
                        .. formulas.Select(formula =>
                            formula.Evaluate(name => name == free ? double.Lerp(from, to, k / 60.0) : notation.Value(name))
                        ),
                    ];
                if (ranges.Any(Covers))
                {
                    yield return ([.. Enumerable.Range(0, 61).Select(At)], family.StableRanges?.Any(Covers));
                }
            }
        }
    }

    /// <summary>Many orbits that end alike would make a blot, so each stops once it has run into the first one drawn.</summary>
    private List<double[]> UntilMerged(List<double[]> orbit, IReadOnlyList<double[]> other)
    {
        (double, double) Cell(double[] point) =>
            (Math.Round(point[0] / window.Across.Width / Merged), Math.Round(point[1] / window.Up.Width / Merged));

        var taken = other.Select(Cell).ToHashSet();
        int meeting = orbit.FindIndex(point => window.Distance(orbit[0], point) > 0.3 && taken.Contains(Cell(point)));
        return meeting < 0 ? orbit : orbit[..(meeting + 1)];
    }

    /// <summary>Not a number unless the point is a saddle in this plane.</summary>
    private double[] Eigenvector(double[] point, bool stable)
    {
        double[] entries =
        [
            .. ConservedClass
                .JacobianOf(slice.Rates, slice.States)
                .SelectMany(row => row)
                .Select(entry => entry.Evaluate(name => point[name == slice.States[0] ? 0 : 1])),
        ];
        var (a, b, c, d) = (entries[0], entries[1], entries[2], entries[3]);
        double eigenvalue =
            a * d - b * c < 0 ? (a + d + (stable ? -1 : 1) * Math.Sqrt((a - d) * (a - d) + 4 * b * c)) / 2 : double.NaN;

        // An invariant axis is kept exactly, for rounding would send the branch away from it.
        return b == 0 && d < 0 == stable && double.IsFinite(eigenvalue) ? [0, 1]
            : c == 0 && a < 0 == stable && double.IsFinite(eigenvalue) ? [1, 0]
            : Math.Abs(eigenvalue - a) > Math.Abs(eigenvalue - d) ? [b, eigenvalue - a]
            : [eigenvalue - d, c];
    }
}
