using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Infection;
using Kermack.Compilation;
using Kermack.Numerics;
using Kermack.Numerics.Sampling;
using Kermack.Simulation;
using Kermack.Simulation.Ensembles;

namespace Kermack.Analysis.Sweeps;

/// <summary>
/// R0 at each point of a sweep. A formula belongs to one disease-free state, and other values can call for another. So it is used
/// only if it agrees with the next-generation matrix at the corners and at scattered points, and only where nothing varied is
/// zero and the same classes are populated. Anywhere else the matrix is worked out afresh. Where R0 has no formula but F and V do,
/// theirs are used under the same rule.
/// </summary>
internal sealed class SweptReproduction
{
    private const int Probes = 16;

    private readonly OdeSystem system;
    private readonly VariedModel varied;
    private readonly InfectionStructure structure;
    private readonly Kernel? formulas;
    private readonly int[] signs = [];

    /// <summary>The order of F and V, if the formulas begin with those; 0 if they begin with R0.</summary>
    private readonly int order;

    public SweptReproduction(OdeSystem system, VariedModel varied, Design design)
    {
        (this.system, this.varied) = (system, varied);
        structure = InfectionStructure.Find(new Subject(varied.Model).Admitted)
            ?? throw new InputException(
                $"{varied.Model.Name} has no R0, since no infection was found in it. If it has one, name its stages after "
                    + $"'infected'."
            );
        if (design.Count <= 2 * Probes || structure.ByFamily is not null)
        {
            return;
        }

        var probes = ProbesOf(design).Where(point => !point.Contains(0)).ToList();
        var analysis = probes.Count > 0 ? new ModelAnalysis(varied.At(probes[0])) : null;
        if (analysis?.Reproduction is { Working: { } working, DiseaseFree: { } state } && state.Formulas.Count > 0)
        {
            order = working.R0 is null ? working.F.Length : 0;
            var leading = working.R0 is { } formula
                ? [formula.Plain]
                : working
                    .F.Concat(working.V)
                    .SelectMany(row => row)
                    .Select(entry => analysis.Subject.Notation.Plain(entry).Substitute(state.Empty));
            formulas = system.Compile([.. leading, .. state.Formulas.Values.Select(analysis.Subject.Notation.Plain)]);
            signs = [.. Evaluate(formulas, probes[0]).Select(column => SignOf(column[0]))];
            bool Agrees(double[] point) =>
                ByFormula(point) is not { } value || Math.Abs(value - ByMatrix(point).Value) <= 1e-9 * value;
            formulas =
                formulas.StatesRead.Length == 0 && analysis.Reproduction.Value is not null && probes.TrueForAll(Agrees)
                    ? formulas
                    : null;
        }
    }

    /// <summary>Fills in the last measure of a block.</summary>
    public void Take(Column[] points, RunBlock block)
    {
        var values = formulas is null ? null : Column.Evaluate(formulas.Tape, block.Inputs, 0, block.Initial);
        for (int run = 0; run < block.Count; run++)
        {
            block.Set(
                run,
                block.Measured.Length - 1,
                values is not null && ValueIn(points, values, run) is { } value
                    ? new Outcome(value)
                    : ByMatrix(RunBlock.ValuesOf(run, points))
            );
        }
    }

    private static int SignOf(double value) => double.IsFinite(value) ? Math.Sign(value) : 2;

    private static IEnumerable<double[]> ProbesOf(Design design)
    {
        var random = RandomStream.Of(0, 0);
        int dimensions = design.Variations.Count;
        var scattered = Enumerable.Range(0, Probes).Select(_ => design[(long)(random.Next() % (ulong)design.Count)]);
        var corners = Enumerable
            .Range(0, 1 << Math.Min(dimensions, 4))
            .Select(corner =>
                design
                    .Variations.Select(
                        (each, k) =>
                            (dimensions <= 4 ? (ulong)corner >> k : random.Next()) % 2 == 0 ? each.Given.Max() : Least(each)
                    )
                    .ToArray()
            );
        return scattered.Concat(corners);

        static double Least(Variation each) =>
            each.Given.Min() is not 0 and var least ? least
            : each.IsList ? each.Given.Where(value => value != 0).DefaultIfEmpty(0).Min()
            : each.Given.Max() / (each.Count - 1 ?? 1000);
    }

    private Column[] Evaluate(Kernel kernel, double[] point)
    {
        var block = new RunBlock(system, varied.ParametersAt([.. point]), count: 1, measures: 0);
        return Column.Evaluate(kernel.Tape, block.Inputs, 0, block.Initial);
    }

    private double? ByFormula(double[] point) => ValueIn([.. point], Evaluate(formulas!, point), 0);

    private double? ValueIn(Column[] points, Column[] values, int run) =>
        !FormulaHolds(points, values, run) ? null
        : order == 0 ? values[0][run]
        : RadiusIn(values, run);

    /// <summary>Null unless every stay is finite, which for V's signs is so just when Vx = 1 has a positive solution.</summary>
    private double? RadiusIn(Column[] values, int run)
    {
        var sojourn = new DenseLu(order);
        for (int k = 0; k < order * order; k++)
        {
            sojourn.Entries[k] = values[order * order + k][run];
        }

        if (!sojourn.Factor())
        {
            return null;
        }

        double[] Solved(Func<int, double> side)
        {
            double[] vector = [.. Enumerable.Range(0, order).Select(side)];
            sojourn.Solve(vector);
            return vector;
        }

        if (!Array.TrueForAll(Solved(_ => 1), stay => stay > 0 && double.IsFinite(stay)))
        {
            return null;
        }

        int[] entries = [.. Enumerable.Range(0, order).Where(i => signs.AsSpan(i * order, order).ContainsAnyExcept(0))];
        double[][] offspring = Array.ConvertAll(entries, entry =>
        {
            double[] stays = Solved(k => k == entry ? 1 : 0);
            return Array.ConvertAll(entries, i => stays.Select((stay, k) => values[i * order + k][run] * stay).Sum());
        });
        return offspring.All(row => double.IsFinite(row.Sum())) ? NextGeneration.SpectralRadius(offspring) : null;
    }

    private bool FormulaHolds(Column[] points, Column[] values, int run)
    {
        bool holds = double.IsFinite(values[0][run]);
        foreach (var column in points)
        {
            holds &= column[run] != 0;
        }

        for (int k = 0; k < values.Length; k++)
        {
            holds &= SignOf(values[k][run]) == signs[k];
        }

        return holds;
    }

    private Outcome ByMatrix(double[] point)
    {
        try
        {
            var model = varied.At(point);
            return Reproduction.ValueOf(model, structure) is var value && double.IsFinite(value)
                ? new Outcome(value)
                : Outcome.Failed(
                    $"R0 was not found, because {new ModelAnalysis(model).Reproduction?.Reason ?? "there is no infection"}."
                );
        }
        catch (Exception failure) when (failure is ComputationException or InputException)
        {
            return Outcome.Failed(failure.Message);
        }
    }
}
