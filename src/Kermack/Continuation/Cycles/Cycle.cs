using System.Numerics;
using Kermack.Analysis.Stability;

namespace Kermack.Continuation.Cycles;

/// <summary>A periodic solution, with what is said about it worked out on demand.</summary>
internal sealed class Cycle(CycleField coordinates, Orbit orbit)
{
    /// <summary>A multiplier this near to the unit circle decides nothing.</summary>
    private const double Neutral = 1e-7;

    private (double[] Least, double[] Most)? extremes;

    public CycleField Field => coordinates;

    public Orbit Orbit => orbit;

    public double Period => orbit.Period;

    public double Parameter => orbit.Parameter;

    public Complex[] Multipliers => field ??= Floquet.Multipliers(coordinates, orbit);

    /// <summary>How many multipliers lie outside the unit circle.</summary>
    public int Growing => Multipliers.Count(each => each.Magnitude > 1 + Neutral);

    public Verdict Verdict =>
        Growing > 0 ? Verdict.Unstable
        : Array.TrueForAll(Multipliers, each => each.Magnitude < 1 - Neutral) ? Verdict.Stable
        : Verdict.Marginal;

    /// <summary>False for one of a family of closed orbits, as in Lotka and Volterra's model.</summary>
    public bool IsIsolated => !Array.Exists(Multipliers, each => (each - 1).Magnitude <= Neutral);

    /// <summary>The range of every state.</summary>
    public (double[] Least, double[] Most) Extremes => extremes ??= FindExtremes();

    public bool IsFeasible => Array.TrueForAll(coordinates.Source.Populations, k => Extremes.Least[k] >= 0);

    public double[] PlaceAt(double phase) => coordinates.Place(orbit.At(phase), orbit.Parameter);

    public double[] StateAt(double phase) => coordinates.Source.WholeState(PlaceAt(phase));

    /// <summary>Whole states once round, close enough together to draw. The last is the first.</summary>
    public List<double[]> Path() =>
        [
            .. Enumerable
                .Range(0, orbit.Intervals * Orbit.NodeCount)
                .Select(node => StateAt(Orbit.PhaseOf(orbit.Mesh, node)))
                .Append(StateAt(0)),
        ];

    public bool IsSameAs(Cycle other, double tolerance = 1e-3) =>
        Math.Abs(Period / other.Period - 1) < tolerance
        && Field.Absent.SequenceEqual(other.Field.Absent)
        && Enumerable
            .Range(0, Extremes.Most.Length)
            .All(k =>
                Math.Abs(Extremes.Most[k] - other.Extremes.Most[k]) + Math.Abs(Extremes.Least[k] - other.Extremes.Least[k])
                <= 10 * tolerance * (Extremes.Most[k] - Extremes.Least[k]) + 1e-6 * Math.Abs(Extremes.Most[k])
            );

    private (double[], double[]) FindExtremes()
    {
        var path = Path();
        double Extreme(int state, int sign)
        {
            int best = 0;
            for (int node = 1; node < path.Count - 1; node++)
            {
                best = sign * path[node][state] > sign * path[best][state] ? node : best;
            }

            // The top of a parabola through three points, twice.
            double phase = Orbit.PhaseOf(orbit.Mesh, best),
                reach = orbit.Width(best / Orbit.NodeCount) / 4;
            for (int round = 0; round < 2; round++, reach /= 8)
            {
                double before = StateAt(phase - reach)[state],
                    here = StateAt(phase)[state],
                    after = StateAt(phase + reach)[state];
                double shift = (before - after) / (2 * (before - 2 * here + after));
                phase += Math.Abs(shift) < 2 ? shift * reach : 0;
            }

            return sign * Math.Max(sign * path[best][state], sign * StateAt(phase)[state]);
        }

        return ([.. path[0].Select((_, state) => Extreme(state, -1))], [.. path[0].Select((_, state) => Extreme(state, 1))]);
    }
}
