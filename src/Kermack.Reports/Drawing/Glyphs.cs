using Kermack.Reports.Figures;

namespace Kermack.Reports.Drawing;

/// <summary>The small shapes that panels and legends share. Kinds differ in shape, so that they survive a grey print.</summary>
internal static class Glyphs
{
    public const double MarkerRadius = 5.5;

    extension(ICanvas canvas)
    {
        public void Arrowhead(Point tip, Point direction, Colour colour, double length = 9)
        {
            Point back = tip - length * direction,
                side = 0.4 * length * direction.Normal;
            canvas.Polygon([tip, back + side, back + 0.22 * length * direction, back - side], colour);
        }

        public void Marker(Point at, MarkerKind kind, Colour colour)
        {
            double radius = kind == MarkerKind.Dot ? 3.6 : MarkerRadius;
            Point[] Around(double reach, params IEnumerable<int> degrees) =>
                [.. degrees.Select(angle => at + reach * new Point(double.CosPi(angle / 180.0), double.SinPi(angle / 180.0)))];

            if (kind is MarkerKind.StableFocus or MarkerKind.UnstableFocus)
            {
                canvas.Disc(at, radius + 1.6, colour);
                (radius, kind) = (radius - 1.2, kind == MarkerKind.StableFocus ? MarkerKind.Stable : MarkerKind.Unstable);
                canvas.Disc(at, radius + 1.8, Colour.White);
            }

            canvas.Disc(at, radius + 1, Colour.White);
            if (kind is MarkerKind.Square or MarkerKind.Diamond or MarkerKind.Triangle)
            {
                int[] corners = kind switch
                {
                    MarkerKind.Square => [45, 135, 225, 315],
                    MarkerKind.Diamond => [0, 90, 180, 270],
                    _ => [30, 150, 270],
                };
                canvas.Polygon(Around(radius + 0.8, corners), colour);
                return;
            }

            canvas.Disc(at, radius, colour);
            if (kind is not (MarkerKind.Dot or MarkerKind.Stable))
            {
                canvas.Disc(at, radius - 1.5, Colour.White);
            }

            switch (kind)
            {
                case MarkerKind.Saddle:
                    canvas.Lines([Around(radius - 1, 45, 225), Around(radius - 1, 135, 315)], new Pen(colour, 1.3));
                    break;
                case MarkerKind.SemiStable:
                    canvas.Polygon(Around(radius - 1, 90, 120, 150, 180, 210, 240, 270), colour);
                    break;
                case MarkerKind.Neutral:
                    canvas.Disc(at, 1.6, colour);
                    break;
            }
        }

        /// <summary>A mark as a legend shows it, 24 pixels wide.</summary>
        public void Sample(Mark mark, Point centre)
        {
            Point[] line = [centre - new Point(11, 0), centre + new Point(11, 0)];
            switch (mark)
            {
                case Marker marker:
                    canvas.Marker(centre + new Point(5, 0), marker.Kind, marker.Colour);
                    break;
                case Cloud:
                    canvas.Lines([line], new Pen(mark.Colour, 1.7, 0.2, 5));
                    break;
                case Curve or Rule:
                    canvas.Lines([line], Pen.Of(mark.Colour, (mark as Curve)?.Stroke ?? ((Rule)mark).Stroke));
                    break;
                default:
                    double opacity = mark switch
                    {
                        Region region => region.Opacity,
                        Box box => box.Opacity,
                        _ => 1,
                    };
                    canvas.Polygon(Frame.Around(centre, 22, 12).Corners, mark.Colour, opacity);
                    break;
            }
        }
    }
}
