using MathNet.Numerics.Distributions;

namespace Kermack.Coverage;

/// <summary>One way of observing an outbreak.</summary>
/// <param name="Name">For the table.</param>
/// <param name="Distribution">What the fit is told.</param>
/// <param name="Rows">The number that are fitted. Two more are drawn, and the last is forecast.</param>
/// <param name="Period">The days between rows.</param>
/// <param name="Draw">A value, from a period's new infections and the number infectious at its end.</param>
internal sealed record Study(string Name, string Distribution, int Rows, int Period, Func<Random, double, double, double> Draw)
{
    public static Study[] All { get; } =
    [
        new("Poisson incidence, 50 days", "Poisson(incidence(S -> I))", 50, 1, (random, cases, _) =>
            Poisson.Sample(random, cases)
        ),
        new(
            "Negative binomial incidence of size 10, 50 days",
            "NegativeBinomial(incidence(S -> I), k)",
            50,
            1,
            (random, cases, _) => Poisson.Sample(random, Gamma.Sample(random, 10, 10 / cases))
        )
        {
            Others = ["k"],
        },
        new("Binomial prevalence in 500 tested, 25 rows", "Binomial(500, I/10000)", 25, 2, (random, _, ill) =>
            Binomial.Sample(random, ill / 10000, 500)
        ),
        new("Log-normal prevalence, 50 days", "LogNormal(I)", 50, 1, (random, _, ill) => ill * LogNormal.Sample(random, 0, 0.2)),
        new("Normal prevalence, 14 rows", "Normal(I)", 14, 4, (random, _, ill) => Normal.Sample(random, ill, 50)),
        new(
            "Infections of a jump process, 50 days, fitted as negative binomial",
            "NegativeBinomial(incidence(S -> I), k)",
            50,
            1,
            (_, cases, _) => cases
        )
        {
            Others = ["k"],
            IsRandom = true,
        },
    ];

    /// <summary>Further unknowns.</summary>
    public string[] Others { get; init; } = [];

    /// <summary>Whether the epidemic itself is random, which the fit does not allow for.</summary>
    public bool IsRandom { get; init; }

    public double[] Observe(Outbreak outbreak, Random random)
    {
        var path = (IsRandom ? outbreak.Jumps(random) : outbreak.Solution())
            .Where((_, day) => day % Period == 0)
            .Take(Rows + 3)
            .ToList();
        return [.. path.Zip(path.Skip(1), (before, after) => Draw(random, before.S - after.S, after.I))];
    }
}
