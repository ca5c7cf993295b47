using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Infection;
using Kermack.Models;

namespace Kermack.Analysis.Outbreaks;

/// <summary>Sorts the infected compartments into sums that mean something: hosts, vectors, and each pathogen that is shed.</summary>
internal static class InfectedKinds
{
    /// <summary>The hosts come first, and pathogens last.</summary>
    public static Expr[] Of(Subject subject, InfectionStructure structure, HerdImmunity? herd)
    {
        var families = structure.ByFamily?.Families;
        var (small, shape) = (families?.Subject ?? subject, structure.ByFamily?.Shape ?? structure);
        var stages = Stages(small, shape);
        var entries = shape.Infected.Where((_, k) => !shape.NewInfections[k].IsZero).ToHashSet();

        (int Rank, string? Name) KindOf(Symbol state)
        {
            var own = stages[families?.Of(state) ?? state];
            return !own.Any(entries.Contains)
                ? (2, MemberName.FamilyOf(own[0].Name) ?? own[0].Name)
                : (herd?.IsOfHostFamily(state) == false ? 1 : 0, subject.Model.Find(state)?.Dimension?.ToString());
        }

        return
        [
            .. structure
                .Infected.GroupBy(KindOf)
                .OrderBy(kind => kind.Key.Rank)
                .Select(kind => Expr.Add(subject.Model.ByFamily(kind))),
        ];
    }

    /// <summary>For each infected compartment, those that the same individuals pass through.</summary>
    private static Dictionary<Symbol, Symbol[]> Stages(Subject subject, InfectionStructure structure)
    {
        var infected = structure.Infected.ToList();
        var exits = subject
            .Terms.SelectMany(term => term.Sources.Select(source => (source, term)))
            .ToLookup(exit => exit.source, exit => exit.term);

        // One who leaves becomes at most one other. A cell that bursts into many virions is no longer the same kind.
        bool IsMove(FlowTerm gain, Symbol from, Symbol to) =>
            exits[from]
                .Any(loss =>
                    loss == gain
                        ? gain.Sources.Count() == 1 && gain.Flow.Change(to).Abs() <= gain.Flow.Change(from).Abs()
                        : !gain.Sources.Any()
                            && loss.Rate.Factors.All(gain.Rate.Factors.Contains)
                            && subject.Values.Number(gain.Rate / loss.Rate) is > 0 and <= 1
                );

        var neighbours = (
            from term in subject.Terms
            from to in term.Targets.Where(structure.InfectedSet.Contains)
            from source in term.Rate.Symbols.Union(term.Sources).Where(structure.InfectedSet.Contains)
            where IsMove(term, source, to)
            from link in new[] { (One: source, Other: to), (One: to, Other: source) }
            select link
        ).ToLookup(link => infected.IndexOf(link.One), link => infected.IndexOf(link.Other));
        return Digraph
            .Components(infected.Count, k => neighbours[k])
            .Select(group => group.Order().Select(k => infected[k]).ToArray())
            .SelectMany(group => group.Select(state => (state, group)))
            .ToDictionary();
    }
}
