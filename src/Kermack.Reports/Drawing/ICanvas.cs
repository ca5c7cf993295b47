using Kermack.Reports.Figures;

namespace Kermack.Reports.Drawing;

internal enum Anchor
{
    Start,
    Middle,
    End,
}

/// <summary>A line's look. With a gap above zero it is dashed.</summary>
internal sealed record Pen(Colour Colour, double Width, double Dash = 0, double Gap = 0)
{
    public static Pen Of(Colour colour, Stroke stroke) =>
        stroke switch
        {
            Stroke.Thin => new(colour, 1.15),
            Stroke.Bold => new(colour, 3.2),
            Stroke.Dashed => new(colour, 1.6, 5.5, 5),
            Stroke.Dotted => new(colour, 1.8, 0.4, 4),
            Stroke.Faint => new(colour.Towards(Colour.White, 0.5), 1),
            _ => new(colour, 2),
        };
}

/// <summary>All that a format must be able to draw, in pixels from the top left corner. Lines have round ends.</summary>
internal interface ICanvas
{
    void Lines(IReadOnlyList<IReadOnlyList<Point>> lines, Pen pen);

    void Polygon(IReadOnlyList<Point> outline, Colour fill, double opacity = 1);

    void Disc(Point centre, double radius, Colour fill);

    /// <summary>The point is on the baseline. Turned text reads upwards.</summary>
    void Text(Lettering text, Point at, Anchor anchor, Colour colour, bool isTurned = false);
}
