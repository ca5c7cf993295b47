using Kermack.Models;

namespace Kermack;

/// <summary>A state or a parameter of a <see cref="Model"/>.</summary>
public sealed class ModelQuantity
{
    internal ModelQuantity(Quantity quantity, double? value) =>
        (Name, Value, Dimension, Meaning) = (quantity.Name, value, quantity.Dimension?.ToString(), quantity.Meaning);

    /// <summary>Its name in the model.</summary>
    public string Name { get; }

    /// <summary>A parameter's value or a state's initial value, in the model's units; null if it has none yet.</summary>
    public double? Value { get; }

    /// <summary>
    /// Written or inferred, such as <c>1/day</c> or <c>people/time</c>; null where the model does not settle it.
    /// </summary>
    public string? Dimension { get; }

    /// <summary>The comment on its line, if there is one.</summary>
    public string? Meaning { get; }

    /// <summary>Its name.</summary>
    public override string ToString() => Name;
}
