using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;

namespace Kermack.Analysis.Scaling;

/// <summary>
/// Checks scaled equations by substitution: each variable of the original becomes its scale times itself, and each group of
/// the result becomes its formula. The two must then be the same.
/// </summary>
internal sealed class ScalingCheck(Subject subject, Dynamics original, Scales scales, Func<Expr, Expr?> totalOf)
{
    private readonly PolynomialRing ring = new();

    /// <summary>
    /// Numerical where the two agree at sample points, but algebra does not show it; not found where they differ.
    /// </summary>
    public Standing Of(Dynamics scaled, IReadOnlyDictionary<Symbol, Expr> groups)
    {
        var defined = original.Definitions.ToDictionary(definition => definition.Symbol, definition => definition.Formula);
        (Expr Expected, Expr Found)[] pairs =
        [
            .. subject.States.Select(
                (state, k) => (Substituted(original.Rates[k]) * scales.Of(Symbol.Time) / scales.Of(state), scaled.Rates[k])
            ),
            .. scaled.Definitions.Select(each => (Substituted(defined[each.Symbol]) / scales.Of(each.Symbol), each.Formula)),
        ];
        var open = pairs.Select(pair => (pair.Expected, Found: pair.Found.Substitute(groups))).ToList();
        open = WorkBudget.Within(Budgets.Question, () => open.FindAll(pair => !AreEqual(pair.Expected, pair.Found))) ?? open;
        return open.Count == 0 ? Standing.Proved
            : open.TrueForAll(pair => AgreeAtSamples(pair.Expected, pair.Found)) ? Standing.Numerical
            : Standing.NotFound;
    }

    private bool AreEqual(Expr first, Expr second) =>
        first == second
        || ring.TryConvert(Normal(first) - Normal(second)) is { IsZero: true }
        || ring.TryConvert(Normal(Expansion.MultiplyOut(first - second))) is { IsZero: true };

    /// <summary>With the arguments of calls and roots in lowest terms, so that equal ones are the same atom.</summary>
    private Expr Normal(Expr formula) =>
        formula.Replace(node =>
            node is Call or Power { WholeExponent: null }
                ? node.WithOperands([
                    .. node.Operands.Select(Normal).Select(part => ring.TryConvert(part) is { } form ? ring.ToExpr(form) : part),
                ])
                : null
        );

    /// <summary>A positive factor, whichever it is, passes through abs, min, max, if, powers and comparisons.</summary>
    private Expr Substituted(Expr formula) =>
        formula.Replace(node =>
        {
            Expr[] Divided(IEnumerable<Expr> parts, Expr unit) => [.. parts.Select(part => Substituted(part) / unit)];

            return totalOf(node)
                ?? node switch
                {
                    Symbol name when original.Varying.Contains(name) => scales.Of(name) * name,
                    Call { Function: Function.Abs or Function.Min or Function.Max } when scales.Units.Of(node) is var unit => unit
                        * node.WithOperands(Divided(node.Operands, unit)),
                    Call { Function: Function.If } when scales.Units.Of(node) is var unit => unit
                        * node.WithOperands([Substituted(node.Operands[0]), .. Divided(node.Operands.Skip(1), unit)]),
                    Call { Function.IsComparison: true } => node.WithOperands(
                        Divided(node.Operands, scales.Units.Of(node.Operands.First(side => !side.IsZero)))
                    ),
                    Power { WholeExponent: null } power when scales.Units.Of(power.Base) is var unit => BaseUnits.Raise(
                        unit,
                        power.Exponent
                    ) * Expr.Pow(Substituted(power.Base) / unit, Substituted(power.Exponent)),
                    _ => null,
                };
        });

    private bool AgreeAtSamples(Expr first, Expr second)
    {
        var samples = new SamplePoints(subject);
        var values = Enumerable
            .Range(0, 12)
            .Select(_ => first.Symbols.Union(second.Symbols).ToDictionary(name => name, _ => 0.25 + samples.Uniform()))
            .Select(point => (First: first.Evaluate(name => point[name]), Second: second.Evaluate(name => point[name])))
            .Where(pair => double.IsFinite(pair.First))
            .ToList();
        return values.Count > 0
            && values.TrueForAll(pair => Math.Abs(pair.First - pair.Second) <= 1e-9 * (1 + Math.Abs(pair.First)));
    }
}
