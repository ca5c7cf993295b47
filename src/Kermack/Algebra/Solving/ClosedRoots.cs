using Kermack.Algebra.Expressions;
using Kermack.Algebra.Inequalities;
using Kermack.Algebra.Polynomials;

namespace Kermack.Algebra.Solving;

/// <summary>Formulas for the roots of one equation: by a square root, or by Lambert's W. They need not all be real.</summary>
internal sealed class ClosedRoots(
    Assumptions assumptions,
    Simplifier simplifier,
    IReadOnlyList<Abbreviation>? abbreviations = null
)
{
    private readonly PolynomialRing ring = assumptions.Ring;

    /// <summary>Empty if no formula is known. Of two roots, the second takes the minus sign or the lower branch.</summary>
    public List<Expr> Of(Polynomial equation, int variable)
    {
        var unknown = (Symbol)ring[variable];
        int[] atoms = [.. equation.Variables.Where(atom => atom != variable && ring[atom].Contains(unknown))];
        return (atoms, equation.Coefficients(variable)) switch
        {
            ([], [var constant, var slope]) => [Write(RationalFunction.Of(-constant, slope))],
            ([], [var c, var b, var a]) => Quadratic(a, b, c),
            ([int atom], [_] or [_, _]) when equation.Coefficients(atom) is [var rest, var multiplier] => Transcendental(
                rest,
                multiplier,
                ring[atom],
                variable
            ),
            _ => [],
        };
    }

    /// <summary>The roots of a·x² + b·x + c, the larger first.</summary>
    public List<Expr> Quadratic(RationalFunction a, RationalFunction b, RationalFunction c)
    {
        var (sum, product) = (-b / a, c / a);
        if (sum.IsZero)
        {
            return [Expr.Sqrt(Write(-product)), -Expr.Sqrt(Write(-product))];
        }

        int? leading = assumptions.Of(a).Certain;
        (a, b, c) = leading < 0 ? (-a, -b, -c) : (a, b, c);
        var four = RationalFunction.From(4);
        List<(Expr Scale, Expr Centre, Expr Radicand)> layouts =
        [
            (Expr.Half, Write(sum), Expr.Pow(Write(sum), 2) - 4 * Write(product)),
            (Expr.Half, Write(sum), Write(sum * sum - four * product)),
        ];
        if (leading is not null)
        {
            layouts.Add((1 / (2 * Write(a)), Write(-b), Expr.Pow(Write(b), 2) - 4 * Write(a) * Write(c)));
            layouts.Add((1 / (2 * Write(a)), Write(-b), Write(b * b - four * a * c)));
        }

        if (assumptions.Of(sum) == Signs.Positive)
        {
            layouts.Add((Write(sum) / 2, 1, 1 - 4 * Write(product / (sum * sum))));
        }

        var (scale, centre, radicand) = layouts.MinBy(layout =>
            Simplifier.Length(layout.Scale * (layout.Centre + Expr.Sqrt(layout.Radicand)))
        );
        return [scale * (centre + Expr.Sqrt(radicand)), scale * (centre - Expr.Sqrt(radicand))];
    }

    private Expr Write(RationalFunction function) => simplifier.Write(function, abbreviations);

    /// <summary>
    /// Solves rest + multiplier · atom = 0, where the atom is the exponential or logarithm of something linear.
    /// </summary>
    private List<Expr> Transcendental(Polynomial rest, Polynomial multiplier, Expr atom, int variable)
    {
        if (
            atom is not Call { Function: Function.Exp or Function.Log } call
            || Line(ring.Convert(call.Operands[0]), variable) is not var (offset, slope)
        )
        {
            return [];
        }

        bool isExponential = call.Function == Function.Exp;
        if (Line(RationalFunction.Of(-rest, multiplier), variable) is var (a, b))
        {
            // exp(offset + slope·x) = a + b·x, or the same with the two sides' roles exchanged.
            return isExponential ? Meeting(offset, slope, a, b) : Meeting(a, b, offset, slope);
        }

        return isExponential && Line(RationalFunction.Of(-multiplier, rest), variable) is var (c, d)
            ? Meeting(-offset, -slope, c, d)
            : [];
    }

    /// <summary>Where exp(offset + slope·x) meets a + b·x (Corless et al., On the Lambert W function, 1996).</summary>
    private List<Expr> Meeting(RationalFunction offset, RationalFunction slope, RationalFunction a, RationalFunction b)
    {
        if (b.IsZero || slope.IsZero)
        {
            return
            [
                b.IsZero
                    ? (Expr.Log(Write(a)) - Write(offset)) * Write(slope.Pow(-1))
                    : (Expr.Exp(Write(offset)) - Write(a)) * Write(b.Pow(-1)),
            ];
        }

        var argument = Write(-slope / b) * Expr.Exp(Write(offset - slope * a / b));
        return
        [
            .. new[] { Function.LambertW, Function.LambertWLower }.Select(branch =>
                Write(-a / b) + Write(-slope.Pow(-1)) * Expr.Apply(branch, argument)
            ),
        ];
    }

    private (RationalFunction Offset, RationalFunction Slope)? Line(RationalFunction function, int variable)
    {
        if (
            function.Denominator.Contains(variable)
            || function.Numerator.Degree(variable) > 1
            || function.Variables.Any(atom => atom != variable && ring[atom].Contains((Symbol)ring[variable]))
        )
        {
            return null;
        }

        return (function.Substitute(variable, RationalFunction.Zero)!, function.Derivative(variable));
    }
}
