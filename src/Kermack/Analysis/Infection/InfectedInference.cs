using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Analysis.Basis;
using Kermack.Models;

namespace Kermack.Analysis.Infection;

/// <summary>
/// Finds the infected compartments from the flows alone. A contact is a term that moves individuals out of one class, or out
/// of a remainder such as N − I, at a rate that needs some other state. The infected compartments are those on a loop that
/// passes through a contact: each of them is reached by infection, and leads on to more.
/// </summary>
internal sealed class InfectedInference
{
    private readonly Subject subject;
    private readonly IReadOnlyList<FlowTerm> terms;
    private readonly List<Link> links = [];
    private readonly HashSet<Symbol> susceptible = [];

    private InfectedInference(Subject subject, IReadOnlyList<FlowTerm> terms)
    {
        (this.subject, this.terms) = (subject, terms);
        var byKernel = terms.ToLookup(term => RateTerms.Separate(subject.Model, term.Rate).Kernel);
        foreach (var term in byKernel.SelectMany(alike => alike.Where(term => !alike.Any(other => Outweighs(other, term)))))
        {
            Symbol[] needed = [.. Needed(term)],
                sources = [.. SourcesOf(term).Intersect(needed)],
                drivers = [.. needed.Except(sources)];
            foreach (var target in term.Targets.Where(subject.IsPopulation))
            {
                bool isContact =
                    drivers.Length > 0 && (sources.Length > 0 ? !IsPredation(term, sources) : DrawsOnRemainder(term, target));
                links.AddRange((isContact ? drivers : needed).Select(cause => new Link(cause, target, isContact, sources)));
                susceptible.UnionWith(isContact ? sources : []);
            }
        }

        susceptible.ExceptWith(links.Where(link => link.IsContact).Select(link => link.Effect));
        susceptible.ExceptWith([.. links.Where(IsFromALaterStage).Select(link => link.Cause)]);
    }

    public static List<Symbol> Find(Subject subject)
    {
        // A flow that is switched off still shapes the formulas, unless it leaves an infected class with no way out.
        List<FlowTerm> active = [.. subject.Terms.Where(term => !subject.Values.Of(term.Rate).IsZero)];
        var infected = new InfectedInference(subject, subject.Terms).Infected();
        return
            infected.Except(active.SelectMany(term => term.Sources)).Any()
            && new InfectedInference(subject, active).Infected() is { Count: > 0 } fewer
            ? fewer
            : infected;
    }

    private List<Symbol> Infected()
    {
        var infected = OnLoops();

        // The treated may be reinfected, like the susceptible, and yet carry an infection that relapses.
        var relapsing = susceptible
            .Where(state =>
                links.Exists(link => link.Cause == state && infected.Contains(link.Effect))
                && terms.Where(term => term.Targets.Contains(state)).ToList() is { Count: > 0 } inflows
                && inflows.TrueForAll(term => term.Sources.Any(infected.Contains))
            )
            .ToList();
        if (relapsing.Count > 0 && relapsing.Count < susceptible.Count)
        {
            susceptible.ExceptWith(relapsing);
            infected = OnLoops();
        }

        return [.. subject.States.Where(infected.Contains)];
    }

    /// <summary>
    /// Tracing takes the infectious away by a contact too, as if they were susceptible. But they drive a contact on a fuller class,
    /// and those whom it moves come to join them.
    /// </summary>
    private bool IsFromALaterStage(Link contact)
    {
        double Start(Symbol state) => subject.InitialValue(state).Evaluate();

        return contact.IsContact
            && susceptible.Contains(contact.Cause)
            && contact.Sources.Any(source => susceptible.Contains(source) && Start(source) > Start(contact.Cause))
            && Digraph
                .Reachable([contact.Effect], state =>
                    links
                        .Where(link => !link.IsContact && link.Cause == state && !susceptible.Contains(state))
                        .Select(link => link.Effect)
                )
                .Contains(contact.Cause);
    }

    private HashSet<Symbol> OnLoops()
    {
        var kept = links.FindAll(link => !susceptible.Contains(link.Cause) && !susceptible.Contains(link.Effect));
        var effects = kept.ToLookup(link => subject.Model.IndexOf(link.Cause), link => subject.Model.IndexOf(link.Effect));
        var loops = Digraph.Components(subject.States.Count, k => effects[k]);
        var loopOf = loops.SelectMany(loop => loop.Select(k => (subject.States[k], loop))).ToDictionary();

        // What feeds on the infected alone is a predator, not an infection.
        return
        [
            .. kept.Where(link => link.IsContact && loopOf[link.Cause] == loopOf[link.Effect])
                .Where(link => link.Sources.Length == 0 || link.Sources.Any(susceptible.Contains))
                .Select(link => loopOf[link.Cause])
                .Distinct()
                .SelectMany(loop => loop.Select(k => subject.States[k])),
        ];
    }

    /// <summary>In (β − δ)SI the smaller term is part of the one contact, and no flow the other way.</summary>
    private bool Outweighs(FlowTerm term, FlowTerm reverse) =>
        term.Sources.Any()
        && term.Sources.SequenceEqual(reverse.Targets)
        && term.Targets.SequenceEqual(reverse.Sources)
        && Math.Abs(subject.Values.Number(term.Rate / reverse.Rate)) > 1;

    /// <summary>The states without which the term is zero: each alone, or all of them together, as in 1 − exp(−I − A).</summary>
    private List<Symbol> Needed(FlowTerm term)
    {
        var present = term.Rate.Symbols.Where(subject.Model.StateSymbols.Contains).ToList();
        var needed = present.FindAll(state => RateTerms.VanishesWith(term.Rate, state));
        var jointly = term
            .Rate.Factors.Where(factor => !needed.Exists(factor.Contains))
            .Select(factor => (Factor: factor, States: factor.Symbols.Where(subject.Model.StateSymbols.Contains).ToHashSet()))
            .Where(part => part.States.Count > 1 && RateTerms.VanishesWith(part.Factor, part.States));
        return [.. needed, .. jointly.SelectMany(part => part.States)];
    }

    /// <summary>
    /// A gain that is a fraction p of another class's loss comes out of that class. A predator's gain is such a fraction too, but
    /// its prey multiplies by itself.
    /// </summary>
    private IEnumerable<Symbol> SourcesOf(FlowTerm gain) =>
        gain.Sources.Any() || gain.Rate.Factors.Count(factor => factor.ContainsAny(subject.Model.StateSymbols)) < 2
            ? gain.Sources
            : terms
                .Where(loss =>
                    !loss.Targets.Any()
                    && loss.Rate.Factors.All(gain.Rate.Factors.Contains)
                    && subject.Values.Number(gain.Rate / loss.Rate) is > 0 and <= 1
                )
                .SelectMany(loss => loss.Sources)
                .Except(gain.Targets)
                .Where(source => !MultipliesByItself(source));

    private bool MultipliesByItself(Symbol state) =>
        terms.Any(growth => growth.Targets.Contains(state) && RateTerms.VanishesWith(growth.Rate, state));

    /// <summary>
    /// An intake that saturates in a prey which multiplies by itself is a predator's appetite, not transmission.
    /// </summary>
    private bool IsPredation(FlowTerm term, Symbol[] sources) =>
        sources is [var prey]
        && term.Rate.Factors.Any(factor =>
            factor is Power { Base: Sum, WholeExponent: < 0 }
            && factor.Symbols.Where(subject.Model.StateSymbols.Contains).SequenceEqual(sources)
        )
        && MultipliesByItself(prey)
        && !terms.Any(exit => exit.Sources.Intersect(term.Targets).Any() && exit.Targets.Any() && Needed(exit).Count == 1);

    /// <summary>
    /// Logistic growth has a remainder too. It differs in having no recovery, or a capacity that counts no class.
    /// </summary>
    private bool DrawsOnRemainder(FlowTerm term, Symbol target)
    {
        var exits = terms.Where(exit =>
            exit.Sources.Contains(target) && RateTerms.Separate(subject.Model, exit.Rate).Kernel == target
        );
        return term.Rate.Factors.Any(factor =>
            factor.Contains(target)
            && RateTerms.IsComplement(subject.Model, factor)
            && exits.Any(exit => exit.Targets.Any() || factor.Terms.Contains(-target))
        );
    }

    private sealed record Link(Symbol Cause, Symbol Effect, bool IsContact, Symbol[] Sources);
}
