namespace Kermack.Simulation;

/// <summary>The highest of the values offered so far, in order of time.</summary>
internal struct Summit()
{
    /// <summary>A later crest must beat an earlier one by this share, so that of equal crests the first is kept.</summary>
    private const double Margin = 1e-7;

    private bool hasFallen;

    public double Time { get; private set; }

    public double Height { get; private set; } = double.NegativeInfinity;

    public readonly Peak Best => new(Time, Height);

    /// <summary>How many separate crests have each been the highest so far.</summary>
    public int Records { get; private set; }

    public void Offer(double time, double value)
    {
        double margin = double.IsFinite(Height) ? Margin * Math.Abs(Height) : 0;
        if (value > Height + (hasFallen ? margin : 1e-6 * margin))
        {
            (Time, Height, Records, hasFallen) = (time, value, Records + (hasFallen ? 1 : 0), false);
        }

        hasFallen |= value < Height - margin;
    }
}
