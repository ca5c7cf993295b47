using Kermack.Models;

namespace Kermack.Language.Units;

/// <summary>
/// A product of powers, as a map from factor to exponent. Factors from 0 up are unknowns; those below are units.
/// </summary>
internal sealed class Exponents : Dictionary<int, Rational>
{
    /// <summary>A pure number.</summary>
    public static Exponents None => [];

    public bool IsSettled => Keys.All(factor => factor < 0);

    public static Exponents Of(int factor) => new() { [factor] = Rational.One };

    /// <summary>Multiplies this by a power of another product, and returns it.</summary>
    public Exponents MultiplyBy(Exponents other, Rational power)
    {
        foreach (var (factor, exponent) in other)
        {
            var sum = this.GetValueOrDefault(factor, Rational.Zero) + exponent * power;
            if (sum.IsZero)
            {
                Remove(factor);
            }
            else
            {
                this[factor] = sum;
            }
        }

        return this;
    }

    public Exponents Over(Exponents divisor) => None.MultiplyBy(this, 1).MultiplyBy(divisor, -1);
}

/// <summary>
/// Equations between dimensions are linear in their exponents. They are solved one at a
/// time, each for its latest unknown, so that the first to clash can be blamed and an assumption can be tried and dropped.
/// </summary>
internal sealed class DimensionSolver
{
    private readonly List<Exponents?> solutions = [];
    private readonly List<string> units = [];

    public Exponents Unknown()
    {
        solutions.Add(null);
        return Exponents.Of(solutions.Count - 1);
    }

    public Exponents Unit(string name)
    {
        if (!units.Contains(name))
        {
            units.Add(name);
        }

        return Exponents.Of(~units.IndexOf(name));
    }

    public Exponents From(Dimension dimension) =>
        dimension.Powers.Aggregate(Exponents.None, (product, power) => product.MultiplyBy(Unit(power.Unit), power.Exponent));

    /// <summary>Makes two dimensions equal if they can be; otherwise changes nothing.</summary>
    public bool TryEquate(Exponents left, Exponents right)
    {
        var ratio = Reduce(left.Over(right));
        if (ratio.IsSettled)
        {
            return ratio.Count == 0;
        }

        int latest = ratio.Keys.Max();
        ratio.Remove(latest, out var exponent);
        solutions[latest] = Exponents.None.MultiplyBy(ratio, -exponent.Reciprocal());
        return true;
    }

    /// <summary>A dimension in units and the unknowns that are still free.</summary>
    public Exponents Reduce(Exponents dimension)
    {
        var reduced = Exponents.None.MultiplyBy(dimension, 1);

        // A solution holds only earlier unknowns, so taking the latest first visits each once.
        var pending = new PriorityQueue<int, int>(reduced.Keys.Select(factor => (factor, -factor)));
        while (pending.TryDequeue(out int factor, out _))
        {
            if (factor >= 0 && solutions[factor] is { } solution && reduced.Remove(factor, out var exponent))
            {
                reduced.MultiplyBy(solution, exponent);
                pending.EnqueueRange(solution.Keys.Select(earlier => (earlier, -earlier)));
            }
        }

        return reduced;
    }

    /// <summary>Null where the equations so far leave it open.</summary>
    public Dimension? Settled(Exponents dimension) =>
        Reduce(dimension) is { IsSettled: true } reduced
            ? new Dimension([
                .. reduced
                    .Select(power => (Unit: units[~power.Key], power.Value))
                    .OrderBy(power =>
                        Units.Unit.Named(power.Unit).Kind == Units.Unit.Time || power.Unit == DimensionInference.AnyTime
                    )
                    .ThenBy(power => power.Unit, StringComparer.Ordinal),
            ])
            : null;
}
