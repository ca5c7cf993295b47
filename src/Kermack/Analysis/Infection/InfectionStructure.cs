using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Groups;
using Kermack.Models;

namespace Kermack.Analysis.Infection;

/// <summary>Which compartments are infected, and which terms are new infections.</summary>
/// <param name="Infected">The infected compartments, in the model's order.</param>
/// <param name="NewInfections">For each of them, the part of its rate of change that is new infections.</param>
/// <param name="Contacts">The terms that need both an infected and an uninfected state, and fill an infected one.</param>
/// <param name="Imports">The terms that fill an infected compartment even when all of them are empty.</param>
/// <param name="IsDeclared">Whether the file names the infected compartments.</param>
internal sealed record InfectionStructure(
    IReadOnlyList<Symbol> Infected,
    IReadOnlyList<Expr> NewInfections,
    IReadOnlyList<FlowTerm> Contacts,
    IReadOnlyList<FlowTerm> Imports,
    bool IsDeclared
)
{
    public IReadOnlySet<Symbol> InfectedSet { get; } = Infected.ToHashSet();

    /// <summary>Set for a large model, whose contacts and imports are then not listed.</summary>
    public FamilyInfection? ByFamily { get; init; }

    /// <summary>Null for a model with no infection.</summary>
    public static InfectionStructure? Find(Subject subject)
    {
        if (subject.IsLarge)
        {
            return FamilyInfection.Find(subject.Model);
        }

        var (model, hints) = (subject.Model, subject.Model.Infection);
        var infected = (hints.Infected ?? InfectedInference.Find(subject))
            .Concat(hints.NewInfections.Select(hint => hint.Target))
            .ToHashSet();
        if (infected.Count == 0)
        {
            return null;
        }

        var uninfected = subject.States.Where(state => !infected.Contains(state)).ToHashSet();
        var inflows = subject
            .Terms.Where(term => term.Targets.Any(infected.Contains))
            .ToLookup(term => RateTerms.VanishesWith(term.Rate, infected));
        List<FlowTerm> contacts =
        [
            .. inflows[true]
                .Where(term =>
                    !term.Sources.Any(infected.Contains)
                    && (
                        RateTerms.VanishesWith(term.Rate, uninfected)
                        || term.Rate.Factors.Any(factor => RateTerms.IsComplement(model, factor))
                    )
                ),
        ];

        var spurious = contacts.FindAll(term => OnlyEasesALoss(subject, term));
        contacts =
            spurious.Count > 0 && spurious.Count < contacts.Count ? contacts.FindAll(term => !spurious.Contains(term)) : contacts;

        var byKernel = contacts.ToLookup(term => RateTerms.Separate(model, term.Rate).Kernel);
        contacts.AddRange([
            .. subject
                .Terms.Except(contacts)
                .Where(term => byKernel[RateTerms.Separate(model, term.Rate).Kernel].Any(contact => Undoes(term, contact))),
        ]);

        // What is supplied from outside, and never spreads while it is rare, is a chemical rather than an infection.
        if (
            hints.Infected is null
            && inflows[false].Any()
            && contacts.TrueForAll(term =>
                term.Rate.Symbols.Intersect(infected).All(state => RateTerms.VanishesWith(term.Rate.Derivative(state), infected))
            )
        )
        {
            return null;
        }

        Symbol[] ordered = [.. subject.States.Where(infected.Contains)];
        Expr[] newInfections =
        [
            .. ordered.Zip(FlowTerm.Contribution(contacts, ordered), (state, inferred) =>
                hints.NewInfections.FirstOrDefault(hint => hint.Target == state) is { } hint ? model.Expand(hint.Value) : inferred
            ),
        ];
        return new InfectionStructure(ordered, newInfections, contacts, [.. inflows[false]], hints.Infected is not null);
    }

    /// <summary>The uninfected states that contacts move into some compartments.</summary>
    public IEnumerable<Symbol> SusceptibleTo(IEnumerable<Symbol> compartments)
    {
        if (ByFamily is { Families: var families } large)
        {
            var sources = large.Shape.SusceptibleTo(compartments.Select(families.Of).Distinct()).ToHashSet();
            return large.Model.States.Select(state => state.Symbol).Where(state => sources.Contains(families.Of(state)));
        }

        return Contacts
            .Where(term => term.Targets.Intersect(compartments).Any())
            .SelectMany(term => term.Sources)
            .Except(Infected);
    }

    /// <summary>A system without its imports, so that a state with no infection stays so.</summary>
    public ConservedClass WithoutImports(ConservedClass system) =>
        Imports.Count == 0
            ? system
            : system.WithRates([
                .. system.Rates.Zip(FlowTerm.Contribution(Imports, system.States), (rate, imported) =>
                    rate - system.Specialise(imported)
                ),
            ]);

    /// <summary>
    /// A system without its imports, and with every contact multiplied by a factor: reinfection of the infected too.
    /// </summary>
    public ConservedClass Scaled(ConservedClass system, Expr factor)
    {
        var reinfections = system.Subject.Terms.Where(term =>
            term.Targets.Any(InfectedSet.Contains)
            && term.Sources.Any(source => InfectedSet.Contains(source) && RateTerms.VanishesWith(term.Rate, source))
            && RateTerms.VanishesWith(term.Rate, Infected.Except(term.Sources).ToHashSet())
        );
        return system.WithRates([
            .. WithoutImports(system)
                .Rates.Zip(FlowTerm.Contribution(Contacts.Union(reinfections), system.States), (rate, part) =>
                    rate + (factor - 1) * system.Specialise(part)
                ),
        ]);
    }

    /// <summary>The susceptible class that a compartment's members came from; null for a pathogen, or a remainder.</summary>
    public Symbol? OriginOf(Subject subject, Symbol compartment)
    {
        var upstream = Algebra.Linear.Digraph.Reachable([compartment], state =>
            subject.Terms.Where(term => term.Targets.Contains(state)).SelectMany(term => term.Sources).Where(InfectedSet.Contains)
        );
        return Contacts
            .Where(term => term.Targets.Any(upstream.Contains))
            .OrderBy(term => !term.Targets.Contains(compartment))
            .ThenByDescending(term =>
                term.Sources.Select(source => subject.InitialValue(source).Evaluate()).DefaultIfEmpty(0).Max()
            )
            .SelectMany(term => term.Sources)
            .FirstOrDefault(source => !InfectedSet.Contains(source));
    }

    /// <summary>Deaths from crowding at the rate (b − d)NI/K multiply out to a loss and a smaller gain, which infects nobody.</summary>
    private static bool OnlyEasesALoss(Subject subject, FlowTerm gain)
    {
        if (gain.Sources.Any() || gain.Targets.ToList() is not [var target] || !RateTerms.VanishesWith(gain.Rate, target))
        {
            return false;
        }

        var kernel = RateTerms.Separate(subject.Model, gain.Rate).Kernel;
        var alike = subject
            .Terms.Where(term =>
                term.Sources.Concat(term.Targets).SequenceEqual([target])
                && RateTerms.Separate(subject.Model, term.Rate).Kernel == kernel
            )
            .ToList();
        return alike.Exists(term => term.Sources.Any())
            && !(alike.Sum(term => subject.Values.Number(term.Flow.Change(target) * term.Rate / kernel)) > 0);
    }

    /// <summary>
    /// In (β − δ)SI the second term takes back part of the first, and is no recovery. It may show as two halves.
    /// </summary>
    private static bool Undoes(FlowTerm term, FlowTerm contact) =>
        term.Targets.Any()
            ? term.Targets.All(contact.Sources.Contains) && term.Sources.All(contact.Targets.Contains)
            : term.Sources.All(source => contact.Targets.Contains(source) && !RateTerms.VanishesWith(term.Rate, source));
}
