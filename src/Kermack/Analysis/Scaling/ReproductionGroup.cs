using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Infection;

namespace Kermack.Analysis.Scaling;

/// <summary>R0 as a candidate for a group.</summary>
internal sealed class ReproductionGroup(Subject subject, Reproduction? reproduction, Dynamics dynamics)
{
    /// <summary>R0, unless the model uses that for something else.</summary>
    public Symbol Name { get; } =
        reproduction is { Name: { Name: "R0" } own } && !dynamics.Varying.Contains(own) ? own : new("R_0");

    /// <summary>Null where there is none that holds at all values and at all times.</summary>
    public Expr? Formula =>
        reproduction is { Formula.Plain: var formula, DiseaseFree.InSymbols.Provisos.Count: 0 }
        && !subject.DependsOnTime
        && !dynamics.Varying.Contains(Name)
            ? formula
            : null;

    public Group? Group => Formula is { } formula ? new Group(Name, formula, formula) : null;

    /// <summary>
    /// The parameters that new infections hold and no term in one state does. R0 best stands in for one of those.
    /// </summary>
    public HashSet<Symbol> Transmission()
    {
        var elsewhere = subject
            .Terms.Select(term => term.Rate.Symbols)
            .Where(names => names.Count(subject.Model.StateSymbols.Contains) <= 1)
            .SelectMany(names => names);
        return [.. reproduction!.Structure.Contacts.SelectMany(term => term.Rate.Symbols).Except(elsewhere)];
    }

    /// <summary>The groups, with any that equals R0 marked so, and named so if it has no name yet.</summary>
    public List<Group> Recognised(List<Group> groups)
    {
        if (groups.Find(Matches) is not { } found)
        {
            return groups;
        }

        bool isFree =
            found.Formula is not Symbol
            && groups.TrueForAll(group => group.Wanted != Name)
            && subject.Model.Find(Name) is not Models.Parameter;
        var marked = found with { Kind = GroupKind.Reproduction, Wanted = found.Wanted ?? (isFree ? Name : null) };
        return groups.ConvertAll(group => group == found ? marked : group);
    }

    private bool Matches(Group group) =>
        Formula is { } formula
        && WorkBudget.Within(Budgets.Step, () =>
            subject.Notation.Ring.TryConvert((group.Formula - formula).Substitute(reproduction!.DiseaseFree!.Empty))
        )
            is { IsZero: true };
}
