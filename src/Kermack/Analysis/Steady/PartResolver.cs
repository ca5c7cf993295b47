using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.RealNumbers;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Numerics;

namespace Kermack.Analysis.Steady;

/// <summary>Turns what elimination leaves, at the current values, into feasible points and families.</summary>
internal sealed class PartResolver(ConservedClass system)
{
    private const int FamilySamples = 400;

    private readonly PolynomialRing ring = system.Subject.Notation.Ring;
    private readonly List<SteadyPoint> points = [];
    private readonly List<SteadyFamily> families = [];
    private string? doubt;
    private bool usedIntervals;

    public SteadyStates Resolve(IEnumerable<SteadyPart> parts)
    {
        foreach (var part in parts.OrderByDescending(part => part.Set.IsFamily ? part.Set.Free.Count : 0))
        {
            var set = part.Set;
            bool isAlgebraic = set
                .Equations.Concat(set.NonZero)
                .SelectMany(polynomial => polynomial.Variables)
                .Concat(set.Values.SelectMany(value => value.Variables))
                .All(set.Free.Contains);
            if (isAlgebraic && (set.IsPoint || set.IsRoots))
            {
                List<RealRoot?> roots = set.IsPoint ? [null] : [.. RealRoot.Isolate(set.Equations[0])];
                points.AddRange(roots.Select(root => Feasible(part, root)).OfType<SteadyPoint>());
            }
            else if (isAlgebraic && set.IsFamily && set.Free.Count == 1)
            {
                ResolveCurve(part);
            }
            else if (set.IsFamily)
            {
                ResolveSurface(part);
            }
            else
            {
                ResolveByIntervals(part);
            }
        }

        return new SteadyStates(points.FindAll(point => !LiesOnFamily(point.Values)), families)
        {
            Standing = doubt is null ? Standing.Proved : Standing.Numerical,
            Reason = doubt,
            UsedIntervals = usedIntervals,
        };
    }

    private bool LiesOnFamily(IReadOnlyList<double> state) => families.Exists(family => family.Holds(ring, system.States, state));

    /// <summary>Values beyond the states are those of roots, which are not negative either.</summary>
    private IEnumerable<RationalFunction> NonNegative(SteadyPart part) =>
        part.Set.Values.Where((_, k) => k >= system.States.Count || system.Subject.IsPopulation(system.States[k]));

    private SteadyPoint? Feasible(SteadyPart part, RealRoot? root)
    {
        var generator = root is null ? AlgebraicNumber.Zero : AlgebraicNumber.From(root);
        int? Sign(Polynomial polynomial) =>
            polynomial.Evaluate(_ => generator.Enclosure).Sign ?? polynomial.Evaluate(_ => generator).Sign;

        if (
            NonNegative(part).Any(value => Sign(value.Numerator) * Sign(value.Denominator) < 0)
            || part.Set.NonZero.Concat(part.Set.Values.Select(value => value.Denominator))
                .Any(polynomial => Sign(polynomial) == 0)
        )
        {
            return null;
        }

        var point = new SteadyPoint(ring, system.States, [.. part.Set.Values.Take(system.States.Count)], root);
        return IsInForce(part, point) ? point : null;
    }

    private bool IsInForce(SteadyPart part, SteadyPoint point)
    {
        bool?[] verdicts = [.. part.Guards.Select(guard => Piecewise.Holds(guard, point.SignOf))];
        doubt ??=
            verdicts.Contains(null) && !verdicts.Contains(false) ? "a state at rest lies too near a switch in the rates" : null;
        return !verdicts.Contains(false);
    }

    /// <summary>Between the roots of its numerators and denominators a curve is feasible throughout, or nowhere.</summary>
    private void ResolveCurve(SteadyPart part)
    {
        int variable = part.Set.Free[0];
        var onCurve = system.States.Zip(part.Set.Values, (state, value) => (state, ring.ToExpr(value))).ToDictionary();
        var switches = part
            .Guards.SelectMany(Piecewise.Boundaries)
            .Select(boundary => ring.TryConvert(boundary.Substitute(onCurve)))
            .OfType<RationalFunction>()
            .Where(boundary => boundary.Variables.All(other => other == variable));
        var (ends, between) = SteadyFamily.Cells(
            part.Set.Values.Concat(switches)
                .SelectMany(value => new[] { value.Numerator, value.Denominator })
                .Concat(part.Set.NonZero)
        );

        SteadyPoint?[] inside =
        [
            .. between.Select(place =>
                Feasible(part, RealRoot.Isolate(place.Denominator * Polynomial.Variable(0) - place.Numerator)[0])
            ),
        ];
        if (inside.FirstOrDefault(sample => sample is not null) is { } member && !LiesOnFamily(member.Values))
        {
            families.Add(new SteadyFamily(part, member.Values));
        }

        // A curve that only touches the feasible region leaves a point.
        points.AddRange(
            ends.Where((_, k) => inside[k] is null && inside[k + 1] is null)
                .Select(end => Feasible(part, end))
                .OfType<SteadyPoint>()
        );
    }

    private void ResolveSurface(SteadyPart part)
    {
        Expr[] values = [.. part.Set.Values.Select(ring.ToExpr)],
            bounded = [.. NonNegative(part).Select(ring.ToExpr)];
        var samples = new SamplePoints(system.Subject);
        for (int trial = 0; trial < FamilySamples; trial++)
        {
            var sample = samples.Next();
            double ValueOf(Symbol name) => sample.GetValueOrDefault(name, samples.Scale);

            double[] state = [.. values.Take(system.States.Count).Select(value => value.Evaluate(ValueOf))];
            var point = new SteadyPoint(ring, system.States, [.. state.Select(value => (Interval)value)], Standing.Numerical);
            if (
                bounded.All(value => value.Enclose(name => ValueOf(name)).Lower >= 0)
                && part.Guards.All(guard => point.Number(guard) != 0)
            )
            {
                families.AddRange(LiesOnFamily(state) ? [] : [new SteadyFamily(part, state)]);
                return;
            }
        }

        doubt ??= "a surface of states at rest may reach into the feasible region";
    }

    private void ResolveByIntervals(SteadyPart part)
    {
        usedIntervals = true;
        Symbol[] unknowns = [.. part.Set.Free.Select(variable => (Symbol)ring[variable])];
        Expr[] equations = [.. part.Set.Equations.Select(Monic)],
            bounded = [.. NonNegative(part).Select(ring.ToExpr)];
        bool isSmooth = !equations.Any(equation => equation.Nodes().Any(node => node is Call { Function.IsSwitch: true }));
        var roots =
            unknowns.Length == 0
                ? new IsolatedRoots(
                    equations.Length == 0
                        ?
                        [
                            [],
                        ]
                        : [],
                    equations.Length == 0 || equations.Any(IsCertainlyNotZero)
                )
            : equations.Length < unknowns.Length || !isSmooth ? new IsolatedRoots([], IsComplete: false)
            : new IntervalRoots(equations, unknowns, bounded).Find([.. unknowns.Select(Domain)]);
        doubt ??= roots.IsComplete ? null : "interval arithmetic could not rule out every other state";
        foreach (var found in roots.Boxes)
        {
            var box = Snapped(found, unknowns, equations);
            Interval Range(Expr formula) => formula.Enclose(name => box[Array.IndexOf(unknowns, name)]);

            Interval[] divisors = [.. part.Set.NonZero.Select(polynomial => Range(ring.ToExpr(polynomial)))];
            Interval[] populations = [.. bounded.Select(Range)];
            if (populations.Any(range => !(range.Upper >= 0)) || divisors.Any(range => range is { Lower: 0, Upper: 0 }))
            {
                continue;
            }

            if (populations.Any(range => range.Lower < 0) || divisors.Any(range => range.Contains(0)))
            {
                doubt ??= "a state at rest lies too near the edge of the feasible region";
                continue;
            }

            Interval[] state = [.. part.Set.Values.Take(system.States.Count).Select(value => Range(ring.ToExpr(value)))];
            var point = new SteadyPoint(ring, system.States, state, Standing.Proved);
            points.AddRange(IsInForce(part, point) ? [point] : []);
        }
    }

    private static bool IsCertainlyNotZero(Expr number) => !number.Enclose(_ => Interval.Entire).Contains(0);

    /// <summary>A box that holds one root, and a point with exact zeros that is a root, holds that one.</summary>
    private static Interval[] Snapped(Interval[] box, Symbol[] unknowns, Expr[] equations) =>
        box.All(side => side.Contains(0))
        && equations.All(equation => equation.Substitute(name => unknowns.Contains(name) ? Expr.Zero : null).IsZero)
            ? new Interval[box.Length]
            : box;

    private Interval Domain(Symbol unknown) =>
        system.Subject.IsPopulation(unknown) ? new(0, double.PositiveInfinity) : Interval.Entire;

    /// <summary>Divided by its leading coefficient, so that huge whole numbers do not overflow.</summary>
    private Expr Monic(Polynomial polynomial) =>
        Expr.Add(
            polynomial.Terms.Select(term => new Rational(term.Coefficient, polynomial.Leading) * ring.ToExpr(term.Monomial))
        );
}
