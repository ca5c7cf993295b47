using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Numerics;

namespace Kermack.Simulation;

/// <summary>What a model's formulas say about whether a quiet solution may yet be disturbed.</summary>
internal sealed class Outlook
{
    private readonly OdeSystem system;
    private readonly Kernel clockFormulas;
    private readonly HashSet<Symbol> readByRates,
        readByEvents;

    public Outlook(OdeSystem system)
    {
        this.system = system;
        var model = system.Model;
        Expr[] rates = [.. model.Rates.Select(model.Expand)];
        Expr[] conditions = [.. model.Events.OfType<StateEvent>().Select(change => model.Expand(change.Condition))];
        readByRates = [.. system.PlainRates.StatesRead.Select(state => model.States[state].Symbol)];
        readByEvents = [.. conditions.SelectMany(condition => condition.Symbols)];
        var (found, visited) = (new HashSet<Expr>(), new LongSums());
        foreach (var formula in rates.Concat(conditions).Where(formula => formula.Contains(Symbol.Time)))
        {
            formula.Replace(node => node.HasTime && node.ContainsAny(model.StateSymbols) ? null : Keep(node), visited);
        }

        clockFormulas = system.Compile(found);

        Expr Keep(Expr node)
        {
            found.UnionWith(node.Contains(Symbol.Time) ? [node] : []);
            return node;
        }
    }

    /// <summary>Whether no rate depends on a state.</summary>
    public bool IsCounter(int state) => !readByRates.Contains(system.Model.States[state].Symbol);

    public bool CanTriggerEvents(int state) => readByEvents.Contains(system.Model.States[state].Symbol);

    /// <summary>
    /// Whether every function of t alone will for ever stay within the range that it has covered since <paramref name="time"/>/2.
    /// Null where interval arithmetic cannot bound one.
    /// </summary>
    public bool? FutureRepeatsPast(double time, Inputs inputs)
    {
        var clocks = clockFormulas.Bind(inputs);
        int count = clocks.Kernel.OutputCount;
        Interval[] past = new Interval[count],
            future = new Interval[count],
            whole = new Interval[count];
        var states = new Interval[system.Size];
        clocks.Enclose(new(time / 2, time), states, past);
        clocks.Enclose(new(time, double.MaxValue), states, future);
        clocks.Enclose(new(0, time), states, whole);
        bool Repeats(int k) =>
            future[k].IsBounded
            && 1e-10 * (whole[k].IsBounded ? whole[k] : past[k]).Magnitude is var slack
            && future[k].Lower >= past[k].Lower - slack
            && future[k].Upper <= past[k].Upper + slack;

        var novel = Enumerable.Range(0, count).Where(k => !Repeats(k)).ToList();
        return novel.Count == 0 ? true
            : novel.Any(k => future[k].Magnitude < 1e100) ? false
            : null;
    }
}
