using System.Numerics;
using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Stability;

namespace Kermack;

/// <summary>An isolated equilibrium.</summary>
public sealed class SteadyState
{
    internal SteadyState(Equilibrium equilibrium)
    {
        var (point, stability, formula) = equilibrium;
        State = point.States.ToDictionary(state => state.Name, state => point[state]);
        Formulas = formula is { Source.IsClosed: true }
            ? point.States.Zip(formula.Values).ToDictionary(pair => pair.Item1.Name, pair => pair.Item2.Plain.ToString())
            : null;
        IsStable = new Finding<bool?>(
            stability.Verdict == Verdict.Marginal ? null : stability.Verdict == Verdict.Stable,
            stability
        );
        Eigenvalues = [.. stability.Eigenvalues];
    }

    /// <summary>The value of each state, but for counters that grow for ever.</summary>
    public IReadOnlyDictionary<string, double> State { get; }

    /// <summary>The same as formulas in the parameters; null where there is no closed form.</summary>
    public IReadOnlyDictionary<string, string>? Formulas { get; }

    /// <summary>Whether it attracts every feasible state near it; null where neither linear nor higher terms decide.</summary>
    public Finding<bool?> IsStable { get; }

    /// <summary>Rightmost first, without the zero that each conservation law adds.</summary>
    public IReadOnlyList<Complex> Eigenvalues { get; }
}
