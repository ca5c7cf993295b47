using Kermack.Reports.Documents;

namespace Kermack.Reports.Figures;

internal enum Stroke
{
    Solid,
    Thin,
    Bold,
    Dashed,
    Dotted,

    /// <summary>Thin and pale, for what is in the background or not feasible.</summary>
    Faint,
}

internal enum MarkerKind
{
    Dot,
    Stable,
    Unstable,

    /// <summary>As <see cref="Stable"/>, in a ring.</summary>
    StableFocus,
    UnstableFocus,
    Saddle,
    SemiStable,

    /// <summary>A centre, or an equilibrium whose stability is not decided.</summary>
    Neutral,
    Square,
    Diamond,
    Triangle,
}

/// <summary>One thing in a panel, in the units of the panel's axes.</summary>
internal abstract record Mark(Colour Colour)
{
    /// <summary>Its entry in the legend. Marks with the same words share one.</summary>
    public Phrase Legend { get; init; } = Phrase.Empty;

    /// <summary>Words beside it, wherever they cover least. They are left out if they would touch other words.</summary>
    public Phrase Label { get; init; } = Phrase.Empty;

    /// <summary>What a pointer that rests on it reads: the name of a curve's values, or a point's description.</summary>
    public Phrase Reading { get; init; } = Phrase.Empty;
}

/// <summary>A line through points. One that is not finite leaves a gap.</summary>
internal sealed record Curve(IReadOnlyList<Point> Points, Colour Colour, Stroke Stroke = Stroke.Solid) : Mark(Colour)
{
    /// <summary>The most arrowheads along it, which point to its end.</summary>
    public int Arrows { get; init; }

    public bool EndsInArrow { get; init; }
}

internal sealed record Marker(Point At, MarkerKind Kind, Colour Colour) : Mark(Colour);

/// <summary>Many specks, as in an orbit diagram.</summary>
internal sealed record Cloud(IReadOnlyList<Point> Points, Colour Colour) : Mark(Colour);

/// <summary>A line across the whole panel.</summary>
internal sealed record Rule(double At, bool IsVertical, Colour Colour, Stroke Stroke = Stroke.Dotted) : Mark(Colour);

/// <summary>A shaded polygon. Its label goes inside it.</summary>
internal sealed record Region(IReadOnlyList<Point> Outline, Colour Colour, double Opacity = 0.18) : Mark(Colour)
{
    /// <summary>The area between two curves that run the same way.</summary>
    public static Region Band(IEnumerable<Point> lower, IEnumerable<Point> upper, Colour colour, double opacity = 0.18) =>
        new([.. lower, .. upper.Reverse()], colour, opacity);

    public static Region Rectangle(Point corner, Point opposite, Colour colour, double opacity = 0.18) =>
        new([corner, new(opposite.X, corner.Y), opposite, new(corner.X, opposite.Y)], colour, opacity);
}

/// <summary>A bar from zero along the x axis, in one of the y axis's categories. Its label follows its end.</summary>
internal sealed record Bar(int Category, double Value, Colour Colour) : Mark(Colour);

/// <summary>Short arrows of one length, which show directions alone.</summary>
internal sealed record DirectionField(IReadOnlyList<(Point At, Point Direction)> Arrows, Colour Colour) : Mark(Colour);

/// <summary>Words centred exactly on a point. Labels keep clear of them.</summary>
internal sealed record Inscription(Point At, Phrase Text, Colour Colour, double Size = 13) : Mark(Colour);

/// <summary>An outlined box, measured in pixels.</summary>
internal sealed record Box(Point Centre, double Width, double Height, Colour Colour, double Opacity = 0.06) : Mark(Colour);
