using System.Globalization;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Analysis.Geometry;

/// <summary>A model's own solution, and the spans of time that show it well.</summary>
internal sealed class Course(ModelAnalysis analysis)
{
    /// <summary>A figure cannot show more.</summary>
    private const long MostSteps = 200_000;

    public OdeSystem System => Compiled.System;

    public LongRunResult Run =>
        field ??= analysis.Outbreak?.Run
            ?? Compiled.LongRunOf(analysis.Model, [analysis.Subject.States[0]], analysis.LongRunOptions);

    /// <summary>A round time by which the solution has shown its fate.</summary>
    public double Span =>
        Run.SettlingTime is > 0 and < double.PositiveInfinity and var settled
            ? Run.Fate == Fate.BlowsUp
                ? BeforeBlowUp()
                : RoundedUp(1.1 * settled)
            : RoundedUp(analysis.Equilibria.Current.Select(each => 5 * each.Stability.EFolding).Max() ?? 10);

    private CompiledModel Compiled => analysis.Subject.Compiled;

    /// <summary>Whether every parameter that a solution needs has a value.</summary>
    public static bool Exists(ModelAnalysis analysis) =>
        analysis.Subject.Values.IsComplete
        && analysis
            .Model.Events.SelectMany(OdeSystem.FormulasOf)
            .SelectMany(formula => analysis.Model.Expand(formula).Symbols)
            .All(name => analysis.Model.Find(name) is not Parameter { Value: null });

    /// <summary>The span without any long, flat tail of one formula, such as the wait for a late event.</summary>
    public double SpanOf(Expr formula)
    {
        var trace = Follow([formula], Span);
        double range = trace.Column(0).Max() - trace.Column(0).Min();
        int last = trace.Rows.FindLastIndex(row => Math.Abs(row[0] - trace.Rows[^1][0]) > 0.01 * range);
        return last > 0 && trace.Times[last] > 0 ? Math.Min(Span, RoundedUp(1.05 * trace.Times[last])) : Span;
    }

    public LongRunResult LongRunOf(Expr formula) =>
        formula == analysis.Outbreak?.Infected ? Run : Compiled.LongRunOf(analysis.Model, [formula], analysis.LongRunOptions);

    /// <summary>A formula's value where the solution settles; null if it has none.</summary>
    public double? LimitOf(Expr formula) =>
        analysis
            .Model.Expand(formula)
            .Evaluate(name =>
                analysis.Model.IndexOf(name) is >= 0 and var k ? Run.Final[k].Limit ?? double.NaN
                : Run.Parameters.TryGetValue(name, out double value) ? value
                : analysis.Subject.Values.Number(name)
            )
            is var limit
        && double.IsFinite(limit)
            ? limit
            : null;

    /// <summary>The span of the first wave of infection, if that would be lost in the whole span; else null.</summary>
    public double? FirstWave()
    {
        if (analysis.Outbreak is not { } outbreak || Follow([outbreak.Cases], Span) is var trace && !trace.Peaks(0).Any())
        {
            return null;
        }

        var (top, peak) = trace.Peaks(0).First();
        double[] shares = [.. trace.Column(0).Select(value => value / peak.Value)];
        int trough = Enumerable
            .Range(top + 1, shares.Length - top - 1)
            .FirstOrDefault(k => shares[k] < 0.02 || (shares[k] < 0.7 && shares[k] > shares[k - 1] + 1e-9), shares.Length - 1);
        return trace.Times[trough] < Span / 5 && shares[trough..].Max() < 0.7 ? RoundedUp(1.2 * trace.Times[trough]) : null;
    }

    /// <summary>Some formulas from t = 0, with other initial values for any states that are given one.</summary>
    public Trace Follow(IReadOnlyList<Expr> formulas, double end, IReadOnlyDictionary<Symbol, double>? from = null)
    {
        var (kernel, start) = (Compiled.Compile(formulas), Compiled.Start(analysis.Model));
        double[] state =
        [
            .. analysis.Subject.States.Zip(start.Initial, (name, own) => from?.GetValueOrDefault(name, own) ?? own),
        ];
        var options = analysis.Options with { MostSteps = Math.Min(MostSteps, 20_000_000 / (System.Size + 12)) };
        return new Trace(System, start with { State = state }, kernel, end, options);
    }

    public static double RoundedUp(double time)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(time)));
        double[] leads = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];
        return double.Parse(
            (power * leads.First(lead => lead * power >= time * (1 - 1e-9))).ToString("E2", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
    }

    /// <summary>Near its end a blow-up dwarfs all that came before, so the span stops at a few times the earlier size.</summary>
    private double BeforeBlowUp()
    {
        var trace = Follow(analysis.Subject.States, Run.EndTime);
        double size = trace.Rows.Where((_, k) => trace.Times[k] <= Run.EndTime / 2).Max(row => row.Max(Math.Abs));
        int last = trace.Rows.FindIndex(row => row.Max(Math.Abs) > 5 * size);
        return last > 0 ? trace.Times[last] : Run.EndTime;
    }
}
