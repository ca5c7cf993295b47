using System.Numerics;
using Kermack.Algebra.Linear;
using Kermack.Analysis.Stability;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Families;

namespace Kermack.Continuation.Planes;

/// <summary>
/// One kind of special point as two parameters vary: the equilibria at which a smooth function of the eigenvalues is zero.
/// The rates have exact derivatives. Those of the function are differences, which affect the steps but not the points.
/// </summary>
internal sealed class CriticalCurve : EquilibriumCurve
{
    private readonly int[] block;

    // The sum and product of the two critical eigenvalues at each point so far, which tell them from the others at the next.
    private readonly Dictionary<double[], (double Sum, double Product)> pairs = new(ReferenceEqualityComparer.Instance);
    private (double Sum, double Product) pair;
    private double[]? gradient,
        gradientAt;

    public CriticalCurve(ModelFamily family, SpecialPoint seed, double[] sizes)
        : base(family, seed.Place, sizes)
    {
        Kind = seed.Kind;
        block =
        [
            .. Enumerable
                .Range(0, Field.Size)
                .Where(k => !Absent[k] || !Field.IsPopulation[k] || Kind is PointKind.Branch or PointKind.NodeFocus),
        ];
        pairs[seed.Place] = pair =
            Kind == PointKind.Hopf
                ? (0, Math.Pow(2 * Math.PI / seed.Period!.Value, 2))
                : (2 * seed.DoubleEigenvalue, seed.DoubleEigenvalue * seed.DoubleEigenvalue);
    }

    public PointKind Kind { get; }

    /// <summary>Prepares for work near a point of the curve.</summary>
    public void Recall(double[] point) => pair = pairs.GetValueOrDefault(point, pair);

    /// <summary>The tangent, from differences taken at the point itself and not at one near it.</summary>
    public double[]? SharpTangent(double[] point, double[] along)
    {
        gradient = null;
        return Tangent(point, along);
    }

    /// <summary>The square of the frequency on a Hopf curve. It is negative beyond a Bogdanov–Takens point.</summary>
    public double SquaredFrequency(double[] point) => Pair(Eigenvalues(point)).Product;

    /// <summary>On a fold curve, the sign of the product of the eigenvalues but the zero one.</summary>
    public int SignOfOthers(double[] point) => Sign(Eigenvalues(point).OrderBy(value => value.Magnitude).Skip(1));

    public int SignOfDeterminant(double[] point) => Sign(Eigenvalues(point));

    /// <summary>Whether a point still is what the curve is named after, and is feasible.</summary>
    public bool Holds(double[] point) =>
        Field.IsFeasible(Snapped(point))
        && Kind switch
        {
            PointKind.Hopf => SquaredFrequency(point) > 0,
            PointKind.NodeFocus => new Modes(Field.Jacobian(point)) is { Verdict: Verdict.Stable, Turning: <= 2 },
            _ => true,
        };

    protected override void Linearise(double[] point, Span<double> residuals, Span<double> slopes)
    {
        base.Linearise(point, residuals, slopes);
        double value = residuals[Field.Size] = Test(point);
        if (gradient is null || !(Distance(gradientAt!, point) < 1e-3))
        {
            double[] steps = [.. Units(point).Select(unit => 1e-7 * unit)];
            gradientAt = [.. point];
            gradient =
            [
                .. steps.Select(
                    (step, k) =>
                        k < Field.Size && Absent[k]
                            ? 0
                            : (Test([.. point.Select((part, j) => j == k ? part + step : part)]) - value) / step
                ),
            ];
        }

        gradient.CopyTo(slopes[(Field.Size * Field.Width)..]);
    }

    protected override string? Reached(double[] point)
    {
        Recall(point);
        pairs[point] = pair = block.Length > 1 ? Pair(Eigenvalues(point)) : pair;
        return Holds(point) ? base.Reached(point) : "";
    }

    private static int Sign(IEnumerable<Complex> values) =>
        values.Count(value => value.Imaginary == 0 && value.Real < 0) % 2 == 0 ? 1 : -1;

    private Complex[] Eigenvalues(double[] point) => new Modes(Field.Jacobian(point).Block(block)).Values;

    private (double Sum, double Product) Pair(Complex[] values)
    {
        var (best, least) = ((double.NaN, double.NaN), double.PositiveInfinity);
        for (int i = 0; i < values.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                Complex sum = values[i] + values[j],
                    product = values[i] * values[j];
                double gap = (sum - pair.Sum).Magnitude + Math.Sqrt((product - pair.Product).Magnitude);
                (best, least) = gap < least && sum.Imaginary == 0 ? ((sum.Real, product.Real), gap) : (best, least);
            }
        }

        return best;
    }

    private double Test(double[] point)
    {
        var values = Eigenvalues(point);
        if (Kind is PointKind.Fold or PointKind.Branch)
        {
            // The two smallest stand for the determinant, which might underflow.
            return Sign(values)
                * values.Select(value => value.Magnitude).Order().Take(2).Aggregate((first, second) => first * second);
        }

        var (sum, product) = Pair(values);
        return Kind == PointKind.Hopf ? sum : sum * sum - 4 * product;
    }
}
