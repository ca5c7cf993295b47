using Kermack.Algebra;
using Kermack.Algebra.Expressions;

namespace Kermack.Models;

/// <summary>Splits rates into the signed terms that a modeller would see in them.</summary>
internal static class RateTerms
{
    /// <summary>A product that would multiply out to more terms than this is kept whole.</summary>
    private const int MostTerms = 2000;

    /// <summary>
    /// The terms of a rate, with definitions substituted away. Opposite terms do not cancel: births μN and deaths μS stay
    /// apart. Fractions such as (1 − p), complements such as (N − I), and the total in a birth rate are kept whole.
    /// </summary>
    /// <param name="model">The model that the rate belongs to.</param>
    /// <param name="rate">A state's rate of change, or a flow's rate.</param>
    /// <param name="owner">The state whose rate of change this is, if it is one.</param>
    public static List<Expr> Split(CompartmentModel model, Expr rate, Symbol? owner = null)
    {
        var terms = new List<Expr>();
        var pending = new Stack<Expr>(rate.Terms.Reverse());
        while (pending.TryPop(out var written))
        {
            if (
                written.Factors is [Symbol name]
                && model.Find(name) is Definition { Formula: var formula }
                && HasMixedSigns(formula)
            )
            {
                Push(formula.Terms.Select(inner => written.Coefficient * inner));
                continue;
            }

            var term = model.Expand(written);
            var sum =
                terms.Count + pending.Count > MostTerms
                    ? null
                    : term.Factors.FirstOrDefault(factor => factor is Sum && !StaysWhole(model, factor, term, owner));
            if (sum is not null)
            {
                Push(
                    sum.Terms.Select(inner =>
                        Expr.Multiply([
                            term.Coefficient,
                            .. term.Factors.Select(factor => ReferenceEquals(factor, sum) ? inner : factor),
                        ])
                    )
                );
            }
            else if (!term.IsZero)
            {
                terms.Add(term);
            }
        }

        return terms;

        void Push(IEnumerable<Expr> parts)
        {
            foreach (var part in parts.Reverse())
            {
                pending.Push(part);
            }
        }
    }

    /// <summary>Whether a factor is what is left of a total: N − I − R, 1 − x, or 1 − I/N.</summary>
    public static bool IsComplement(CompartmentModel model, Expr factor)
    {
        if (factor is not Sum || factor.Terms.Where(term => term.Coefficient.Sign > 0).ToList() is not [var whole])
        {
            return false;
        }

        var taken = factor
            .Terms.Where(term => term.Coefficient.Sign < 0 && term.ContainsAny(model.StateSymbols))
            .Select(term => Separate(model, -term))
            .ToList();
        return taken.Count > 0
            && (whole is Symbol || !whole.ContainsAny(model.StateSymbols))
            && taken.All(part => part.Kernel.Terms.All(term => term is Symbol))
            && taken.All(part => part.Weight.IsOne || (whole.IsOne && part.Weight.Factors.All(IsDivisor)));
    }

    /// <summary>A term as its weight, which holds no state, times its kernel, every factor of which does.</summary>
    public static (Expr Weight, Expr Kernel) Separate(CompartmentModel model, Expr term)
    {
        var varies = term.Factors.ToLookup(factor => factor.ContainsAny(model.StateSymbols));
        return (Expr.Multiply([term.Coefficient, .. varies[false]]), Expr.Multiply(varies[true]));
    }

    /// <summary>
    /// Whether a formula is zero when all of <paramref name="states"/> are. Exponents are taken to be positive.
    /// </summary>
    public static bool VanishesWith(Expr formula, IReadOnlySet<Symbol> states) =>
        formula.ContainsAny(states)
        && formula switch
        {
            Symbol => true,
            Product => formula.Factors.Any(factor => VanishesWith(factor, states)),
            Power power => power.Exponent.Coefficient.Sign > 0 && VanishesWith(power.Base, states),
            Sum when formula.Terms.All(term => VanishesWith(term, states)) => true,
            Call { Function: Function.Min } => formula.Operands.Any(operand => VanishesWith(operand, states)),
            _ => formula.Substitute(name => states.Contains(name) ? Expr.Zero : null).IsZero,
        };

    public static bool VanishesWith(Expr formula, Symbol state) => VanishesWith(formula, new HashSet<Symbol> { state });

    private static bool IsDivisor(Expr factor) => factor is Power { WholeExponent: -1 };

    private static bool HasMixedSigns(Expr sum) =>
        sum.Terms.Any(term => term.Coefficient.Sign < 0) && sum.Terms.Any(term => term.Coefficient.Sign > 0);

    private static bool StaysWhole(CompartmentModel model, Expr sum, Expr term, Symbol? owner)
    {
        if (!sum.ContainsAny(model.StateSymbols))
        {
            // (1 − p) is a share, and 1 + a·cos(t) one seasonal rate; (b − d) is a gain and a loss.
            bool isShare = sum.Terms.Any(inner => inner.IsOne) && HasMixedSigns(sum);
            return term.Factors.Count > 1 && (isShare || sum.Contains(Symbol.Time));
        }

        if (term.Factors.Count(factor => factor.ContainsAny(model.StateSymbols)) > 1)
        {
            return IsComplement(model, sum) || IsSaturation(model, sum);
        }

        // Births in proportion to a total that includes the newborns' own class.
        return term.Coefficient.Sign > 0
            && term.Factors.Count > 1
            && sum.Terms.Contains(owner)
            && sum.Terms.All(inner => inner is Symbol);
    }

    /// <summary>Such as 1 − exp(−a·I): its terms mean nothing apart.</summary>
    private static bool IsSaturation(CompartmentModel model, Expr sum) =>
        HasMixedSigns(sum)
        && sum.Terms.Any(term => term.IsOne)
        && sum.Terms.All(term => term.IsOne || (term.Coefficient.Sign < 0 && term.ContainsAny(model.StateSymbols)))
        && sum.Nodes()
            .Any(node => node is Call or Power { Exponent.Coefficient.Sign: < 0 } && node.ContainsAny(model.StateSymbols));
}
