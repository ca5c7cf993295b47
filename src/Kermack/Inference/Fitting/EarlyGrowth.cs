using Kermack.Analysis;
using Kermack.Analysis.Infection;
using Kermack.Formats.Tables;
using Kermack.Numerics;
using MathNet.Numerics.Distributions;

namespace Kermack.Inference.Fitting;

/// <summary>A number with the ends of its 95% interval, where it has them.</summary>
internal sealed record Bracketed(double Value, double? Lower, double? Upper);

/// <summary>
/// The R0 that a rate of exponential growth implies, if a model's transmission is scaled until it grows at that rate:
/// ρ(FV⁻¹)/ρ(F(V + r)⁻¹). For a model of stages this is the relation of Wallinga and Lipsitch (2007).
/// </summary>
/// <param name="Rate">Of growth, in the model's time.</param>
/// <param name="R0">What it implies.</param>
/// <param name="Scaling">The factor on the model's new infections that gives that rate.</param>
/// <param name="Remarks">What the reader should know.</param>
internal sealed record EarlyGrowth(Bracketed Rate, Bracketed R0, double Scaling, IReadOnlyList<Remark> Remarks)
{
    public const int LeastRows = 3;

    /// <summary>The rows that the rate comes from, if any.</summary>
    public DataSet? Data { get; init; }

    /// <summary>The exponential at each of them.</summary>
    public IReadOnlyList<double> Fitted { get; init; } = [];

    /// <summary>Null unless it grows. It has no upper end if the rate may be 0.</summary>
    public Bracketed? DoublingTime =>
        Rate.Value > 0
            ? new(Math.Log(2) / Rate.Value, Math.Log(2) / Rate.Upper, Rate.Lower > 0 ? Math.Log(2) / Rate.Lower : null)
            : null;

    public static EarlyGrowth FromDoublingTime(ModelAnalysis analysis, double time) =>
        time > 0
            ? Implied(analysis, new Bracketed(Math.Log(2) / time, null, null), [])
            : throw new InputException($"A doubling time must be above 0, but is {time:g}.");

    /// <summary>Poisson regression on the first rows. The interval allows for the scatter about it, with Student's t.</summary>
    public static EarlyGrowth FromData(ModelAnalysis analysis, DataSet data, int rows)
    {
        var first = data.Series[0].Data.Take(rows).ToList();
        if (
            rows < LeastRows
            || first.Count < rows
            || first.Exists(datum => datum.Value < 0)
            || first.Where(datum => datum.Value > 0).DistinctBy(datum => datum.Time).Count() < 2
        )
        {
            throw new InputException(
                $"--early takes from {LeastRows} rows to the {data.Series[0].Data.Count} that {data.Series[0].Name} has. "
                    + "None may be negative, and two must be above 0. Choose where they start with --window."
            );
        }

        var (rate, dispersion, means) = Regress(first);
        List<Remark> remarks = [.. data.Remarks];
        List<Datum> early = first[..(rows / 2 + 1)],
            late = first[(rows / 2)..];
        if (
            rows >= 6
            && Array.TrueForAll([early, late], half =>
                half.Where(datum => datum.Value > 0).DistinctBy(datum => datum.Time).Count() > 1
            )
            && (Regress(early).Rate, Regress(late).Rate) is var (before, after)
            && after.Value < 0.7 * before.Value
            && (after.Upper < before.Value && after.Value < before.Lower)
        )
        {
            remarks.Add(
                new Remark(
                    $"Growth slows within these rows, from a rate of {before.Value:g3} to {after.Value:g3}, so R0 is probably too low. Take fewer rows.",
                    IsWarning: true
                )
            );
        }

        if (dispersion > 1.5)
        {
            remarks.Add(
                new Remark(
                    $"The counts vary {dispersion:g3} times as much as Poisson's about the exponential. The interval allows for that."
                )
            );
        }

        return Implied(analysis, rate, remarks) with
        {
            Fitted = means,
            Data = data with { Series = [data.Series[0] with { Data = first }] },
        };
    }

    private static (Bracketed Rate, double Dispersion, double[] Means) Regress(List<Datum> data)
    {
        double total = data.Sum(datum => datum.Value),
            last = data[^1].Time,
            steepest = 300 / (last - data[0].Start);

        // Given the rate, the best size is the one that gets the total right.
        double[] Means(double rate)
        {
            double[] shares =
            [
                .. data.Select(datum => Math.Exp(rate * (datum.Time - last)) * Exposure(datum.Time - datum.Start, rate)),
            ];
            double sum = shares.Sum();
            return Array.ConvertAll(shares, share => total * share / sum);
        }

        double Loss(double rate) => -data.Zip(Means(rate), (datum, mean) => datum.Value * Math.Log(mean)).Sum();
        double best = RootBracket
            .Narrow(rate => Loss(rate + 1e-8 * steepest) - Loss(rate - 1e-8 * steepest), -steepest, steepest)
            .Middle;
        double dispersion =
            data.Zip(Means(best), (datum, mean) => Math.Pow(datum.Value - mean, 2) / mean).Sum() / (data.Count - 2);
        double allowed = Math.Pow(StudentT.InvCDF(0, 1, data.Count - 2, 0.975), 2) * dispersion / 2;
        allowed = data.TrueForAll(datum => double.IsInteger(datum.Value)) ? Math.Max(allowed, Profiler.Threshold) : allowed;
        double? End(double far) =>
            Loss(far) - Loss(best) > allowed
                ? RootBracket.Narrow(rate => Loss(rate) - Loss(best) - allowed, Math.Min(best, far), Math.Max(best, far)).Middle
                : null;
        return (new Bracketed(best, End(-steepest), End(steepest)), dispersion, Means(best));
    }

    /// <summary>The integral of an exponential over a period that ends where it is 1.</summary>
    private static double Exposure(double period, double rate) =>
        Math.Abs(rate * period) < 1e-5 ? period * (1 - rate * period / 2) : (1 - Math.Exp(-rate * period)) / rate;

    private static EarlyGrowth Implied(ModelAnalysis analysis, Bracketed rate, List<Remark> remarks)
    {
        if (analysis.Reproduction is not { Matrices: { R0: > 0 } matrices } found)
        {
            throw new InputException(
                $"{analysis.Model.Name} implies no R0, because {analysis.Reproduction?.Reason ?? "it has no infection at these values"}. "
                    + "Every parameter needs a value, although that of transmission does not matter."
            );
        }

        // Cases cannot decline faster than the infected leave their slowest stage.
        var (infections, transitions) = (matrices.F, matrices.V);
        double fastestFall = -Eigenvalues.Of(transitions).Min(eigenvalue => eigenvalue.Real);
        double R0At(double growth) =>
            growth > fastestFall
            && DenseSolver.Inverse(transitions.Length, (i, j) => transitions[i][j] + (i == j ? growth : 0)) is { } stay
                ? matrices.R0
                    / NextGeneration.SpectralRadius([
                        .. infections.Select(row =>
                            stay.Select((_, j) => row.Select((entry, k) => entry * stay[k][j]).Sum()).ToArray()
                        ),
                    ])
                : 0;
        double r0 = R0At(rate.Value);
        return r0 > 0
            ? new EarlyGrowth(
                rate,
                new Bracketed(r0, rate.Lower is { } lower ? R0At(lower) : null, rate.Upper is { } upper ? R0At(upper) : null),
                r0 / matrices.R0,
                [.. remarks, .. found.Notes.Select(note => new Remark($"On R0: {note}"))]
            )
            : throw new ComputationException(
                $"The data fall at a rate of {-rate.Value:g3}, but with no transmission at all the model falls at {-fastestFall:g3}. "
                    + "Choose rows from the start of the outbreak, or check the model's durations."
            );
    }
}
