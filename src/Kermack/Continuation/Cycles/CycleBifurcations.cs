using Kermack.Continuation.Branches;

namespace Kermack.Continuation.Cycles;

/// <summary>Locates and names the crossings of the unit circle by a cycle's multipliers.</summary>
internal static class CycleBifurcations
{
    private const double Narrow = 3e-5;

    public static List<(SpecialPoint Point, Cycle Cycle)> Between(CycleStepper stepper, Cycle from, Cycle to)
    {
        double[] mesh = to.Orbit.AdaptedMesh(Orbit.Fine);
        Cycle? Middle(Cycle a, Cycle b, double share) =>
            stepper.Between(a.Orbit.On(mesh), b.Orbit, share) is { } orbit ? new Cycle(a.Field, orbit) : null;

        var found = new List<(SpecialPoint, Cycle)>();
        foreach (
            var (a, b) in Bisection.Brackets(
                from,
                to,
                Middle,
                (a, b) => a.Growing != b.Growing,
                (a, b) => stepper.Distance(a.Orbit, b.Orbit) < Narrow
            )
        )
        {
            int critical = Math.Min(a.Growing, b.Growing);
            var at = Middle(a, b, Bisection.Zero(a.Multipliers[critical].Magnitude - 1, b.Multipliers[critical].Magnitude - 1))
                ?? a;
            var multiplier = (a.Growing > b.Growing ? a : b).Multipliers[critical];
            var kind =
                Modes.IsComplex(multiplier) ? PointKind.Torus
                : multiplier.Real < 0 ? PointKind.PeriodDoubling
                : stepper.Slope(a.Orbit, b.Orbit) > 0.01 ? PointKind.CycleBranch
                : PointKind.CycleFold;
            found.Add((new SpecialPoint(kind, at.PlaceAt(0), at.StateAt(0)) { Period = at.Period, Extremes = at.Extremes }, at));
        }

        return found;
    }
}
