using Kermack.Algebra;
using Kermack.Numerics;

namespace Kermack.Analysis.Infection;

/// <summary>A short part of a period.</summary>
/// <param name="Span">Its length.</param>
/// <param name="Slopes">F and then F − V at its middle, row by row.</param>
internal sealed record PeriodSlice(double Span, double[] Slopes);

/// <summary>How a few cases grow over a period in which F and V change, with transmission divided by some number.</summary>
/// <param name="slices">The period, in order.</param>
/// <param name="size">The number of infected compartments.</param>
internal sealed class PeriodicGrowth(List<PeriodSlice> slices, int size)
{
    private const int MostPeriods = 400;

    private double[] cases = [.. Enumerable.Repeat(1.0, size)];
    private long workLeft = 300_000_000;

    /// <summary>The number at which they neither grow nor fall; null if it was not found.</summary>
    public double? Divisor()
    {
        double Growth(double logarithm) => LogMultiplier(Math.Exp(-logarithm));

        double first = Growth(0),
            inner = 0,
            outer = first > 0 ? 1 : -1;
        while (Math.Abs(outer) < 20 && Growth(outer) * first > 0)
        {
            (inner, outer) = (outer, outer + Math.Sign(outer));
        }

        if (Math.Abs(outer) >= 20 || workLeft < 0)
        {
            return null;
        }

        var root = RootBracket.Narrow(
            at => Growth(at) is var growth && Math.Abs(growth) > 1e-7 * Math.Abs(first) ? growth : 0,
            Math.Min(inner, outer),
            Math.Max(inner, outer)
        );
        return workLeft < 0 ? null : Math.Exp(root.Middle);
    }

    /// <summary>The logarithm of the leading Floquet multiplier, by the power method. NaN once the work has run out.</summary>
    private double LogMultiplier(double factor)
    {
        double last = double.NaN;
        cases = [.. cases.Select(share => share + 1e-3)];
        for (int round = 0; round < MostPeriods && workLeft >= 0; round++)
        {
            Interruption.Check();
            double growth = slices.Sum(slice => Cross(slice, factor));
            if (Math.Abs(growth - last) <= 1e-8 * (1 + Math.Abs(growth)))
            {
                return growth;
            }

            last = growth;
        }

        workLeft = -1;
        return double.NaN;
    }

    /// <summary>
    /// Takes the cases through one slice, and gives the logarithm of their growth. Adding the fastest loss to the diagonal leaves
    /// the exponential's series no negative term (uniformisation).
    /// </summary>
    private double Cross(PeriodSlice slice, double factor)
    {
        var (span, slopes) = slice;
        double[] matrix = new double[size * size];
        for (int k = 0; k < matrix.Length; k++)
        {
            matrix[k] = span * (slopes[matrix.Length + k] + (factor - 1) * slopes[k]);
        }

        double shift = -Enumerable.Range(0, size).Min(k => matrix[k * (size + 1)]);
        double[] term = [.. cases],
            next = new double[size];
        double total = cases.Sum(),
            start = total;
        for (int order = 1; term.Sum() > 1e-12 * total && workLeft >= 0; order++, workLeft -= 50 + matrix.Length)
        {
            for (int row = 0; row < size; row++)
            {
                next[row] = (Vectors.Dot(matrix.AsSpan(row * size, size), term) + shift * term[row]) / order;
            }

            (term, next) = (next, term);
            Vectors.AddMultiple(cases, 1, term);
            total += term.Sum();
        }

        for (int k = 0; k < size; k++)
        {
            cases[k] /= total;
        }

        workLeft = double.IsFinite(total) ? workLeft : -1;
        return Math.Log(total / start) - shift;
    }
}
