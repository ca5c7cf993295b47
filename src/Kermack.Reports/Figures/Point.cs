namespace Kermack.Reports.Figures;

internal readonly record struct Point(double X, double Y)
{
    public static readonly Point Gap = new(double.NaN, double.NaN);

    public bool IsFinite => double.IsFinite(X) && double.IsFinite(Y);

    public double Length => double.Hypot(X, Y);

    public Point Unit => new(X / Length, Y / Length);

    /// <summary>Turned through a right angle.</summary>
    public Point Normal => new(-Y, X);

    public static Point operator +(Point left, Point right) => new(left.X + right.X, left.Y + right.Y);

    public static Point operator -(Point left, Point right) => new(left.X - right.X, left.Y - right.Y);

    public static Point operator *(double factor, Point point) => new(factor * point.X, factor * point.Y);

    public double Dot(Point other) => X * other.X + Y * other.Y;
}
