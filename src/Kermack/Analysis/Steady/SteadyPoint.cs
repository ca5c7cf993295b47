using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.RealNumbers;
using Kermack.Numerics;

namespace Kermack.Analysis.Steady;

/// <summary>A state that is known exactly, within proved bounds, or only numerically. Formulas can be evaluated there.</summary>
internal sealed class SteadyPoint
{
    private readonly PolynomialRing ring;
    private readonly Dictionary<Symbol, int> position;
    private readonly Interval[] box;
    private readonly Enclosure[]? enclosures;
    private readonly Lazy<AlgebraicNumber>[]? exact;
    private readonly Rational?[] rational;

    /// <summary>A state within a box. A side that is a single number is taken to be exact.</summary>
    public SteadyPoint(PolynomialRing ring, IReadOnlyList<Symbol> states, Interval[] box, Standing standing)
    {
        (this.ring, States, this.box, Standing) = (ring, states, box, standing);
        position = states.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        rational =
        [
            .. box.Select(side =>
                side.IsPoint && side.Lower == Math.Round(side.Lower) && double.IsFinite(side.Lower)
                    ? Rationals.FromDouble(side.Lower)
                    : (Rational?)null
            ),
        ];
        Values = [.. box.Select(side => side.Middle)];
    }

    /// <summary>A state whose values are rational functions of one root, or numbers.</summary>
    public SteadyPoint(PolynomialRing ring, IReadOnlyList<Symbol> states, IReadOnlyList<RationalFunction> values, RealRoot? root)
    {
        (this.ring, States, Standing) = (ring, states, Standing.Proved);
        position = states.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var generator =
            root is null ? AlgebraicNumber.Zero
            : root.Exact is { } value ? AlgebraicNumber.From(value)
            : AlgebraicNumber.From(root);
        exact =
        [
            .. values.Select(function => new Lazy<AlgebraicNumber>(
                () => function.Evaluate(_ => generator),
                LazyThreadSafetyMode.PublicationOnly
            )),
        ];
        rational =
        [
            .. values.Select((function, k) => function.Constant ?? (generator.Exact is null ? null : exact[k].Value.Exact)),
        ];
        enclosures =
        [
            .. values.Select(
                (function, k) =>
                    rational[k] is { } number ? Enclosure.From(number)
                    : function.Evaluate(_ => generator.Enclosure) is { IsNarrow: true } narrow ? narrow
                    : Enclosure.From(exact[k].Value.Midpoint) * Enclosure.Between(Slack(-1), Slack(1))
            ),
        ];
        Values = [.. enclosures.Select((enclosure, k) => rational[k]?.Approximation ?? enclosure.Approximation)];
        box =
        [
            .. enclosures.Select(
                (enclosure, k) =>
                    enclosure.IsZero
                        ? 0
                        : Interval.Of(rational[k] ?? enclosure.Midpoint)
                            * (rational[k] is null ? new Interval(1 - 1e-15, 1 + 1e-15) : 1)
            ),
        ];
    }

    public IReadOnlyList<Symbol> States { get; }

    public IReadOnlyList<double> Values { get; }

    /// <summary>Proved if the point is certainly at rest.</summary>
    public Standing Standing { get; }

    public double this[Symbol state] => Values[position[state]];

    public double Number(Expr formula) =>
        formula.Evaluate(name => position.TryGetValue(name, out int k) ? Values[k] : double.NaN);

    /// <summary>Null if the point is not exact, or the formula is not rational there or has no value.</summary>
    public AlgebraicNumber? Exact(Expr formula)
    {
        if (
            Standing != Standing.Proved
            || Rationalised(formula) is not { } function
            || (exact is null && function.Constant is null)
        )
        {
            return null;
        }

        var below = function.Denominator.Evaluate(ValueOf);
        return below.IsZero ? null : function.Numerator.Evaluate(ValueOf) / below;

        AlgebraicNumber ValueOf(int variable) => exact![position[(Symbol)ring[variable]]].Value;
    }

    /// <summary>A range that holds the formula's value, as narrow as the point allows.</summary>
    public Enclosure Enclose(Expr formula)
    {
        if (formula.IsZero)
        {
            return Enclosure.Zero;
        }

        if (Rationalised(formula) is { } function && (enclosures is not null || function.Constant is not null))
        {
            return function.Evaluate(variable => enclosures![position[(Symbol)ring[variable]]]);
        }

        var range = formula.Enclose(name => position.TryGetValue(name, out int k) ? box[k] : Interval.Entire);
        return range.IsBounded && !range.MayBeUndefined
            ? Enclosure.Between(Rationals.FromDouble(range.Lower), Rationals.FromDouble(range.Upper))
            : Enclosure.Unbounded;
    }

    public int? SignOf(Expr formula) => Enclose(formula).Sign ?? Exact(formula)?.Sign;

    public bool IsNear(IReadOnlyList<double> other, double tolerance) =>
        Values
            .Zip(other)
            .All(pair =>
                Math.Abs(pair.First - pair.Second)
                <= tolerance * Math.Max(Math.Abs(pair.First), Math.Abs(pair.Second)) + 1e-6 * tolerance * Values.Max(Math.Abs)
            );

    /// <summary>The relative error of <see cref="AlgebraicNumber.Midpoint"/>, as a factor.</summary>
    private static Rational Slack(int sign) => Rational.One + Rationals.Dyadic(sign, -99);

    private RationalFunction? Rationalised(Expr formula)
    {
        var numbers = Piecewise
            .Resolve(formula, SignOf)
            .Substitute(name => position.TryGetValue(name, out int k) && rational[k] is { } value ? value : (Expr?)null);
        return
            ring.TryConvert(numbers) is { } function
            && function.Variables.All(variable => ring[variable] is Symbol name && position.ContainsKey(name))
            ? function
            : null;
    }
}
