using Kermack.Algebra.Linear;
using Kermack.Numerics;

namespace Kermack.Simulation;

/// <summary>
/// Looks after states near the smallest double. One that can reproduce is followed further in a smaller unit.
/// The others, and any that get too deep even for that, are set to zero and watched in case they would have come back.
/// </summary>
internal sealed class Underflow(
    OdeSystem system,
    RateFunction rates,
    StateScale scale,
    bool follows,
    List<SolverWarning> warnings
)
{
    /// <summary>A state above this needs no care.</summary>
    public const double Small = 1e-260;

    /// <summary>About 1e-3000.</summary>
    private const int DeepestExponent = -10_000;

    private const long MostWideWork = 200_000_000;

    private readonly SortedSet<int> lost = [];
    private double lostAt,
        lostDepth = double.PositiveInfinity;
    private int stepsSinceLoss;
    private bool warned;

    /// <summary>Whether no state is held in a smaller unit, or has been lost.</summary>
    public bool IsIdle => !scale.IsActive && lost.Count == 0;

    /// <summary>The states that lie on a cycle of gains.</summary>
    private HashSet<int> Reproducing => field ??= FindReproducing();

    /// <summary>Whether it changed the held state.</summary>
    public bool Rescale(double time, double[] held, double[] previous)
    {
        bool changed = false;
        for (int i = 0; i < held.Length; i++)
        {
            if (held[i] != 0 && (Math.Abs(held[i]) < Small || scale.Exponents[i] != 0))
            {
                changed |= Rescale(time, held, i, Math.Abs(held[i]) < Math.Abs(previous[i]));
            }
        }

        // A lost state matters once its present growth, kept up since it was lost, would have made good the depth.
        if (lost.Count > 0 && stepsSinceLoss++ % (lost.Count < 8 ? 1 : 16) == 0 && time > lostAt)
        {
            WarnIfLostStatesGrow(time, held, lostDepth / (time - lostAt));
        }

        return changed;
    }

    /// <summary>
    /// Whether states that were set to zero would now grow faster than a given rate, or have been found to before.
    /// </summary>
    public bool WarnIfLostStatesGrow(double time, double[] held, double rate)
    {
        int[] block = [.. lost.Where(i => held[i] == 0)];
        if (!warned && block.Length > 0 && !rates.Field.IsDense && Grows(block, time, held, rate))
        {
            warned = true;
            warnings.Add(
                new(
                    WarningKind.Underflow,
                    lostAt,
                    $"{system.Model.States[block[0]].Name} became too small to follow "
                        + $"at t = {lostAt:g6} and was set to 0, but by t = {time:g6} it may have come back, "
                        + "which this solution does not show."
                )
            );
        }

        return warned;
    }

    private bool Rescale(double time, double[] held, int i, bool isFalling)
    {
        double size = Math.Abs(held[i]);
        int exponent = scale.Exponents[i];
        bool isFollowed =
            follows
            && !rates.Field.IsDense
            && exponent > DeepestExponent
            && rates.WideWork < MostWideWork
            && Reproducing.Contains(i);
        if (isFollowed && (exponent == 0 || size is < 1e-20 or > 1e20))
        {
            scale.Store(held, i, WideDouble.Of(held[i], exponent));
            return true;
        }

        if (isFollowed || (exponent == 0 && !(isFalling && size < 1e5 * ErrorControl.Negligible)))
        {
            return false;
        }

        if (!rates.IsSigned[i] && lost.Add(i) && (lost.Count == 1 || exponent != 0))
        {
            (lostAt, lostDepth) = (time, -Math.Log(size) - exponent * Math.Log(2));
        }

        scale.Store(held, i, 0);
        return true;
    }

    /// <summary>
    /// Among empty populations the Jacobian J is Metzler, so all decay exactly if (rate − J)v = 1 has a positive solution.
    /// </summary>
    private bool Grows(int[] block, double time, double[] held, double rate)
    {
        var jacobian = rates.Field.Jacobian;
        var entries = new double[jacobian.Kernel.OutputCount];
        rates.EvaluateJacobian(time, held, entries);
        var lu = new DenseLu(block.Length);
        for (int k = 0; k < lu.Entries.Length; k++)
        {
            var (row, column) = Math.DivRem(k, block.Length);
            int place = jacobian.Pattern.IndexOf(block[row], block[column]);
            lu.Entries[k] = (row == column ? rate : 0) - (place < 0 ? 0 : entries[place]);
        }

        double[] solution = [.. block.Select(_ => 1.0)];
        if (!lu.Factor())
        {
            return true;
        }

        lu.Solve(solution);
        return solution.Any(value => value <= 0);
    }

    private HashSet<int> FindReproducing()
    {
        var model = system.Model;
        var feeders = model.States.Select(_ => new HashSet<int>()).ToArray();
        foreach (var flow in model.Flows)
        {
            foreach (var target in flow.Targets)
            {
                feeders[model.IndexOf(target)]
                    .UnionWith(model.Expand(flow.Rate).Symbols.Select(model.IndexOf).Where(state => state >= 0));
            }
        }

        return
        [
            .. Digraph
                .Components(feeders.Length, state => feeders[state])
                .Where(component => component.Length > 1 || feeders[component[0]].Contains(component[0]))
                .SelectMany(component => component),
        ];
    }
}
