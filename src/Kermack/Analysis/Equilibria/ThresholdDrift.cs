using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.RealNumbers;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Infection;
using Kermack.Analysis.Stability;
using Kermack.Analysis.Steady;
using Kermack.Numerics;

namespace Kermack.Analysis.Equilibria;

/// <summary>
/// The drift on the centre manifold at R0 = 1, at the current values. It is positive away from the disease-free state.
/// </summary>
internal static class ThresholdDrift
{
    /// <summary>The factor on transmission in the systems given here.</summary>
    public static readonly Symbol Scale = new("the scale of transmission");

    /// <summary>The scale is the least positive root of the determinant of the infected block.</summary>
    public static AlgebraicNumber? Exactly(ConservedClass system, InfectionStructure structure, SteadyPoint point)
    {
        var slope = new Dictionary<Symbol, RationalFunction> { [Scale] = Polynomial.Variable(0) };
        var block = InfectedBlock(system, structure)
            .Map(entry =>
                CentreManifold.Evaluate(entry, slope, part =>
                    point.Exact(part)?.Exact is { } number ? RationalFunction.From(number) : null
                )
            );
        if (
            block.Any(row => row.Contains(null))
            || ExactMatrix.Determinant(block.Map(RationalFunction (entry) => entry!)) is not { IsZero: false } determinant
            || RealRoot
                .Isolate(determinant.Numerator)
                .Select(root => root.Exact is { } exact ? AlgebraicNumber.From(exact) : AlgebraicNumber.From(root))
                .FirstOrDefault(root => root.Sign > 0)
                is not { } scale
        )
        {
            return null;
        }

        // Two irrational numbers from different equations cannot be mixed.
        AlgebraicNumber? ValueOf(Expr part) =>
            point.Exact(part) is { } value && (value.Exact ?? scale.Exact) is not null ? value : null;
        return
            CentreManifold.Reduce(
                system.ReducedRates,
                system.Free,
                ValueOf,
                new Dictionary<Symbol, AlgebraicNumber> { [Scale] = scale }
            )
                is { } manifold
            && structure.InfectedSet.Contains(system.Free[manifold.Pivot])
            ? manifold.Coefficient / manifold.Pairing
            : null;
    }

    /// <summary>The sign of w·D²f(v, v), with the null vectors from a bordered matrix.</summary>
    public static int? Numerically(ConservedClass system, InfectionStructure structure, SteadyPoint point)
    {
        var free = system.Free;
        double Number(Expr formula, double scale) => formula.Evaluate(name => name == Scale ? scale : point[name]);

        var block = InfectedBlock(system, structure);
        double[][] without = block.Map(entry => -Number(entry, 0));
        if (DenseSolver.Inverse(block.Length, (i, j) => without[i][j]) is not { } sojourn)
        {
            return null;
        }

        var gain = block
            .Select(
                (row, i) =>
                    row.Select((entry, j) => (Column: j, Value: Number(entry, 1) + without[i][j]))
                        .Where(entry => entry.Value != 0)
                        .ToList()
            )
            .ToList();
        double critical =
            1
            / NextGeneration.SpectralRadius(
                ExactMatrix.Create(block.Length, block.Length, (i, j) =>
                    gain[i].Sum(entry => entry.Value * sojourn[entry.Column][j])
                )
            );
        double[] border = [.. free.Select(state => structure.InfectedSet.Contains(state) ? 1.0 : 0), 0];
        double[][] bordered =
        [
            .. system.Jacobian.Select((row, i) => row.Select(entry => Number(entry, critical)).Append(border[i]).ToArray()),
            border,
        ];
        double[] unit = [.. new double[free.Count], 1];
        if (DenseSolver.Solve(bordered, unit) is not { } right || DenseSolver.Solve(bordered.Transpose(), unit) is not { } left)
        {
            return null;
        }

        var direction = free.Zip(right, (state, part) => (state, (Expr)Rationals.FromDouble(part))).ToDictionary();
        double[] terms =
        [
            .. system.ReducedRates.Select(
                (rate, k) =>
                    border[k] == 0
                        ? 0
                        : left[k]
                            * Number(
                                rate.Derivative(direction.GetValueOrDefault).Derivative(direction.GetValueOrDefault),
                                critical
                            )
            ),
        ];
        return Math.Abs(terms.Sum()) > 1e-8 * terms.Sum(Math.Abs) ? Math.Sign(terms.Sum()) : null;
    }

    private static Expr[][] InfectedBlock(ConservedClass system, InfectionStructure structure) =>
        system.Jacobian.Block([
            .. system.Free.Index().Where(entry => structure.InfectedSet.Contains(entry.Item)).Select(entry => entry.Index),
        ]);
}
