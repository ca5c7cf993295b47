using Kermack.Reports.Figures;

namespace Kermack.Reports.Drawing;

internal static class Polyline
{
    /// <summary>A point may be dropped if the line then moves by less than so many pixels.</summary>
    private const double Tolerance = 0.12;

    public static double Length(IReadOnlyList<Point> line) => line.Zip(line.Skip(1), (from, to) => (to - from).Length).Sum();

    /// <summary>Places along a line at even distances, with its direction there.</summary>
    public static IEnumerable<(Point At, Point Direction)> Stations(IReadOnlyList<Point> line, double first, double spacing)
    {
        double next = first;
        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            double length = (to - from).Length;
            for (; next < length; next += spacing)
            {
                yield return (from + next / length * (to - from), (to - from).Unit);
            }

            next -= length;
        }
    }

    /// <summary>The same line to the eye, in fewer points (Douglas and Peucker, 1973).</summary>
    public static List<Point> Thinned(IReadOnlyList<Point> line)
    {
        var (kept, pending) = (new List<Point> { line[0] }, new Stack<(int First, int Last)>([(0, line.Count - 1)]));
        while (pending.TryPop(out var stretch))
        {
            var (farthest, distance) = (-1, Tolerance * Tolerance);
            for (int k = stretch.First + 1; k < stretch.Last; k++)
            {
                double away = SquaredDistance(line[k], line[stretch.First], line[stretch.Last]);
                (farthest, distance) = away > distance ? (k, away) : (farthest, distance);
            }

            if (farthest < 0)
            {
                kept.Add(line[stretch.Last]);
            }
            else
            {
                pending.Push((farthest, stretch.Last));
                pending.Push((stretch.First, farthest));
            }
        }

        return kept;
    }

    private static double SquaredDistance(Point point, Point from, Point to)
    {
        var chord = to - from;
        double share = chord.Dot(chord) > 0 ? Math.Clamp((point - from).Dot(chord) / chord.Dot(chord), 0, 1) : 0;
        var away = point - from - share * chord;
        return away.Dot(away);
    }
}
