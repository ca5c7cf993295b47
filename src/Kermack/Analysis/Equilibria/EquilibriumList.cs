using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Infection;
using Kermack.Analysis.Stability;
using Kermack.Analysis.Steady;

namespace Kermack.Analysis.Equilibria;

/// <summary>An isolated feasible equilibrium at the current values.</summary>
internal sealed record Equilibrium(SteadyPoint Point, LocalStability Stability, EquilibriumFormula? Formula);

/// <summary>The equilibria that share the initial state's conserved totals. The standing is that of none being missing.</summary>
/// <param name="States">The states that they give values to: all but the counters.</param>
internal sealed record EquilibriumList(IReadOnlyList<Symbol> States) : Finding
{
    /// <summary>Of more equilibria than this, only those that exist now get formulas, and only so many.</summary>
    private const int MostFormulas = 12;

    public IReadOnlyList<Equilibrium> Current { get; init; } = [];

    /// <summary>Those that exist only at other values; or all of them, if some parameter has no value.</summary>
    public IReadOnlyList<EquilibriumFormula> Others { get; init; } = [];

    public IReadOnlyList<Continuum> Continua { get; init; } = [];

    /// <summary>The version of the equations that the formulas belong to.</summary>
    public ConservedClass? InSymbols { get; init; }

    /// <summary>Whether interval arithmetic had a part in the proof that the list is complete.</summary>
    public bool UsedIntervals { get; init; }

    public static EquilibriumList Find(Subject subject, ClassBuilder classes, Reproduction? reproduction)
    {
        if (subject.DependsOnTime || classes.AtValues is not { } system)
        {
            return new EquilibriumList(subject.States)
            {
                Standing = Standing.NotFound,
                Reason = subject.DependsOnTime
                    ? "the rates change with time. Set the forcing to zero to see the equilibria without it"
                    : "the rates have no value, or are too large to work with",
            };
        }

        var versions = (classes.IsSmall ? classes.InSymbols : []).Select(version => new SolvedVersion(
            reproduction?.DiseaseFree?.Source is DiseaseFreeSource.Equilibrium ? ExitRates.Named(version) : version
        ));
        var list = subject.Values.IsComplete
            ? AtValues(system, versions, reproduction)
            : InSymbolsAlone(system, versions, reproduction);
        return list with { Notes = [.. list.Notes, .. list.InSymbols?.Provisos ?? [], .. Caveats(subject, classes)] };
    }

    private static EquilibriumList AtValues(
        ConservedClass system,
        IEnumerable<SolvedVersion> versions,
        Reproduction? reproduction
    )
    {
        var steady = SteadyStates.Find(system, new HashSet<Symbol>());
        var points = steady
            .Points.OrderBy(point => point.Values.Count(value => value != 0))
            .ThenBy(point => reproduction?.Structure.Infected.Intersect(system.States).Sum(state => point[state]))
            .ThenBy(point => point.Values[0])
            .ToList();

        // The general version fails where a parameter that is now zero stands in a denominator.
        var tried = new List<(SolvedVersion Version, int Gaps)>();
        foreach (var version in versions.TakeWhile(_ => !tried.Exists(known => known.Gaps == 0)))
        {
            tried.Add(
                (
                    version,
                    points
                        .Take(MostFormulas)
                        .Sum(point =>
                            version.Describing(point) switch
                            {
                                null => 2,
                                { IsClosed: false } => 1,
                                _ => 0,
                            }
                        ) + steady.Families.Count(family => version.Describing(family) is null)
                )
            );
        }

        var best = tried.OrderBy(known => known.Gaps).FirstOrDefault().Version;
        var sources = points.Select((point, k) => k < MostFormulas ? best?.Describing(point) : null).ToList();
        return new EquilibriumList(system.States)
        {
            Current = [.. points.Zip(sources, (point, source) => Describe(system, point, source, reproduction))],
            Others =
                best is null || best.Formulas.Count > MostFormulas
                    ? []
                    :
                    [
                        .. best
                            .Formulas.Where(formula => !points.Exists(formula.Describes))
                            .Select(formula => EquilibriumFormula.Write(formula, reproduction, null))
                            .OfType<EquilibriumFormula>()
                            .Where(formula =>
                                formula.Exists is { Shown: not Constant and var exists } && !HoldsNow(exists, system)
                            ),
                    ],
            Continua =
            [
                .. steady.Families.Select(family =>
                    Continuum.Write(system, family.Part) is var valued && best?.Describing(family) is { } part
                        ? Continuum.Write(best.System, part).WithRanges(valued, system)
                        : valued.WithRanges(valued, system)
                ),
            ],
            InSymbols = best?.System,
            UsedIntervals = steady.UsedIntervals,
            Standing = steady.Standing,
            Reason = steady.Reason,
            Notes = steady.HasUnnamedFamily ? ["The search also met equilibria that are not isolated; they are not listed."] : [],
        };
    }

    /// <summary>An equilibrium that exists now and is not listed has merged into a family.</summary>
    private static bool HoldsNow(Expr condition, ConservedClass system) => condition.Evaluate(system.Subject.Notation.Value) != 0;

    private static Equilibrium Describe(
        ConservedClass system,
        SteadyPoint point,
        SteadyFormula? source,
        Reproduction? reproduction
    )
    {
        var stability = LocalStability.Of(system, point);
        return new Equilibrium(
            point,
            stability,
            source is null ? null : EquilibriumFormula.Write(source, reproduction, point)?.CheckedAgainst(point, stability)
        );
    }

    private static EquilibriumList InSymbolsAlone(
        ConservedClass system,
        IEnumerable<SolvedVersion> versions,
        Reproduction? reproduction
    )
    {
        var best = versions.FirstOrDefault(version => version.Parts is not null);
        EquilibriumFormula?[] written =
        [
            .. (best?.Formulas ?? []).Take(MostFormulas).Select(each => EquilibriumFormula.Write(each, reproduction, null)),
        ];
        bool isComplete =
            best is not null
            && best.Formulas.Count <= MostFormulas
            && !written.Contains(null)
            && best.Parts!.TrueForAll(part => part.Set.IsPoint || part.Set.IsRoots || part.Set.IsFamily);
        return new EquilibriumList(system.States)
        {
            Others = [.. written.OfType<EquilibriumFormula>().Where(formula => formula.Exists is not { Shown.IsZero: true })],
            Continua =
            [
                .. (best?.Parts ?? [])
                    .Where(part => part.Set.IsFamily)
                    .Select(part => Continuum.Write(best!.System, part))
                    .Where(family => family.Feasible is not { Shown.IsZero: true }),
            ],
            InSymbols = best?.System,
            Standing = isComplete ? Standing.Proved : Standing.NotFound,
            Reason = isComplete ? null : $"the algebra did not reach them all, and {system.Subject.Values.MissingReason}",
            Notes = isComplete ? ["The list is for parameters in general; special values may merge equilibria or add more."] : [],
        };
    }

    private static IEnumerable<string> Caveats(Subject subject, ClassBuilder classes)
    {
        if (classes.Counters.Count > 0)
        {
            yield return $"{Prose.List(classes.Counters)} only "
                + $"{(classes.Counters.Count == 1 ? "adds up a flow, and is" : "add up flows, and are")} left out.";
        }

        if (subject.Model.Events.Count > 0)
        {
            yield return "These are the equilibria before any event.";
        }

        foreach (string caveat in Discontinuities.Caveat(subject))
        {
            yield return caveat;
        }
    }
}
