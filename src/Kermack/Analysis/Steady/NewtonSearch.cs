using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Numerics;

namespace Kermack.Analysis.Steady;

/// <summary>
/// Looks for states at rest from many starts, with no proof that it finds all. Half of the starts follow the flow by implicit
/// Euler steps that lengthen into Newton's (pseudo-transient continuation: Kelley and Keyes, 1998), which finds attractors;
/// the others take Newton steps at once, which finds saddles too. Some start with states at zero, to search the faces.
/// </summary>
internal sealed class NewtonSearch
{
    private const int MostPoints = 32;

    private const int MostSteps = 200;

    /// <summary>The relative change in a state that a step along the flow aims at.</summary>
    private const double LongestStride = 0.7;

    private readonly ConservedClass system;
    private readonly Symbol[] unknowns;
    private readonly Dictionary<Symbol, int> position;
    private readonly Expr[] rates;
    private readonly Expr[] states;
    private readonly Expr[][] jacobian;
    private readonly SamplePoints samples;

    public NewtonSearch(ConservedClass system, IReadOnlySet<Symbol> absent)
    {
        Expr Without(Expr formula) => formula.Substitute(name => absent.Contains(name) ? Expr.Zero : null);

        this.system = system;
        var free = system.Free;
        unknowns = [.. free.Where(state => !absent.Contains(state))];
        position = unknowns.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        rates = [.. system.ReducedRates.Where((_, k) => !absent.Contains(free[k])).Select(Without)];
        states = [.. system.States.Select(state => Without(system.Reduce(state)))];
        jacobian = ConservedClass.JacobianOf(rates, unknowns);
        samples = new SamplePoints(system.Subject);
    }

    /// <summary>Whether it met states at rest with a singular Jacobian, and so many that they must form a family.</summary>
    public bool MetFamily { get; private set; }

    public List<SteadyPoint> Run()
    {
        var found = new List<SteadyPoint>();
        int starts = Math.Clamp(100_000 / (1 + unknowns.Length * unknowns.Length), 4, 300);
        for (int trial = 0; trial < starts && found.Count < MostPoints; trial++)
        {
            if (
                Converge(Start(trial), followsFlow: trial % 2 == 0) is { } root
                && Feasible(root) is { } point
                && !found.Exists(known => known.IsNear(point.Values, 1e-5))
            )
            {
                found.Add(point);
            }
        }

        var singular = found.FindAll(IsSingular);
        MetFamily = singular.Count > 2;
        return MetFamily ? [.. found.Except(singular)] : found;
    }

    private double[] Start(int trial)
    {
        var sample = samples.Next();
        double zeroShare = trial % 3 == 2 ? samples.Uniform() : 0;
        double[] start =
        [
            .. unknowns.Select(state =>
                trial < 2 ? system.Subject.InitialValue(state).Evaluate()
                : samples.Uniform() < zeroShare ? 0
                : sample[state]
            ),
        ];

        // Shrink until the states that the laws determine are not negative.
        for (int halving = 0; halving < 60 && Feasible(start) is null; halving++)
        {
            start = Array.ConvertAll(start, value => value / 2);
        }

        return start;
    }

    private double[] Evaluate(IEnumerable<Expr> formulas, double[] point) =>
        [.. formulas.Select(formula => formula.IsZero ? 0 : formula.Evaluate(name => point[position[name]]))];

    private double[]? Converge(double[] point, bool followsFlow)
    {
        var (damping, stride) = (0.0, 0.0);
        for (int step = 0; step < MostSteps && point.Length > 0; step++)
        {
            Algebra.Interruption.Check();
            double[][] slopes =
            [
                .. jacobian.Select(row => Array.ConvertAll(Evaluate(row, point), slope => double.IsFinite(slope) ? slope : 0)),
            ];
            double fastest = slopes.Select((row, k) => Math.Abs(row[k])).Max();

            // A step that outran a growing mode would be drawn to a saddle, so steps lengthen only while they change little.
            damping =
                !followsFlow ? 0
                : step == 0 ? fastest
                : damping * Math.Clamp(stride / LongestStride, 0.3, 3);
            damping = Math.Max(damping, 1e-13 * fastest + 1e-300);
            var matrix = ExactMatrix.Create(point.Length, point.Length, (i, j) => (i == j ? damping : 0) - slopes[i][j]);
            if (DenseSolver.Solve(matrix, Evaluate(rates, point)) is not { } change)
            {
                return null;
            }

            // A population that would go negative shrinks instead.
            double[] before = point;
            point =
            [
                .. before.Select(
                    (value, k) =>
                        value + change[k] < 0 && system.Subject.IsPopulation(unknowns[k]) ? value / 100 : value + change[k]
                ),
            ];
            double size = Math.Max(point.Max(Math.Abs), 1e-6 * samples.Scale);
            stride = before.Select((value, k) => Math.Abs(change[k]) / (Math.Abs(value) + 1e-4 * size)).Max();
            if (
                point.Zip(before).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-11 * Math.Abs(pair.First) + 1e-17 * size)
                && Array.ConvertAll(point, value => Math.Abs(value) < 1e-15 * size ? 0 : value) is var root
                && IsAtRest(root)
            )
            {
                return root;
            }
        }

        return point.Length == 0 ? point : null;
    }

    /// <summary>Whether each rate is tiny beside the terms that make it up.</summary>
    private bool IsAtRest(double[] point) =>
        rates.All(rate =>
            Evaluate([rate], point)[0] is var net
            && Math.Abs(net)
                <= 1e-9
                    * (
                        Evaluate(rate.Terms, point).Sum(Math.Abs)
                        + point
                            .Zip(Evaluate(jacobian[Array.IndexOf(rates, rate)], point))
                            .Sum(pair => pair.First == 0 ? 0 : Math.Abs(pair.First * pair.Second))
                    )
        );

    private SteadyPoint? Feasible(double[] point)
    {
        double[] values = Evaluate(states, point);
        double size = values.Max(Math.Abs);
        Interval[] box =
        [
            .. values.Select(
                (value, k) => (Interval)(Math.Abs(value) < 1e-13 * size && !position.ContainsKey(system.States[k]) ? 0 : value)
            ),
        ];
        return box.Where((value, k) => !value.IsBounded || (value.Lower < 0 && system.Subject.IsPopulation(system.States[k])))
            .Any()
            ? null
            : new SteadyPoint(system.Subject.Notation.Ring, system.States, box, Standing.Numerical);
    }

    private bool IsSingular(SteadyPoint point)
    {
        var slopes = jacobian.Map(point.Number);
        if (slopes.Length == 0 || !slopes.All(row => row.All(double.IsFinite)))
        {
            return false;
        }

        double[] sizes = [.. Eigenvalues.Of(slopes).Select(eigenvalue => eigenvalue.Magnitude)];
        return sizes.Min() <= 1e-11 * sizes.Max();
    }
}
