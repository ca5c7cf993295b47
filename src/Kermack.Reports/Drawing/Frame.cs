using Kermack.Reports.Figures;

namespace Kermack.Reports.Drawing;

/// <summary>A rectangle in pixels.</summary>
internal readonly record struct Frame(double Left, double Top, double Right, double Bottom)
{
    public double Width => Right - Left;

    public double Height => Bottom - Top;

    public Point Centre => new((Left + Right) / 2, (Top + Bottom) / 2);

    public Point[] Corners => [new(Left, Top), new(Right, Top), new(Right, Bottom), new(Left, Bottom)];

    public static Frame Around(Point centre, double width, double height) =>
        new(centre.X - width / 2, centre.Y - height / 2, centre.X + width / 2, centre.Y + height / 2);

    public Frame Grown(double margin) => new(Left - margin, Top - margin, Right + margin, Bottom + margin);

    public bool Contains(Point point) => point.X >= Left && point.X <= Right && point.Y >= Top && point.Y <= Bottom;

    public bool Contains(Frame other) => other.Corners.All(Contains);

    public bool Overlaps(Frame other) => Left < other.Right && other.Left < Right && Top < other.Bottom && other.Top < Bottom;

    /// <summary>The stretches of a line that lie inside (Liang and Barsky, 1984).</summary>
    public List<List<Point>> Clip(IReadOnlyList<Point> line)
    {
        var (pieces, continues) = (new List<List<Point>>(), false);
        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            var (enter, leave) = (0.0, from.IsFinite && to.IsFinite ? 1.0 : -1);
            foreach (var (first, second) in Depths(from).Zip(Depths(to)))
            {
                enter = first < 0 ? Math.Max(enter, second < 0 ? 2 : first / (first - second)) : enter;
                leave = first >= 0 && second < 0 ? Math.Min(leave, first / (first - second)) : leave;
            }

            if (enter <= leave)
            {
                pieces.AddRange(
                    continues
                        ? []
                        :
                        [
                            [from + enter * (to - from)],
                        ]
                );
                pieces[^1].Add(from + leave * (to - from));
            }

            continues = enter <= leave && leave == 1;
        }

        return pieces;
    }

    /// <summary>The part of a polygon that lies inside (Sutherland and Hodgman, 1974).</summary>
    public List<Point> ClipPolygon(IEnumerable<Point> outline)
    {
        List<Point> kept = [.. outline.Where(point => point.IsFinite)];
        for (int side = 0; side < 4; side++)
        {
            var (corners, next) = (kept, new List<Point>());
            foreach (var (index, from) in corners.Index())
            {
                var to = corners[(index + 1) % corners.Count];
                var (first, second) = (Depths(from)[side], Depths(to)[side]);
                next.AddRange(first >= 0 ? [from] : []);
                next.AddRange(first >= 0 != second >= 0 ? [from + first / (first - second) * (to - from)] : []);
            }

            kept = next;
        }

        return kept;
    }

    /// <summary>How far inside each edge a point lies.</summary>
    private double[] Depths(Point point) => [point.X - Left, Right - point.X, point.Y - Top, Bottom - point.Y];
}
