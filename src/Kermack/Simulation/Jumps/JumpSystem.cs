using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;

namespace Kermack.Simulation.Jumps;

/// <summary>A flow as a jump.</summary>
/// <param name="Flow">For messages.</param>
/// <param name="Changes">What one firing adds to each state that it moves.</param>
/// <param name="Factor">The part of its rate that stays the same between jumps.</param>
/// <param name="Forcing">The other part, which depends on t; or 1.</param>
internal sealed record Jump(Flow Flow, (int State, double By)[] Changes, Expr Factor, Expr Forcing)
{
    public override string ToString() => $"the flow {Flow}" + (Flow.Line > 0 ? $" (line {Flow.Line})" : "");
}

/// <summary>A model compiled as a jump process. It holds no values, so it serves any number of runs at once.</summary>
internal sealed class JumpSystem
{
    /// <summary>Up to so many flows, finding all rates afresh is cheaper than keeping track of which have changed.</summary>
    private const int MostFlowsForPlainSearch = 24;

    /// <summary>A rate larger than this may hold a sum that all share, and listing each one's names would take too much room.</summary>
    private const int LargestIndexed = 200;

    /// <summary>The jumps whose rates read each name. Under null are those that may read any.</summary>
    private readonly Lazy<ILookup<Symbol?, int>> readers;
    private readonly Lazy<(int[] Jumps, Kernel Factors)>[] affected;

    public JumpSystem(CompartmentModel model)
    {
        if (model.States.FirstOrDefault(state => state.IsReal) is { } real)
        {
            throw new InputException(
                $"--stochastic counts individuals, but {real.Name} is declared real. "
                    + "If it is a count, remove that line; if not, write it as a formula in t."
            );
        }

        if (model.Provenance?.WhyNotJumps is { } reason)
        {
            throw new InputException(
                $"--stochastic moves whole individuals, but {reason}. Give the species as amounts, with fixed stoichiometries."
            );
        }

        Ode = new OdeSystem(model);
        Jumps = [.. model.Flows.Select(JumpOf)];
        Forced = [.. Enumerable.Range(0, Jumps.Length).Where(j => !Jumps[j].Forcing.IsOne)];
        Factors = Ode.Compile(Jumps.Select(jump => jump.Factor));
        Forcings = Ode.Compile(Forced.Select(j => Jumps[j].Forcing));
        Expr[] conditions = [.. model.Events.Select(change => model.Expand((change as StateEvent)?.Condition ?? 0))];
        Conditions = Ode.Compile(conditions);
        ConditionsReadTime = conditions.Any(condition => condition.Contains(Symbol.Time));
        readers = new(() =>
            Jumps
                .Index()
                .SelectMany(
                    jump => jump.Item.Factor.Size > LargestIndexed ? [null] : jump.Item.Factor.Symbols.Cast<Symbol?>(),
                    (jump, name) => (jump.Index, Name: name)
                )
                .ToLookup(use => use.Name, use => use.Index)
        );
        affected = [.. Jumps.Select(jump => new Lazy<(int[], Kernel)>(() => FindAffected(jump)))];
        var drained = Jumps.SelectMany(jump => jump.Changes).Where(change => change.By < 0).Select(change => change.State);
        HashSet<int> read = [.. Factors.StatesRead, .. Forcings.StatesRead, .. Conditions.StatesRead, .. drained];
        IsCounter = [.. Enumerable.Range(0, Ode.Size).Select(state => !read.Contains(state))];
    }

    public OdeSystem Ode { get; }

    public CompartmentModel Model => Ode.Model;

    public Jump[] Jumps { get; }

    public bool IsLarge => Jumps.Length > MostFlowsForPlainSearch;

    public Kernel Factors { get; }

    /// <summary>The jumps whose rates depend on t.</summary>
    public int[] Forced { get; }

    /// <summary>One for each of the <see cref="Forced"/>.</summary>
    public Kernel Forcings { get; }

    /// <summary>For each event, whether its condition holds.</summary>
    public Kernel Conditions { get; }

    public bool ConditionsReadTime { get; }

    /// <summary>For each state, whether nothing reads or drains it.</summary>
    public bool[] IsCounter { get; }

    /// <summary>The jumps whose factors a firing changes, and those factors (Gibson and Bruck, 2000).</summary>
    public (int[] Jumps, Kernel Factors) AffectedBy(int jump) => affected[jump].Value;

    /// <summary>The model's start in whole individuals, with a note for each state that had to be rounded.</summary>
    public (RunStart Start, List<string> Notes) Start(RunStart? given = null)
    {
        var (start, notes) = (given ?? Ode.Start(), new List<string>());
        foreach (var (state, value) in Model.States.Zip(start.Initial))
        {
            bool isWhole = Math.Abs(value - Math.Round(value)) <= 1e-9 * Math.Max(1, value);
            if (!(value <= JumpRun.LargestCount) || (!isWhole && value < 1))
            {
                throw new InputException(
                    $"--stochastic counts individuals, from 0 to {JumpRun.LargestCount:0e0}, but {state.InitialSymbol} "
                        + $"is {value:g6}. Give whole numbers, and if the model is in fractions, rates to match."
                );
            }

            notes.AddRange(isWhole ? [] : [$"{state.InitialSymbol} is rounded from {value:g10} to {Math.Round(value)}."]);
        }

        return (new RunStart(start.Parameters, [.. start.Initial.Select(value => Math.Abs(Math.Round(value)))]), notes);
    }

    private Jump JumpOf(Flow flow)
    {
        var rate = Model.Expand(flow.Rate);
        var timed = rate.Factors.ToLookup(factor => factor.Contains(Symbol.Time));
        (int State, double By)[] changes =
        [
            .. flow.Sources.Concat(flow.Targets).Select(state => (Model.IndexOf(state), flow.Change(state).Approximation)),
        ];
        var jump = new Jump(flow, changes, Expr.Multiply([rate.Coefficient, .. timed[false]]), Expr.Multiply(timed[true]));
        return changes.All(change => double.IsInteger(change.By))
            ? jump
            : throw new InputException(
                $"--stochastic moves whole individuals, but {jump} moves part of one. Split it into two flows."
            );
    }

    private (int[], Kernel) FindAffected(Jump fired)
    {
        var moves = fired.Changes.ToDictionary(change => Model.States[change.State].Symbol, change => change.By);
        var known = new Dictionary<Expr, bool>(ReferenceEqualityComparer.Instance);
        int[] found =
        [
            .. readers
                .Value[null]
                .Union(moves.Keys.SelectMany(state => readers.Value[state]))
                .Order()
                .Where(j => Changes(Jumps[j].Factor)),
        ];
        return 2 * found.Length > Jumps.Length
            ? ([.. Enumerable.Range(0, Jumps.Length)], Factors)
            : (found, Ode.Compile(found.Select(j => Jumps[j].Factor)));

        // A move within a total such as N leaves it as it was.
        bool Changes(Expr formula) =>
            known.TryGetValue(formula, out bool answer)
                ? answer
                : known[formula] = formula switch
                {
                    Symbol name => moves.ContainsKey(name),
                    Sum when formula.Terms.All(term => term is Symbol) => formula.Terms.Sum(term =>
                        moves.GetValueOrDefault((Symbol)term)
                    ) != 0,
                    _ => formula.Operands.Any(Changes),
                };
    }
}
