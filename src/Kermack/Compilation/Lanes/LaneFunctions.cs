using Kermack.Numerics.Sampling;
using static Kermack.Compilation.Lanes.LaneValue;

namespace Kermack.Compilation.Lanes;

/// <summary>
/// Elementary functions from the basic operations, since the runtime's vector versions round differently at each width.
/// They are good to a few units in the last place. Outside the range that they cover they give NaN, never a wrong number.
/// </summary>
internal static class LaneFunctions
{
    /// <summary>Adding this rounds to a whole number, which is then held in the lowest bits.</summary>
    private const double Rounder = 6755399441055744;

    // What the nearest double leaves out.
    private const double RestOfLogOfTwo = 2.3190468138462996e-17,
        RestOfPi = 1.2246467991473532e-16;

    public static LaneValue Exp(this LaneCode code, LaneValue x)
    {
        x = code.Let(x);
        x = code.Let(Select(x < -760, -760, Select(x > 720, 720, x)));
        var rounded = code.Let(MultiplyAdd(x, 1 / Draws.LogOfTwo, Rounder));
        var twos = code.Let(rounded - Rounder);
        var rest = code.Let(MultiplyAdd(twos, -RestOfLogOfTwo, MultiplyAdd(twos, -Draws.LogOfTwo, x)));
        var square = code.Let(rest * rest);
        var tail = MultiplyAdd(rest, Series(square, first: 3, last: 13, sign: 1), Series(square, first: 2, last: 12, sign: 1));

        // The power of two is applied in halves, so that the result overflows and underflows as it should.
        var half = code.Let(MultiplyAdd(twos, 0.5, Rounder));
        return code.Let(
            (1 + MultiplyAdd(square, tail, rest)) * (half << 52).PlusBits(1.0) * (rounded.MinusBits(half) << 52).PlusBits(1.0)
        );
    }

    public static LaneValue Log(this LaneCode code, LaneValue x)
    {
        x = code.Let(x);
        return code.Let(code.LogOfNormal(x) | ~((x >= 1e-307) & (x <= double.MaxValue)));
    }

    /// <summary><see cref="Draws.Log"/>, bit for bit.</summary>
    public static LaneValue LogOfNormal(this LaneCode code, LaneValue x)
    {
        const ulong Bias = 1024UL << 52;
        const double Whole = 1L << 52;
        var biased = code.Let(x.PlusBits(Bits(Bias - Draws.BitsOfRootHalf)));
        var exponent = ((biased >>> 52) | Whole) - (Whole + 1024);
        var mantissa = code.Let((biased & Bits((1UL << 52) - 1)).PlusBits(Bits(Draws.BitsOfRootHalf)));
        var ratio = code.Let((mantissa - 1) / (mantissa + 1));
        var square = code.Let(ratio * ratio);
        var fourth = code.Let(square * square);
        var even = 2 + fourth * (2.0 / 5 + fourth * (2.0 / 9 + fourth * (2.0 / 13 + fourth * (2.0 / 17))));
        var odd = 2.0 / 3 + fourth * (2.0 / 7 + fourth * (2.0 / 11 + fourth * (2.0 / 15 + fourth * (2.0 / 19))));
        return code.Let(exponent * Draws.LogOfTwo + ratio * (even + square * odd));
    }

    public static LaneValue Pow(this LaneCode code, LaneValue x, LaneValue y)
    {
        (x, y) = (code.Let(x), code.Let(y));
        return code.Let(code.Exp(y * code.Log(x)).Unless(x.EqualTo(0) & (y > 0)));
    }

    public static LaneValue Sin(this LaneCode code, LaneValue x) => Wave(code, x, halfTurns: 0);

    public static LaneValue Cos(this LaneCode code, LaneValue x) => Wave(code, x, halfTurns: 0.5);

    /// <summary>sin(x + π·halfTurns), from the series about its nearest zero.</summary>
    private static LaneValue Wave(LaneCode code, LaneValue x, double halfTurns)
    {
        x = code.Let(x);
        var rounded = code.Let(MultiplyAdd(x, 1 / Math.PI, halfTurns) + Rounder);
        var zero = code.Let(rounded - Rounder - halfTurns);
        var rest = code.Let(MultiplyAdd(zero, -RestOfPi, MultiplyAdd(zero, -Math.PI, x)));
        var square = code.Let(rest * rest);
        var sine = MultiplyAdd(-rest * square, Series(square, first: 3, last: 21, sign: -1), rest);
        return code.Let((sine ^ (rounded << 63)) | ~(x.Abs() < 1e12));
    }

    /// <summary>1/first! + sign·square/(first + 2)! + ..., up to the term in last!.</summary>
    private static LaneValue Series(LaneValue square, int first, int last, int sign)
    {
        double factorial = Enumerable.Range(1, first).Aggregate(1.0, (product, k) => product * k);
        double coefficient = (first % 4 == 1 ? sign : 1) / factorial;
        return first == last ? coefficient : MultiplyAdd(square, Series(square, first + 2, last, sign), coefficient);
    }
}
