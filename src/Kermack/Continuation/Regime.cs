using Kermack.Algebra.Expressions;
using Kermack.Analysis.Stability;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Cycles;
using Kermack.Continuation.Families;

namespace Kermack.Continuation;

internal enum Approach
{
    /// <summary>To a stable node.</summary>
    Direct,

    /// <summary>To a stable focus.</summary>
    Damped,

    /// <summary>Round a centre, or beside an equilibrium whose eigenvalues do not decide.</summary>
    Neutral,
    Cycle,
}

/// <summary>Something that solutions settle to.</summary>
/// <param name="Approach">What it is.</param>
/// <param name="State">An equilibrium, or the largest values on a cycle.</param>
/// <param name="Absent">The populations that are zero there.</param>
/// <param name="Period">Of a cycle.</param>
internal sealed record Attractor(
    Approach Approach,
    IReadOnlyList<double> State,
    IReadOnlyList<Symbol> Absent,
    double? Period = null
)
{
    /// <summary>Whether the model has an infection, and it is absent here.</summary>
    public bool IsDiseaseFree { get; private init; }

    /// <summary>Null for an unstable equilibrium.</summary>
    public static Attractor? Of(ModelFamily family, double[] place) =>
        new Modes(family.Field.Jacobian(place)) is { Verdict: not Verdict.Unstable } modes
            ? Of(
                family,
                modes.Verdict == Verdict.Marginal ? Approach.Neutral
                    : modes.Turning > 0 ? Approach.Damped
                    : Approach.Direct,
                family.Field.WholeState(place)
            )
            : null;

    public static Attractor Of(ModelFamily family, Cycle cycle) =>
        Of(family, Approach.Cycle, cycle.Extremes.Most) with
        {
            Period = cycle.Period,
        };

    public static Attractor Of(ModelFamily family, Approach approach, double[] state)
    {
        Symbol[] absent =
        [
            .. family
                .Field.Populations.Where(k => Math.Abs(state[k]) <= 1e-13 * state.Max(Math.Abs))
                .Select(k => family.States[k]),
        ];
        return new(approach, state, absent)
        {
            IsDiseaseFree = family.Infected.Count > 0 && family.Infected.Intersect(family.States).All(absent.Contains),
        };
    }

    /// <summary>How the hosts come to rest once an infection has died out is of no interest.</summary>
    public bool IsLike(Attractor other) =>
        Absent.SequenceEqual(other.Absent)
        && (Approach == other.Approach || (IsDiseaseFree && Approach <= Approach.Damped && other.Approach <= Approach.Damped));
}

/// <summary>What solutions settle to at some values of the parameters.</summary>
/// <param name="Attractors">The emptiest first.</param>
/// <param name="Equilibria">The number of isolated feasible equilibria, stable or not.</param>
internal sealed record Regime(IReadOnlyList<Attractor> Attractors, int Equilibria)
{
    /// <summary>Whether there are also states at rest that are not isolated.</summary>
    public bool HasContinuum { get; init; }

    /// <summary>Whether a solution went on oscillating without repeating.</summary>
    public bool IsIrregular { get; init; }

    public static Regime Of(ModelFamily family, IReadOnlyList<double[]> places, IEnumerable<Cycle> stableCycles) =>
        new(
            [
                .. places
                    .Select(place => Attractor.Of(family, place))
                    .OfType<Attractor>()
                    .Concat(stableCycles.Select(cycle => Attractor.Of(family, cycle)))
                    .OrderByDescending(each => each.Absent.Count)
                    .ThenBy(each => each.Approach == Approach.Cycle)
                    .ThenBy(each => each.Period)
                    .ThenBy(each => each.State[0]),
            ],
            places.Count
        );

    /// <summary>Whether the same words describe both.</summary>
    public bool IsLike(Regime other) =>
        Attractors.Count == other.Attractors.Count
        && IsIrregular == other.IsIrregular
        && (Attractors.Count > 0 || Equilibria > 0 == other.Equilibria > 0)
        && Attractors.Zip(other.Attractors).All(pair => pair.First.IsLike(pair.Second));
}

/// <summary>A range of the parameter, and what happens in the middle of it.</summary>
internal sealed record RegimeInterval(double From, double To, double Sample, Regime Regime);
