using CsCheck;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Numerics;

namespace Kermack.Tests.Numerics;

public class IntervalTests
{
    private static readonly Symbol X = new("x"),
        Y = new("y");

    private static readonly Gen<double> Number = Gen.OneOf(
        Gen.Double[-4, 4],
        Gen.Int[-3, 3].Select(whole => (double)whole),
        Gen.Double[-0.37, 0],
        Gen.Select(Gen.Double[-1, 1], Gen.Int[-1070, 1020], Math.ScaleB)
    );

    private static readonly Gen<(Interval Range, double Point)> Member = Gen.Select(
        Number.Array[3],
        Gen.Int[0, 9],
        (points, kind) =>
        {
            Array.Sort(points);
            return (
                new Interval(
                    kind == 0 ? double.NegativeInfinity : points[kind is 1 or 2 ? 1 : 0],
                    kind == 9 ? double.PositiveInfinity : points[kind is 2 or 3 ? 1 : 2]
                ),
                points[1]
            );
        }
    );

    [Fact]
    public void Arithmetic_holds_the_exact_result() =>
        Gen.Select(Member, Member)
            .Seeded(3000, sample =>
            {
                var (x, y) = sample;
                Rational a = Rationals.FromDouble(x.Point),
                    b = Rationals.FromDouble(y.Point);
                Assert.True(
                    Holds(x.Range + y.Range, a + b)
                        && Holds(x.Range - y.Range, a - b)
                        && Holds(x.Range * y.Range, a * b)
                        && Holds(Interval.Pow(x.Range, 3), a * a * a)
                        && Holds(Interval.Pow(x.Range, 2), a * a)
                        && (
                            b.IsZero
                                ? (x.Range / y.Range).MayBeUndefined
                                : Holds(x.Range / y.Range, a / b) && Holds(Interval.Of(a / b), a / b)
                        )
                );
            });

    [Fact]
    public void Every_function_holds_its_value_or_admits_to_having_none()
    {
        var formulas = Enum.GetValues<Function>()
            .Select(function =>
                function switch
                {
                    Function.Pi => Expr.Pi,
                    Function.If => Expr.If(Expr.Apply(Function.Less, X, Y), Expr.Log(X), Y),
                    Function.Not or < Function.Min => Expr.Apply(function, X),
                    _ => Expr.Apply(function, X, Y),
                }
            )
            .Concat([Expr.Pow(X, Y), Expr.Sqrt(X), Expr.Pow(X, new Rational(-1, 3))])
            .ToArray();

        Gen.Select(Member, Member)
            .Seeded(10000, sample => Assert.All(formulas, formula =>
                {
                    var (x, y) = sample;
                    double value = formula.Evaluate(name => name == X ? x.Point : y.Point);
                    var range = formula.Enclose(name => name == X ? x.Range : y.Range);
                    Assert.True(
                        range.Contains(value) || (!double.IsFinite(value) && range.MayBeUndefined),
                        $"{formula} = {value}: {range}"
                    );
                }));
    }

    [Fact]
    public void Exact_results_are_not_widened()
    {
        Assert.Equal(new Interval(0, 6), new Interval(0, 2) * new Interval(1, 3));
        Assert.Equal(new Interval(0, 0.5), (new Interval(1, 2) - 1) / 2);
        Assert.Equal(new Interval(0, 9), Interval.Pow(new Interval(-3, 2), 2));
        Assert.Equal(Math.BitIncrement(Interval.Of(new Rational(1, 10)).Lower), Interval.Of(new Rational(1, 10)).Upper);
    }

    [Fact]
    public void Division_by_a_range_that_ends_at_zero_keeps_its_sign()
    {
        Assert.Equal(new Interval(0.5, double.PositiveInfinity) { MayBeUndefined = true }, 1 / new Interval(0, 2));
        Assert.True((new Interval(1, 2) / 0).IsEmpty);
        Assert.True(Interval.Log(new(-2, -1)).IsEmpty);
        Assert.False(Interval.Pow(new(0, 4), 0.5).MayBeUndefined);
    }

    [Theory]
    [InlineData(0, 0.5, 1, 1)]
    [InlineData(0, 1, 0, 1)]
    [InlineData(1, 2, 0, 0)]
    public void A_condition_is_certain_only_where_it_holds_throughout(double from, double to, double lower, double upper) =>
        Assert.Equal(new Interval(lower, upper), Expr.Apply(Function.Less, X, 1).Enclose(_ => new(from, to)));

    private static bool Holds(Interval range, Rational exact) =>
        (double.IsNegativeInfinity(range.Lower) || Rationals.FromDouble(range.Lower) <= exact)
        && (double.IsPositiveInfinity(range.Upper) || exact <= Rationals.FromDouble(range.Upper));
}
