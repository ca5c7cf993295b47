using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Models;

namespace Kermack.Simulation;

/// <summary>Puts what went wrong in a run into the model's own terms.</summary>
internal sealed class Diagnosis(OdeSystem system, Inputs inputs)
{
    private CompartmentModel Model => system.Model;

    public void CheckStart(double[] state)
    {
        foreach (var (declared, value) in Model.States.Zip(state))
        {
            if (!double.IsFinite(value) || (value < 0 && !declared.IsReal))
            {
                throw new InputException(
                    double.IsFinite(value)
                        ? $"{declared.Name} starts at {value:g6}, but a population cannot be negative. "
                            + $"Change {declared.InitialSymbol}, or write 'real {declared.Name}' if it may be."
                        : $"{declared.InitialSymbol} = {declared.Initial} has no finite value at these parameters."
                );
            }
        }
    }

    /// <summary>Names the flow that takes most from a population that is empty.</summary>
    public string Drain(int index, double time, double[] state)
    {
        var name = Model.States[index].Symbol;
        var (flow, rate) = FlowsOf(name, time, state).MinBy(pair => pair.Flow.Change(name).Approximation * pair.Rate);
        return flow is null ? "its rate is still negative when it is empty."
            : flow.Change(name).IsNegative
                ? $"{Describe(flow)} keeps draining it when it is empty. Make that rate vanish with {name}, "
                    + $"or write 'real {name}' if it may be negative."
            : $"{Describe(flow)} has the negative rate {rate:g4}. Keep that rate from going below 0, "
                + $"or write 'real {name}' if it may be negative.";
    }

    /// <summary>Why no step is possible, and whether that is a blow-up.</summary>
    /// <param name="time">Where the solver is stuck.</param>
    /// <param name="state">The state there.</param>
    /// <param name="slope">The rates there.</param>
    /// <param name="peaks">The largest size that each state has had.</param>
    /// <param name="step">The last and shortest step that failed.</param>
    /// <param name="isExplicitOnly">Whether the stiff method was ruled out.</param>
    public (string Message, bool IsBlowUp) Breakdown(
        double time,
        double[] state,
        double[] slope,
        double[] peaks,
        double step,
        bool isExplicitOnly
    )
    {
        var indices = Enumerable.Range(0, state.Length).ToList();
        int largest = indices.MaxBy(i => Math.Abs(state[i]));
        int fastest = indices.MaxBy(i => slope[i] * state[i] > 0 ? Math.Abs(slope[i]) : 0);
        if (
            Math.Abs(state[fastest]) < 1e7 * step * Math.Abs(slope[fastest])
            && slope[fastest] * state[fastest] > 0
            && Math.Abs(state[fastest]) >= peaks[fastest]
            && double.IsFinite(slope[fastest])
        )
        {
            return (
                $"{Model.States[fastest].Name} blows up at t = {time:g6}: "
                    + $"it reaches {state[fastest]:g3} and its rate grows without bound, "
                    + "so the solution goes no further. Look for a term that limits its growth, or stop before that time.",
                true
            );
        }

        if (Math.Abs(state[largest]) > 1e150)
        {
            return (
                $"{Model.States[largest].Name} grows without bound: at t = {time:g6} it is {state[largest]:g3}, "
                    + "too large to compute with. Stop before that time.",
                false
            );
        }

        // The fault may lie at the state itself, or just ahead of it.
        double[] ahead = [.. indices.Select(i => state[i] + (double.IsFinite(slope[i]) ? 1e4 * step * slope[i] : 0))];
        return (
            (Undefined(time, time, state) ?? Undefined(time, time + 1e4 * step, ahead)) is { } undefined
                ? undefined
                : $"The solver cannot get past t = {time:g6}, "
                    + $"where {Model.States[indices.MaxBy(i => Math.Abs(slope[i]))].Name} changes faster "
                    + "than any step can follow. "
                    + $"Look for a divisor that reaches zero{(isExplicitOnly ? ", or leave out --method" : "")}.",
            false
        );
    }

    public static string OutOfSteps(double time, long steps, (Expr Source, long Changes)? busiest, bool isExplicitOnly) =>
        $"The solver gave up at t = {time:g6}, after the work of {steps:n0} steps. "
        + (
            busiest is { } top && top.Changes > steps / 100
                ? $"{top.Source} has switched {top.Changes:n0} times. Smooth it, as with tanh, "
                    + "or use two 'when' events with a gap between their levels."
                : "Choose an earlier end, a looser --rtol, or an --atol below which values do not matter"
                    + (isExplicitOnly ? ", or leave out --method: the model may be stiff." : ".")
        );

    private static string Describe(Flow flow) => $"the flow {flow}" + (flow.Line > 0 ? $" (line {flow.Line})" : "");

    private string? Undefined(double reported, double time, double[] state)
    {
        if (FlowsOf(null, time, state).FirstOrDefault(pair => !double.IsFinite(pair.Rate)).Flow is not { } flow)
        {
            return null;
        }

        string[] values =
        [
            .. Model
                .Expand(flow.Rate)
                .Symbols.Where(Model.StateSymbols.Contains)
                .Take(6)
                .Select(name => $"{name} = {state[Model.IndexOf(name)]:g6}"),
        ];
        return $"At t = {reported:g6} {Describe(flow)} has no finite "
            + $"rate{(values.Length > 0 ? ", with " : "")}{string.Join(", ", values)}. "
            + "Look for a division by zero, or a root or logarithm of a negative number.";
    }

    private List<(Flow Flow, double Rate)> FlowsOf(Symbol? name, double time, double[] state)
    {
        var flows = Model.Flows.Where(flow => name is null || !flow.Change(name).IsZero).ToList();
        var values = new double[flows.Count];
        system.Compile(flows.Select(flow => flow.Rate)).Bind(inputs).Evaluate(time, state, values);
        return [.. flows.Zip(values)];
    }
}
