using Kermack.Explorer.Sessions;
using Kermack.Numerics;
using Kermack.Reports.Figures;

namespace Kermack.Explorer.Views;

/// <summary>
/// The window of one chart. The user's zoom rules. Without one, axes stay as they are on screen for as long as that will do,
/// since a curve cannot be seen to move if its axes move with it.
/// </summary>
internal sealed class Framing(ViewRequest request, string chart)
{
    public const int Across = 0,
        Up = 2;

    /// <summary>
    /// In shares of a side: the margin that may be lost, the room that growth adds, and the least that must be used.
    /// </summary>
    private const double Slack = 0.045,
        Headroom = 0.2,
        LeastUsed = 0.3;

    public double[]? Zoom => request.State.Zoom.GetValueOrDefault(chart);

    public Interval Zoomed(int side, Interval suitable) => Zoom is { } zoom ? new(zoom[side], zoom[side + 1]) : suitable;

    public Interval Steady(int side, Interval suitable)
    {
        if (Zoom is not null || !request.Held.TryGetValue(chart, out var held))
        {
            return Zoomed(side, suitable);
        }

        var (lower, upper, slack) = (held[side], held[side + 1], Slack * suitable.Width);
        return request.Settled && suitable.Width < LeastUsed * (upper - lower)
            ? suitable
            : new Interval(
                suitable.Lower + slack >= lower
                    ? lower
                    : Math.Max(suitable.Lower - Headroom * suitable.Width, suitable.Lower >= 0 ? 0 : double.MinValue),
                suitable.Upper - slack <= upper ? upper : suitable.Upper + Headroom * suitable.Width
            );
    }

    public Axis Zoomed(int side, Axis axis) => Within(axis, Zoomed(side, new Interval(axis.Least, axis.Most)));

    public Axis Steady(int side, Axis axis) =>
        axis.IsLogarithmic ? Zoomed(side, axis) : Within(axis, Steady(side, new Interval(axis.Least, axis.Most)));

    private static Axis Within(Axis axis, Interval range) =>
        axis.IsLogarithmic && range.Lower <= 0 ? axis : axis with { Least = range.Lower, Most = range.Upper };
}
