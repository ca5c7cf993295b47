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
        for (int k = 1; k < line.Count; k++)
        {
            var (from, to) = (line[k - 1], line[k]);
            var (enter, leave) = (0.0, from.IsFinite && to.IsFinite ? 1.0 : -1);
            for (int side = 0; side < 4; side++)
            {
                var (first, second) = (Depth(from, side), Depth(to, side));
                enter = first < 0 ? Math.Max(enter, second < 0 ? 2 : first / (first - second)) : enter;
                leave = first >= 0 && second < 0 ? Math.Min(leave, first / (first - second)) : leave;
            }

            if (enter <= leave)
            {
                if (!continues)
                {
                    pieces.Add([from + enter * (to - from)]);
                }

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
                var (first, second) = (Depth(from, side), Depth(to, side));
                next.AddRange(first >= 0 ? [from] : []);
                next.AddRange(first >= 0 != second >= 0 ? [from + first / (first - second) * (to - from)] : []);
            }

            kept = next;
        }

        return kept;
    }

    /// <summary>How far inside an edge a point lies.</summary>
    private double Depth(Point point, int side) =>
        side switch
        {
            0 => point.X - Left,
            1 => Right - point.X,
            2 => point.Y - Top,
            _ => Bottom - point.Y,
        };
}
