using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Infection;
using Kermack.Models;

namespace Kermack.Analysis.Outbreaks;

/// <summary>An equation between two formulas.</summary>
internal sealed record Equation(Expr Left, Expr Right);

/// <summary>What a first integral says of an epidemic whose susceptibles are never replaced.</summary>
/// <param name="Integrals">Formulas in the states that never change, one for each susceptible class.</param>
/// <param name="FinalSize">Their values at the end, when no infection is left, set equal to those at the start.</param>
internal sealed record ClosedEpidemic(IReadOnlyList<Formula> Integrals, IReadOnlyList<Equation> FinalSize)
{
    /// <summary>The rest is known only where there is one susceptible class. This is it, and what it stands for.</summary>
    public (Symbol Name, Expr Meaning)? Susceptible { get; init; }

    /// <summary>The number of susceptibles at which each case causes just one more.</summary>
    public NamedPart? Threshold { get; init; }

    /// <summary>The susceptibles left at the end.</summary>
    public Formula? Escaping { get; init; }

    /// <summary>The greatest number infected at once, if the epidemic starts above the threshold.</summary>
    public Formula? Peak { get; init; }

    /// <summary>Null if the model has no such integral.</summary>
    public static ClosedEpidemic? Find(Subject subject, ClassBuilder classes, InfectionStructure structure)
    {
        if (subject.DependsOnTime || subject.Model.Events.Count > 0)
        {
            return null;
        }

        // A version that fixes the birth rate at zero has an integral where the general one has none.
        return classes.InSymbols.Select(system => Derive(system, structure)).FirstOrDefault(found => found is not null);
    }

    /// <summary>
    /// As the first cases become few, the threshold becomes the susceptibles over R0. This gives a name for the fraction of them
    /// ever infected, and the peak as a fraction of them; or null, if R0 is taken somewhere else and the two do not agree.
    /// </summary>
    public (Symbol Infected, Expr Peak)? SmallSeed(Reproduction reproduction)
    {
        if (
            this is not { Threshold: { } threshold, Susceptible: var (_, susceptible), Escaping: not null }
            || reproduction is not { Value: { } r0, DiseaseFree: { Point: { } point, InSymbols.Subject: var subject } }
        )
        {
            return null;
        }

        return Math.Abs(point.Number(subject.Values.Of(susceptible)) / subject.Notation.Value(threshold.Name) - r0) < 1e-9 * r0
            ? (subject.Notation.Unused("x", "z", "u"), 1 - (1 + Expr.Log(reproduction.Name)) / reproduction.Name)
            : null;
    }

    private static ClosedEpidemic? Derive(ConservedClass system, InfectionStructure structure)
    {
        var (subject, notation) = (system.Subject, system.Subject.Notation);
        var (states, rates, meanings) = WithSusceptibles(system, structure);
        Expr Meaning(Expr formula) => formula.Substitute(meanings);
        Expr AtStart(Expr formula) =>
            system.Specialise(
                Meaning(formula).Substitute(name => subject.Model.StateSymbols.Contains(name) ? subject.Initial(name) : null)
            );

        var integrals = LogarithmicIntegral.Of(notation.Ring, states, rates);
        if (integrals.Count == 0 || integrals.Exists(integral => integral.Logarithmic.Keys.Any(structure.InfectedSet.Contains)))
        {
            return null;
        }

        Symbol[] susceptible = [.. integrals.SelectMany(integral => integral.Logarithmic.Keys).Distinct()];
        if (integrals.SelectMany(integral => integral.Linear.Keys).Except(susceptible).Except(structure.Infected).Any())
        {
            return null;
        }

        Expr AtEnd(Expr formula) =>
            formula.Substitute(name =>
                structure.InfectedSet.Contains(name) ? Expr.Zero
                : susceptible.Contains(name) ? new Symbol(name.Name + "∞")
                : null
            );
        Formula WithPlain(Expr shown) => new(shown, notation.Plain(Meaning(shown)));

        if (susceptible is not [var only] || !integrals[0].Linear.TryGetValue(only, out var scale))
        {
            Expr[] all = [.. integrals.Select(integral => integral.ToExpr(notation.Simplifier))];
            return new ClosedEpidemic(
                [.. all.Select(WithPlain)],
                [.. all.Select(each => new Equation(AtEnd(each), AtStart(each)))]
            );
        }

        var scaled = integrals[0].DividedBy(scale);
        var written = notation.Simplifier.Write(-scaled.Logarithmic[only]);
        var threshold = notation.Introduce(written, "ρ", "ρ₀");
        var linear = (scaled with { Logarithmic = new Dictionary<Symbol, RationalFunction>() }).ToExpr(notation.Simplifier);
        var (start, total) = (AtStart(only), AtStart(linear));
        bool countsAllAlike = structure.Infected.All(state => scaled.Linear.GetValueOrDefault(state) == RationalFunction.One);
        return new ClosedEpidemic(
            [WithPlain(linear - threshold * Expr.Log(only))],
            [new Equation(AtEnd(only), start * Expr.Exp(-((total - AtEnd(only)) / threshold)))]
        )
        {
            Susceptible = (only, Meaning(only)),
            Threshold = new NamedPart(threshold, written, $"the level of {only} at which each case causes one more"),
            Escaping = WithPlain(-threshold * Expr.Apply(Function.LambertW, -start / threshold * Expr.Exp(-(total / threshold)))),
            Peak = countsAllAlike ? WithPlain(total - threshold - threshold * Expr.Log(start / threshold)) : null,
        };
    }

    /// <summary>The reduced system, with a remainder such as N − I − R made a state in place of R.</summary>
    private static (Symbol[] States, Expr[] Rates, Dictionary<Symbol, Expr> Meanings) WithSusceptibles(
        ConservedClass system,
        InfectionStructure structure
    )
    {
        var model = system.Subject.Model;
        var (states, rates) = (system.Free.ToArray(), system.ReducedRates.ToArray());
        Expr[] remainders =
        [
            .. structure
                .Contacts.SelectMany(term => term.Rate.Factors.Select(system.Specialise).Select(system.Reduce))
                .Where(factor => RateTerms.IsComplement(model, factor))
                .Distinct(),
        ];
        if (
            remainders is not [var remainder]
            || states.FirstOrDefault(state => !structure.InfectedSet.Contains(state) && remainder.Terms.Contains(-state))
                is not { } replaced
        )
        {
            return (states, rates, []);
        }

        var name = model
            .States.Select(state => state.Symbol)
            .Concat(model.Definitions.Select(definition => definition.Symbol))
            .FirstOrDefault(own => system.Reduce(model.Expand(own)) == remainder)
            ?? system.Subject.Notation.Introduce(remainder, "S", "U");
        int place = Array.IndexOf(states, replaced);
        rates[place] = remainder.Derivative(state => Array.IndexOf(states, state) is >= 0 and var k ? rates[k] : null);
        states[place] = name;
        return (
            states,
            [.. rates.Select(rate => rate.Substitute(replaced, remainder + replaced - name))],
            model.StateSymbols.Contains(name) ? [] : new() { [name] = remainder }
        );
    }
}
