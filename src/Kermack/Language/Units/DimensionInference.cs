using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Language.Syntax;
using Kermack.Models;

namespace Kermack.Language.Units;

/// <summary>
/// Checks written units, and works out the dimensions of all other names. What the formulas require comes first, and only
/// that can be a mistake. What is merely usual (a state counts people, a 2 is a pure number) is then assumed where it fits.
/// </summary>
internal sealed partial class DimensionInference
{
    /// <summary>The words for what the file gives no unit.</summary>
    public const string AnyTime = "time",
        AnyPopulation = "people";

    private readonly DimensionSolver solver = new();
    private readonly Dictionary<string, Exponents> names = [];
    private readonly HashSet<string> measured = [];
    private readonly CompartmentModel model;
    private readonly UnitSystem units;
    private readonly MistakeLog log;
    private readonly Exponents time;

    private DimensionInference(CompartmentModel model, UnitSystem units, MistakeLog log)
    {
        (this.model, this.units, this.log) = (model, units, log);
        names["t"] = time = solver.Unknown();
        foreach (var quantity in model.States.Concat<Quantity>(model.Parameters).Concat(model.Definitions))
        {
            if (!names.ContainsKey(KeyOf(quantity.Name)))
            {
                names[KeyOf(quantity.Name)] = solver.Unknown();
            }
        }
    }

    public static CompartmentModel Annotate(CompartmentModel model, List<Statement> statements, UnitSystem units, MistakeLog log)
    {
        var inference = new DimensionInference(model, units, log);
        if (units.TimeUnit is { } unit)
        {
            inference.solver.TryEquate(inference.time, inference.solver.Unit(unit));
        }

        statements.ForEach(inference.TakeWrittenUnit);
        statements.OfType<ValueStatement>().ToList().ForEach(inference.Check);
        statements.FindAll(statement => statement is not ValueStatement).ForEach(inference.Check);
        inference.AssumeWhatIsUsual();
        return inference.Annotated();
    }

    private void TakeWrittenUnit(Statement statement)
    {
        var (name, unit) = statement switch
        {
            ValueStatement { Value: MeasuredSyntax value } assignment => (assignment.Target, value.Unit),
            InitialStatement { Value: MeasuredSyntax value } initial => (initial.State, value.Unit),
            ParameterStatement parameter => (parameter.Name, parameter.Unit),
            _ => (null, null),
        };
        if (name is not null && unit is not null)
        {
            measured.Add(name.Name);
            Equate(DimensionOf(unit), DimensionOf(name), unit.Place, name.Name);
        }
    }

    private void Check(Statement statement)
    {
        switch (statement)
        {
            case ValueStatement value:
                Expect(value.Value, DimensionOf(value.Target), value.Target.Name);
                break;
            case InitialStatement initial:
                Expect(initial.Value, DimensionOf(initial.State), initial.State.Name);
                break;
            case EquationStatement equation:
                ExpectRate(equation.Rate, equation.State);
                break;
            case NewInfectionsStatement hint:
                hint.Rates.ToList().ForEach(rate => ExpectRate(rate.Value, rate.Target));
                break;
            case DiseaseFreeStatement hint:
                hint.Values.ToList().ForEach(Check);
                break;
            case FlowStatement flow:
                CheckFlow(flow);
                break;
            case EventStatement change:
                Expect(change.Trigger, change.IsTimed ? time : Exponents.None, "time");
                change.Assignments.ToList().ForEach(Check);
                if (change.Delay is not null)
                {
                    Expect(change.Delay, time, "time");
                }

                break;
        }
    }

    private void CheckFlow(FlowStatement flow)
    {
        var shares = flow.From.Concat(flow.To).ToList();

        // A count other than 1 may carry a unit, as virions per cell do.
        foreach (var share in shares.Skip(1).Where(share => share.Count == shares[0].Count))
        {
            Equate(DimensionOf(share.State), DimensionOf(shares[0].State), share.State.Place, shares[0].State.Name);
        }

        // Yearly age classes are left at the rate 1, which nobody writes.
        if (!(flow is { Rate: NameSyntax { Subscripts.Count: > 0 } rate, To: [var next] } && rate.Name == next.State.Name))
        {
            ExpectRate(flow.Rate, shares[0].State);
        }
    }

    private void ExpectRate(Formula rate, NameSyntax state) =>
        Expect(rate, DimensionOf(state).Over(time), $"the rate of change of {state.Name}", isRate: true);

    private void AssumeWhatIsUsual()
    {
        foreach (var (one, subtracted) in ones)
        {
            // The 1 of 1 − x is a pure number; that of N − 1 is a person.
            if (
                !subtracted
                || solver.Reduce(one).Keys.ToList() is not [> 0 and var unknown]
                || unknown > model.States.DistinctBy(state => KeyOf(state.Name)).Count()
            )
            {
                solver.TryEquate(one, Exponents.None);
            }
        }

        solver.TryEquate(time, solver.Unit(AnyTime));
        foreach (var (number, _) in coefficients.Where(coefficient => IsPlainMultiple(coefficient.Product)))
        {
            solver.TryEquate(number, Exponents.None);
        }

        if (units.Units.All(unit => unit.Kind == Unit.Time))
        {
            // States that all start within 0..1, and not at whole numbers, are fractions of a population.
            double[] starts = [.. model.States.Select(state => state.Initial.Evaluate())];
            bool areFractions = starts.All(start => start <= 1) && starts.Any(start => start is > 0 and < 1);
            foreach (var state in model.States.Where(state => !state.IsReal))
            {
                solver.TryEquate(names[KeyOf(state.Name)], areFractions ? Exponents.None : solver.Unit(AnyPopulation));
            }
        }

        foreach (var (number, product) in coefficients)
        {
            if (!solver.TryEquate(number, Exponents.None))
            {
                WarnOfHiddenUnit(number, product);
            }
        }
    }

    /// <summary>
    /// The 2 of a*x^2/2 is surely a pure number; the 0.001 of 0.001*S*I and the 1000 of b*S*I/1000 need not be.
    /// </summary>
    private bool IsPlainMultiple(ProductSyntax product)
    {
        var isNumber = product.Factors.Select(part => part.Factor).ToLookup(IsNumber);
        return isNumber[true].All(factor => factor is NumberSyntax { Value: { Denominator.IsOne: true } value } && value <= 6)
            && isNumber[false]
                .Any(factor =>
                    factor is not NameSyntax name
                    || (name.Subscripts.Count > 0 ? model.Members(name.Name).FirstOrDefault() : model.Find(new Symbol(name.Name)))
                        is not State
                );
    }

    /// <summary>In 2*gamma*I the 2 could absorb a gamma given in days; it is hardly meant to.</summary>
    private void WarnOfHiddenUnit(Exponents number, ProductSyntax product)
    {
        bool HasTime(Exponents dimension) => solver.Reduce(time).Keys.Any(solver.Reduce(dimension).ContainsKey);

        if (
            HasTime(number)
            && product
                .Factors.Select(part => part.Factor)
                .OfType<NameSyntax>()
                .FirstOrDefault(name => measured.Contains(name.Name) && HasTime(DimensionOf(name)))
                is { } suspect
        )
        {
            log.Add(
                Mistake.NumberHidesUnit,
                product.Place,
                $"The units fit only if the number here is in {solver.Settled(number)}.",
                $"Check the unit of {suspect.Name}, or give the number a name and a unit."
            );
        }
    }

    private CompartmentModel Annotated()
    {
        var settled = names.ToDictionary(pair => pair.Key, pair => solver.Settled(pair.Value));
        Dimension? Settled(Quantity quantity) => settled[KeyOf(quantity.Name)];

        // Rates that are all per generation make that the unit of time.
        string? ownTime =
            solver.Settled(time)?.Powers is [var (word, exponent)]
            && exponent == Rational.One
            && word != AnyTime
            && !Unit.Named(word).IsKnown
                ? word
                : null;
        return model with
        {
            States = [.. model.States.Select(state => state with { Dimension = Settled(state) })],
            Parameters = [.. model.Parameters.Select(parameter => parameter with { Dimension = Settled(parameter) })],
            Definitions = [.. model.Definitions.Select(definition => definition with { Dimension = Settled(definition) })],
            TimeUnit = units.TimeUnit ?? ownTime,
        };
    }

    private void Equate(Exponents found, Exponents wanted, Place place, string other)
    {
        if (solver.TryEquate(found, wanted))
        {
            return;
        }

        var ratio = solver.Settled(found.Over(wanted))!;
        string text = log.Source.Quote(place);
        string message = (solver.Settled(found), solver.Settled(wanted)) is ({ } left, { } right)
            ? $"Units clash: {text} is {Words(left)}, but {other} is {Words(right)}."
            : $"Units clash: {text} differs from {other} by a factor of {ratio}.";
        string? misspelt = ratio
            .Powers.Where(power => !Unit.Named(power.Unit).IsKnown)
            .Select(power =>
                Spelling.Nearest(power.Unit, Unit.KnownWords) is { } word ? $"Did you mean {word} for {power.Unit}?" : null
            )
            .FirstOrDefault(advice => advice is not null);
        log.Add(
            Mistake.UnitClash,
            place,
            message,
            misspelt ?? "Check the units of the names here: a rate is in 1/time, a duration in time."
        );
    }

    /// <summary>The members of a family share one dimension, so the statements are checked as written, with their indices.</summary>
    private static string KeyOf(string name) => MemberName.FamilyOf(name) is { } family ? family + "[]" : name;

    private static string Words(Dimension dimension) => dimension.Powers.Count == 0 ? "a pure number" : $"in {dimension}";
}
