using System.Text;
using Kermack;
using Kermack.Coverage;
using MathNet.Numerics.Random;

// Fits simulated outbreaks, and counts how often a 95% interval holds the truth. docs/fitting.md gives the method.
int count = 200;
if (args.Length > 2 || (args is [var given, ..] && !(int.TryParse(given, out count) && count > 0)))
{
    Console.Error.WriteLine("usage: Kermack.Coverage [OUTBREAKS [WORD OF A ROW]]");
    return 2;
}

Console.WriteLine("| Data | R0 | beta | gamma | I(0) | A new value | Converged |\n| --- | --- | --- | --- | --- | --- | --- |");
foreach (
    var study in Study.All.Where(study =>
        study.Name.Contains(args.ElementAtOrDefault(1) ?? "", StringComparison.OrdinalIgnoreCase)
    )
)
{
    bool[][] hits = [.. Enumerable.Range(1, count).Select(seed => Try(study, new MersenneTwister(seed)))];
    var shares = hits[0].Select((_, k) => $"{100.0 * hits.Count(row => row[k]) / count:f1}%");
    Console.WriteLine($"| {study.Name} | {string.Join(" | ", shares)} |");
}

return 0;

static bool[] Try(Study study, Random random)
{
    var truth = Outbreak.Draw(random);
    double[] values = study.Observe(truth, random);
    string table = "day,y\n" + string.Concat(values.Take(study.Rows).Select((value, k) => $"{study.Period * (k + 1)},{value}\n"));
    var fit = Model
        .Parse(Outbreak.Guess)
        .Fit(
            new MemoryStream(Encoding.UTF8.GetBytes(table)),
            new FitOptions
            {
                Observe = [$"y ~ {study.Distribution}"],
                Estimate = ["beta", "gamma", "I(0)", .. study.Others],
                To = $"{study.Period * values.Length}",
            }
        );

    // An end that is open counts as covering, since it claims nothing.
    bool Covers(string name, double value) => !(value < fit[name].Lower || value > fit[name].Upper);
    var (lower, upper) = fit.Predict("y")[^1].Prediction;
    return
    [
        Covers("R0", truth.Beta / truth.Gamma),
        Covers("beta", truth.Beta),
        Covers("gamma", truth.Gamma),
        Covers("I(0)", truth.Seeds),
        values[^1] >= lower && values[^1] <= upper,
        fit.HasConverged,
    ];
}
