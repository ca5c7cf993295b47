using Kermack.Reports.Figures;

namespace Kermack.Reports.Drawing;

/// <summary>Draws a chart's axes, and its marks between them.</summary>
internal sealed class ChartPainter(ICanvas canvas, Chart chart, double width, double? height = null)
{
    public const double BottomMargin = 48;

    private const double LabelSize = 13,
        TitleHeight = 22,
        RightMargin = 16,
        RowHeight = 24;

    private static readonly Pen Grid = new(new Colour(0xEBEDF0), 1),
        Spine = new(Colour.Grey, 1);

    /// <summary>The room that the y axis needs. Charts in one figure share the largest, so that they line up.</summary>
    public double LeftMargin =>
        (chart.Y.Label.IsEmpty ? 12 : 32)
        + YTicks(new Scale(chart.Y, PlotHeight, 0)).Select(tick => tick.Text.Width).DefaultIfEmpty(0).Max();

    private double PlotHeight =>
        chart.Y.Categories is { } rows ? (chart.X.Categories is not null && rows.Count <= 6 ? 2 : 1) * RowHeight * rows.Count + 6
        : height is { } whole ? Math.Max(whole - TopMargin - BottomMargin, 40)
        : Math.Max(chart.Aspect * (width - 70), 150);

    private double TopMargin => 8 + (chart.Title.IsEmpty ? 0 : TitleHeight);

    /// <summary>Gives the frame of its axes.</summary>
    public Frame Paint(Point corner, double leftMargin)
    {
        double top = corner.Y + TopMargin;
        var frame = new Frame(corner.X + leftMargin, top, corner.X + width - RightMargin, top + PlotHeight);
        Scale x = new(chart.X, frame.Left, frame.Right),
            y = new(chart.Y, frame.Bottom, frame.Top);
        var (across, up) = (x.Ticks(text => Math.Max(text.Width + 18, 46)), YTicks(y));
        if (!chart.Marks.OfType<DirectionField>().Any() && (chart.Y.Categories is null ? up : across).Count > 0)
        {
            canvas.Lines(
                chart.Y.Categories is null
                    ? [.. up.Select(tick => Line(frame.Left, tick.At, frame.Right, tick.At))]
                    : [.. across.Select(tick => Line(tick.At, frame.Top, tick.At, frame.Bottom))],
                Grid
            );
        }

        canvas.Lines(
            [
                [new(frame.Left, frame.Top), new(frame.Left, frame.Bottom), new(frame.Right, frame.Bottom)],
                .. across.Select(tick => Line(tick.At, frame.Bottom, tick.At, frame.Bottom + 4)),
                .. up.Select(tick => Line(frame.Left - 4, tick.At, frame.Left, tick.At)),
            ],
            Spine
        );
        foreach (var (at, text) in across.Where(tick => tick.At + tick.Text.Width / 2 <= corner.X + width + 6))
        {
            canvas.Text(text, new(at, frame.Bottom + 19), Anchor.Middle, Colour.Ink);
        }

        up.ForEach(tick => canvas.Text(tick.Text, new(frame.Left - 8, tick.At + 4), Anchor.End, Colour.Ink));
        Name(frame, corner.X);
        new MarkPainter(canvas, frame, point => new Point(x.Place(point.X), y.Place(point.Y))).Paint(chart.Marks);
        return frame;
    }

    private static Point[] Line(double x1, double y1, double x2, double y2) => [new(x1, y1), new(x2, y2)];

    private static List<(double At, Lettering Text)> YTicks(Scale scale) => scale.Ticks(_ => 27);

    private void Name(Frame frame, double left)
    {
        if (!chart.Title.IsEmpty)
        {
            var title = Lettering.Of(chart.Title, LabelSize).Within(frame.Width);
            canvas.Text(title, new(frame.Centre.X, frame.Top - 11), Anchor.Middle, Colour.Ink);
        }

        if (!chart.X.Label.IsEmpty)
        {
            var label = Lettering.Of(chart.X.Label, LabelSize).Within(frame.Width);
            canvas.Text(label, new(frame.Centre.X, frame.Bottom + 38), Anchor.Middle, Colour.Ink);
        }

        if (!chart.Y.Label.IsEmpty)
        {
            var label = Lettering.Of(chart.Y.Label, LabelSize).Within(frame.Height + 12);
            canvas.Text(label, new(left + 14, frame.Centre.Y), Anchor.Middle, Colour.Ink, isTurned: true);
        }
    }
}
