using Kermack.Numerics;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Ensembles;

/// <summary>A report over two parameters, as a heat map with contours and as a surface.</summary>
internal sealed class Relief
{
    private const int Strips = 200,
        MeshCells = 28;

    private readonly Axis across,
        up;
    private readonly Phrase name;
    private readonly double[][] heights;
    private readonly double[] levels;
    private readonly double lowest,
        highest;

    /// <param name="across">The first parameter.</param>
    /// <param name="up">The second.</param>
    /// <param name="name">The report.</param>
    /// <param name="heights">Evenly spaced on both axes. At least one is finite.</param>
    public Relief(Axis across, Axis up, Phrase name, double[][] heights)
    {
        (this.across, this.up, this.name, this.heights) = (across, up, name, heights);
        double[] sorted = [.. heights.SelectMany(row => row).Where(double.IsFinite).Order()];
        (lowest, highest) = (sorted[0], sorted[^1]);
        levels =
            highest - lowest <= 1e-7 * Math.Abs(highest)
                ? []
                :
                [
                    .. Levels(sorted[sorted.Length / 2])
                        .Where(level => level > lowest + 1e-7 * (highest - lowest) && level < highest - 1e-7 * (highest - lowest))
                        .TakeLast(11),
                ];
    }

    /// <summary>The least of 1, 2 or 5 times a power of ten that is no less than a size.</summary>
    public static double RoundStep(double size)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(size)));
        return decade
            * (size / decade) switch
            {
                <= 1 => 1,
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
    }

    public Chart HeatMap(bool hasKey)
    {
        var marks = new List<Mark>();
        for (int strip = 0; strip < Strips; strip++)
        {
            int BandAt(int cell) => BandOf(At((cell + 0.5) / Strips, (strip + 0.5) / Strips));
            for (int first = 0, last = 1; first < Strips; last++)
            {
                if (last == Strips || BandAt(last) != BandAt(first))
                {
                    // Strips overlap, or their seams would show.
                    var (corner, opposite) = (
                        Place((double)first / Strips, (double)strip / Strips),
                        Place((last + 0.6) / Strips, (strip + 1.6) / Strips)
                    );
                    marks.Add(Region.Rectangle(corner, opposite, ColourOf(BandAt(first)), 1));
                    first = last;
                }
            }
        }

        var bands = Enumerable
            .Range(0, hasKey ? levels.Length + 1 : 0)
            .Select(band => new Region([], ColourOf(band), 1)
            {
                Legend = $"{(band == 0 ? lowest : levels[band - 1]):3} to {(band == levels.Length ? highest : levels[band]):3}",
            });
        var contours = levels.SelectMany(level =>
            Contours
                .Zeros((x, y) => At(x, y) - level, new Interval(0, 1), new Interval(0, 1))
                .Select(line => new Curve([.. line.Select(point => Place(point[0], point[1]))], Colour.Ink, Stroke.Thin)
                {
                    Label = line.Count > 20 && !hasKey ? $"{level}" : Phrase.Empty,
                })
        );
        return new Chart(across, up, [.. bands, .. marks, .. contours]) { Title = name, Aspect = 0.95 };
    }

    /// <summary>Seen from above the lowest corner, and painted from the back.</summary>
    public Diagram Surface()
    {
        var (nearX, nearY) = new[] { (0, 0), (0, 1), (1, 0), (1, 1) }.MinBy(corner => At(corner.Item1, corner.Item2));
        double Height(double right, double left) => At(Math.Abs(nearX - right), Math.Abs(nearY - left));
        Point Seen(double right, double left, double rise) =>
            new(185 + 140 * right - 120 * left, 300 - 55 * right - 65 * left - 165 * rise);
        Point OnSurface(double right, double left) =>
            Seen(right, left, levels.Length == 0 ? 0 : (Height(right, left) - lowest) / (highest - lowest));
        Inscription Words(Point at, double dx, double dy, Phrase text) => new(at + new Point(dx, dy), text, Colour.Ink, 12);

        List<Mark> marks =
        [
            new Curve(
                [Seen(0, 1, 1), Seen(0, 1, 0), Seen(0, 0, 0), Seen(1, 0, 0), Seen(1, 1, 0), Seen(0, 1, 0)],
                Colour.Grey,
                Stroke.Thin
            ),
            Words(Seen(0.5, 0, 0), 22, 26, across.Label),
            Words(Seen(0, 0.5, 0), -26, 24, up.Label),
            Words(Seen(0, 0, 0), 24, 12, $"{Place(nearX, 0).X:3}"),
            Words(Seen(1, 0, 0), 4, 17, $"{Place(1 - nearX, 0).X:3}"),
            Words(Seen(0, 0, 0), -24, 12, $"{Place(0, nearY).Y:3}"),
            Words(Seen(0, 1, 0), -6, 21, $"{Place(0, 1 - nearY).Y:3}"),
            Words(Seen(0, 1, 0), -32, -3, $"{lowest:3}"),
            Words(Seen(0, 1, 1), -32, 0, $"{highest:3}"),
        ];
        const double Side = 1.0 / MeshCells;
        for (int cell = MeshCells * MeshCells - 1; cell >= 0; cell--)
        {
            var (right, left) = (cell / MeshCells * Side, cell % MeshCells * Side);
            Point[] corners =
            [
                OnSurface(right, left),
                OnSurface(right + Side, left),
                OnSurface(right + Side, left + Side),
                OnSurface(right, left + Side),
            ];
            if (Array.TrueForAll(corners, corner => corner.IsFinite))
            {
                var colour = ColourOf(BandOf(Height(right + Side / 2, left + Side / 2)));
                marks.AddRange(
                    new Region(corners, colour, 1),
                    new Curve([.. corners, corners[0]], colour.Towards(Colour.Ink, 0.3), Stroke.Thin)
                );
            }
        }

        return new Diagram(360, 330, marks) { Title = name };
    }

    private static double Along(Axis axis, double share) =>
        axis.IsLogarithmic ? axis.Least * Math.Pow(axis.Most / axis.Least, share) : double.Lerp(axis.Least, axis.Most, share);

    /// <summary>Even steps, unless most of the picture would then lie in the first.</summary>
    private IEnumerable<double> Levels(double median)
    {
        double step = RoundStep((highest - lowest) / 10);
        return lowest > 0 && median < highest / 20 && median > 2 * lowest
            ? Enumerable
                .Range(-9, 11)
                .Select(k => (k % 2 == 0 ? 1 : 3) * Math.Pow(10, Math.Floor(Math.Log10(highest) + Math.Floor(k / 2.0))))
            : Enumerable.Range(0, 12).Select(k => (Math.Floor(lowest / step) + k) * step);
    }

    private Point Place(double x, double y) => new(Along(across, x), Along(up, y));

    private int BandOf(double height) => double.IsFinite(height) ? levels.Count(level => level < height) : -1;

    private Colour ColourOf(int band) => band < 0 ? Colour.Silver : Colour.Shade((double)band / Math.Max(1, levels.Length));

    /// <summary>Bilinear, over the unit square.</summary>
    private double At(double x, double y)
    {
        (x, y) = (x * (heights.Length - 1), y * (heights[0].Length - 1));
        int i = Math.Min((int)x, heights.Length - 2),
            j = Math.Min((int)y, heights[0].Length - 2);
        return double.Lerp(
            double.Lerp(heights[i][j], heights[i][j + 1], y - j),
            double.Lerp(heights[i + 1][j], heights[i + 1][j + 1], y - j),
            x - i
        );
    }
}
