using Kermack.Reports.Figures;

namespace Kermack.Reports.Drawing;

/// <summary>Finds each label of a panel the place where it covers least. It never lets two touch.</summary>
internal sealed class LabelPlacer(Frame bounds)
{
    private const double Cell = 3;

    private readonly HashSet<(int, int)> inked = [];
    private readonly List<Frame> taken = [];

    /// <summary>The centres of a label that lies on either side of a point, across a direction.</summary>
    public static IEnumerable<Point> Beside(Point at, Point direction, Lettering text, double gap)
    {
        var across = direction.Normal.Y <= 0 ? direction.Normal : -1 * direction.Normal;
        double reach = gap + Math.Abs(across.X) * text.Width / 2 + Math.Abs(across.Y) * text.Size * 0.6;
        return [at + reach * across, at - reach * across];
    }

    public static Frame FrameOf(Lettering text, Point centre) => Frame.Around(centre, text.Width + 2, 1.2 * text.Size);

    public void Avoid(IReadOnlyList<Point> line) =>
        inked.UnionWith(Polyline.Stations(line, 0, Cell).Select(station => ((int)(station.At.X / Cell), (int)(station.At.Y / Cell))));

    public void Reserve(Frame frame) => taken.Add(frame);

    /// <summary>The best of some centres, of which earlier ones are preferred; null if none has room.</summary>
    public (Point Centre, bool CoversInk)? Place(Lettering text, IEnumerable<Point> centres)
    {
        var best = centres.Select(centre => FrameOf(text, centre)).Where(frame => bounds.Contains(frame) && !taken.Exists(frame.Overlaps))
            .Select((frame, rank) => (Frame: frame, Cost: 10 * Ink(frame) + Ink(frame.Grown(7)) / 8.0 + rank / 4.0))
            .OrderBy(choice => choice.Cost).Take(1).ToList();
        taken.AddRange(best.Select(choice => choice.Frame));
        return best is [var (chosen, _)] ? (chosen.Centre, Ink(chosen) > 0) : null;
    }

    private int Ink(Frame frame)
    {
        int count = 0;
        for (int x = (int)(frame.Left / Cell); x <= frame.Right / Cell; x++)
        {
            for (int y = (int)(frame.Top / Cell); y <= frame.Bottom / Cell; y++)
            {
                count += inked.Contains((x, y)) ? 1 : 0;
            }
        }

        return count;
    }
}
