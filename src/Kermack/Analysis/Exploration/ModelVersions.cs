using System.Globalization;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Stability;
using Kermack.Language;
using Kermack.Simulation;

namespace Kermack.Analysis.Exploration;

/// <summary>What changes as one value of a model is moved along its slider.</summary>
internal static class ModelVersions
{
    private const int MostTried = 10,
        MostStates = 12,
        Samples = 120;

    private static readonly double[] Probes = [0.004, 0.06, 0.21, 0.43, 0.68, 0.97];

    /// <summary>The parameter that changes the equilibria most often; of equals, the first that raises R0.</summary>
    public static Symbol MostTelling(ModelAnalysis analysis, IReadOnlyList<(Symbol Name, SliderRange Range)> sliders)
    {
        var raising = analysis.Elasticities.Where(each => each.Value > 0.5).Select(each => each.Parameter).ToHashSet();
        var tried = sliders
            .Take(Math.Max(1, analysis.Model.Parameters.Count))
            .OrderBy(slider => !raising.Contains(slider.Name))
            .Take(MostTried)
            .ToList();
        return raising.Count > 0 || analysis.Model.States.Count > MostStates || analysis.Subject.DependsOnTime
            ? tried[0].Name
            : tried
                .MaxBy(slider =>
                    Probes
                        .Select(share => Kinds(At(analysis, slider.Name, slider.Range.At(share))))
                        .OfType<string>()
                        .Distinct()
                        .Count()
                )
                .Name;
    }

    /// <summary>The long run of a formula along a slider. It is null at values that the model cannot take.</summary>
    public static List<(double Value, LongRunResult? Run)> LongRuns(
        ModelAnalysis analysis,
        Symbol name,
        SliderRange range,
        Expr watched
    ) =>
        [
            .. from k in Enumerable.Range(0, Samples + 1)
            let value = range.At(Math.Max(k, 0.05) / Samples)
            select (
                value,
                At(analysis, name, value) is { } version
                    ? version.Subject.Compiled.LongRunOf(version.Model, [watched], analysis.Options with { MostSteps = 30_000 })
                    : null
            ),
        ];

    private static ModelAnalysis? At(ModelAnalysis analysis, Symbol name, double value)
    {
        try
        {
            var model = ModelEdits.Set(analysis.Model, string.Create(CultureInfo.InvariantCulture, $"{name.Name} = {value:G5}"));
            return new ModelAnalysis(model, analysis.Options, analysis.Subject.Compiled, isBrief: true);
        }
        catch (ModelException)
        {
            return null;
        }
    }

    private static string? Kinds(ModelAnalysis? version) =>
        version is null
            ? null
            : string.Join(
                ',',
                version.Equilibria.Current.Select(each =>
                    (each.Stability.Verdict, each.Stability is { Verdict: Verdict.Stable, Period: not null })
                )
            );
}
