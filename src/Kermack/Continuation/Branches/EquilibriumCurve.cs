using Kermack.Continuation.Families;

namespace Kermack.Continuation.Branches;

/// <summary>
/// The equilibria through a seed. Populations that are absent at the seed are held at zero, so the curve is regular where
/// they invade, and cannot stray onto the invaders' branch.
/// </summary>
internal class EquilibriumCurve : ImplicitCurve
{
    private const double FarOutside = 30,
        Unbounded = 1e9;

    private readonly ModelFamily family;
    private readonly double[] floors;
    private readonly double size;

    /// <param name="family">The equations.</param>
    /// <param name="seed">A place on the curve.</param>
    /// <param name="sizes">The usual size of each free state.</param>
    public EquilibriumCurve(ModelFamily family, double[] seed, double[] sizes)
        : base(family.Field.Width, family.Ranges)
    {
        (this.family, Field, Absent, size) = (family, family.Field, family.Field.AbsentAt(seed), sizes.Max());
        floors = [.. sizes.Select((usual, k) => Field.IsPopulation[k] && seed[k] != 0 ? 0.05 * Math.Abs(seed[k]) : 0.1 * usual)];
    }

    public bool[] Absent { get; }

    protected FamilyField Field { get; }

    public override double[] Units(double[] point)
    {
        var units = new double[point.Length];
        for (int k = 0; k < units.Length; k++)
        {
            units[k] = k < Field.Size ? Math.Abs(point[k]) + floors[k] : family.Ranges[k - Field.Size].UnitAt(point[k]);
        }

        return units;
    }

    /// <summary>The place with each state that is zero but for the error in locating it made zero.</summary>
    public double[] Snapped(double[] place) =>
        [.. place.Select((value, k) => k < Field.Size && Math.Abs(value) < 1e-8 * floors[k] ? 0 : value)];

    /// <summary>Whether a switch in the rates passes through a place, or all but.</summary>
    public bool IsAtSwitch(double[] place) =>
        Units(place)
            .Where(
                (unit, axis) =>
                    (axis >= Field.Size || !Absent[axis])
                    && Field.Side([.. place.Select((value, k) => k == axis ? value + 1e-5 * unit : value)])
                        != Field.Side([.. place.Select((value, k) => k == axis ? value - 1e-5 * unit : value)])
            )
            .Any();

    public LooseEnd LooseEnd(double[] place, string reason) => new(place[Field.Size..], Field.WholeState(place), reason);

    protected override void Linearise(double[] point, Span<double> residuals, Span<double> slopes)
    {
        Field.Linearise(0, point, residuals, slopes);
        for (int k = 0; k < Field.Size; k++)
        {
            if (Absent[k])
            {
                slopes.Slice(k * Field.Width, Field.Width).Clear();
                for (int row = 0; row < Field.Size; row++)
                {
                    slopes[row * Field.Width + k] = row == k ? 1 : 0;
                }

                residuals[k] = 0;
            }
        }
    }

    protected override string? Reached(double[] point) =>
        point.Take(Field.Size).Max(Math.Abs) / size is var reach && Field.IsFeasible(point)
            ? reach > Unbounded
                ? "the equilibrium grows without bound"
                : null
            : reach > FarOutside
                ? ""
                : null;
}
