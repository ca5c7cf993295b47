using Kermack.Algebra;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Infection;
using Kermack.Analysis.Scaling;

namespace Kermack.Analysis.Reductions;

/// <summary>The ways in which a model comes down to fewer equations.</summary>
internal sealed record Reduction : Finding
{
    /// <summary>Limits and first integrals are not sought for more states than this.</summary>
    private const int MostStates = 40;

    /// <summary>The conservation laws that hold throughout, events included.</summary>
    public IReadOnlyList<Law> Laws { get; init; } = [];

    /// <summary>By those laws, and without the states that feed nothing back. Null if it was not found.</summary>
    public ReducedSystem? Exact { get; init; }

    public IReadOnlyList<LimitingTotal> Limits { get; init; } = [];

    /// <summary>With the totals at their limits as well; null if there are none.</summary>
    public ReducedSystem? Limiting { get; init; }

    public SingleEquation? Epidemic { get; init; }

    public MildOutbreak? Mild { get; init; }

    public static Reduction Find(Subject subject, ClassBuilder classes, Conserved conserved, InfectionStructure? structure)
    {
        var infected = structure?.Infected ?? [];
        var changed = Dynamics.Changed(subject.Model).ToHashSet();
        Law[] laws =
        [
            .. conserved.Laws.Where(law =>
                !LawScope.IsChangedByEvents(subject, law.Sum)
                && !law.Total.ContainsAny(changed)
                && (changed.Count == 0 || LawScope.HoldsAtAllValues(subject, law))
            ),
        ];
        if (WorkBudget.Within(Budgets.Question, () => ReducedSystem.Of(subject, laws, infected)) is not { } exact)
        {
            return new Reduction { Standing = Standing.NotFound, Reason = "the algebra is too large" };
        }

        bool isSmall = subject.States.Count <= MostStates;
        var limits = isSmall ? WorkBudget.Within(Budgets.Question, () => LimitingTotal.Find(subject, laws)) ?? [] : [];
        var epidemic = isSmall && structure is not null ? SingleEquation.Find(subject, classes, structure) : null;
        bool isSpecial = changed.Count == 0 && !laws.All(law => LawScope.HoldsAtAllValues(subject, law));
        return new Reduction
        {
            Laws = laws,
            Exact = exact,
            Limits = limits,
            Limiting =
                limits.Count == 0 ? null : ReducedSystem.Of(subject, [.. laws, .. limits.Select(total => total.Law)], infected),
            Epidemic = epidemic,
            Mild = epidemic is null ? null : MildOutbreak.Of(epidemic, subject.Notation),
            Standing = Standing.Proved,
            Notes =
                epidemic is { Provisos.Count: > 0 } ? epidemic.Provisos
                : isSpecial ? ["The conserved totals rest on the current values, and may not hold at others."]
                : [],
        };
    }
}
