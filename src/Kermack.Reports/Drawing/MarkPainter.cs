using Kermack.Reports.Figures;

namespace Kermack.Reports.Drawing;

/// <summary>Draws the marks of one panel.</summary>
/// <param name="canvas">Where they go.</param>
/// <param name="frame">The area that they are cut to.</param>
/// <param name="place">From the panel's units to pixels.</param>
internal sealed class MarkPainter(ICanvas canvas, Frame frame, Func<Point, Point> place)
{
    public const double LabelSize = 12.5;

    private readonly LabelPlacer placer = new(frame);
    private readonly List<(Mark Mark, Func<Lettering, IEnumerable<Point>> Centres)> labels = [];
    private readonly List<Point> arrowheads = [];
    private readonly List<(Curve Curve, Point[] Points)> traces = [];

    public void Paint(IReadOnlyList<Mark> marks)
    {
        arrowheads.AddRange(
            marks.OfType<Marker>().Where(marker => marker.Kind != MarkerKind.Dot).Select(marker => place(marker.At))
        );
        foreach (var mark in marks.OrderBy(mark => mark is Inscription))
        {
            Paint(mark);
        }

        // Those with the least choice go first. A curve that the legend names does without a label that would hide something.
        foreach (var (mark, centres) in labels.Where(label => !label.Mark.Label.IsEmpty).OrderBy(label => label.Mark is Curve))
        {
            var text = Lettering.Of(mark.Label, LabelSize).Within(0.8 * frame.Width);
            if (
                placer.Place(text, centres(text)) is var (centre, coversInk)
                && !(coversInk && mark is Curve { Legend.IsEmpty: false })
            )
            {
                if (coversInk || marks.OfType<DirectionField>().Any())
                {
                    canvas.Polygon(LabelPlacer.FrameOf(text, centre).Corners, Colour.White, 0.8);
                }

                Write(text, centre, mark is Bar ? Colour.Ink : mark.Colour);
            }
        }
    }

    private void Write(Lettering text, Point centre, Colour colour) =>
        canvas.Text(text, centre + new Point(0, 0.35 * text.Size), Anchor.Middle, colour.ForText);

    private void Paint(Mark mark)
    {
        switch (mark)
        {
            case Curve curve:
                Paint(curve);
                break;
            case Cloud cloud:
                Point[][] specks =
                [
                    .. cloud.Points.Select(place).Where(frame.Contains).Select(at => new[] { at, at + new Point(0.2, 0) }),
                ];
                canvas.Lines(specks, new Pen(cloud.Colour, 1.7));
                Array.ForEach(specks, placer.Avoid);
                break;
            case Rule rule:
                Paint(rule);
                break;
            case Marker marker when place(marker.At) is var at && frame.Grown(1).Contains(at):
                canvas.Marker(at, marker.Kind, marker.Colour);
                placer.Reserve(Frame.Around(at, 10, 10));
                labels.Add((marker, text => LabelPlacer.Around(at, text)));
                break;
            case Region region when frame.ClipPolygon(region.Outline.Select(place)) is { Count: > 2 } outline:
                canvas.Polygon(Polyline.Thinned(outline), region.Colour, region.Opacity);
                labels.Add((region, _ => Inside(outline)));
                break;
            case Bar bar:
                Point root = place(new(0, bar.Category - 0.32)),
                    end = place(new(bar.Value, bar.Category + 0.32));
                canvas.Polygon([root, new(end.X, root.Y), end, new(root.X, end.Y)], bar.Colour);
                labels.Add((bar, text => [new(end.X + (bar.Value < 0 ? -1 : 1) * (text.Width / 2 + 5), (root.Y + end.Y) / 2)]));
                break;
            case DirectionField field:
                Paint(field);
                break;
            case Box box:
                var corners = Frame.Around(place(box.Centre), box.Width, box.Height).Corners;
                canvas.Polygon(corners, box.Colour, box.Opacity);
                canvas.Lines(
                    [
                        [.. corners, corners[0]],
                    ],
                    new Pen(box.Colour, 1.6)
                );
                break;
            case Inscription inscription:
                var words = Lettering.Of(inscription.Text, inscription.Size);
                placer.Reserve(LabelPlacer.FrameOf(words, place(inscription.At)));
                Write(words, place(inscription.At), inscription.Colour);
                break;
        }
    }

    /// <summary>Points of a grid that lie in a polygon, the farthest from its edge first.</summary>
    private IEnumerable<Point> Inside(List<Point> outline)
    {
        var edges = outline.Zip([.. outline.Skip(1), outline[0]]).ToList();
        Point[] rim = [.. Polyline.Stations([.. outline, outline[0]], 0, 6).Select(station => station.At), outline[0]];
        return Enumerable
            .Range(0, 900)
            .Select(k => new Point(
                frame.Left + (k % 30 + 0.5) * frame.Width / 30,
                frame.Top + (k / 30 + 0.5) * frame.Height / 30
            ))
            .Where(point =>
                edges.Count(edge =>
                    edge.First.Y > point.Y != edge.Second.Y > point.Y
                    && point.X
                        < double.Lerp(edge.First.X, edge.Second.X, (point.Y - edge.First.Y) / (edge.Second.Y - edge.First.Y))
                ) % 2
                == 1
            )
            .OrderByDescending(point => rim.Min(other => (other - point).Length))
            .Take(40);
    }

    private void Paint(Rule rule)
    {
        var at = place(new Point(rule.At, rule.At));
        Point[] ends = rule.IsVertical
            ? [new(at.X, frame.Top), new(at.X, frame.Bottom)]
            : [new(frame.Right, at.Y), new(frame.Left, at.Y)];
        if (frame.Grown(0.5).Contains(ends[0]))
        {
            canvas.Lines([ends], Pen.Of(rule.Colour, rule.Stroke));
            placer.Avoid(ends);
            labels.Add(
                (rule, text =>
                    Polyline
                        .Stations(ends, 10, 16)
                        .SelectMany(station => LabelPlacer.Beside(station.At, station.Direction, text, 5))
                )
            );
        }
    }

    private void Paint(DirectionField field)
    {
        var origin = place(new Point(0, 0));
        var unit = place(new Point(1, 1)) - origin;
        List<IReadOnlyList<Point>> strokes = [];
        foreach (var (at, direction) in field.Arrows)
        {
            Point along = new Point(direction.X * unit.X, direction.Y * unit.Y).Unit,
                tip = place(at) + 5.5 * along;
            if (along.IsFinite && frame.Grown(-4).Contains(place(at)))
            {
                strokes.Add([
                    tip - 11 * along,
                    tip,
                    tip - 3.4 * along + 2 * along.Normal,
                    tip,
                    tip - 3.4 * along - 2 * along.Normal,
                ]);
            }
        }

        if (strokes.Count > 0)
        {
            canvas.Lines(strokes, new Pen(field.Colour, 0.8));
        }
    }

    private void Paint(Curve curve)
    {
        var pieces = frame
            .Grown(0.5)
            .Clip([.. curve.Points.Select(place)])
            .ConvertAll(Polyline.Thinned)
            .FindAll(piece => Polyline.Length(piece) > 0.2);
        if (pieces.MaxBy(Polyline.Length) is not { } longest)
        {
            return;
        }

        var pen = Pen.Of(curve.Colour, curve.Stroke);
        if (curve.EndsInArrow && pieces[^1] is [.., var before, var tip] last)
        {
            canvas.Arrowhead(tip, (tip - before).Unit, pen.Colour);
            last[^1] = tip - Math.Min(5, (tip - before).Length) * (tip - before).Unit;
        }

        canvas.Lines(pieces, pen);
        pieces.ForEach(placer.Avoid);
        double length = Polyline.Length(longest);
        int count = Math.Min(curve.Arrows, (int)(length / 110) + (length > 24 ? 1 : 0));
        for (int k = 0; k < count; k++)
        {
            // An arrowhead slides along its curve to keep clear of the others, and of the markers.
            foreach (
                var (at, direction) in Polyline
                    .Stations(longest, Math.Min(0.45 * length / count, 70) + k * length / count, 7)
                    .Take(8)
                    .Where(station => arrowheads.TrueForAll(other => (other - station.At).Length > 15))
                    .Take(1)
            )
            {
                canvas.Arrowhead(at + 4.5 * direction, direction, pen.Colour, 7.5 + pen.Width);
                arrowheads.Add(at);
            }
        }

        labels.Add(
            (curve, text =>
                Polyline
                    .Stations(longest, length / 80, length / 40)
                    .Select(station => (station.At, station.Direction, Room: Clearance(station.At, curve)))
                    .Where(station => station.Room > 7)
                    .OrderByDescending(station => station.Room)
                    .Take(30)
                    .SelectMany(station => LabelPlacer.Beside(station.At, station.Direction, text, 5))
            )
        );
        traces.Add((curve, [.. Polyline.Stations(longest, 0, Math.Max(6, length / 300)).Select(station => station.At)]));
    }

    /// <summary>A label is plainest where its curve is far from the others.</summary>
    private double Clearance(Point at, Curve own)
    {
        double nearest = 45 * 45;
        foreach (var (_, points) in traces.Where(trace => !ReferenceEquals(trace.Curve, own)))
        {
            foreach (var point in points)
            {
                nearest = Math.Min(nearest, (point - at).Dot(point - at));
            }
        }

        return Math.Sqrt(nearest);
    }
}
