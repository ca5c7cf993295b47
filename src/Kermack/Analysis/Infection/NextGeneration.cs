using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.RealNumbers;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Steady;
using Kermack.Numerics;

namespace Kermack.Analysis.Infection;

/// <summary>
/// The infected compartments' equations, linearised at the disease-free state as F − V, in numbers. R0 is the spectral radius
/// of FV⁻¹ (Diekmann, Heesterbeek and Metz, 1990; van den Driessche and Watmough, 2002).
/// </summary>
internal sealed class NextGeneration
{
    private readonly SteadyPoint point;
    private readonly Expr[][] growth;

    public NextGeneration(ConservedClass system, InfectionStructure structure, SteadyPoint point)
    {
        this.point = point;
        Expr Smooth(Expr rate) => Switches.Resolved(rate, system, point) ?? rate;

        var (infections, transitions) = Linearise(system, structure, Smooth);
        growth = ExactMatrix.Create(infections.Length, infections.Length, (i, j) => infections[i][j] - transitions[i][j]);
        (F, V) = (infections.Map(Number), transitions.Map(Number));
        Obstacle = system
            .Rates.Where((_, k) => structure.InfectedSet.Contains(system.States[k]))
            .Any(rate => Switches.Resolved(rate, system, point) is null)
            ? "a rate of the infected jumps or bends at the disease-free state, so it has no slope there"
            : FindObstacle(structure.Infected, transitions);
        Entries = [.. Enumerable.Range(0, F.Length).Where(i => F[i].Any(entry => entry != 0))];
    }

    public double[][] F { get; }

    public double[][] V { get; }

    /// <summary>Why the theory does not apply, as a clause; null if it does.</summary>
    public string? Obstacle { get; }

    /// <summary>The compartments in which new infections appear.</summary>
    public IReadOnlyList<int> Entries { get; }

    /// <summary>FV⁻¹ on the <see cref="Entries"/>: the cases of each kind (row) that one of each kind (column) causes.</summary>
    public double[][] K => field ??= Offspring();

    public double R0 => SpectralRadius(K);

    /// <summary>The leading eigenvalue of F − V.</summary>
    public double GrowthRate => Excess == 0 ? 0 : Eigenvalues.Of(growth.Map(Number)).Max(eigenvalue => eigenvalue.Real);

    /// <summary>The sign of R0 − 1, decided exactly; null if it could not be.</summary>
    public int? Excess => (excess ??= new(() => LeadingSign(growth))).Value;

    private Lazy<int?>? excess;

    /// <summary>F and V with the infected compartments at zero, in the other states.</summary>
    public static (Expr[][] F, Expr[][] V) Linearise(
        ConservedClass system,
        InfectionStructure structure,
        Func<Expr, Expr>? smooth = null
    )
    {
        Expr[][] Slopes(IEnumerable<Expr> rates) =>
            ConservedClass
                .JacobianOf([.. smooth is null ? rates : rates.Select(smooth)], structure.Infected)
                .Map(slope => slope.Substitute(name => structure.InfectedSet.Contains(name) ? Expr.Zero : null));

        var rateOf = system.States.Zip(structure.WithoutImports(system).Rates).ToDictionary();
        var infections = Slopes(structure.NewInfections.Select(system.Specialise));
        var whole = Slopes(structure.Infected.Select(state => rateOf[state]));
        return (infections, ExactMatrix.Create(whole.Length, whole.Length, (i, j) => infections[i][j] - whole[i][j]));
    }

    public static double SpectralRadius(double[][] matrix) =>
        Eigenvalues.Of(matrix).Select(eigenvalue => eigenvalue.Magnitude).DefaultIfEmpty(0).Max();

    private double Number(Expr entry) =>
        entry.IsZero
            ? 0
            : point.Enclose(entry) switch
            {
                { IsNarrow: true } narrow => narrow.Approximation,
                _ when point.SignOf(entry) == 0 => 0,
                _ => point.Number(entry),
            };

    private int? LeadingSign(Expr[][] matrix) =>
        WorkBudget
            .Within(Budgets.Question, () =>
                Tuple.Create(
                    MetzlerMatrix.LeadingSign(matrix.Map(point.Enclose))
                        ?? (
                            matrix.Map(point.Exact) is var exact && exact.All(row => !row.Contains(null))
                                ? MetzlerMatrix.LeadingSign(exact.Map(AlgebraicNumber (entry) => entry!))
                                : null
                        )
                )
            )
            ?.Item1;

    private string? FindObstacle(IReadOnlyList<Symbol> infected, Expr[][] transitions)
    {
        Symbol[] Columns(Func<int, int, bool> isAtFault) =>
            [.. infected.Where((_, j) => F.Where((_, i) => isAtFault(i, j)).Any())];

        if (Columns((i, j) => !double.IsFinite(F[i][j] + V[i][j])) is { Length: > 0 } rough)
        {
            return $"the rates have no finite slope in {Prose.List(rough)} at the disease-free state";
        }

        if (Columns((i, j) => F[i][j] < 0 || (i != j && V[i][j] > 0)) is { Length: > 0 } negative)
        {
            return $"the rate at which {Prose.List(negative)} infects, or passes into another infected compartment, is negative";
        }

        return
            (LeadingSign(transitions.Map(entry => -entry)) ?? Math.Sign(-Eigenvalues.Of(V).Min(eigenvalue => eigenvalue.Real)))
            < 0
            ? null
            : "while they are few the infected never leave, or multiply without new infections, so each causes infinitely many cases";
    }

    private double[][] Offspring()
    {
        var sojourn = DenseSolver.Inverse(V.Length, (i, j) => V[i][j])
            ?? throw new ComputationException("V is too near singular to invert.");

        // Rounding must not link compartments that nothing links.
        var reached = Entries
            .Select(entry => Digraph.Reachable([entry], j => Enumerable.Range(0, V.Length).Where(i => V[i][j] != 0)))
            .ToList();
        return ExactMatrix.Create(Entries.Count, Entries.Count, (i, j) =>
            reached[j].Sum(k => F[Entries[i]][k] * sojourn[k][Entries[j]])
        );
    }
}
