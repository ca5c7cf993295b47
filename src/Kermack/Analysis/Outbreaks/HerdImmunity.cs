using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Infection;
using Kermack.Models;

namespace Kermack.Analysis.Outbreaks;

/// <summary>The immune fraction of hosts that brings R0 to 1 (Roberts and Heesterbeek, 2003).</summary>
/// <param name="Fraction">Zero if R0 is not above 1; null if immunising every host would not do.</param>
/// <param name="Formula">In R0, where it has one.</param>
/// <param name="Hosts">The compartments that new cases among hosts enter.</param>
/// <param name="Vectors">Those of a population that is infected only by hosts, and is not immunised.</param>
internal sealed record HerdImmunity(double? Fraction, Expr? Formula, IReadOnlyList<Symbol> Hosts, IReadOnlyList<Symbol> Vectors)
{
    /// <summary>Whether an infected compartment is not a vector's.</summary>
    public bool IsHost(Symbol state) =>
        !OfVectors.Contains(state) && !OfVectors.Contains(new Symbol(MemberName.FamilyOf(state.Name) ?? ""));

    /// <summary>Two sexes that infect only each other look like host and vector, but they share their families.</summary>
    public bool IsOfHostFamily(Symbol state) =>
        IsHost(state) || (MemberName.FamilyOf(state.Name) is { } family && HostFamilies.Contains(family));

    private HashSet<string?> HostFamilies { get; init; } = [];

    private HashSet<Symbol> OfVectors { get; init; } = [];

    /// <param name="subject">The model, or for a large one its families.</param>
    /// <param name="reproduction">R0, with a value.</param>
    /// <param name="entries">The subject's compartments in which new infections appear.</param>
    /// <param name="offspring">The next-generation matrix on those.</param>
    public static HerdImmunity Of(Subject subject, Reproduction reproduction, Symbol[] entries, double[][] offspring)
    {
        bool[] isVector = FindVectors(subject, entries, offspring);
        Symbol[] hosts = [.. entries.Where((_, k) => !isVector[k])],
            vectors = [.. entries.Except(hosts)];
        var none = new HerdImmunity(0, null, hosts, vectors)
        {
            OfVectors =
            [
                .. subject
                    .Populations.Where(population => population.Intersect(vectors).Any())
                    .SelectMany(population => population),
            ],
        };
        none = none with
        {
            HostFamilies = [.. subject.States.Where(none.IsHost).Select(state => MemberName.FamilyOf(state.Name))],
        };
        if (reproduction.Excess <= 0)
        {
            return none;
        }

        if (vectors.Length == 0 || !Links(offspring).Any(link => isVector[link.From] == isVector[link.To]))
        {
            int steps = vectors.Length == 0 ? 1 : 2;
            return none with
            {
                Fraction = 1 - Math.Pow(reproduction.Value!.Value, -steps),
                Formula = 1 - Expr.Pow(reproduction.Name, -steps),
            };
        }

        return none with
        {
            Fraction = reproduction.Offspring!.Coverage(none.IsHost),
        };
    }

    /// <summary>Whether some "new infections" only make good a loss of the infected. Immunity would not cut those.</summary>
    public static bool IsMoot(Subject subject, InfectionStructure structure)
    {
        var losses = subject
            .Terms.Where(term => !term.Targets.Any() && term.Sources.Any(structure.InfectedSet.Contains))
            .Select(term => term.Rate)
            .ToHashSet();
        return structure.Contacts.Any(contact => !contact.Sources.Any() && losses.Contains(contact.Rate));
    }

    private static IEnumerable<(int From, int To)> Links(double[][] offspring) =>
        offspring.SelectMany((row, to) => row.Index().Where(entry => entry.Item > 0).Select(entry => (entry.Index, to)));

    /// <summary>
    /// A vector population never infects its own kind or another vector, and both catches the infection and passes it on. Where
    /// two populations only infect each other, the first in the file is the host unless the other's infected live longer.
    /// </summary>
    private static bool[] FindVectors(Subject subject, Symbol[] entries, double[][] offspring)
    {
        var populationOf = subject.Populations.SelectMany(group => group.Select(state => (state, group))).ToDictionary();
        var links = Links(offspring)
            .Select(link => (From: populationOf[entries[link.From]], To: populationOf[entries[link.To]]))
            .ToList();
        var vectors = new HashSet<IReadOnlyList<Symbol>>();
        foreach (
            var group in entries
                .Select(entry => populationOf[entry])
                .Distinct()
                .Reverse()
                .OrderByDescending(group => Turnover(subject, group))
        )
        {
            var own = links.FindAll(link => link.From == group || link.To == group);
            if (
                own.Exists(link => link.From == group)
                && own.Exists(link => link.To == group)
                && !own.Exists(link => link.From == link.To || vectors.Contains(link.From) || vectors.Contains(link.To))
            )
            {
                vectors.Add(group);
            }
        }

        return [.. entries.Select(entry => vectors.Contains(populationOf[entry]))];
    }

    /// <summary>The lowest rate at which members leave any class of a population.</summary>
    private static double Turnover(Subject subject, IReadOnlyList<Symbol> population) =>
        subject
            .Terms.SelectMany(term =>
                term.Sources.Intersect(population).Select(source => subject.Values.Number(term.Rate / source))
            )
            .Where(rate => rate > 0)
            .DefaultIfEmpty(0)
            .Min();
}
