using System.Runtime.CompilerServices;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Global;
using Kermack.Analysis.Steady;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Cycles;
using Kermack.Continuation.Families;

namespace Kermack.Continuation;

/// <summary>The limit cycles at the current values, stable or not. Only their absence is ever proved.</summary>
/// <param name="States">The states that the cycles give values to.</param>
/// <param name="Cycles">The stable ones first.</param>
internal sealed record LimitCycles(IReadOnlyList<Symbol> States, IReadOnlyList<Cycle> Cycles) : Finding
{
    public const int MostStates = 12;

    private const long Work = 80_000;

    private static readonly ConditionalWeakTable<ModelAnalysis, LimitCycles> Known = [];

    /// <summary>Why there can be none, as a sentence.</summary>
    public string? Proof { get; init; }

    /// <summary>Whether there are closed orbits that are not isolated.</summary>
    public bool HasFamily { get; init; }

    /// <summary>Whether a solution went on oscillating without repeating.</summary>
    public bool IsIrregular { get; init; }

    /// <summary>Found once for each analysis, which the text and the figures share.</summary>
    public static LimitCycles Of(ModelAnalysis analysis) => Known.GetValue(analysis, Find);

    private static LimitCycles Find(ModelAnalysis analysis)
    {
        var subject = analysis.Subject;
        var system =
            subject.Values.IsComplete && !subject.DependsOnTime && subject.States.Count <= 4 * MostStates
                ? analysis.Classes.AtValues
                : null;
        string[] notes = subject.Model.Events.Count > 0 ? ["Events are ignored, and so is any cycle that they drive."] : [];
        var none = new LimitCycles(system?.States ?? [], []) { Standing = Standing.NotFound };
        if (system is not null && RuledOut(analysis, system) is { } proof)
        {
            return none with { Standing = Standing.Proved, Proof = proof, Notes = notes };
        }

        if (system is null || system.Free.Count > MostStates)
        {
            return none with
            {
                Reason =
                    !subject.Values.IsComplete ? subject.Values.MissingReason
                    : subject.DependsOnTime
                        ? "the rates change with time. For the cycles that follow a periodic forcing, run kermack bifurcate"
                    : subject.States.Count > MostStates
                        ? $"cycles are sought only in models of at most {MostStates} independent states"
                    : "the rates have no value, or are too large to work with",
            };
        }

        var family = new ModelFamily(analysis);
        double[][] places = [.. SteadyPoints(analysis).Select(point => family.PlaceOf(point))];
        var effort = new Effort(Work);
        var search = new CycleSearch(family.Field, places, BranchSet.UsualSizes(family, places, []), [], effort);
        return new LimitCycles(system.States, search.Cycles)
        {
            Standing = Standing.Numerical,
            HasFamily = search.MetFamily,
            IsIrregular = search.MetIrregular,
            Reason = effort.IsSpent
                ? "the search is numerical, and was cut short by its work budget"
                : "the search is numerical, and may miss a cycle",
            Notes = notes,
        };
    }

    private static IEnumerable<SteadyPoint> SteadyPoints(ModelAnalysis analysis) =>
        analysis.Equilibria.Current.Select(each => each.Point);

    private static string? RuledOut(ModelAnalysis analysis, ConservedClass system) =>
        system.Free.Count < 2 ? "There is none, since a single equation cannot oscillate."
        : analysis.Global.Plane is { Dulac: not null } ? "There is none, since a Dulac function rules out closed orbits."
        : !analysis.Global.Verdicts.Any(each => each.Verdict == GlobalVerdict.Proved) ? null
        : system.Free.Count == 2 ? "There is none, since an equilibrium is globally stable."
        : MayCycleOnFace(analysis) ? null
        : "There is none with all populations positive, since an equilibrium attracts every such state.";

    /// <summary>Global stability says nothing of the faces, where prey and predator may cycle without a third species.</summary>
    private static bool MayCycleOnFace(ModelAnalysis analysis) =>
        analysis.Global.Verdicts.Any(each =>
            each is { Verdict: not GlobalVerdict.Proved, AttractsWithout.Count: 0, Equilibrium.Stability.Period: not null }
        );
}
