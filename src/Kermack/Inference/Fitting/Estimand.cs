using Kermack.Algebra.Expressions;
using Kermack.Analysis.Sweeps;
using Kermack.Inference.Likelihoods;
using Kermack.Models;
using Kermack.Numerics.Sampling;
using Kermack.Simulation.Ensembles;

namespace Kermack.Inference.Fitting;

/// <summary>A number that follows from the unknowns, and whose profile can be traced.</summary>
/// <param name="Name">As it is printed.</param>
/// <param name="At">Its coordinate and that one's slopes, at a point. Null where it has none.</param>
/// <param name="Value">From its coordinate.</param>
internal sealed record Estimand(string Name, Func<double[], (double Level, double[] Slopes)?> At, Func<double, double> Value)
{
    /// <summary>Its place, if it is one of the unknowns.</summary>
    public int? Index { get; init; }

    public bool IsLogarithmic { get; init; }

    /// <summary>Whether no unknown enters it.</summary>
    public bool IsFixed { get; init; }

    /// <summary>How to set it, where that is a formula in the model's names.</summary>
    public Expr? Formula { get; init; }

    /// <summary>The coordinate alone, where that is cheaper than with its slopes.</summary>
    private Func<double[], double>? Level { get; init; }

    public static Estimand Of(IReadOnlyList<Unknown> unknowns, int index) =>
        new(
            unknowns[index].Name.Name,
            point => (point[index], [.. point.Select((_, j) => j == index ? 1.0 : 0)]),
            unknowns[index].Value
        )
        {
            Index = index,
            IsLogarithmic = unknowns[index].IsLogarithmic,
            Formula = unknowns[index].Name,
        };

    /// <summary>A report, which is evaluated as in a sweep. Its slopes are central differences.</summary>
    public static Estimand Of(Predictor predictor, Report report, double[] best, double end, bool isLogarithmic)
    {
        var model = predictor.Varied.Model;
        var sweep = new Sweep(model, Around(predictor, best), [report], end, predictor.Tight);
        double Level(double[] point) =>
            sweep.At(predictor.Values(point)).Cells[0].Value is var value && isLogarithmic ? Math.Log(value) : value;

        (double, double[])? At(double[] point)
        {
            double[] slopes =
            [
                .. point
                    .Select((_, j) => predictor.Neighbours(point, j))
                    .Select((pair, j) => (Level(pair.Above) - Level(pair.Below)) / (pair.Above[j] - pair.Below[j])),
            ];
            return Level(point) is var level && double.IsFinite(level + slopes.Sum()) ? (level, slopes) : null;
        }

        return new Estimand(report.Text, At, isLogarithmic ? Math.Exp : level => level)
        {
            Level = Level,
            IsLogarithmic = isLogarithmic,
            IsFixed = report.Formula.Symbols.All(name =>
                model.Find(name) is Parameter
                && predictor.Unknowns.All(each => each.Name != name && each.Name.Name != name.Name.Trim('[', ']'))
            ),
        };
    }

    /// <summary>Null where it has no value.</summary>
    public double? LevelAt(double[] point) =>
        (Level?.Invoke(point) ?? At(point)?.Level) is { } level && double.IsFinite(level) ? level : null;

    /// <summary>Points near the best fit, at which a sweep can test its quick way to R0.</summary>
    private static Design Around(Predictor predictor, double[] best)
    {
        var sample = new LatinHypercube(64, 0);
        double[] Near(Func<int, double> share) =>
            predictor.Values([
                .. predictor.Unknowns.Select((each, j) => Math.Clamp(best[j] + 2 * share(j) - 1, each.Least, each.Most)),
            ]);
        var (lows, highs) = (Near(_ => 0), Near(_ => 1));
        return new Design(
            [.. predictor.Unknowns.Select((each, j) => new Variation(each.Name, [lows[j], highs[j]], null))],
            sample.Count,
            run => Near(j => sample.Coordinate(run, j))
        );
    }
}
