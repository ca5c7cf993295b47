using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Models;

namespace Kermack.Analysis.Basis;

/// <summary>A model's current values, as rationals for exact algebra.</summary>
internal sealed class Valuation
{
    private readonly CompartmentModel model;
    private bool? isExact;

    public Valuation(CompartmentModel model)
    {
        this.model = model;
        var open = model.Parameters.Where(parameter => parameter.Value is null).Select(parameter => parameter.Symbol).ToList();
        Missing = open.Count == 0 ? [] : [.. open.Intersect(Used.OfType<Symbol>())];
    }

    /// <summary>The parameters that matter and have no value.</summary>
    public IReadOnlyList<Symbol> Missing { get; }

    public bool IsComplete => Missing.Count == 0;

    /// <summary>
    /// False where a value such as log(2) has to be rounded, so that exact results hold only for the rounded model.
    /// </summary>
    public bool IsExact => isExact ??= !Used.Any(IsIrrational);

    /// <summary>Why a question that needs numbers has no answer.</summary>
    public string MissingReason => NoValueFor(Missing);

    public static string RoundingReason => "irrational values were rounded to 16 digits";

    public static string NoValueFor(IReadOnlyList<Symbol> names) =>
        $"{Prose.List(names)} {(names.Count == 1 ? "has" : "have")} no value";

    private IEnumerable<Expr> Used =>
        Substitution.NodesOf(model.Rates.Concat(model.States.Select(state => state.InitialSymbol)).Select(model.AtCurrentValues));

    /// <summary>A formula in states, t and any parameters with no value.</summary>
    public Expr Of(Expr formula) =>
        model
            .AtCurrentValues(formula)
            .Replace(node =>
                IsIrrational(node) && node.Evaluate() is var value && double.IsFinite(value)
                    ? Rationals.FromShortestDecimal(value)
                    : (Expr?)null
            );

    /// <summary>NaN if the formula holds a state, or a parameter with no value.</summary>
    public double Number(Expr formula) => model.AtCurrentValues(formula).Evaluate();

    private static bool IsIrrational(Expr node) => node is Call or Power && node.Symbols.Count == 0;
}
