using System.Numerics;
using Kermack.Compilation;
using Kermack.Models;

namespace Kermack.Simulation.Jumps;

/// <summary>
/// How often each jump is tried in one run: the size of its factor times a ceiling on its forcing. A large system keeps them in
/// a tree of sums, so that a choice or a change costs the logarithm of their number.
/// </summary>
internal sealed class Propensities
{
    private readonly JumpSystem system;
    private readonly Inputs inputs;
    private readonly Evaluator all;
    private readonly Evaluator?[] affected;
    private readonly double[] state,
        sums,
        fresh;

    /// <summary>Where the tree's leaves start; 0 with no tree, when <see cref="sums"/> holds running totals.</summary>
    private readonly int leaves;

    public Propensities(JumpSystem system, Inputs inputs, double[] state)
    {
        int count = system.Jumps.Length;
        (this.system, this.inputs, this.state, all) = (system, inputs, state, system.Factors.Bind(inputs));
        leaves = system.IsLarge ? (int)BitOperations.RoundUpToPowerOf2((uint)count) : 0;
        (sums, fresh, affected) = (new double[Math.Max(count, 2 * leaves)], new double[count], new Evaluator?[count]);
        (Factors, Ceilings) = (new double[count], [.. Enumerable.Repeat(1.0, count)]);
    }

    public double[] Factors { get; }

    /// <summary>After changing these, call <see cref="Sum"/>.</summary>
    public double[] Ceilings { get; }

    public double Total { get; private set; }

    /// <summary>The factors at any state.</summary>
    public void Evaluate(double time, double[] at, double[] factors)
    {
        all.Evaluate(time, at, factors);
        for (int j = 0; j < factors.Length; j++)
        {
            if (!double.IsFinite(factors[j]))
            {
                factors[j] = Limit(j, time, at);
            }
        }
    }

    public void Sum()
    {
        double total = 0;
        for (int j = 0; j < Factors.Length; j++)
        {
            double size = Math.Abs(Factors[j]) * Ceilings[j];
            total += size;
            sums[leaves + j] = leaves == 0 ? total : size;
        }

        for (int node = leaves - 1; node > 0; node--)
        {
            sums[node] = sums[2 * node] + sums[2 * node + 1];
        }

        Total = leaves == 0 ? total : sums[1];
    }

    public void UpdateAfter(int fired, double time)
    {
        if (leaves == 0 || (system.AffectedBy(fired) is var (jumps, kernel) && kernel == system.Factors))
        {
            Evaluate(time, state, Factors);
            Sum();
            return;
        }

        (affected[fired] ??= kernel.Bind(inputs)).Evaluate(time, state, fresh);
        for (int k = 0; k < jumps.Length; k++)
        {
            int j = jumps[k];
            Factors[j] = double.IsFinite(fresh[k]) ? fresh[k] : Limit(j, time, state);
            sums[leaves + j] = Math.Abs(Factors[j]) * Ceilings[j];

            // Each sum is made afresh from its two parts, so rounding never builds up.
            for (int node = (leaves + j) / 2; node > 0; node /= 2)
            {
                sums[node] = sums[2 * node] + sums[2 * node + 1];
            }
        }

        Total = sums[1];
    }

    /// <summary>The jump that a number between 0 and 1 picks. One with no chance is never picked.</summary>
    public int Choose(double uniform)
    {
        double target = uniform * Total;
        int node = leaves == 0 ? 0 : 1;
        for (int j = 0; leaves == 0 && j < sums.Length - 1; j++)
        {
            node += sums[j] <= target ? 1 : 0;
        }

        while (node < leaves)
        {
            node *= 2;
            if (target >= sums[node] && sums[node + 1] > 0)
            {
                target -= sums[node++];
            }
        }

        return node - leaves;
    }

    /// <summary>A rate such as S·I/N is 0 when nobody is there.</summary>
    private double Limit(int jump, double time, double[] at)
    {
        var factor = system.Jumps[jump].Factor;
        var empty = factor.Symbols.Where(name => system.Model.IndexOf(name) is >= 0 and int index && at[index] == 0);
        return empty.Any(name => RateTerms.VanishesWith(factor, name)) ? 0 : throw JumpRun.NoRate(system.Jumps[jump], time);
    }
}
