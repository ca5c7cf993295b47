using Kermack.Algebra.Expressions;
using Kermack.Analysis.Conservation;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Continuation.Families;

/// <summary>
/// The rates of the free states with their exact derivatives, compiled. A place is the free states followed by the open
/// parameters. It is not safe to share between threads.
/// </summary>
internal sealed class FamilyField
{
    private readonly Evaluator linearisation,
        wholeState,
        switches,
        start;
    private readonly int[] entries;
    private readonly double[] results;
    private readonly bool[] isEliminated;
    private readonly Expr[] whole;

    public FamilyField(ConservedClass system, IReadOnlyList<Symbol> parameters)
    {
        var subject = system.Subject;
        Expr InNumbers(Expr formula) => subject.Values.Of(subject.Notation.Plain(formula));

        (Free, Parameters, Size, Width) = (system.Free, parameters, system.Free.Count, system.Free.Count + parameters.Count);
        Rates = [.. system.ReducedRates.Select(InNumbers)];
        whole = [.. system.States.Select(state => InNumbers(system.Reduce(state)))];
        IsPopulation = [.. Free.Select(subject.IsPopulation)];
        Populations = [.. Enumerable.Range(0, whole.Length).Where(k => subject.IsPopulation(system.States[k]))];
        isEliminated = [.. system.States.Select(system.Eliminated.ContainsKey)];

        Symbol[] names = [.. Free, .. parameters];
        Evaluator Compile(IEnumerable<Expr> formulas) => new Kernel(new Variables(names, []), formulas).Bind(new Inputs([]));

        entries = [.. Enumerable.Range(0, Size * Width).Where(k => Rates[k / Width].Contains(names[k % Width]))];
        linearisation = Compile([.. Rates, .. entries.Select(k => Rates[k / Width].Derivative(names[k % Width]))]);
        results = new double[Size + entries.Length];
        wholeState = Compile(whole);
        switches = Compile(Rates.SelectMany(Piecewise.Boundaries).Distinct());
        start = Compile(Free.Select(subject.InitialValue));
    }

    public IReadOnlyList<Symbol> Free { get; }

    public IReadOnlyList<Symbol> Parameters { get; }

    public IReadOnlyList<Expr> Rates { get; }

    /// <summary>The number of free states.</summary>
    public int Size { get; }

    /// <summary>The length of a place.</summary>
    public int Width { get; }

    /// <summary>For each free state, whether it must not be negative.</summary>
    public bool[] IsPopulation { get; }

    /// <summary>Where the populations stand in a whole state.</summary>
    public int[] Populations { get; }

    /// <summary>The same equations, for integration.</summary>
    public OdeSystem Ode =>
        field ??= new OdeSystem(
            new CompartmentModel
            {
                States = [.. Free.Select((state, k) => new State(state, 0, Rates[k], !IsPopulation[k]))],
                Parameters = [.. Parameters.Select(name => new Parameter(name, null, IsReal: true))],
            }
        );

    public bool Uses(Symbol name) => Rates.Concat(whole).Any(formula => formula.Contains(name));

    /// <summary>Fills the rates, and their derivatives by each part of the place, row by row.</summary>
    public void Linearise(double time, ReadOnlySpan<double> place, Span<double> rates, Span<double> slopes)
    {
        linearisation.Evaluate(time, place, results);
        results.AsSpan(0, Size).CopyTo(rates);
        slopes[..(Size * Width)].Clear();
        for (int k = 0; k < entries.Length; k++)
        {
            // A fractional power of an empty population has an infinite slope, or none.
            slopes[entries[k]] = double.IsNaN(results[Size + k]) ? 0 : Math.Clamp(results[Size + k], -1e100, 1e100);
        }
    }

    public double[][] Jacobian(double[] place, double time = 0)
    {
        var slopes = new double[Size * Width];
        Linearise(time, place, new double[Size], slopes);
        return [.. Enumerable.Range(0, Size).Select(row => slopes[(row * Width)..(row * Width + Size)])];
    }

    /// <summary>Every state, with those that the laws determine. What is left of a total after rounding counts as zero.</summary>
    public double[] WholeState(double[] place)
    {
        var state = new double[whole.Length];
        wholeState.Evaluate(0, place, state);
        double size = 0;
        foreach (double value in state)
        {
            size = Math.Max(size, Math.Abs(value));
        }

        for (int k = 0; k < state.Length; k++)
        {
            state[k] = isEliminated[k] && Math.Abs(state[k]) < 1e-12 * size ? 0 : state[k];
        }

        return state;
    }

    public bool IsFeasible(double[] place) => WholeState(place) is var state && Array.TrueForAll(Populations, k => state[k] >= 0);

    /// <summary>A number that changes where a switch in the rates does.</summary>
    public int Side(double[] place)
    {
        var differences = new double[switches.Kernel.OutputCount];
        switches.Evaluate(0, place, differences);
        return differences.Aggregate(0, (code, difference) => unchecked(3 * code + (difference > 0 ? 1 : 0)));
    }

    /// <summary>The model's initial state at some values of the parameters.</summary>
    public double[] Start(double[] values)
    {
        var state = new double[Size];
        start.Evaluate(0, [.. state, .. values], state);
        return state;
    }

    /// <summary>For each free state, whether it is one of the largest set that is zero at a place and stays so.</summary>
    public bool[] AbsentAt(double[] place)
    {
        var absent = Free.Where((_, k) => place[k] == 0).ToHashSet();
        int before;
        do
        {
            before = absent.Count;
            absent.ExceptWith([
                .. Free.Where(
                    (state, k) =>
                        absent.Contains(state)
                        && !RateTerms.VanishesWith(Rates[k], absent)
                        && !Rates[k].Substitute(name => absent.Contains(name) ? Expr.Zero : null).IsZero
                ),
            ]);
        } while (absent.Count < before);
        return [.. Free.Select(absent.Contains)];
    }
}
