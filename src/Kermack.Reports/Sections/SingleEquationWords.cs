using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Reductions;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Plots;
using Kermack.Reports.Prose;

namespace Kermack.Reports.Sections;

/// <summary>A closed epidemic as one equation, and its approximation for a mild outbreak.</summary>
internal sealed class SingleEquationWords(ModelAnalysis analysis, SingleEquation equation) : Wording(analysis)
{
    private MildOutbreak? Mild => Analysis.Reduction.Mild;

    public JsonObject Json()
    {
        string Plain(Expr formula) => $"{Notation.Plain(formula)}";
        static JsonObject Both(Estimate estimate) => new() { ["approximate"] = estimate.Approximate, ["exact"] = estimate.Exact };

        return new JsonObject
        {
            ["removed"] = equation.Removed.Name,
            ["rate"] = Plain(equation.Rate),
            ["susceptible"] = Plain(equation.Remaining),
            ["a"] = Plain(equation.A),
            ["b"] = Plain(equation.B),
            ["time_scale"] = Plain(equation.TimeScale),
            ["mild"] = Mild is not { } mild
                ? null
                : new JsonObject
                {
                    ["peak"] = Both(mild.Peak),
                    ["peak_time"] = Both(mild.PeakTime),
                    ["final_size"] = Both(mild.FinalSize),
                },
        };
    }

    public IEnumerable<Block> Blocks()
    {
        var (u, a, b) = (Notation.Unused("u", "v", "U"), Notation.Unused("a", "A"), Notation.Unused("b", "B"));
        var (removed, threshold) = (equation.Removed, equation.Threshold);
        var (susceptible, size, level) = (equation.Susceptible, equation.Start, threshold.Name);
        Phrase names = Analysis.Model.StateSymbols.Contains(removed)
            ? Say($"with {level} = {threshold.Formula}")
            : $"with {level} = {threshold.Formula}, where {removed} counts those removed since the start";
        yield return new Paragraph($"The first integral gives {susceptible} = {equation.Remaining}, {names}. That leaves:");

        var time = Notation.Simplifier.Simplify(equation.TimeScale.Substitute(level, threshold.Formula));
        Phrase units = $"with {u} = {removed / level} and time in units of {time}";
        yield return new Display(
            new Line(Primed(removed), equation.Rate),
            new Line(Primed(u), a - b * u - Expr.Exp(-u)) { Remark = units }
        );

        var (left, ill) = (size * Expr.Exp(-u), size * Primed(u) / equation.Weight);
        Phrase back = $"{susceptible} = {left}, {equation.Infected} = {ill} and {removed} = {level * u}";
        yield return new Paragraph($"Here {Valued(a, equation.A, 7)} and {Valued(b, equation.B, 4)}. Back again, {back}.");
        foreach (var block in Approximation())
        {
            yield return block;
        }
    }

    private static Phrase Miss(Estimate estimate) =>
        $"{Math.Abs(estimate.RelativeError):%} {(estimate.RelativeError < 0 ? "low" : "high")}";

    private Phrase Valued(Symbol name, Expr formula, int digits) =>
        ValueOf(formula) is { } value ? Say($"{name} = {formula} = {new Number(value, digits)}") : $"{name} = {formula}";

    /// <summary>Whether N/ρ is R0. Those immune from the start lower it, but R0 may be taken without them.</summary>
    private bool IsReproduction(Expr ratio) =>
        ValueOf(ratio) is { } value
            ? Math.Abs((Analysis.Reproduction?.Value ?? 0) / value - 1) < 1e-12
            : Analysis.Reproduction?.Formula is { } r0
                && Notation.Ring.TryConvert(Notation.Plain(ratio) - r0.Plain) is { IsZero: true };

    private IEnumerable<Block> Approximation()
    {
        var (total, removal) = (equation.Total, equation.Removal);
        var (ratio, share) = (
            total / equation.Threshold.Name,
            equation.Weight * Analysis.Subject.Initial(equation.Infected) / total
        );
        if (Mild is null && ValueOf(ratio * removal * share) is not null)
        {
            yield break;
        }

        bool isR0 = IsReproduction(ratio);
        var r0 = isR0 ? Analysis.Reproduction!.Name : Notation.Unused("Re", "R1");
        var (w, seed, delay) = (Notation.Unused("w", "W"), Notation.Unused("ε", "ε₀"), Notation.Unused("t₀", "t₁"));
        static Expr Square(Expr formula) => Expr.Pow(formula, 2);
        Expr SpeedSquared(Expr infected) => Square(r0 - 1) + 2 * Square(r0) * infected;

        var (height, phase) = (total * Square(w) / (2 * equation.Weight * Square(r0)), w * removal * (Symbol.Time - delay) / 2);
        Phrase curve = $"{equation.Infected} ≈ {height}·sech²({phase}), with {Square(w)} = {SpeedSquared(share)}";
        Phrase meaning = isR0 ? Phrase.Empty : $" and {r0} = {ratio}";
        Phrase error = Mild is { } mild ? Say($"; here its peak is {Miss(mild.Peak)}") : Phrase.Empty;
        yield return new Paragraph($"A mild outbreak has {curve}{meaning}{error}.");

        yield return new FigureBlock("mild", () => HasValues ? MildPlot.Draw(PlotRequest.Of(Analysis)) : null);

        Phrase range = $"{r0 * equation.Removed / total} is small, and so for {r0} near 1";
        Phrase peak = $"the peak nears the fraction {Square(1 - 1 / r0) / 2} of {total / equation.Weight}";
        var late = Expr.Log(2 * Square(r0 - 1) / (seed * Square(r0))) / ((r0 - 1) * removal);
        yield return new Working([
            new Paragraph(
                $"This expands the exponential to second order ({Literature.KermackMcKendrick}), which holds while {range}:"
            ),
            new Display(
                new Line(r0, ratio) { Value = Mild?.R0 },
                new Line(seed, share) { Value = Mild?.Seed, Remark = $"the fraction infected at the start" },
                new Line(w, Expr.Sqrt(SpeedSquared(seed))) { Value = Mild?.Speed },
                new Line(delay, Expr.Log((w + r0 - 1) / (w - r0 + 1)) / (w * removal)) { Value = Mild?.PeakTime.Approximate }
            ),
            new Paragraph($"As {seed} falls {peak}, but comes ever later: {delay} ≈ {late}."),
            .. Mild is { } found ? new Block[] { Errors(found) } : [],
        ]);
    }

    private static Table Errors(MildOutbreak mild)
    {
        static Phrase[] Row(string name, Estimate each) => [$"{name}", $"{each.Approximate}", $"{each.Exact}", Miss(each)];

        return new Table(
            ["quantity", "approximate", "exact", "error"],
            [Row("peak", mild.Peak), Row("time of the peak", mild.PeakTime), Row("removed in the end", mild.FinalSize)]
        );
    }
}
