using Kermack.Analysis.Stability;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Families;
using Kermack.Numerics;

namespace Kermack.Continuation.Planes;

/// <summary>A traced curve of special points, with the points of codimension two that lie on it.</summary>
internal sealed class PlaneCurve
{
    private const double Narrow = 1e-9;

    /// <summary>The first Lyapunov coefficient is dear, so it is worked out only at every so many points.</summary>
    private const int Stride = 4;

    private readonly FamilyField field;
    private readonly CriticalCurve curve;
    private readonly List<double[]> places;

    public PlaneCurve(ModelFamily family, SpecialPoint seed, double[] sizes, Lazy<HopfCoefficient> lyapunov)
    {
        (field, curve) = (family.Field, new CriticalCurve(family, seed, sizes));
        (places, var ends) = curve.Trace(seed.Place);
        LooseEnds = [.. ends.Select(end => curve.LooseEnd(end.Place, end.Reason))];
        if (places.Count > 1)
        {
            Trim(^1, ^2);
            Trim(0, 1);
        }

        if (Kind == PointKind.Fold)
        {
            FindOnFold();
        }
        else if (Kind == PointKind.Hopf)
        {
            FindOnHopf(lyapunov.Value);
        }
    }

    public PointKind Kind => curve.Kind;

    public IReadOnlyList<double[]> Places => places;

    public List<SpecialPoint> Points { get; } = [];

    public IReadOnlyList<LooseEnd> LooseEnds { get; }

    /// <summary>Whether it runs through a point that was found on a line where one part of the place is fixed.</summary>
    public bool Passes(SpecialPoint point, int fixedAxis) =>
        point.Kind == Kind
        && places
            .Zip(places.Skip(1))
            .Where(step => step.First[fixedAxis] <= point.Place[fixedAxis] != step.Second[fixedAxis] <= point.Place[fixedAxis])
            .Any(step =>
            {
                curve.Recall(step.First);
                return curve.Distance(curve.Where(step.First, step.Second, fixedAxis, point.Place[fixedAxis]), point.Place)
                    < 1e-3;
            });

    public bool IsNear(SpecialPoint first, SpecialPoint second) => curve.Distance(first.Place, second.Place) < 1e-3;

    private List<(double[] From, double[] To)> Changes(double[] from, double[] to, Func<double[], double[], bool> differ)
    {
        curve.Recall(from);
        return Bisection.Brackets(from, to, curve.Between, differ, (a, b) => curve.Distance(a, b) < Narrow);
    }

    private void Add(PointKind kind, double[] place) =>
        Points.Add(new SpecialPoint(kind, curve.Snapped(place), field.WholeState(curve.Snapped(place))));

    /// <summary>Moves an end that has overshot back to where the curve stops being what it is.</summary>
    private void Trim(Index end, Index inner)
    {
        if (Changes(places[inner], places[end], (a, b) => curve.Holds(a) != curve.Holds(b)) is [var (last, beyond), ..])
        {
            places[end] = last;
            if (
                Kind == PointKind.Hopf
                && curve.SquaredFrequency(beyond) <= 0
                && field.AbsentAt(curve.Snapped(last)).SequenceEqual(curve.Absent)
            )
            {
                Add(PointKind.BogdanovTakens, last);
            }
        }
    }

    private void FindOnFold()
    {
        foreach (var (from, to) in places.Zip(places.Skip(1)))
        {
            double[] chord = Vectors.Difference(to, from),
                units = curve.Units(from);

            // At a cusp the curve is smooth among the states, and doubles back among the parameters.
            double[] heading = curve.SharpTangent(from, chord) ?? chord;
            bool IsOnward(double[] place) =>
                curve.SharpTangent(place, chord) is not { } tangent
                || tangent[^2] * heading[^2] / (units[^2] * units[^2]) + tangent[^1] * heading[^1] / (units[^1] * units[^1]) >= 0;

            bool IsInside(double[] place) =>
                Enumerable.Range(0, field.Size).All(k => curve.Absent[k] || !field.IsPopulation[k] || place[k] > 1e-4 * units[k]);

            Changes(from, to, (a, b) => IsOnward(a) != IsOnward(b))
                .FindAll(cusp => IsInside(cusp.From))
                .ForEach(cusp => Add(PointKind.Cusp, cusp.From));
            Changes(from, to, (a, b) => curve.SignOfOthers(a) != curve.SignOfOthers(b))
                .FindAll(point => IsInside(point.From))
                .ForEach(point => Add(PointKind.BogdanovTakens, point.From));
        }
    }

    private void FindOnHopf(HopfCoefficient lyapunov)
    {
        var known = new Dictionary<double[], int>(ReferenceEqualityComparer.Instance);
        int Criticality(double[] place)
        {
            curve.Recall(place);
            return known.TryGetValue(place, out int sign)
                ? sign
                : known[place] = BranchSet.Criticality(
                    field,
                    lyapunov,
                    place,
                    2 * Math.PI / Math.Sqrt(curve.SquaredFrequency(place))
                );
        }

        // The coefficient also changes sign through infinity, where another eigenvalue is zero.
        for (int start = 1; start < places.Count - 2; start += Stride)
        {
            int end = Math.Min(start + Stride, places.Count - 2);
            if (
                Criticality(places[start]) * Criticality(places[end]) < 0
                && curve.SignOfDeterminant(places[start]) == curve.SignOfDeterminant(places[end])
            )
            {
                int k = Enumerable.Range(start, end - start).First(k => Criticality(places[k + 1]) != Criticality(places[start]));
                Changes(places[k], places[k + 1], (a, b) => Criticality(a) < 0 != Criticality(b) < 0)
                    .Take(1)
                    .ToList()
                    .ForEach(point => Add(PointKind.GeneralisedHopf, point.From));
            }
        }
    }
}
