using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Infection;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Numerics;
using Kermack.Simulation;

namespace Kermack.Analysis.Groups;

/// <summary>
/// The next-generation matrix FV⁻¹ of a large model, which is applied but never formed: V is factored as a sparse matrix,
/// and F is the slope of the compiled rates. Each set of compartments that all infect one another is solved apart, since
/// an eigenvalue that several share cannot be found accurately from the whole.
/// </summary>
internal sealed class SparseGenerations
{
    private readonly FamilyInfection infection;
    private readonly Linearised slopes;
    private readonly SparseLu sojourn;
    private readonly int size;
    private readonly List<int[]> classes = [];

    /// <param name="infection">The model's.</param>
    /// <param name="valued">The model, or a copy with other values. None may be missing.</param>
    public SparseGenerations(FamilyInfection infection, CompartmentModel valued)
    {
        (this.infection, size) = (infection, infection.Infected.Length);
        var start = RunStart.Of(valued);
        var inputs = new Inputs([.. start.Parameters, .. start.Initial]);
        (DiseaseFree, Source, IsAtRest) = infection.Healthy.Find(valued, start, inputs);
        slopes = new Linearised(
            infection.Rates.Tape,
            inputs,
            DiseaseFree,
            [.. infection.Infected.Select(infection.Model.IndexOf)]
        );
        Entries = [.. Enumerable.Range(0, size).Where(k => !infection.NewInfections[k].IsZero)];

        var rows = Enumerable.Range(size, size).Select(slopes.Row).ToList();
        var pattern = new SparsePattern([.. rows.Select(row => row.Keys.Order())]);
        sojourn = new SparseLu(new EliminationPlan(pattern));
        Obstacle = infection.Obstacle ?? FindObstacle(rows, pattern);
        if (Obstacle is null)
        {
            classes = Classes();
            var radii = classes
                .Select(members => members.Intersect(Entries).ToArray())
                .Where(entries => entries.Length > 0)
                .Select(entries => Leading(entries, Next))
                .ToList();
            (R0, Obstacle) = radii.Contains(null)
                ? (double.NaN, "the search for the largest eigenvalue did not converge")
                : (radii.Max() ?? 0, null);
        }
    }

    public double[] DiseaseFree { get; }

    public DiseaseFreeSource Source { get; }

    public bool IsAtRest { get; }

    /// <summary>Whether infected compartments fill even when all of them are empty.</summary>
    public bool HasImports => slopes.Values.Take(2 * size).Any(rate => rate > 0);

    /// <summary>Why the theory does not apply, as a clause; null if it does.</summary>
    public string? Obstacle { get; }

    /// <summary>The infected compartments in which new infections appear.</summary>
    public int[] Entries { get; }

    public double R0 { get; } = double.NaN;

    /// <summary>The leading eigenvalue of F − V; null if it was not found.</summary>
    public double? GrowthRate =>
        classes.Select(members => Leading(members, Growth)).ToList() is var rates && !rates.Contains(null) ? rates.Max() : null;

    public Offspring Offspring => new([.. Entries.Select(k => infection.Infected[k])], cases => Within(Entries, Next, cases));

    public double[][] F => Dense(0, 1);

    public double[][] V => Dense(size, -1);

    private double[] Next(double[] cases)
    {
        sojourn.Solve(cases);
        return slopes.Apply(cases);
    }

    private double[] Growth(double[] cases)
    {
        double[] changes = slopes.Apply(cases);
        Vectors.AddMultiple(changes.AsSpan(0, size), 1, changes.AsSpan(size, size));
        return changes;
    }

    private double? Leading(int[] members, Func<double[], double[]> apply) =>
        Arnoldi.Leading(members.Length, part => Within(members, apply, part))?.Value;

    private double[] Within(int[] members, Func<double[], double[]> apply, double[] part)
    {
        var whole = new double[size];
        for (int k = 0; k < members.Length; k++)
        {
            whole[members[k]] = part[k];
        }

        double[] result = apply(whole);
        return Array.ConvertAll(members, member => result[member]);
    }

    private double[][] Dense(int first, int sign) =>
        [
            .. Enumerable
                .Range(first, size)
                .Select(slopes.Row)
                .Select(row => Enumerable.Range(0, size).Select(column => sign * row.GetValueOrDefault(column)).ToArray()),
        ];

    private string? FindObstacle(List<Dictionary<int, double>> transitions, SparsePattern pattern)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, size)],
            changes = slopes.Apply(ones);
        List<Symbol> Where(Func<int, bool> isAtFault) => [.. infection.Infected.Where((_, k) => isAtFault(k)).Take(3)];
        if (Entries.Length == 0)
        {
            return "no flow into the infected compartments needs both an infected and an uninfected state. Name the new infections with 'new_infections'";
        }

        if (Where(k => !double.IsFinite(changes[k] + changes[size + k])) is [_, ..] rough)
        {
            return $"the rate of {Prose.List(rough)} has no slope at the disease-free state, as when a group is empty";
        }

        if (
            Where(k =>
                changes[k] < 0
                || transitions[k].Any(entry => entry.Key != k && entry.Value < -1e-12 * transitions[k].Values.Max(Math.Abs))
            )
            is [_, ..] negative
        )
        {
            return $"the rate at which other infected compartments fill {Prose.List(negative)} is negative";
        }

        // With those signs, everyone leaves in the end exactly if Vx = 1 has a positive solution.
        if (sojourn.Factor(0, [.. transitions.SelectMany((row, k) => pattern.Row(k).Select(column => row[column]))]))
        {
            sojourn.Solve(ones);
            if (Array.TrueForAll(ones, time => time is > 0 and < 1e14))
            {
                return null;
            }
        }

        return "the infected never leave, or multiply without new infections, so each causes infinitely many cases";
    }

    /// <summary>Paths between compartments run through the tape's registers, which are far fewer than the pairs that they join.</summary>
    private List<int[]> Classes()
    {
        int[] outputs = infection.Rates.Tape.Outputs;
        IEnumerable<int> Causes(int node) =>
            node < size ? [size + outputs[node], size + outputs[size + node]]
            : slopes.ColumnOf.TryGetValue(node - size, out int column) ? [column]
            : slopes.Causes(node - size).Select(place => size + place);
        return
        [
            .. Digraph
                .Components(size + slopes.RegisterCount, Causes, roots: size)
                .Where(component => component[0] < size)
                .Select(component => component.TakeWhile(node => node < size).ToArray()),
        ];
    }
}
