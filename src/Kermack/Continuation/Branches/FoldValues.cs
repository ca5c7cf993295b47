using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Steady;
using Kermack.Continuation.Families;

namespace Kermack.Continuation.Branches;

/// <summary>
/// Where the equilibria reduce to one polynomial, their number changes only at the roots of its discriminant. A seed between
/// each two roots finds a closed branch, however small it is.
/// </summary>
internal static class FoldValues
{
    private const int MostStates = 8,
        HighestDegree = 6;

    public static List<double> Between(ModelFamily family) =>
        family.Field.Size > MostStates ? [] : WorkBudget.Within(Budgets.Formula, () =>
            {
                var range = family.Ranges[0];
                int parameter = family.System.Subject.Notation.Ring.IndexOf(family.Symbols[0]);
                var discriminants = SteadyEquations
                    .Solve(family.System, new HashSet<Symbol>())
                    .Select(part => part.Set)
                    .Where(set => set.IsRoots)
                    .Select(set => Resultant(set.Equations[0], set.Equations[0].Derivative(set.Free[0]), set.Free[0]))
                    .OfType<Polynomial>()
                    .Where(polynomial => polynomial.Variables.SequenceEqual([parameter]));
                double[] roots =
                [
                    .. SteadyFamily
                        .Cells(discriminants)
                        .Roots.Select(root => root.Lower.Approximation)
                        .Where(root => root > range.Floor && root < range.Most),
                ];
                return roots
                    .Zip(roots.Skip(1))
                    .Where(gap => !range.Agree(gap.First, gap.Second))
                    .Select(gap => ParameterRange.Between(gap.First, gap.Second, 0.4721))
                    .ToList();
            }) ?? [];

    /// <summary>
    /// Sylvester's determinant, which is zero where two polynomials share a root; null if their degrees are high.
    /// </summary>
    public static Polynomial? Resultant(Polynomial first, Polynomial second, int variable)
    {
        Polynomial[] upper = first.Coefficients(variable),
            lower = second.Coefficients(variable);
        int upperDegree = upper.Length - 1,
            lowerDegree = lower.Length - 1,
            size = upperDegree + lowerDegree;
        return lowerDegree <= 0 ? second
            : Math.Max(upperDegree, lowerDegree) > HighestDegree ? null
            : ExactMatrix.Determinant(
                ExactMatrix.Create(size, size, (row, column) =>
                    (
                        row < lowerDegree
                            ? upper.ElementAtOrDefault(column - row)
                            : lower.ElementAtOrDefault(column - row + lowerDegree)
                    ) ?? Polynomial.Zero
                )
            );
    }
}
