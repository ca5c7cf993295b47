using Kermack.Algebra.Expressions;
using Kermack.Continuation;
using Kermack.Continuation.Families;
using Kermack.Reports.Documents;
using Kermack.Reports.Prose;

namespace Kermack.Reports.Bifurcations;

/// <summary>What solutions settle to, as a clause or as a short name.</summary>
internal sealed class RegimeWords(ModelFamily family, double? forcing = null) : Wording(family.Analysis)
{
    private bool IsEpidemic => family.Infected.Count > 0;

    public Phrase Time(double time) => Duration(time);

    public Phrase StateOf(IEnumerable<double> state) => Values(family.States, state);

    /// <summary>Whether steady states need their levels to be told apart.</summary>
    public static bool AreAlike(Regime regime) =>
        regime.Attractors.Any(each =>
            regime.Attractors.Count(other =>
                other.Absent.SequenceEqual(each.Absent) && other.Period is null && each.Period is null
            ) > 1
        );

    public Phrase Clause(Regime regime, bool withLevels = false) =>
        regime.Attractors switch
        {
            [_, ..] when regime.IsIrregular =>
                $"{Clause(regime with { IsIrregular = false })}; but at some values the solution from the initial state is "
                    + $"irregular instead",
            [] when regime.IsIrregular => $"solutions keep oscillating without repeating, and may be chaotic",
            [] when regime.HasContinuum =>
                $"solutions can rest anywhere on a continuum of equilibria, so the end depends on the start",
            [] when family.IsForced => $"no stable cycle was found",
            [] when regime.Equilibria == 0 => $"there is no equilibrium",
            [] => $"no equilibrium is stable, and no stable cycle was found",
            [var only] => Clause(only, withLevels && only.Period is null),
            var all => $"the outcome depends on the start: either "
                + $"{Phrase.Join("; or ", all.Select(each => Clause(each, each.Period is null ? AreAlike(regime) : all.Count(other => other.Period is not null) > 1)))}",
        };

    public Phrase Name(Regime regime) =>
        regime.Attractors switch
        {
            [] when regime.IsIrregular => $"irregular",
            [] when regime.HasContinuum => $"continuum of equilibria",
            [] when regime.Equilibria == 0 => $"no equilibrium",
            [] => $"nothing stable found",
            [var only] => Name(only),
            var all =>
                $"{(all.Count == 2 ? "bistable" : "multistable")}{(all.Any(each => each.Approach == Approach.Cycle) ? ", with cycles" : "")}",
        };

    private static Phrase Verb(IReadOnlyList<Symbol> names, string one, string several) =>
        $"{Phrase.List(names)} {(names.Count == 1 ? one : several)}";

    private Phrase Name(Attractor attractor)
    {
        var absent = IsEpidemic ? [.. attractor.Absent.Intersect(family.Infected)] : attractor.Absent;
        Phrase lost = absent.Count == 0 ? Phrase.Empty : Verb(absent, "dies out", "die out");
        return attractor.Approach switch
        {
            Approach.Cycle => Phrase.Join(", ", [$"cycles", attractor.IsDiseaseFree ? Say($"disease-free") : lost]),
            _ when attractor.IsDiseaseFree || attractor.Absent.Count == family.States.Count => $"dies out",
            _ when absent.Count > 0 => lost,
            Approach.Neutral => $"neutral",
            Approach.Damped => $"damped oscillation",
            _ => $"{(IsEpidemic ? "endemic" : family.Field.Populations.Length > 1 ? "coexistence" : "steady state")}",
        };
    }

    private Phrase Clause(Attractor attractor, bool tellsApart)
    {
        Symbol[] present = [.. family.States.Except(attractor.Absent)],
            strains = [.. attractor.Absent.Intersect(family.Infected)];
        var missing = strains.Length > 0 ? strains : attractor.Absent;
        var telling = present.Intersect(family.Infected).Concat(present).FirstOrDefault();
        Phrase level =
            tellsApart && telling is not null && !attractor.IsDiseaseFree
                ? Say($" ({telling} near {attractor.State[family.States.ToList().IndexOf(telling)]:2})")
                : Phrase.Empty;
        Phrase cycle =
            attractor.Period is not { } period ? Phrase.Empty
            : forcing is not { } season
                ? Say($"a cycle{(tellsApart ? Say($" with a period near {Duration(period)}") : Phrase.Empty)}")
            : Math.Round(period / season) == 1 ? Say($"a cycle with the period of the forcing")
            : $"a cycle of {(int)Math.Round(period / season)} periods of the forcing";
        string manner = attractor.Approach == Approach.Damped ? " through damped oscillations" : "";
        Phrase without = missing.Count > 0 ? Say($" without {Phrase.List(missing)}") : Phrase.Empty;
        Phrase lost = attractor.Absent.Count > 0 ? Say($"{Verb(attractor.Absent, "dies", "die")} out, and ") : Phrase.Empty;
        return attractor.Approach switch
        {
            _ when present.Length == 0 && !attractor.IsDiseaseFree => Verb(attractor.Absent, "dies out", "die out"),
            Approach.Neutral => $"an equilibrium is neutral: to first order, solutions near it neither approach it nor leave it",
            _ when attractor.IsDiseaseFree =>
                $"the infection dies out{(cycle.IsEmpty || forcing is not null ? Phrase.Empty : Say($", and the hosts follow {cycle}"))}",
            Approach.Cycle when IsEpidemic => $"epidemics recur{without} in {cycle}",
            Approach.Cycle => $"{lost}{Verb(present, "follows", "follow")} {cycle}",
            _ when IsEpidemic => $"the infection settles{manner} to an endemic level{level}{without}",
            _ when attractor.Absent.Count == 0 && family.Field.Populations.Length > 1 =>
                $"{Phrase.List(present)} settle{manner} to coexistence{level}",
            _ => $"{lost}{Verb(present, "settles", "settle")}{manner} to a steady level{level}",
        };
    }
}
