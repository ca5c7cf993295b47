using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Numerics;

namespace Kermack.Analysis.Steady;

/// <summary>
/// Thresholds in the states across which a rate jumps. Pushed from both sides, a solution can rest on one although no rate is
/// zero there (Filippov's pseudo-equilibrium).
/// </summary>
internal static class Discontinuities
{
    private const int Trials = 200;

    /// <summary>For a list or a diagram of equilibria; none if sampling shows no jump.</summary>
    public static IEnumerable<string> Caveat(Subject subject) =>
        subject.RatesAtValues.Any(rate => Piecewise.Boundaries(rate).Any(boundary => Jumps(subject, rate, boundary)))
            ?
            [
                "The rates jump at a threshold. A solution can also come to rest on it, and such points are left out. "
                    + "To see them, run kermack simulate.",
            ]
            : [];

    private static bool Jumps(Subject subject, Expr rate, Expr boundary)
    {
        if (!boundary.ContainsAny(subject.Model.StateSymbols))
        {
            return false;
        }

        var samples = new SamplePoints(subject);
        for (int trial = 0; trial < Trials; trial++)
        {
            var (from, to) = (samples.Next(), samples.Next());
            double At(Expr formula, double share) =>
                formula.Evaluate(name =>
                    from.TryGetValue(name, out double value) ? double.Lerp(value, to[name], share) : double.NaN
                );

            if (At(boundary, 0) * At(boundary, 1) < 0)
            {
                // Across a mere bend, the difference shrinks with the gap.
                double crossing = RootBracket.Narrow(share => At(boundary, share), 0, 1).Middle,
                    room = Math.Min(crossing, 1 - crossing);
                double Across(double gap) => Math.Abs(At(rate, crossing + gap * room) - At(rate, crossing - gap * room));
                if (Across(1e-8) > 0.5 * Across(1e-5) && Across(1e-8) > 1e-9 * Math.Abs(At(rate, crossing)))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
