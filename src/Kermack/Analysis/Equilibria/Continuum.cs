using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Stability;
using Kermack.Analysis.Steady;
using Kermack.Numerics;

namespace Kermack.Analysis.Equilibria;

/// <summary>A family of equilibria that are not isolated, such as the line I = 0 of a closed epidemic.</summary>
/// <param name="States">The states.</param>
/// <param name="Values">Each of them in terms of the free ones.</param>
/// <param name="Free">The states that vary along the family.</param>
internal sealed record Continuum(IReadOnlyList<Symbol> States, IReadOnlyList<Formula> Values, IReadOnlyList<Symbol> Free)
{
    /// <summary>Where no population is negative.</summary>
    public Formula? Feasible { get; init; }

    /// <summary>Where every eigenvalue across the family has a negative real part; null if that is not known.</summary>
    public Formula? Stable { get; init; }

    /// <summary>For a curve, the feasible stretches of its free state at the current values.</summary>
    public IReadOnlyList<Interval>? FeasibleRanges { get; init; }

    /// <summary>And the stable stretches among those.</summary>
    public IReadOnlyList<Interval>? StableRanges { get; init; }

    public static Continuum Write(ConservedClass system, SteadyPart part)
    {
        var (notation, set) = (system.Subject.Notation, part.Set);
        RationalFunction[] values = [.. set.Values.Take(system.States.Count)];
        var family = new Continuum(
            system.States,
            [.. values.Select(value => notation.Write(value))],
            [.. set.Free.Select(variable => (Symbol)notation.Ring[variable])]
        );

        var writer = new ConditionWriter(notation, [], set.Free);
        var inside = set
            .Free.Where((_, k) => system.Subject.IsPopulation(family.Free[k]))
            .Aggregate(notation.Assumed, (known, variable) => known.WithPositive(Polynomial.Variable(variable)));
        var lineariser = new Lineariser(notation, [], inside) { Conditions = writer, NeutralDirections = set.Free.Count };
        return family with
        {
            Feasible = WorkBudget.Within(Budgets.Formula, () =>
                ConditionWriter.Join(
                    Function.And,
                    values
                        .Where((_, k) => system.Subject.IsPopulation(system.States[k]))
                        .Select(value => writer.Positive(value, inside, orZero: true))
                        .Concat(part.Guards.Select(notation.Formula))
                )
            ),
            Stable =
                part.Guards.Count > 0
                    ? null
                    : WorkBudget.Within(Budgets.Question, () =>
                        system.JacobianAt(values) is { } jacobian ? lineariser.Of(system.Free, jacobian).Stable : null
                    ),
        };
    }

    /// <param name="valued">The same family at the current values.</param>
    /// <param name="system">The equations at the current values.</param>
    public Continuum WithRanges(Continuum valued, ConservedClass system)
    {
        if (valued is not { Free: [var free], Feasible.Plain: var feasible } || !Free.SequenceEqual(valued.Free))
        {
            return this;
        }

        var inside = Expr.Apply(
            Function.And,
            feasible,
            system.Subject.IsPopulation(free) ? Expr.Apply(Function.Greater, free, 0) : 1
        );
        List<Interval>? Ranges(Expr condition) => WorkBudget.Within(Budgets.Formula, () => Where(condition, free));
        return this with
        {
            FeasibleRanges = Ranges(inside),
            StableRanges = valued.Stable is { Plain: var stable } ? Ranges(Expr.Apply(Function.And, inside, stable)) : null,
        };
    }

    /// <summary>Whether a family in symbols is, at the current values, the one that was found in numbers.</summary>
    public static bool Describes(ConservedClass system, SteadyPart part, SteadyFamily family)
    {
        var notation = system.Subject.Notation;
        var sample = system.States.Zip(family.Sample).ToDictionary();
        double size = family.Sample.Max(Math.Abs);
        return part.Set.IsFamily
            && part.Set.Free.Count == family.Part.Set.Free.Count
            && family
                .Sample.Zip(part.Set.Values)
                .All(pair =>
                    Math.Abs(
                        notation
                            .Ring.ToExpr(pair.Second)
                            .Evaluate(name => sample.TryGetValue(name, out double value) ? value : notation.Value(name))
                            - pair.First
                    )
                    <= 1e-9 * size
                );
    }

    /// <summary>The stretches on which a condition in one name holds; null if it is not algebraic.</summary>
    private static List<Interval>? Where(Expr condition, Symbol name)
    {
        var ring = new PolynomialRing([name]);
        var boundaries = Piecewise.Boundaries(condition).Select(ring.Convert).ToList();
        if (boundaries.Exists(boundary => boundary.Variables.Any(variable => variable != 0)))
        {
            return null;
        }

        var (roots, between) = SteadyFamily.Cells(
            boundaries.SelectMany(boundary => new[] { boundary.Numerator, boundary.Denominator })
        );
        double[] ends =
        [
            double.NegativeInfinity,
            .. roots.Select(root => ((root.Lower + root.Upper) / 2).Approximation),
            double.PositiveInfinity,
        ];
        var ranges = new List<Interval>();
        foreach (int k in Enumerable.Range(0, between.Count).Where(k => condition.Substitute(name, between[k]).IsOne))
        {
            double start = ranges is [.., var last] && last.Upper == ends[k] ? last.Lower : ends[k];
            ranges.RemoveAll(range => range.Lower == start);
            ranges.Add(new Interval(start, ends[k + 1]));
        }

        return ranges;
    }
}
