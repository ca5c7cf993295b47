using Kermack.Algebra.Expressions;
using Kermack.Analysis.Geometry;
using Kermack.Models;

namespace Kermack.Analysis.Exploration;

/// <summary>The values that are worth trying for a parameter or an initial value.</summary>
internal sealed record SliderRange(double Least, double Most, bool IsLogarithmic = false)
{
    /// <summary>Values outside these bounds are usually known only to an order of magnitude.</summary>
    private const double Small = 0.01,
        Large = 1e4;

    /// <summary>A first case or two, in a far larger population.</summary>
    private const double SeedShare = 0.05;

    /// <summary>For each parameter, and then each initial value, by name. All must have values.</summary>
    public static List<(Symbol Name, SliderRange Range)> Of(ModelAnalysis analysis)
    {
        var (model, values) = (analysis.Model, analysis.Subject.Values);
        var shares = analysis
            .Subject.Rates.Concat(model.States.Select(state => model.Expand(state.Initial)))
            .SelectMany(rate => rate.Nodes())
            .Where(node => node is Sum { Terms.Count: 2 })
            .SelectMany(sum => sum.Symbols.Where(name => sum == 1 - name || sum == name - 1))
            .ToHashSet();
        var powers = analysis.Elasticities.ToDictionary(each => each.Parameter, each => each.Value);
        double Threshold(Symbol name) =>
            values.Number(name) * Math.Pow(analysis.Reproduction?.Value ?? 1, -1 / (powers.GetValueOrDefault(name) ?? 1e9));

        double total = model.States.Sum(state => Math.Abs(values.Number(state.InitialSymbol)));
        double reach =
            model.States is [var only] && total == 0 && Slice.Line(analysis) is { } line && !only.IsReal
                ? new PhaseLine(line).Window().Upper
                : total;
        double Farthest(Symbol state) =>
            analysis.Equilibria.States.Contains(state)
                ? analysis.Equilibria.Current.Select(each => Math.Abs(each.Point[state])).DefaultIfEmpty().Max()
                : 0;

        return
        [
            .. model.Parameters.Select(each =>
                (each.Symbol, OfParameter(each, values.Number(each.Symbol), shares.Contains(each.Symbol), Threshold(each.Symbol)))
            ),
            .. model.States.Select(each =>
                (each.InitialSymbol, OfStart(each, values.Number(each.InitialSymbol), reach, Farthest(each.Symbol)))
            ),
        ];
    }

    /// <summary>A value part of the way along.</summary>
    public double At(double share) => IsLogarithmic ? Least * Math.Pow(Most / Least, share) : double.Lerp(Least, Most, share);

    private static SliderRange OfParameter(Parameter parameter, double value, bool isShare, double threshold)
    {
        // The value at which R0 would be 1 is kept in reach, unless it is far off.
        double far = threshold > value && threshold < 10 * value ? 1.3 * threshold : 0;
        return parameter.IsReal ? AroundZero(value)
            : value == 0 || (isShare && value <= 1) ? new(0, 1)
            : value is < Small or >= Large ? new(Decade(value / 100), Decade(value * 100), IsLogarithmic: true)
            : new(0, Rounded(Math.Max(2.4 * value, far)));
    }

    /// <summary>A start can be put beyond the farthest equilibrium.</summary>
    private static SliderRange OfStart(State state, double value, double total, double farthest)
    {
        double most = Math.Max(total, 1.2 * farthest);
        return state.IsReal ? AroundZero(Math.Max(Math.Abs(value), 0.6 * farthest))
            : value <= 0 ? new(0, Rounded(most))
            : value < SeedShare * most ? new(Decade(value / 10), Rounded(most), IsLogarithmic: true)
            : new(0, Rounded(Math.Max(2 * value, 1.2 * farthest)));
    }

    private static SliderRange AroundZero(double value) => new(-Rounded(2 * Math.Abs(value)), Rounded(2 * Math.Abs(value)));

    private static double Rounded(double size) => size > 0 ? Course.RoundedUp(Math.Clamp(size, 1e-300, 1e300)) : 1;

    private static double Decade(double size) => Rounded(Math.Pow(10, Math.Round(Math.Log10(size))));
}
