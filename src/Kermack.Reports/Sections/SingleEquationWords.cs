using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Reductions;
using Kermack.Reports.Documents;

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
            ["mild"] = Mild is not { } mild ? null
                : new JsonObject { ["peak"] = Both(mild.Peak), ["peak_time"] = Both(mild.PeakTime), ["final_size"] = Both(mild.FinalSize) },
        };
    }

    public IEnumerable<Block> Blocks()
    {
        var (u, a, b) = (Notation.Unused("u", "v", "U"), Notation.Unused("a", "A"), Notation.Unused("b", "B"));
        var (removed, threshold) = (equation.Removed, equation.Threshold);
        var slope = a - b * u - Expr.Exp(-u);
        Phrase counted = Analysis.Model.StateSymbols.Contains(removed) ? Phrase.Empty : $", where {removed} counts those removed since the start";
        yield return new Paragraph($"The first integral gives {equation.Susceptible} = {equation.Remaining}, with {threshold.Name} = {threshold.Formula}{counted}. One equation is left:");

        Phrase units = $"with {u} = {removed / threshold.Name} and time in units of {Notation.Simplifier.Simplify(equation.TimeScale.Substitute(threshold.Name, threshold.Formula))}";
        yield return new Display(
            new Line(Primed(removed), equation.Rate),
            new Line(Primed(u), slope) { Remark = units });

        var size = equation.Start;
        Phrase back = $"{equation.Susceptible} = {size * Expr.Exp(-u)}, {equation.Infected} = {size * Primed(u) / equation.Weight} and {removed} = {threshold.Name * u}";
        yield return new Paragraph($"Here {Valued(a, equation.A, 7)} and {Valued(b, equation.B, 4)}. Back again, {back}.");
        foreach (var block in Approximation())
        {
            yield return block;
        }
    }

    private static Symbol Primed(Symbol name) => new(name.Name + "′");

    private static Phrase Miss(Estimate estimate) => $"{Math.Abs(estimate.RelativeError):%} {(estimate.RelativeError < 0 ? "low" : "high")}";

    private Phrase Valued(Symbol name, Expr formula, int digits) =>
        ValueOf(formula) is { } value ? Say($"{name} = {formula} = {new Number(value, digits)}") : $"{name} = {formula}";

    private IEnumerable<Block> Approximation()
    {
        var ratio = equation.Total / equation.Threshold.Name;
        if (Mild is null && ValueOf(ratio) is not null)
        {
            yield break;
        }

        // Those immune from the start lower N/ρ, but R0 may be taken without them.
        bool isR0 = Analysis.Reproduction is { Value: { } known } && Math.Abs(known / (Mild?.R0 ?? double.NaN) - 1) < 1e-12;
        var r0 = isR0 ? Analysis.Reproduction!.Name : Notation.Unused("Re", "R1");
        var (w, seed, delay, z) = (Notation.Unused("w", "W"), Notation.Unused("ε", "ε₀"), Notation.Unused("t₀", "t₁"), equation.Removed / equation.Total);
        var height = equation.Total * Expr.Pow(w, 2) / (2 * equation.Weight * Expr.Pow(r0, 2));
        Phrase curve = $"{equation.Infected} ≈ {height}·sech²({w * equation.Removal * (Symbol.Time - delay) / 2})";
        Phrase error = Mild is { } mild ? Say($"; here its peak is {Miss(mild.Peak)}") : Phrase.Empty;
        var speed = Expr.Sqrt(Expr.Pow(r0 - 1, 2) + 2 * seed * Expr.Pow(r0, 2));
        var share = equation.Weight * Analysis.Subject.Initial(equation.Infected) / equation.Total;
        yield return new Paragraph($"A mild outbreak has {curve}, with {Expr.Pow(w, 2)} = {Expr.Pow(r0 - 1, 2) + 2 * share * Expr.Pow(r0, 2)}{(isR0 ? Phrase.Empty : Say($" and {r0} = {ratio}"))}{error}.");
        yield return new Working(
        [
            new Paragraph($"This expands the exponential to second order, which holds while {r0 * z} is small, and so for {r0} near 1:"),
            new Display(
                new Line(r0, ratio) { Value = Mild?.R0 },
                new Line(seed, share) { Value = Mild?.Seed, Remark = $"the fraction infected at the start" },
                new Line(w, speed) { Value = Mild?.Speed },
                new Line(delay, Expr.Log((w + r0 - 1) / (w - r0 + 1)) / (w * equation.Removal)) { Value = Mild?.PeakTime.Approximate }),
            new Paragraph($"As {seed} falls the peak nears {Expr.Pow(1 - 1 / r0, 2) / 2} of {equation.Total / equation.Weight}, but comes ever later: {delay} ≈ {Expr.Log(2 * Expr.Pow(r0 - 1, 2) / (seed * Expr.Pow(r0, 2))) / ((r0 - 1) * equation.Removal)}."),
            .. Mild is { } found ? new Block[] { Errors(found) } : [],
        ]);
    }

    private static Table Errors(MildOutbreak mild)
    {
        static Phrase[] Row(string name, Estimate each) => [$"{name}", $"{each.Approximate}", $"{each.Exact}", Miss(each)];

        return new Table(
            ["quantity", "approximate", "exact", "error"],
            [Row("peak", mild.Peak), Row("time of the peak", mild.PeakTime), Row("removed in the end", mild.FinalSize)]);
    }
}
