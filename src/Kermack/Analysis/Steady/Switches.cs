using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Analysis.Conservation;

namespace Kermack.Analysis.Steady;

/// <summary>
/// Makes the choices in rates (if, min, max, abs) as they are made near a point, so that the rates can be linearised.
/// </summary>
internal static class Switches
{
    /// <summary>Null if the point lies on a switch.</summary>
    public static ConservedClass? SmoothAround(ConservedClass system, SteadyPoint point) =>
        !system.Rates.Any(HasSwitch) ? system
        : system.Rates.Select(rate => Resolved(rate, system, point)).ToList() is var rates && !rates.Contains(null)
            ? system.WithRates(rates!)
        : null;

    /// <summary>Null if the formula bends or jumps at the point.</summary>
    public static Expr? Resolved(Expr formula, ConservedClass system, SteadyPoint point)
    {
        if (!HasSwitch(formula))
        {
            return formula;
        }

        var subject = system.Subject;

        // A switch at the edge of the feasible region, as in max(S, 0), has only one side that matters.
        int? Side(Expr difference) =>
            point.SignOf(subject.Values.Of(difference)) is not 0 and var sign
                ? sign
                : (SignRules.Of(difference, subject.Notation.Bare.SignsOfName) & Signs.NonZero).Certain;

        var smooth = Piecewise.Resolve(formula, Side);
        return HasSwitch(smooth) || point.SignOf(subject.Values.Of(smooth - formula)) is 1 or -1 ? null : smooth;
    }

    private static bool HasSwitch(Expr rate) => rate.Nodes().Any(node => node is Call { Function.IsSwitch: true });
}
