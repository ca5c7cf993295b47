using Kermack.Compilation;
using Kermack.Numerics;

namespace Kermack.Simulation.Switching;

/// <summary>
/// Watches a switch that acts on its own argument only through another state, as a threshold on I does through E. The solution
/// then spirals in on the threshold and switches ever faster. Once the ripple is tiny and still fading, its mean can take over.
/// </summary>
internal sealed class Ripple
{
    /// <summary>The most that any state may change, relative to its size, from one switching to the next.</summary>
    public const double Largest = 1e-4;

    private const int LeastSwitchings = 10;

    private double[] previous = [];
    private double lastSpeed,
        speedBefore;
    private int smallSwings;

    /// <summary>
    /// The argument's rate of change, while the mean is waiting to take over at the crest of the present swing.
    /// </summary>
    public Evaluator? Speed { get; private set; }

    /// <summary>The values of <see cref="Speed"/> before that crest.</summary>
    public Interval BeforeCrest => lastSpeed > 0 ? new(0, double.PositiveInfinity) : new(double.NegativeInfinity, 0);

    public void ObserveSwitching(double time, double[] state, Func<Evaluator?> speedOf)
    {
        bool isSmall =
            previous.Length > 0
            && state.Zip(previous).All(pair => Math.Abs(pair.First - pair.Second) <= Largest * Math.Abs(pair.First));
        (smallSwings, previous, Speed) = (isSmall ? smallSwings + 1 : 0, [.. state], null);
        if (smallSwings >= LeastSwitchings - 2 && speedOf() is { } speed)
        {
            double now = speed.Evaluate(time, state);
            Speed = smallSwings >= LeastSwitchings && now * lastSpeed < 0 && Math.Abs(now) < Math.Abs(speedBefore) ? speed : null;
            (speedBefore, lastSpeed) = (lastSpeed, now);
        }
    }

    public bool IsAtCrest(double time, double[] state) => Speed is not null && !BeforeCrest.Contains(Speed.Evaluate(time, state));

    public void Forget() => (smallSwings, Speed) = (0, null);
}
