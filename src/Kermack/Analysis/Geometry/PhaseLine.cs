using Kermack.Numerics;
using Kermack.Simulation;

namespace Kermack.Analysis.Geometry;

/// <summary>The geometry of one closed equation, y′ = g(t, y).</summary>
internal sealed class PhaseLine(Slice slice)
{
    private const int Samples = 400,
        Solutions = 9;

    public IEnumerable<double> Zeros => slice.Equilibria.Select(each => slice.PlaceOf(each)[0]).Order();

    /// <summary>A range that holds the start, the equilibria and the turns of the rate.</summary>
    public Interval Window()
    {
        double[] landmarks = [0, slice.Initial[0], .. Zeros, .. Zeros.Count() > 1 ? [] : Turns().Select(turn => 1.6 * turn)];
        var (least, most) = (landmarks.Min(), landmarks.Max());
        double margin = most > least ? 0.3 * (most - least) : 1;
        double ceiling = slice
            .Bounds.Select(bound => bound.Limit / bound.Weights[0])
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
        return new Interval(
            slice.IsPopulation(0) && least == 0 ? 0 : least - margin,
            ceiling >= most && ceiling < most + 3 * margin ? ceiling : most + margin
        );
    }

    /// <summary>Points (y, g).</summary>
    public IEnumerable<double[]> Graph(Interval window) =>
        Enumerable
            .Range(0, Samples + 1)
            .Select(k => double.Lerp(window.Lower, window.Upper, (double)k / Samples))
            .Select(y => new[] { y, Rate(y) });

    /// <summary>The stretches between zeros, each from the end that solutions leave to the end that they approach.</summary>
    public IEnumerable<(double From, double To)> Stretches(Interval window)
    {
        // The list of equilibria holds only feasible ones, and the rate may also change sign at a pole or a jump.
        var graph = Graph(window).Where(point => point[1] is < 0 or > 0).ToList();
        double[] zeros = [.. Zeros.Where(zero => zero > window.Lower && zero < window.Upper)];
        var changes = graph
            .Zip(graph.Skip(1))
            .Where(pair =>
                pair.First[1] > 0 != pair.Second[1] > 0 && !zeros.Any(zero => zero >= pair.First[0] && zero <= pair.Second[0])
            )
            .Select(pair => pair.First[0]);
        double[] ends = [window.Lower, .. zeros.Concat(changes).Order(), window.Upper];
        return ends.Zip(ends.Skip(1))
            .Select(pair => (pair.First, pair.Second, Rate: Rate((pair.First + pair.Second) / 2)))
            .Where(stretch => stretch.Rate is < 0 or > 0)
            .Select(stretch => stretch.Rate > 0 ? (stretch.First, stretch.Second) : (stretch.Second, stretch.First));
    }

    /// <summary>Starts spread over the window, and at least one in each stretch.</summary>
    public IEnumerable<double> Starts(Interval window) =>
        Stretches(window)
            .DefaultIfEmpty((From: window.Lower, To: window.Upper))
            .SelectMany(stretch =>
            {
                int count = Math.Max(1, (int)Math.Round(Solutions * Math.Abs(stretch.To - stretch.From) / window.Width));
                return Enumerable.Range(0, count).Select(k => double.Lerp(stretch.From, stretch.To, (k + 0.3) / count));
            });

    /// <summary>A solution without events, until it ends or is far outside the window.</summary>
    public Trace Solution(double start, double end, Interval window) => Follow(slice.System, 0, start, end, window);

    /// <summary>The same through a point, back to t = 0 and on to the end, as points (t, y).</summary>
    public List<double[]> Through(double time, double value, double end, Interval window)
    {
        var (before, after) = (
            Follow(slice.System.Reversed, -time, value, 0, window),
            Follow(slice.System, time, value, end, window)
        );
        return
        [
            .. before
                .Times.Zip(before.Column(0), (t, y) => new[] { -t, y })
                .TakeWhile(point => slice.IsFeasible([point[1]]))
                .Reverse(),
            .. after.Times.Zip(after.Column(0), (t, y) => new[] { t, y }),
        ];
    }

    private Trace Follow(OdeSystem system, double time, double start, double end, Interval window) =>
        new(
            system,
            slice.StartAt([start]) with
            {
                Time = time,
            },
            slice.Coordinates,
            end,
            slice.Analysis.Options with
            {
                MostSteps = 20_000,
            },
            row => Math.Abs(row[0] - window.Middle) < 3 * window.Width
        );

    private double Rate(double y) => slice.Velocity([y])[0];

    /// <summary>On each side of zero, the nearest place where the rate has a maximum or a minimum.</summary>
    private IEnumerable<double> Turns() =>
        (slice.IsPopulation(0) ? [1] : new[] { 1, -1 }).SelectMany(sign =>
        {
            double[] places = [.. Enumerable.Range(-160, 400).Select(k => sign * Math.Pow(10, k / 20.0))],
                rates = [.. places.Select(Rate)];
            return Enumerable
                .Range(1, places.Length - 2)
                .Where(k => (rates[k] - rates[k - 1]) * (rates[k + 1] - rates[k]) < -1e-20 * rates[k] * rates[k])
                .Select(k => places[k])
                .Take(1);
        });
}
