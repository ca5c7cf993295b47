using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Infection;
using Kermack.Models;

namespace Kermack.Analysis.Scaling;

/// <summary>
/// Chooses the units of time and of the states. Formulas in the equations' own parameters come first, since each of those
/// removes one; initial values settle only what is left.
/// </summary>
internal sealed class Scales
{
    private const int MostStatesForRates = 3;

    private readonly Subject subject;
    private readonly Dynamics dynamics;
    private readonly Symmetries symmetries;
    private readonly IReadOnlyDictionary<Symbol, Expr> chosen;
    private readonly HashSet<Symbol> parameters;

    /// <param name="subject">The model.</param>
    /// <param name="dynamics">Its equations.</param>
    /// <param name="symmetries">Their symmetries.</param>
    /// <param name="laws">The conserved sums of states.</param>
    /// <param name="reproduction">Null where there is no infection.</param>
    /// <param name="chosen">The user's scales, for t and for states.</param>
    public Scales(
        Subject subject,
        Dynamics dynamics,
        Symmetries symmetries,
        IReadOnlyList<Law> laws,
        Reproduction? reproduction,
        IReadOnlyDictionary<Symbol, Expr> chosen
    )
    {
        (this.subject, this.dynamics, this.symmetries, this.chosen) = (subject, dynamics, symmetries, chosen);
        parameters = [.. dynamics.Fixed];
        Positive =
        [
            .. subject
                .Model.Parameters.Select(each => each.Symbol)
                .Intersect(parameters)
                .Union(parameters)
                .Where(name => IsPositive(subject, name)),
        ];
        Units = Choose(laws, reproduction, whole: false);
        if (Variables.Any(name => Units.Of(name).Factors.Any(factor => factor is Power { WholeExponent: null })))
        {
            Units = Choose(laws, reproduction, whole: true);
        }
    }

    public BaseUnits Units { get; }

    /// <summary>The parameters that can serve as units: those that may be negative, or are zero, cannot.</summary>
    public IReadOnlyList<Symbol> Positive { get; }

    private IEnumerable<Symbol> Variables => subject.States.Prepend(Symbol.Time);

    /// <summary>Whether each factor of a formula is positive by its form, and the whole is so at the current values.</summary>
    public static bool IsPositive(Subject subject, Expr formula)
    {
        Signs SignsOf(Symbol name) =>
            subject.Model.Find(name) is null && subject.Values.Number(name) > 0
                ? Signs.Positive
                : subject.Notation.Bare.SignsOfName(name);

        var value = subject.Model.AtCurrentValues(formula);
        return formula.Coefficient.IsPositive
            && !value.IsUndefined
            && !(value.Evaluate() is <= 0 or double.PositiveInfinity)
            && formula.Factors.All(factor =>
                SignRules.Of(factor is Power power ? power.Base : factor, SignsOf) == Signs.Positive
            );
    }

    /// <summary>The unit of time, a state, a definition or a parameter.</summary>
    public Expr Of(Symbol name) => chosen.GetValueOrDefault(name) ?? Units.Of(name);

    /// <summary>Whether a name is in the equations or in the user's scales, so that a group may hold it.</summary>
    public bool Uses(Symbol name) => parameters.Contains(name) || chosen.Values.Any(scale => scale.Contains(name));

    private BaseUnits Choose(IReadOnlyList<Law> laws, Reproduction? reproduction, bool whole)
    {
        var units = new BaseUnits(symmetries);
        void Offer(Expr measured, IEnumerable<Expr?> candidates)
        {
            if (
                !units.Measures(measured)
                && candidates.FirstOrDefault(unit => unit is not null && IsPositive(subject, unit)) is { } best
            )
            {
                units.Offer(measured, best);
            }
        }

        void OfferOwn(Expr measured, IEnumerable<Expr?> candidates) =>
            Offer(
                measured,
                candidates.Where(unit =>
                    unit is not null && unit.Symbols.All(parameters.Contains) && symmetries.AreAlike(unit, measured)
                )
            );

        IEnumerable<Expr> Totals(Symbol state) =>
            laws.Where(law => law.Sum.Terms.Contains(state)).Select(law => subject.Notation.Plain(law.Total));

        foreach (var (name, scale) in chosen)
        {
            units.Offer(name, scale);
        }

        var perTime = 1 / Symbol.Time;
        OfferOwn(perTime, TypicalRates(reproduction).Concat(Positive));
        subject.States.ToList().ForEach(state => OfferOwn(state, DiseaseFreeLevels(reproduction, state).Concat(Totals(state))));
        subject.States.ToList().ForEach(state => OfferOwn(state, Positive));
        foreach (var name in Variables.Where(_ => whole))
        {
            OfferOwn(name, [symmetries.WholeScale(name, Positive)]);
        }

        // A coefficient that is a unit becomes one.
        if (!parameters.All(units.Measures))
        {
            dynamics
                .Coefficients()
                .Distinct()
                .Concat(Positive)
                .ToList()
                .ForEach(coefficient => Offer(coefficient, [coefficient]));
        }

        subject.States.ToList().ForEach(state => Offer(state, Totals(state)));
        Offer(perTime, TypicalRates(reproduction).Select(subject.Model.AtCurrentValues).Where(rate => rate.Symbols.Count == 0));
        foreach (var state in subject.States.Where(state => !units.Measures(state)))
        {
            var started = subject.Model.States.Where(other => !subject.InitialValue(other.Symbol).IsZero);
            Offer(
                state,
                [Expr.Add(started.Where(other => symmetries.AreAlike(other.Symbol, state)).Select(other => other.InitialSymbol))]
            );
        }

        Variables.Concat(dynamics.Varying).Concat(parameters).ToList().ForEach(name => units.Offer(name, 1));
        return units;
    }

    /// <summary>The size of a state's population without infection, and then that of the state alone.</summary>
    private IEnumerable<Expr> DiseaseFreeLevels(Reproduction? reproduction, Symbol state)
    {
        if (reproduction?.DiseaseFree?.Formulas is { } levels && levels.TryGetValue(state, out var own))
        {
            var population = subject.Populations.First(group => group.Contains(state));
            var total = Expr.Add(population.Select(member => levels.GetValueOrDefault(member, Expr.Zero)));
            yield return subject.Notation.Simplifier.Simplify(subject.Notation.Plain(total));
            yield return subject.Notation.Plain(own);
        }
    }

    /// <summary>
    /// The rate of leaving an infectious class, and then each state's own rates of growth and of loss per head.
    /// </summary>
    private IEnumerable<Expr> TypicalRates(Reproduction? reproduction)
    {
        var structure = reproduction?.Structure;
        bool Infects(Symbol state) => structure!.Contacts.Any(term => RateTerms.VanishesWith(term.Rate, state));

        return (structure?.Infected.Where(Infects) ?? [])
            .Select(state => (State: state, Sign: -1))
            .Concat(
                subject
                    .States.Take(subject.States.Count > Scaler.MostForChoices ? 0 : MostStatesForRates)
                    .SelectMany(state => new[] { (State: state, Sign: 1), (State: state, Sign: -1) })
            )
            .Select(each => PerHead.Rate(subject, each.State, each.Sign));
    }
}
