using CsCheck;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.RealNumbers;
using Kermack.Algebra.Solving;
using Kermack.Language;
using Kermack.Numerics;

namespace Kermack.Tests.Algebra;

public class RootTests
{
    private static readonly Polynomial X = Polynomial.Variable(0);

    [Fact]
    public void Isolation_finds_exactly_the_real_roots() =>
        Gen.Select(Gen.Int[-9, 9].Array[0, 4], Gen.Int[-9, 30].Array[0, 3])
            .Seeded(200, sample =>
            {
                var (thirds, squares) = sample;
                var polynomial = thirds
                    .Select(root => 3 * X - root)
                    .Concat(squares.Select(square => X * X - square))
                    .Aggregate(Polynomial.One, (p, q) => p * q);
                var wanted = thirds
                    .Select(root => root / 3.0)
                    .Concat(
                        squares
                            .Where(square => square >= 0)
                            .SelectMany(square => new[] { Math.Sqrt(square), 0 - Math.Sqrt(square) })
                    );

                var roots = RealRoot.Isolate(polynomial);
                roots.ForEach(root => root.NarrowTo(60));
                Assert.Equal(wanted.Distinct().Order(), roots.Select(root => root.Lower.Approximation), (a, b) =>
                    Math.Abs(a - b) < 1e-14
                );
            });

    [Fact]
    public void The_census_counts_roots_on_each_side_of_the_axis_and_on_it() =>
        Gen.Select(Gen.Int[-2, 2].Array[0, 3], Gen.Select(Gen.Int[-1, 1], Gen.Int[1, 2]).Array[0, 3])
            .Seeded(300, sample =>
            {
                var (reals, pairs) = sample;
                var polynomial = reals
                    .Select(root => X - root)
                    .Concat(pairs.Select(pair => (X - pair.Item1).Pow(2) + pair.Item2 * pair.Item2))
                    .Aggregate(Polynomial.One, (p, q) => p * q);
                AlgebraicNumber[] coefficients =
                [
                    .. polynomial.Coefficients(0).Select(each => AlgebraicNumber.From(new Rational(each.Leading))),
                ];
                int Count(int sign) => reals.Count(root => Math.Sign(root) == sign) + 2 * pairs.Count(pair => pair.Item1 == sign);

                int zeros = reals.Count(root => root == 0);
                Assert.Equal(new RootCensus(Count(-1), Count(1), zeros, Count(0) - zeros), RootCensus.Of(coefficients));
                Assert.Equal(reals.Length, RootCensus.CountReal(coefficients));
            });

    [Fact]
    public void Pivots_give_the_sign_of_a_Metzler_matrix() =>
        Gen.Int[0, 3]
            .Array[16]
            .Seeded(300, entries =>
            {
                var matrix = ExactMatrix.Create(4, 4, (i, j) =>
                    i == j ? -1 - 2 * entries[4 * i + j] : Math.Max(0, entries[4 * i + j] - 1)
                );
                double leading = Eigenvalues.Of(matrix.Map(entry => (double)entry)).Max(each => each.Real);
                Assert.Equal(
                    Math.Abs(leading) < 1e-9 ? 0 : Math.Sign(leading),
                    MetzlerMatrix.LeadingSign(matrix.Map(entry => AlgebraicNumber.From(entry)))
                );
            });

    [Fact]
    public void An_algebraic_number_tells_zero_from_nearly_zero()
    {
        var root = AlgebraicNumber.From(RealRoot.Isolate(X * X - 2)[1]);
        var tiny = AlgebraicNumber.From(Rationals.Dyadic(1, -3000));

        Assert.True((root * root - AlgebraicNumber.From(2)).IsZero);
        Assert.Equal(-1, (AlgebraicNumber.One / (root - AlgebraicNumber.One) - root - AlgebraicNumber.One - tiny).Sign);
    }

    [Theory]
    [InlineData("a*x^2 - b*x + c", 2)]
    [InlineData("(c - a)*x^2 + b*x - c", 2)]
    [InlineData("b - a*x - exp(-c*x)", 2)]
    [InlineData("x - c*log(x) - b", 2)]
    [InlineData("(x + c)*exp(a*x) - b", 1)]
    [InlineData("a*exp(c*x) - b", 1)]
    public void A_closed_form_solves_its_equation(string equation, int realRoots)
    {
        var (ring, x, formula) = (new PolynomialRing(), new Symbol("x"), FormulaReader.Read(equation));
        static double Parameter(Symbol name) =>
            name.Name switch
            {
                "a" => 1.5,
                "b" => 4,
                _ => 0.75,
            };

        double[] roots =
        [
            .. new ClosedRoots(new Assumptions(ring, _ => Signs.Positive), new Simplifier(ring))
                .Of(ring.Convert(formula).Numerator, ring.IndexOf(x))
                .Select(root => root.Evaluate(Parameter))
                .Where(double.IsFinite)
                .Distinct(),
        ];
        Assert.Equal(realRoots, roots.Length);
        Assert.All(roots, root => Assert.Equal(0, formula.Evaluate(name => name == x ? root : Parameter(name)), 1e-11));
    }

    [Fact]
    public void Work_past_its_budget_gives_nothing_and_leaves_the_next_question_alone()
    {
        var sum = Polynomial.Sum(Enumerable.Range(0, 12).Select(variable => Polynomial.Variable(variable)));

        Assert.Null(WorkBudget.Within(10_000, () => sum.Pow(40)));
        Assert.Equal(78, WorkBudget.Within(10_000, () => sum.Pow(2))!.Count);
    }
}
