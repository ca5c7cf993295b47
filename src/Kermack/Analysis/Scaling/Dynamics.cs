using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Models;

namespace Kermack.Analysis.Scaling;

/// <summary>The formulas that move a model's states, with the names in them that vary told from those that are fixed.</summary>
/// <param name="Rates">One for each state.</param>
/// <param name="Definitions">The definitions that vary and that the rates use. The fixed ones are substituted away.</param>
/// <param name="Varying">Time, the states, those definitions, and the parameters that events change.</param>
internal sealed record Dynamics(IReadOnlyList<Expr> Rates, IReadOnlyList<Definition> Definitions, IReadOnlySet<Symbol> Varying)
{
    public IEnumerable<Expr> Formulas => Rates.Concat(Definitions.Select(definition => definition.Formula));

    /// <summary>The names that never change, in reading order.</summary>
    public IEnumerable<Symbol> Fixed => Formulas.SelectMany(formula => formula.Symbols).Distinct().Except(Varying);

    public static Dynamics Of(CompartmentModel model)
    {
        HashSet<Symbol> varying = [Symbol.Time, .. model.StateSymbols, .. Changed(model)];
        foreach (var definition in model.Definitions.Where(definition => definition.Formula.ContainsAny(varying)))
        {
            varying.Add(definition.Symbol);
        }

        return new Dynamics(model.Rates, [.. model.Definitions.Where(each => varying.Contains(each.Symbol))], varying).Map(
            formula => formula.Substitute(name => varying.Contains(name) ? null : model.Expand(name))
        );
    }

    /// <summary>The parameters that events change.</summary>
    public static IEnumerable<Symbol> Changed(CompartmentModel model) =>
        model
            .Events.SelectMany(change => change.Assignments)
            .Select(assignment => assignment.Target)
            .Distinct()
            .Except(model.StateSymbols);

    /// <summary>With every formula changed, and without the definitions that this leaves unused.</summary>
    public Dynamics Map(Func<Expr, Expr> change)
    {
        Expr[] rates = [.. Rates.Select(change)];
        var changed = Definitions.ToDictionary(definition => definition.Symbol, definition => change(definition.Formula));
        var used = Digraph.Reachable(rates.SelectMany(rate => rate.Symbols), name =>
            changed.GetValueOrDefault(name)?.Symbols ?? []
        );
        var kept = Definitions
            .Where(each => used.Contains(each.Symbol))
            .Select(each => each with { Formula = changed[each.Symbol] });
        return new Dynamics(rates, [.. kept], Varying);
    }

    /// <summary>The fixed factors of the terms, such as β/N and γ + μ, once for each use.</summary>
    public List<Expr> Coefficients()
    {
        var found = new List<Expr>();
        foreach (var formula in Formulas)
        {
            WithCoefficients(formula, coefficient =>
            {
                found.Add(coefficient);
                return coefficient;
            });
        }

        return found;
    }

    /// <summary>A formula with each coefficient replaced. Like terms of one sign, such as −γI and −μI, share theirs.</summary>
    public Expr WithCoefficients(Expr formula, Func<Expr, Expr> replace)
    {
        WorkBudget.Spend(formula.Operands.Count);
        if (formula is not (Sum or Product) && formula.ContainsAny(Varying))
        {
            return formula.WithOperands([.. formula.Operands.Select(operand => WithCoefficients(operand, replace))]);
        }

        var alike = formula.Terms.GroupBy(
            term => (term.Coefficient.Sign, Kernel: Part(term, varies: true)),
            term => term.Coefficient.Abs() * Part(term, varies: false)
        );
        return Expr.Add(
            alike.Select(terms =>
                Expr.Multiply([
                    terms.Key.Sign,
                    Replaced(Expr.Add(terms), replace),
                    .. terms.Key.Kernel.Factors.Select(factor => WithCoefficients(factor, replace)),
                ])
            )
        );
    }

    private static Expr Replaced(Expr coefficient, Func<Expr, Expr> replace)
    {
        var named = coefficient.Factors.ToLookup(factor => factor.Symbols.Count > 0);
        return named[true].Any()
            ? Expr.Multiply([coefficient.Coefficient, .. named[false], replace(Expr.Multiply(named[true]))])
            : coefficient;
    }

    private Expr Part(Expr term, bool varies) =>
        Expr.Multiply(term.Factors.Where(factor => factor.ContainsAny(Varying) == varies));
}
