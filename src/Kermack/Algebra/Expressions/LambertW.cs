namespace Kermack.Algebra.Expressions;

/// <summary>
/// The real solutions w of w·exp(w) = x, by Halley's iteration (Corless, Gonnet, Hare, Jeffrey and Knuth, 1996).
/// </summary>
internal static class LambertW
{
    private const double BranchPoint = -1 / Math.E;

    /// <summary>The solution at or above −1; NaN below −1/e.</summary>
    public static double Principal(double x) =>
        x switch
        {
            0 or double.PositiveInfinity => x,
            < -0.25 => FromBranchPoint(x, side: 1),
            < 3 => Refine(x, double.LogP1(x)),
            _ => FromLogarithms(x),
        };

    /// <summary>The solution at or below −1; NaN outside [−1/e, 0).</summary>
    public static double Lower(double x) =>
        x switch
        {
            < -0.25 => FromBranchPoint(x, side: -1),
            < 0 => FromLogarithms(x),
            _ => double.NaN,
        };

    private static double FromBranchPoint(double x, int side)
    {
        // Rounding can put −exp(−1) a hair beyond the branch point.
        if (x < BranchPoint * (1 + 1e-15))
        {
            return double.NaN;
        }

        double p = side * Math.Sqrt(Math.Max(0, 2 * Math.FusedMultiplyAdd(Math.E, x, 1)));
        double series = -1 + p * (1 + p * (-1.0 / 3 + p * (11.0 / 72 - p * 43.0 / 540)));
        return Math.Abs(p) < 1e-3 ? series : Refine(x, series);
    }

    /// <summary>Newton's method on w + ln|w| = ln|x|, which cannot overflow.</summary>
    private static double FromLogarithms(double x)
    {
        double target = Math.Log(Math.Abs(x));
        double w = target - Math.Log(Math.Abs(target));
        for (int k = 0; k < 8; k++)
        {
            w -= (w + Math.Log(Math.Abs(w)) - target) * w / (w + 1);
        }

        return w;
    }

    private static double Refine(double x, double w)
    {
        for (int k = 0; k < 6; k++)
        {
            double growth = Math.Exp(w);
            double residual = w * growth - x;
            w -= residual / (growth * (w + 1) - (w + 2) * residual / (2 * w + 2));
        }

        return w;
    }
}
