using Kermack.Numerics;

namespace Kermack.Analysis.Geometry;

/// <summary>The part of a plane that is in view. Distances in it are in shares of its sides.</summary>
internal sealed record Window(Interval Across, Interval Up)
{
    public double[] At(double across, double up) =>
        [double.Lerp(Across.Lower, Across.Upper, across), double.Lerp(Up.Lower, Up.Upper, up)];

    public double Distance(double[] from, double[] to) =>
        double.Hypot((to[0] - from[0]) / Across.Width, (to[1] - from[1]) / Up.Width);

    public bool Holds(double[] point, double margin = 1e-9) =>
        Math.Abs(point[0] - Across.Middle) <= (0.5 + margin) * Across.Width
        && Math.Abs(point[1] - Up.Middle) <= (0.5 + margin) * Up.Width;

    /// <summary>The centres of a grid of cells.</summary>
    public IEnumerable<double[]> Grid(int columns, int rows) =>
        Enumerable.Range(0, columns * rows).Select(k => At((k % columns + 0.5) / columns, (k / columns + 0.5) / rows));

    public Window Including(Window other) => new(Interval.Hull(Across, other.Across), Interval.Hull(Up, other.Up));
}
