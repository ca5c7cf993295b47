using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Reductions;

/// <summary>A quantity by an approximation, and by the full equation.</summary>
internal readonly record struct Estimate(double Approximate, double Exact)
{
    /// <summary>Negative where the approximation is low.</summary>
    public double RelativeError => Approximate / Exact - 1;
}

/// <summary>
/// The sech² curve of a mild epidemic at the current values, and how far it is out. With z as a fraction of N and τ = l·t,
/// z' = 1 − z − (1 − ε)·exp(−R0·z) is close to ε + (R0 − 1)·z − (R0·z)²/2 while R0·z is small.
/// </summary>
/// <param name="R0">N/ρ.</param>
/// <param name="Seed">ε, the fraction infected at the start.</param>
/// <param name="Speed">w = √((R0 − 1)² + 2ε·R0²).</param>
/// <param name="Peak">The most infected at once.</param>
/// <param name="PeakTime">When that is, in the model's time.</param>
/// <param name="FinalSize">The number removed in the end.</param>
internal sealed record MildOutbreak(double R0, double Seed, double Speed, Estimate Peak, Estimate PeakTime, Estimate FinalSize)
{
    private const int Panels = 2000;

    /// <summary>Null if there is no outbreak, or a value is missing.</summary>
    public static MildOutbreak? Of(SingleEquation equation, Notation notation)
    {
        double Value(Expr formula) => formula.Evaluate(notation.Value);

        var (total, start, threshold) = (Value(equation.Total), Value(equation.Start), Value(equation.Threshold.Name));
        var (removal, weight) = (Value(equation.Removal), Value(equation.Weight));
        double r0 = total / threshold,
            seed = (total - start) / total;
        if (!(start > threshold && seed > 0 && double.IsFinite(removal * weight * r0)))
        {
            return null;
        }

        double speed = Math.Sqrt((r0 - 1) * (r0 - 1) + 2 * seed * r0 * r0),
            rise = Math.Log(start / threshold);

        // This is 2·artanh((R0 − 1)/w)/w, in a form that survives a tiny ε.
        double delay = Math.Log(Math.Pow(speed + r0 - 1, 2) / (2 * seed * r0 * r0)) / speed;
        return new MildOutbreak(
            r0,
            seed,
            speed,
            new Estimate(total * speed * speed / (2 * r0 * r0 * weight), (total - threshold - threshold * rise) / weight),
            new Estimate(delay / removal, TimeToReach(rise, r0, seed) / removal),
            new Estimate(
                total * (r0 - 1 + speed) / (r0 * r0),
                total + threshold * LambertW.Principal(-start / threshold * Math.Exp(-r0))
            )
        );
    }

    /// <summary>The approximate number infected, as a formula in t.</summary>
    public Expr Curve(SingleEquation equation, Notation notation)
    {
        var rate = Rationals.FromDouble(Speed * equation.Removal.Evaluate(notation.Value) / 2);
        var phase = rate * (Symbol.Time - Rationals.FromDouble(PeakTime.Approximate));
        return Rationals.FromDouble(Peak.Approximate) / Expr.Pow(Expr.Apply(Function.Cosh, phase), 2);
    }

    /// <summary>The integral of du/u' for u = z/ρ, by Simpson's rule in log(1 + u/ε), which spreads out the slow start.</summary>
    private static double TimeToReach(double end, double r0, double seed)
    {
        double Integrand(double stretched)
        {
            double u = seed * (Math.Exp(stretched) - 1),
                infected = 2 * Math.Exp(-u / 2) * Math.Sinh(u / 2);
            return (u + seed) / (r0 * (seed + (1 - seed) * infected) - u);
        }

        double step = Math.Log(1 + end / seed) / Panels;
        return step
            / 3
            * Enumerable.Range(0, Panels + 1).Sum(k => (k is 0 or Panels ? 1 : 2 + 2 * (k % 2)) * Integrand(k * step));
    }
}
