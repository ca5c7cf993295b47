using System.Text;
using Kermack.Formats.Tables;
using Kermack.Inference.Fitting;
using Kermack.Inference.Likelihoods;
using Kermack.Language;

namespace Kermack.Tests.Inference;

/// <summary>Fits of tables that are written in place.</summary>
internal static class Fits
{
    public const string School = "S -> I : beta*S*I/763; I -> R : gamma*I; beta = 1; gamma = 0.3; S(0) = 762; I(0) = 1";

    public static readonly string InBed = Rows([3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29, 14, 4]);

    /// <summary>A column y, at t = 1, 2 and so on.</summary>
    public static string Rows(IEnumerable<double> values) =>
        "t,y\n" + string.Concat(values.Select((value, k) => $"{k + 1},{value}\n"));

    public static string Rows(int count, Func<double, double> valueAt) =>
        Rows(Enumerable.Range(1, count).Select(time => valueAt(time)));

    public static FitResult Of(string model, string table, string estimate, string? to = null, params string[] reports) =>
        Model
            .Parse(model)
            .Fit(
                StreamOf(table),
                new FitOptions
                {
                    Estimate = estimate.Split(','),
                    To = to,
                    Report = reports,
                }
            );

    public static Likelihood LikelihoodOf(string model, string table, string estimate) =>
        LikelihoodOf(model, table, new FitRequest { Estimate = estimate.Split(',') });

    public static Likelihood LikelihoodOf(string model, string table, FitRequest request) =>
        request.LikelihoodOf(ModelReader.Read(model, "model", out _), Grid.Read(StreamOf(table), "table", TableOptions.None));

    public static void Near(double expected, double? actual, double share = 1e-3) =>
        Assert.Equal(expected, actual ?? double.NaN, share * Math.Abs(expected));

    private static MemoryStream StreamOf(string text) => new(Encoding.UTF8.GetBytes(text));
}
