using System.Globalization;
using Kermack.Algebra.Expressions;

namespace Kermack.Continuation.Families;

/// <summary>A parameter, an initial value or R0, and the values that it runs through.</summary>
internal sealed record ParameterRange(Symbol Name, double Least, double Most)
{
    public double Width => Most - Least;

    /// <summary>Where curves start. At zero itself a rate vanishes or has no value, and most models are degenerate.</summary>
    public double Floor => Least == 0 ? NearZero * Most : Least;

    /// <summary>The share of a range from zero that is left out.</summary>
    public double NearZero { get; init; } = 1e-6;

    /// <summary>The size of a large step: a share of the range, and smaller towards zero, where things change fastest.</summary>
    public double UnitAt(double value) => Least < 0 ? Width / 10 : Math.Min(Width / 10, Math.Abs(value) + 1e-5 * Width);

    /// <summary>Whether two values are the same but for the error in locating them.</summary>
    public bool Agree(double first, double second, double tolerance = 1e-7) =>
        Math.Abs(first - second) <= tolerance * UnitAt(first);

    /// <summary>A value part of the way between two, with few digits, which keeps exact algebra cheap.</summary>
    public static double Between(double from, double to, double share)
    {
        double value = double.Lerp(from, to, share);
        int digits = (int)Math.Clamp(Math.Log10(Math.Abs(value / (to - from)) + 1) + 5, 5, 16);
        return double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    /// <summary>Values across the range, and close to its ends. None is a round number, where a model might be special.</summary>
    public IEnumerable<double> Spread(int count)
    {
        var even = Enumerable.Range(0, count).Select(k => Between(Least, Most, (k + 0.4721) / count));
        var low = Enumerable
            .Range(1, 12)
            .Select(k => Between(0, Most * Math.Pow(0.2, k) / count, 0.9137))
            .Where(value => Least >= 0 && value > Math.Max(Least, 100 * (Floor - Least)))
            .Take(count / 2);
        return even.Concat(low).Append(Between(Floor, Most, 0.001373)).Append(Between(Least, Most, 0.998627));
    }
}
