using Kermack.Algebra.Expressions;
using Kermack.Language.Syntax;
using Kermack.Models;

namespace Kermack.Language.Units;

/// <summary>A model's units: for time and for each other kind of quantity, the first unit that its text names.</summary>
internal sealed class UnitSystem
{
    private readonly Dictionary<string, Unit> chosen = [];

    public string? TimeUnit => chosen.GetValueOrDefault(Unit.Time)?.Name;

    public IEnumerable<Unit> Units => chosen.Values;

    public static UnitSystem Of(CompartmentModel model)
    {
        var system = new UnitSystem();
        var words = model.States.Concat<Quantity>(model.Parameters).SelectMany(quantity => quantity.Dimension?.Powers ?? []);
        foreach (string word in words.Select(power => power.Unit).Prepend(model.TimeUnit).OfType<string>())
        {
            system.Choose(Unit.Named(word));
        }

        return system;
    }

    /// <summary>What a number in the written unit is multiplied by, and the model's unit that it is then in.</summary>
    public (Expr Scale, Dimension Dimension) Convert(UnitSyntax written)
    {
        Expr scale = written.Scale;
        var exponents = new OrderedDictionary<string, Rational>();
        foreach (var (word, exponent) in written.Powers)
        {
            var unit = Unit.Named(word);
            if (unit.Kind == Unit.Number)
            {
                scale *= Expr.Pow(unit.Size, exponent);
                continue;
            }

            var target = Choose(unit);
            scale *= Expr.Pow(unit.Size / target.Size, exponent);
            exponents[target.Name] = exponents.GetValueOrDefault(target.Name, Rational.Zero) + exponent;
        }

        return (scale, new Dimension([.. exponents.Where(pair => !pair.Value.IsZero).Select(pair => (pair.Key, pair.Value))]));
    }

    private Unit Choose(Unit unit) => chosen.TryAdd(unit.Kind, unit) ? unit : chosen[unit.Kind];
}
