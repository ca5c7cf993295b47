using System.Numerics;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.RealNumbers;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Steady;

namespace Kermack.Analysis.Stability;

/// <summary>
/// A Jacobian's eigenvalues at a point. Which side of the imaginary axis each lies on is decided exactly if it can be.
/// </summary>
/// <param name="Eigenvalues">Rightmost first. Those counted as real, zero or imaginary are exactly so.</param>
/// <param name="Census">How many lie on each side.</param>
/// <param name="IsProved">Whether the census is certain.</param>
internal sealed record Spectrum(IReadOnlyList<Complex> Eigenvalues, RootCensus Census, bool IsProved)
{
    private const int LargestExactBlock = 24;

    /// <summary>
    /// In floating point, a part this small beside the largest eigenvalue of its block cannot be told from zero.
    /// </summary>
    private const double Noise = 1e-13;

    /// <summary>Null if some entry has no finite value.</summary>
    public static Spectrum? Of(Expr[][] jacobian, SteadyPoint point)
    {
        double[][] numbers = jacobian.Map(point.Number);
        if (!numbers.All(row => row.All(double.IsFinite)))
        {
            return null;
        }

        var enclosed = point.Standing != Standing.Proved ? null : WorkBudget.Within(Budgets.Question, () => jacobian.Map(entry =>
                        point.Enclose(entry) is { Sign: not null } range ? range
                        : point.SignOf(entry) == 0 ? Enclosure.Zero
                        : point.Enclose(entry)
                    ));
        var blocks = enclosed is null
            ? ExactMatrix.Blocks(numbers, entry => entry == 0)
            : ExactMatrix.Blocks(enclosed, entry => entry.IsZero);
        Spectrum[] parts =
        [
            .. blocks.Select(block =>
                (
                    enclosed is null || block.Length > LargestExactBlock
                        ? null
                        : WorkBudget.Within(Budgets.Question, () =>
                            Exactly(enclosed.Block(block), () => jacobian.Block(block).Map(point.Exact))
                        )
                ) ?? Numerically(numbers.Block(block))
            ),
        ];
        return new Spectrum(
            [
                .. parts
                    .SelectMany(part => part.Eigenvalues)
                    .OrderByDescending(each => each.Real)
                    .ThenByDescending(each => each.Imaginary),
            ],
            parts.Aggregate(new RootCensus(0, 0, 0, 0), (sum, part) => sum + part.Census),
            parts.All(part => part.IsProved)
        );
    }

    private static Spectrum? Exactly(Enclosure[][] enclosed, Func<AlgebraicNumber?[][]> exact)
    {
        var rough = FromPolynomial(ExactMatrix.CharacteristicPolynomial(enclosed), out bool isRealCountKnown);
        return !isRealCountKnown && exact() is var entries && entries.All(row => !row.Contains(null))
            ? FromPolynomial(ExactMatrix.CharacteristicPolynomial(entries.Map(AlgebraicNumber (entry) => entry!)), out _)
            : rough;
    }

    private static Spectrum? FromPolynomial<T>(T[] coefficients, out bool isRealCountKnown)
        where T : IRealField<T>
    {
        var census = RootCensus.Of(coefficients);
        int? realCount = census is null ? null : RootCensus.CountReal(coefficients);
        isRealCountKnown = realCount is not null;
        if (census is null)
        {
            return null;
        }

        var roots = Numerics
            .Eigenvalues.RootsOf([.. coefficients.Select(coefficient => coefficient.Midpoint)])
            .OrderBy(root => root == 0 ? -1 : Math.Abs(root.Imaginary) / root.Magnitude)
            .ToList();
        int real = realCount ?? roots.Count(root => Math.Abs(root.Imaginary) <= 1e-6 * root.Magnitude);
        var pairs = roots
            .Skip(real)
            .OrderByDescending(root => root.Imaginary)
            .Take((roots.Count - real) / 2)
            .OrderBy(root => Math.Abs(root.Real) / root.Magnitude)
            .Select((root, k) => 2 * k < census.Imaginary ? new Complex(0, root.Imaginary) : root);
        return new Spectrum(
            [
                .. roots.Take(real).Select(root => new Complex(root.Real, 0)),
                .. pairs.SelectMany(root => new[] { root, Complex.Conjugate(root) }),
            ],
            census,
            IsProved: true
        );
    }

    private static Spectrum Numerically(double[][] block)
    {
        var raw = Numerics.Eigenvalues.Of(block);
        double floor = Noise * raw.Max(each => each.Magnitude);
        Complex[] roots =
        [
            .. raw.Select(each => new Complex(
                Math.Abs(each.Real) <= floor ? 0 : each.Real,
                Math.Abs(each.Imaginary) <= Math.Max(floor, 1e-7 * each.Magnitude) ? 0 : each.Imaginary
            )),
        ];
        var census = new RootCensus(
            roots.Count(each => each.Real < 0),
            roots.Count(each => each.Real > 0),
            roots.Count(each => each == 0),
            roots.Count(each => each is { Real: 0, Imaginary: not 0 })
        );
        return new Spectrum(roots, census, IsProved: false);
    }
}
