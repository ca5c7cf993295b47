using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Infection;
using Kermack.Analysis.Steady;
using Kermack.Language.Diagnostics;
using Kermack.Models;

namespace Kermack.Continuation.Families;

/// <summary>
/// A model with some quantities left open. Their values in the file are forgotten, so only the conservation laws that hold
/// for all values are used, and totals and initial values follow the open quantities.
/// </summary>
internal sealed class ModelFamily
{
    public const int MostStates = 60;

    private readonly CompartmentModel open;
    private readonly InfectionStructure? infection;
    private readonly Transmission? transmission;

    public ModelFamily(ModelAnalysis analysis, params IReadOnlyList<ParameterRange> ranges)
    {
        (Analysis, Ranges, open) = (analysis, ranges, analysis.Model);
        infection = InfectionStructure.Find(analysis.Subject.Admitted);
        Infected = infection?.Infected ?? [];
        var symbols = new List<Symbol>();
        foreach (var range in ranges)
        {
            Check(range);
            var starting = open.States.FirstOrDefault(state => state.InitialSymbol == range.Name);
            bool isScaled = starting is null && open.Find(range.Name) is not Parameter;
            var symbol = starting is null && !isScaled ? range.Name : new Symbol($"varied {range.Name}");
            transmission = isScaled ? Transmission.Of(analysis, symbol) : transmission;
            symbols.Add(symbol);
            open = open with
            {
                Parameters =
                [
                    .. open.Parameters.Where(other => other.Symbol != symbol),
                    new Parameter(symbol, null, range.Least < 0),
                ],
                States = [.. open.States.Select(state => state == starting ? state with { Initial = symbol } : state)],
            };
        }

        Symbols = symbols;
        if (ranges.Count > 1 && transmission is { HasFormula: false })
        {
            throw new InputException("R0 has no short formula here, so it cannot be varied together with another parameter.");
        }

        (System, Counters) = Reduce();
        Field = new FamilyField(System, Symbols);
    }

    private ModelFamily(ModelFamily plane, int fixedAxis, double value)
    {
        (Analysis, Infected, infection, transmission) = (plane.Analysis, plane.Infected, plane.infection, plane.transmission);
        (Ranges, Symbols) = ([plane.Ranges[1 - fixedAxis]], [plane.Symbols[1 - fixedAxis]]);
        open = With(plane.open, plane.Symbols[fixedAxis], value);
        (System, Counters) = Reduce();
        Field = new FamilyField(System, Symbols);
    }

    public ModelAnalysis Analysis { get; }

    public IReadOnlyList<ParameterRange> Ranges { get; }

    /// <summary>The names that the open quantities have in <see cref="System"/>.</summary>
    public IReadOnlyList<Symbol> Symbols { get; }

    public ConservedClass System { get; }

    public FamilyField Field { get; }

    public IReadOnlyList<Symbol> States => System.States;

    public IReadOnlyList<Symbol> Infected { get; }

    public IReadOnlyList<Symbol> Counters { get; }

    public bool IsForced => System.Subject.DependsOnTime;

    public bool ScalesTransmission => transmission is not null;

    /// <summary>What a reader must know about the equations that were used.</summary>
    public IEnumerable<string> Notes
    {
        get
        {
            if (ScalesTransmission)
            {
                yield return "R0 is varied by multiplying every route of transmission by one factor."
                    + (IsForced ? " It is the value at t = 0, not the mean over a season, so the threshold is not at 1." : "");
            }

            if (Counters.Count > 0)
            {
                yield return $"Counters that only add up a flow are left out: {Prose.List(Counters)}.";
            }

            if (!IsForced && Analysis.Classes.AtValues?.Laws.Count > System.Laws.Count)
            {
                yield return "The model conserves a total at its own values but not at others, so the equilibria that rely on "
                    + "that are not shown.";
            }

            if (open.Events.Count > 0)
            {
                yield return "The model's events are ignored: this is the long run of the equations before any event.";
            }

            foreach (string caveat in IsForced ? [] : Discontinuities.Caveat(Analysis.Subject))
            {
                yield return caveat;
            }

            foreach (var (range, symbol) in Ranges.Zip(Symbols).Where(pair => !Field.Uses(pair.Second)))
            {
                yield return open.NamesBehind(open.Events.SelectMany(Simulation.OdeSystem.FormulasOf)).Contains(symbol)
                    ? $"{range.Name} acts only through events, so this says nothing of its effect. To see that, run kermack sweep."
                    : $"The long run does not depend on {range.Name}.";
            }
        }
    }

    /// <summary>
    /// Every feasible equilibrium at some values, as <c>analyze</c> finds them; null if the rates have no value.
    /// </summary>
    public SteadyStates? SteadyAt(params double[] values) =>
        new ClassBuilder(new Subject(At(values)), Infected).AtValues is { } system && system.States.SequenceEqual(States)
            ? SteadyStates.Find(Scaled(system), new HashSet<Symbol>())
            : null;

    /// <summary>The equations with every parameter a name, and with the laws that hold at some ordinary values.</summary>
    public ConservedClass? InSymbols(params double[] values) =>
        new ClassBuilder(new Subject(At(values)), Infected) is { IsSmall: true } classes
        && classes.InSymbols.FirstOrDefault(version => Symbols.All(name => version.Specialise(name) == name)) is { } system
        && system.States.SequenceEqual(States)
        && transmission is not { HasFormula: false }
            ? Scaled(system)
            : null;

    /// <summary>The basic reproduction number at a value of the one open quantity; null where there is none.</summary>
    public double? R0At(double value) =>
        ScalesTransmission ? value
        : infection is not null && Reproduction.ValueOf(At([value]), infection) is var r0 && double.IsFinite(r0) ? r0
        : null;

    /// <summary>The free states of an equilibrium, followed by the values.</summary>
    public double[] PlaceOf(SteadyPoint point, params double[] values) =>
        [.. Field.Free.Select(state => point[state]), .. values];

    /// <summary>The same model on a line of its plane, where one of the two open quantities has a value.</summary>
    public ModelFamily Along(int fixedAxis, double value) => new(this, fixedAxis, value);

    private static CompartmentModel With(CompartmentModel model, Symbol name, double value) =>
        model with
        {
            Parameters =
            [
                .. model.Parameters.Select(each =>
                    each.Symbol == name ? each with { Value = Rationals.FromShortestDecimal(value) } : each
                ),
            ],
        };

    private static ConservedClass? InTime(Subject subject, ClassBuilder classes)
    {
        Symbol[] states = [.. subject.States.Except(classes.Counters)];
        Expr[] rates = [.. states.Select(state => subject.RatesAtValues[subject.Model.IndexOf(state)])];
        return classes.AtValues is { } frozen && LinearLaws.Of(subject.Notation.Ring, states, rates) is { } laws
            ? new ConservedClass(
                subject,
                subject.Values.Of,
                states,
                rates,
                classes.Name(laws, states, subject.Values.Of),
                frozen.Dispensable
            )
            : null;
    }

    private ConservedClass Scaled(ConservedClass system) => transmission?.Scale(system) ?? system;

    private CompartmentModel At(double[] values) =>
        Symbols.Zip(values).Aggregate(open, (model, each) => With(model, each.First, each.Second));

    private (ConservedClass System, IReadOnlyList<Symbol> Counters) Reduce()
    {
        var subject = Ranges.Count == 0 ? Analysis.Subject : new Subject(open);
        if (subject.Values.Missing.Except(Symbols).ToList() is [var first, ..] missing)
        {
            throw new InputException($"{Valuation.NoValueFor(missing)}. Give one in the model, or with --set {first}=NUMBER.");
        }

        var classes = Ranges.Count == 0 ? Analysis.Classes : new ClassBuilder(subject, Infected);
        var system = Scaled(
            (subject.DependsOnTime ? InTime(subject, classes) : classes.AtValues)
                ?? throw new ComputationException("The rates have no value, or are too large to work with.")
        );
        if (system.Free.Count is 0 or > MostStates)
        {
            throw new InputException(
                system.Free.Count == 0
                    ? "No state of this model ever changes."
                    : $"The model has {system.Free.Count} independent states; diagrams are traced for at most {MostStates}."
            );
        }

        return (system, classes.Counters);
    }

    private void Check(ParameterRange range)
    {
        var (model, name) = (Analysis.Model, range.Name);
        var quantity = model.Find(name) ?? model.States.FirstOrDefault(state => state.InitialSymbol == name);
        bool isR0 = name.Name is "R0" or "ℛ0";
        string? fault = quantity switch
        {
            _ when Ranges.Count(other => other.Name == name) > 1 => $"{name} is varied twice. Name two different parameters.",
            _ when !(range.Least < range.Most && double.IsFinite(range.Width)) =>
                $"The range of {name} must run from a smaller number to a larger one, as in {name}=0.1..5.",
            _ when range.Width < 1e-9 * Math.Abs(range.Most) => $"The range of {name} is too narrow to trace. Widen it.",
            State when quantity.Symbol == name => $"{name} is a state. Vary a parameter, or its initial value '{name}(0)'.",
            Definition definition when !isR0 =>
                $"{name} is defined as {definition.Formula}. Vary a parameter that it depends on.",
            null when !isR0 => $"The model has no parameter called {name}. "
                + (
                    Spelling.Nearest(name.Name, model.Parameters.Select(parameter => parameter.Name).Append("R0")) is { } nearest
                        ? $"Did you mean {nearest}?"
                    : model.Parameters.Count == 0 ? "It has none at all."
                    : $"It has {Prose.List(model.Parameters.Select(each => each.Symbol))}."
                ),
            not (Parameter { IsReal: true } or State { IsReal: true }) when range.Least < 0 =>
                $"{name} cannot be negative. Start the range at "
                    + $"0{(quantity is Parameter ? $", or add the line 'real {name}'" : "")}.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }
}
