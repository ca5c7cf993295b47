using Kermack.Algebra.Expressions;

namespace Kermack.Models;

/// <summary>A name that a model declares.</summary>
internal abstract record Quantity(Symbol Symbol)
{
    public string Name => Symbol.Name;

    /// <summary>The comment on its line.</summary>
    public string? Meaning { get; init; }

    /// <summary>Where it is declared, from 1; 0 if it comes from no text.</summary>
    public int Line { get; init; }

    /// <summary>Written or inferred; null where the model does not settle it.</summary>
    public Dimension? Dimension { get; init; }
}

/// <param name="Symbol">Its name.</param>
/// <param name="Initial">Its value at t = 0: a formula in parameters, definitions and other initial values.</param>
/// <param name="Equation">Its rate of change as written; null for a state that written flows move.</param>
/// <param name="IsReal">Whether it may be negative. Otherwise it is a population.</param>
internal sealed record State(Symbol Symbol, Expr Initial, Expr? Equation, bool IsReal = false) : Quantity(Symbol)
{
    /// <summary>The name <c>S(0)</c>, which stands for <see cref="Initial"/> in formulas.</summary>
    public Symbol InitialSymbol => new(Name + "(0)");
}

/// <param name="Symbol">Its name.</param>
/// <param name="Value">Arithmetic on numbers, such as 1/7 or log(2)/5, in the model's units; null if it has none yet.</param>
/// <param name="IsReal">Whether it may be negative. Otherwise it is positive, or zero when set so.</param>
internal sealed record Parameter(Symbol Symbol, Expr? Value, bool IsReal = false) : Quantity(Symbol);

/// <summary>A name for a formula in other names.</summary>
internal sealed record Definition(Symbol Symbol, Expr Formula) : Quantity(Symbol);
