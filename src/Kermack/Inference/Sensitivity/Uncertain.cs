using Kermack.Algebra.Expressions;
using Kermack.Formats.Tables;
using Kermack.Simulation.Ensembles;
using MathNet.Numerics.Distributions;

namespace Kermack.Inference.Sensitivity;

/// <summary>A parameter or an initial value that is known only by its distribution.</summary>
/// <param name="Name">Such as beta or I(0).</param>
/// <param name="Written">The distribution, for readers.</param>
/// <param name="Quantile">The value below which a share lies, for shares strictly between 0 and 1.</param>
internal sealed record Uncertain(Symbol Name, string Written, Func<double, double> Quantile)
{
    private const string Forms =
        "Uniform(min, max), LogUniform(min, max), Triangular(min, mode, max), Normal(mean, sd), LogNormal(median, sd), Beta(a, b), "
        + "Gamma(mean=, sd=), Gamma(shape=, rate=) or Gamma(shape=, scale=)";

    public Remark? Remark { get; init; }

    /// <summary>Even over a range or over its logarithm, or over the values of a list.</summary>
    public static Uncertain Of(Variation range) =>
        range.Given.Min() == range.Given.Max()
            ? throw new InputException($"{range.Name} has only one value. Give it a range, or fix it with --set.")
        : range.IsList
            ? new(
                range.Name,
                $"one of {string.Join(", ", range.Given.Select(value => $"{value:g6}"))}",
                Listed([.. range.Given.Order()])
            )
        : range.Count is not null
            ? throw new InputException(
                $"The range of {range.Name} is sampled, so leave out :{range.Count}. --runs sets the size of the sample."
            )
        : new(
            range.Name,
            $"{(range.IsLogarithmic ? "LogUniform" : "Uniform")}({range.Given.Min():g6}, {range.Given.Max():g6})",
            new Variation(range.Name, [range.Given.Min(), range.Given.Max()], null) { IsLogarithmic = range.IsLogarithmic }.At
        );

    /// <summary>Each parameter of the dynamics that is not 0, evenly within a share of its value. A proportion stays below 1.</summary>
    public static IEnumerable<Uncertain> Around(Models.CompartmentModel model, double share)
    {
        var formulas = Likelihoods.UnknownReader.FormulasOf(model with { Observations = [] });
        return from parameter in model.Parameters
               let value = parameter.Value?.Evaluate() ?? 0
               where value != 0 && formulas.Any(formula => formula.Contains(parameter.Symbol))
               let most = value is > 0 and <= 1 && Likelihoods.UnknownReader.WhyAShare(model, parameter.Symbol, formulas) is not null
                   ? 1
                   : double.MaxValue
               select Of(new Variation(parameter.Symbol, [value * (1 - share), Math.Min(most, value * (1 + share))], null));
    }

    /// <param name="name">What it is the distribution of.</param>
    /// <param name="family">Such as LogNormal, in any case.</param>
    /// <param name="arguments">Each with the word that was written before it, or "".</param>
    /// <param name="isReal">Whether it may be negative. If not, a normal distribution is cut off at 0.</param>
    public static Uncertain Of(Symbol name, string family, IReadOnlyList<(string Word, double Value)> arguments, bool isReal)
    {
        string written =
            $"{family}({string.Join(", ", arguments.Select(each => $"{each.Word}{(each.Word == "" ? "" : "=")}{each.Value:g6}"))})";
        double[] values = [.. arguments.Select(each => each.Value)];
        string words = string.Join(',', arguments.Select(each => each.Word)).Trim(',');
        var (kind, cut) = (family.Replace("_", "").ToLowerInvariant(), 0.0);
        Func<double, double> quantile = (kind, words, values) switch
        {
            ("uniform", "" or "min,max", [var min, var max]) when min < max => share => double.Lerp(min, max, share),
            ("loguniform", "" or "min,max", [> 0 and var min, var max]) when min < max => share =>
                min * Math.Pow(max / min, share),
            ("triangular", "" or "min,mode,max", [var min, var mode, var max]) when min <= mode && mode <= max && min < max =>
                share => Triangular.InvCDF(min, max, mode, share),
            ("normal", "" or "sd" or "mean,sd", [var mean, > 0 and var sd])
                when (cut = isReal ? 0 : Normal.CDF(mean, sd, 0)) <= 0.5 => share =>
                Math.Max(isReal ? double.MinValue : 0, Normal.InvCDF(mean, sd, double.Lerp(cut, 1, share))),
            ("lognormal", "" or "sd" or "median,sd", [> 0 and var median, > 0 and var sd]) => share =>
                median * Math.Exp(Normal.InvCDF(0, sd, share)),
            ("beta", "" or "a,b", [> 0 and var a, > 0 and var b]) => Inverse(
                odds => Beta.CDF(a, b, odds / (1 + odds)),
                odds => odds / (1 + odds)
            ),
            ("gamma", "mean,sd", [> 0 and var mean, > 0 and var sd]) => GammaOf(mean * mean / (sd * sd), sd * sd / mean),
            ("gamma", "shape,rate", [> 0 and var shape, > 0 and var rate]) => GammaOf(shape, 1 / rate),
            ("gamma", "shape,scale", [> 0 and var shape, > 0 and var scale]) => GammaOf(shape, scale),
            _ => throw new InputException(
                cut > 0.5 ? $"Most of {written} is negative, and {name} cannot be. If it may, mark it real in the model."
                : kind == "gamma" && words == ""
                    ? $"{written} could be read in three ways. Write Gamma(mean=, sd=), Gamma(shape=, rate=) or Gamma(shape=, scale=)."
                : $"{written} is not a distribution. Write {Forms}, with the ends in order and any spread above 0."
            ),
        };
        return !isReal && kind is "uniform" or "triangular" && values[0] < 0
            ? throw new InputException(
                $"{name} cannot be negative, as {written} would have it. If it may, mark it real in the model."
            )
            : new Uncertain(name, written, quantile)
            {
                Remark =
                    cut > 0.001
                        ? new(
                            $"{100 * cut:g2}% of {written} is negative, and is cut off. LogNormal or Gamma may suit {name} better."
                        )
                        : null,
            };
    }

    private static Func<double, double> Listed(double[] values) =>
        share => values[Math.Min((int)(share * values.Length), values.Length - 1)];

    /// <summary>Past a large shape the series converge slowly, and Wilson and Hilferty's cube is good to a millionth.</summary>
    private static Func<double, double> GammaOf(double shape, double scale) =>
        shape > 1e4
            ? share => scale * shape * Math.Pow(1 - 1 / (9 * shape) + Normal.InvCDF(0, 1, share) / (3 * Math.Sqrt(shape)), 3)
            : Inverse(value => Gamma.CDF(shape, 1, Math.Min(value, 1e6)), value => scale * value);

    /// <summary>The root is sought in the logarithm, since a small shape puts quantiles hundreds of decades apart.</summary>
    private static Func<double, double> Inverse(Func<double, double> atMost, Func<double, double> value) =>
        share =>
            value(
                Math.Exp(
                    atMost(Math.Exp(-700)) >= share
                        ? -700
                        : Numerics.RootBracket.Narrow(power => atMost(Math.Exp(power)) - share, -700, 40).Middle
                )
            );
}
