using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Equilibria;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Analysis.Geometry;

/// <summary>The feasible side of a line or point: where a weighted sum of a slice's states is at most the limit.</summary>
internal sealed record Bound(double[] Weights, double Limit)
{
    public double Slack(IReadOnlyList<double> point) => Limit - Weights.Zip(point, (weight, value) => weight * value).Sum();
}

/// <summary>
/// A model seen in one or two of its states, at the current values, with conservation laws put in for the rest.
/// </summary>
internal sealed class Slice
{
    private readonly IReadOnlyDictionary<Symbol, Expr> eliminated;
    private (CompiledModel Compiled, double[] Parameters)? part;

    public Slice(ModelAnalysis analysis, IReadOnlyList<Symbol> states)
    {
        (Analysis, States) = (analysis, states);
        eliminated =
            analysis.Classes.AtValues is { } all && states.All(all.States.Contains)
                ? new ConservedClass(
                    all.Subject,
                    all.Specialise,
                    all.States,
                    all.Rates,
                    all.Laws,
                    [.. all.Dispensable.Except(states), .. states.Reverse()]
                ).Eliminated
                : new Dictionary<Symbol, Expr>();

        // A lone state that is conserved is tied to no other: it only stands still.
        eliminated =
            states is [var only] && eliminated.GetValueOrDefault(only) is Constant ? new Dictionary<Symbol, Expr>() : eliminated;
        IsDependent = states.Any(eliminated.ContainsKey);
        Rates = [.. states.Select(state => analysis.Subject.RatesAtValues[analysis.Model.IndexOf(state)].Substitute(eliminated))];
        IsClosed = !IsDependent && Rates.All(rate => rate.Symbols.All(name => states.Contains(name) || name == Symbol.Time));
        Determined = IsDependent ? [] : eliminated.Where(entry => entry.Value.Symbols.All(states.Contains)).ToDictionary();
    }

    public ModelAnalysis Analysis { get; }

    public IReadOnlyList<Symbol> States { get; }

    public IReadOnlyList<Expr> Rates { get; }

    /// <summary>Whether these states' rates depend on no other state. If not, the slice is only a projection.</summary>
    public bool IsClosed { get; }

    /// <summary>Whether a conservation law ties these states to each other.</summary>
    public bool IsDependent { get; }

    public bool IsAutonomous => IsClosed && !Rates.Any(rate => rate.Contains(Symbol.Time));

    /// <summary>The other states that conservation laws give in terms of these.</summary>
    public Dictionary<Symbol, Expr> Determined { get; }

    public double[] Initial => [.. States.Select(state => Analysis.Subject.InitialValue(state).Evaluate())];

    public IReadOnlyList<Equilibrium> Equilibria =>
        States.All(Analysis.Equilibria.States.Contains) ? Analysis.Equilibria.Current : [];

    /// <summary>The edges of the feasible region, besides the axes.</summary>
    public IReadOnlyList<Bound> Bounds =>
        field ??= IsDependent
            ? []
            :
            [
                .. Determined
                    .Where(entry => Analysis.Subject.IsPopulation(entry.Key))
                    .Select(entry => entry.Value)
                    .Concat(
                        Analysis
                            .Positive.Region.Where(simplex => States.All(simplex.Members.Contains))
                            .Select(simplex =>
                                Analysis.Subject.Values.Of(Analysis.Subject.Notation.Plain(simplex.Bound - simplex.Sum))
                            )
                    )
                    .Select(slack => new Bound(
                        [.. States.Select(state => -slack.Derivative(state).Evaluate())],
                        slack.Evaluate(_ => 0)
                    ))
                    .Where(bound =>
                        bound.Limit > 0 && bound.Weights.All(double.IsFinite) && bound.Weights.Any(weight => weight > 0)
                    )
                    .DistinctBy(bound => ((float)(bound.Weights[0] / bound.Limit), (float)(bound.Weights[^1] / bound.Limit))),
            ];

    /// <summary>The closed equations by themselves, with no events.</summary>
    public OdeSystem System => Part.Compiled.System;

    /// <summary>Gives the states of <see cref="System"/>, or of its reverse.</summary>
    public Kernel Coordinates => Part.Compiled.Compile(States);

    private Evaluator Evaluator => field ??= System.PlainRates.Bind(System.NewInputs(StartAt(new double[States.Count])));

    private (CompiledModel Compiled, double[] Parameters) Part =>
        part ??= Analysis.Subject.Compiled.Part(
            States.Zip(Rates, (state, rate) => new State(state, 0, rate, !Analysis.Subject.IsPopulation(state)))
        );

    /// <summary>The one state that settles the rest, or whose equation stands alone in a model of one; else null.</summary>
    public static Slice? Line(ModelAnalysis analysis) =>
        Independent(analysis) is [var only] && new Slice(analysis, [only]) is { IsClosed: true } line ? line : null;

    /// <summary>
    /// The most telling pair of states: a closed one if possible, and susceptible against infectious. Null for one.
    /// </summary>
    public static Slice? Plane(ModelAnalysis analysis)
    {
        var free = Independent(analysis);
        if (free.Count < 2)
        {
            return null;
        }

        var structure = analysis.Reproduction?.Structure;
        var contacts = structure?.Contacts ?? [];
        var natural = (
            from source in contacts
                .SelectMany(term => term.Sources)
                .Except(structure?.Infected ?? [])
                .OrderBy(analysis.Model.IndexOf)
            from infectious in analysis.Subject.Populations.First(population => population.Contains(source))
            where Infectious(analysis).Contains(infectious)
            select new Slice(analysis, [source, infectious])
        ).FirstOrDefault();
        var first = new Slice(analysis, [free[0], free[1]]);
        return natural is { IsDependent: false } && (natural.IsClosed || free.Count > 2) ? natural : first;
    }

    /// <summary>The infected compartments that pass the infection on.</summary>
    public static IEnumerable<Symbol> Infectious(ModelAnalysis analysis) =>
        analysis.Reproduction?.Structure.Infected.Where(
            (_, column) => analysis.Reproduction.Matrices?.F.Any(row => row[column] != 0) != false
        )
        ?? [];

    public RunStart StartAt(double[] point) => new(Part.Parameters, point);

    /// <summary>
    /// A start of the whole model at a point, as changes to its initial state. Conserved totals are kept, unless that would make
    /// a population negative.
    /// </summary>
    public Dictionary<Symbol, double> WholeStart(double[] point)
    {
        var own = States.Zip(point).ToDictionary();
        double ValueOf(Symbol state) =>
            own.TryGetValue(state, out double value) ? value : Analysis.Subject.InitialValue(state).Evaluate();

        var rest = eliminated
            .Where(entry => !own.ContainsKey(entry.Key))
            .ToDictionary(entry => entry.Key, entry => entry.Value.Evaluate(ValueOf));
        return rest.Values.All(value => value >= 0) ? own.Concat(rest).ToDictionary() : own;
    }

    public double[] PlaceOf(Equilibrium equilibrium) => [.. States.Select(state => equilibrium.Point[state])];

    public bool IsPopulation(int axis) => Analysis.Subject.IsPopulation(States[axis]);

    public bool IsFeasible(double[] point) =>
        Bounds.All(bound => bound.Slack(point) >= -1e-9 * bound.Limit)
        && point.Index().All(entry => entry.Item >= 0 || !IsPopulation(entry.Index));

    /// <summary>The rates of a closed slice.</summary>
    public double[] Velocity(double[] point, double time = 0)
    {
        var velocity = new double[States.Count];
        Evaluator.Evaluate(time, point, velocity);
        return velocity;
    }

    /// <summary>One rate of a closed plane. It allocates nothing, since a nullcline needs it at every point of a fine grid.</summary>
    public double Rate(int axis, double x, double y)
    {
        Span<double> velocity = [0, 0];
        Evaluator.Evaluate(0, [x, y], velocity);
        return velocity[axis];
    }

    /// <summary>Counters and constants are left out, unless the model has nothing else.</summary>
    private static IReadOnlyList<Symbol> Independent(ModelAnalysis analysis) =>
        analysis.Classes.AtValues?.Free is { Count: > 0 } free ? free : analysis.Subject.States;
}
