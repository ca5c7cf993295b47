namespace Kermack.Coverage;

/// <summary>An SIR epidemic, solved here so that the truth owes nothing to the library.</summary>
internal sealed record Outbreak(double Beta, double Gamma, int Seeds)
{
    public const string Guess = "S -> I : beta*S*I/10000; I -> R : gamma*I; beta = 1; gamma = 0.5; S(0) = 10000 - I(0); I(0) = 1";

    private const double People = 10000;

    /// <summary>R0 is from 1.8 to 3.5, the infectious period from 4 to 7 days, and the first cases from 5 to 20.</summary>
    public static Outbreak Draw(Random random)
    {
        double gamma = 1 / double.Lerp(4, 7, random.NextDouble());
        return new Outbreak(gamma * double.Lerp(1.8, 3.5, random.NextDouble()), gamma, random.Next(5, 21));
    }

    /// <summary>Each day from 0, by the classical Runge-Kutta method.</summary>
    public IEnumerable<(double S, double I)> Solution()
    {
        const int StepsADay = 50;
        const double Step = 1.0 / StepsADay;
        (double S, double I) Rates(double s, double i) => (-Beta * s * i / People, (Beta * s / People - Gamma) * i);
        for (var (s, i, steps) = (People - Seeds, (double)Seeds, 0); ; steps++)
        {
            if (steps % StepsADay == 0)
            {
                yield return (s, i);
            }

            var a = Rates(s, i);
            var b = Rates(s + Step / 2 * a.S, i + Step / 2 * a.I);
            var c = Rates(s + Step / 2 * b.S, i + Step / 2 * b.I);
            var d = Rates(s + Step * c.S, i + Step * c.I);
            (s, i) = (s + Step / 6 * (a.S + 2 * b.S + 2 * c.S + d.S), i + Step / 6 * (a.I + 2 * b.I + 2 * c.I + d.I));
        }
    }

    /// <summary>Each day from 0, with individuals infected and removed at random times.</summary>
    public IEnumerable<(double S, double I)> Jumps(Random random)
    {
        for (var (s, i, time, day) = (People - Seeds, (double)Seeds, 0.0, 0); ;)
        {
            double infection = Beta * s * i / People,
                total = infection + Gamma * i;
            for (time -= Math.Log(1 - random.NextDouble()) / total; day < time; day++)
            {
                yield return (s, i);
            }

            (s, i) = random.NextDouble() * total < infection ? (s - 1, i + 1) : (s, i - 1);
        }
    }
}
