using Kermack.Reports.Figures;

namespace Kermack.Reports.Drawing;

/// <summary>Finds each label of a panel the place where it covers least. It never lets two touch.</summary>
internal sealed class LabelPlacer(Frame bounds)
{
    private const double Cell = 3;

    private static readonly int[] Gaps = [7, 14, 22],
        Lifts = [6, 16],
        Sides = [0, 1, -1];

    private readonly bool[,] inked = new bool[(int)(bounds.Width / Cell) + 3, (int)(bounds.Height / Cell) + 3];
    private readonly List<IReadOnlyList<Point>> lines = [];
    private readonly List<Frame> taken = [];

    /// <summary>The centres of a label that lies on either side of a point, across a direction.</summary>
    public static IEnumerable<Point> Beside(Point at, Point direction, Lettering text, double gap)
    {
        var across = direction.Normal.Y <= 0 ? direction.Normal : -1 * direction.Normal;
        double reach = gap + Math.Abs(across.X) * text.Width / 2 + Math.Abs(across.Y) * text.Size * 0.6;
        return [at + reach * across, at - reach * across];
    }

    /// <summary>The centres of a label near a point: above, beside and below it, the nearest first.</summary>
    public static IEnumerable<Point> Around(Point at, Lettering text) =>
        from gap in Gaps
        from lift in Lifts
        from up in Sides.Order()
        from side in Sides
        where up != 0 || side != 0
        select at
            + new Point(side * (text.Width / 2 + gap + (up == 0 ? 3 : 0)), up * (text.Size / 2 + (side == 0 ? gap + 2 : lift)));

    public static Frame FrameOf(Lettering text, Point centre) => Frame.Around(centre, text.Width + 2, 1.2 * text.Size);

    public void Avoid(IReadOnlyList<Point> line) => lines.Add(line);

    public void Reserve(Frame frame) => taken.Add(frame);

    /// <summary>The best of some centres, of which earlier ones are preferred; null if none has room.</summary>
    public (Point Centre, bool CoversInk)? Place(Lettering text, IEnumerable<Point> centres)
    {
        foreach (var (at, _) in lines.SelectMany(line => Polyline.Stations(line, 0, Cell)))
        {
            inked[Column(at.X), Row(at.Y)] = true;
        }

        lines.Clear();
        var best = centres
            .Select(centre => FrameOf(text, centre))
            .Where(frame => bounds.Contains(frame) && !taken.Exists(frame.Overlaps))
            .Select((frame, rank) => (Frame: frame, Cost: 10 * Ink(frame) + Ink(frame.Grown(7)) / 8.0 + rank / 4.0))
            .OrderBy(choice => choice.Cost)
            .Take(1)
            .ToList();
        taken.AddRange(best.Select(choice => choice.Frame));
        return best is [var (chosen, _)] ? (chosen.Centre, Ink(chosen) > 0) : null;
    }

    private int Column(double x) => Math.Clamp((int)(x / Cell) - (int)(bounds.Left / Cell) + 1, 0, inked.GetLength(0) - 1);

    private int Row(double y) => Math.Clamp((int)(y / Cell) - (int)(bounds.Top / Cell) + 1, 0, inked.GetLength(1) - 1);

    private int Ink(Frame frame)
    {
        int count = 0;
        for (int x = Column(frame.Left), right = Column(frame.Right); x <= right; x++)
        {
            for (int y = Row(frame.Top), bottom = Row(frame.Bottom); y <= bottom; y++)
            {
                count += inked[x, y] ? 1 : 0;
            }
        }

        return count;
    }
}
