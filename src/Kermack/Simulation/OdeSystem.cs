using System.Collections.Concurrent;
using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Simulation.Switching;

namespace Kermack.Simulation;

/// <summary>Where a run begins.</summary>
/// <param name="Parameters">In the model's order; NaN for one that has no value.</param>
/// <param name="Initial">What names such as S(0) stand for.</param>
internal sealed record RunStart(double[] Parameters, double[] Initial)
{
    public double Time { get; init; }

    /// <summary>The state at <see cref="Time"/>, which need not be the model's initial one.</summary>
    public double[] State { get; init; } = Initial;

    /// <summary>That which a model's own values give, with nothing compiled.</summary>
    public static RunStart Of(CompartmentModel model) =>
        new(
            [.. model.Parameters.Select(parameter => parameter.Value?.Evaluate() ?? double.NaN)],
            [.. model.States.Select(state => model.AtCurrentValues(state.InitialSymbol).Evaluate())]
        );
}

/// <summary>A model compiled for integration. It holds no values, so it serves any number of runs at once.</summary>
internal sealed class OdeSystem
{
    private readonly Expr[] rates;
    private readonly ConcurrentDictionary<int, Expr> initialFormulas = [];

    public OdeSystem(CompartmentModel model)
        : this(model, [.. model.Rates.Select(model.Expand)], model.Events) { }

    private OdeSystem(CompartmentModel model, Expr[] rates, IReadOnlyList<ModelEvent> events)
    {
        (Model, this.rates, Events) = (model, rates, events);
        var switches = new SwitchFinder(model.StateSymbols, []);
        Expr[] locked = [.. rates.Select(switches.Lock)];
        Expr[] conditions = [.. events.Select(change => change is StateEvent on ? switches.Lock(model.Expand(on.Condition)) : 0)];
        Switches = switches.Found;
        Variables = new Variables(
            model.States.Select(state => state.Symbol),
            [
                .. model.Parameters.Select(parameter => parameter.Symbol),
                .. model.States.Select(state => state.InitialSymbol),
                .. Switches.Select(found => found.Mode),
                VectorField.Damping,
            ]
        );
        Field = new VectorField(this, locked, []);
        PlainRates = Switches.Count == 0 ? Field.Rates : new Kernel(Variables, rates);
        SwitchArguments = [.. Switches.Select(found => new Kernel(Variables, [found.Argument]))];
        Forcings = new Forcings(Variables, model.States, locked);
        EventConditions = new Kernel(Variables, conditions);
        EventTimes = Compile(events.Select(change => (change as TimedEvent)?.Time ?? 0));
        EventValues = [.. events.Select(change => Compile(change.Assignments.Select(assignment => assignment.Value)))];
        EventDelays = [.. events.Select(change => change is StateEvent { Delay: { } delay } ? Compile([delay]) : null)];
        EventPriorities = [.. events.Select(change => change is StateEvent { Priority: { } rank } ? Compile([rank]) : null)];
        InitialValues = new Kernel(Variables, Enumerable.Range(0, Size).Select(InitialFormula));
    }

    public CompartmentModel Model { get; }

    public int Size => rates.Length;

    public Variables Variables { get; }

    /// <summary>The rates with every switch held in its present mode, which makes them smooth.</summary>
    public VectorField Field { get; }

    /// <summary>The rates as the model writes them.</summary>
    public Kernel PlainRates { get; }

    public IReadOnlyList<Switch> Switches { get; }

    public IReadOnlyList<Kernel> SwitchArguments { get; }

    public Forcings Forcings { get; }

    public IReadOnlyList<ModelEvent> Events { get; }

    /// <summary>For each event, whether its condition holds in the present modes.</summary>
    public Kernel EventConditions { get; }

    public Kernel EventTimes { get; }

    /// <summary>For each event, the values that it assigns.</summary>
    public IReadOnlyList<Kernel> EventValues { get; }

    public IReadOnlyList<Kernel?> EventDelays { get; }

    public IReadOnlyList<Kernel?> EventPriorities { get; }

    /// <summary>The system in the time −t. It has no events, since those cannot be undone.</summary>
    public OdeSystem Reversed =>
        field ??= new OdeSystem(Model, [.. rates.Select(rate => -rate.Substitute(Symbol.Time, -Symbol.Time))], []);

    private Kernel InitialValues { get; }

    /// <summary>Compiles formulas in any of the model's names.</summary>
    public Kernel Compile(IEnumerable<Expr> formulas) => new(Variables, formulas.Select(Model.Expand));

    /// <summary>The start that the model itself gives.</summary>
    public RunStart Start()
    {
        RequireValues([.. rates, .. Model.States.Select(state => state.Initial), .. Events.SelectMany(FormulasOf)]);
        return Start([.. Model.Parameters.Select(parameter => parameter.Value?.Evaluate() ?? double.NaN)]);
    }

    /// <summary>The start for other values of the parameters, which the initial state follows.</summary>
    public RunStart Start(double[] parameters)
    {
        var start = new RunStart(parameters, new double[Size]);
        InitialValues.Bind(NewInputs(start)).Evaluate(0, new double[Size], start.Initial);
        return start;
    }

    /// <summary>The initial state of many runs.</summary>
    public Column[] Initial(Column[] parameters) => Column.Evaluate(InitialValues.Tape, parameters, 0, []);

    /// <summary>Formulas with their switches held in the system's modes; null if one has a switch that the system lacks.</summary>
    public Expr[]? Lock(IEnumerable<Expr> formulas)
    {
        var finder = new SwitchFinder(Model.StateSymbols, Switches);
        Expr[] locked = [.. formulas.Select(Model.Expand).Select(finder.Lock)];
        return finder.Found.Count == Switches.Count ? locked : null;
    }

    public Inputs NewInputs(RunStart start) => new([.. start.Parameters, .. start.Initial, .. new double[Switches.Count + 1]]);

    /// <summary>Refuses formulas that use a parameter with no value.</summary>
    public void RequireValues(IReadOnlyList<Expr> formulas)
    {
        var open = Model.Parameters.Where(parameter => parameter.Value is null).ToList();
        var used = Substitution.NodesOf(open.Count == 0 ? [] : formulas.Select(Model.Expand)).OfType<Symbol>().ToHashSet();
        string[] missing = [.. open.Where(parameter => used.Contains(parameter.Symbol)).Select(parameter => parameter.Name)];
        if (missing.Length > 0)
        {
            throw new InputException(
                $"{Model.Name} cannot be simulated without a value for {string.Join(", ", missing)}. "
                    + $"Give {(missing.Length == 1 ? "one" : "each")} in the model, or with --set {missing[0]}=NUMBER."
            );
        }
    }

    public static IEnumerable<Expr> FormulasOf(ModelEvent change) =>
        change.Assignments.Select(assignment => assignment.Value).Concat(change.Timing);

    /// <summary>A state's initial value in parameters alone. There, any other state stands for its own initial value.</summary>
    private Expr InitialFormula(int index) => initialFormulas.GetOrAdd(index, _ => Model
                .Expand(Model.States[index].Initial)
                .Substitute(name =>
                    name == Symbol.Time ? Expr.Zero
                    : Model.Find(name) is Parameter ? null
                    : InitialFormula(
                        Model.IndexOf(name) is >= 0 and int state ? state : Variables.SlotOf(name) - Model.Parameters.Count
                    )
                ));
}
