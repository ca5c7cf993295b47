using Kermack.Algebra.Expressions;

namespace Kermack.Algebra.Polynomials;

/// <summary>
/// Translates between formulas and rational functions by numbering the atoms: names, calls and fractional powers. Atoms are
/// taken to be independent, so a formula that comes out as zero is zero, but sin² + cos² − 1 does not come out so.
/// </summary>
internal sealed class PolynomialRing
{
    /// <summary>Higher powers stay atoms.</summary>
    private const int LargestExponent = 64;

    private readonly OrderedDictionary<Expr, int> atoms = [];
    private readonly Dictionary<Expr, RationalFunction> converted = [];

    /// <param name="order">Atoms in the order in which they should print. Others follow as they are met.</param>
    public PolynomialRing(IEnumerable<Expr>? order = null)
    {
        foreach (var atom in order ?? [])
        {
            IndexOf(atom);
        }
    }

    public Expr this[int variable] => atoms.GetAt(variable).Key;

    public int IndexOf(Expr atom)
    {
        if (!atoms.TryGetValue(atom, out int variable))
        {
            atoms[atom] = variable = atoms.Count;
        }

        return variable;
    }

    /// <summary>A new variable that no model can name.</summary>
    public int Fresh() => IndexOf(new Symbol($"#{atoms.Count}"));

    public static bool IsFresh(Symbol name) => name.Name.StartsWith('#');

    /// <exception cref="DivideByZeroException">The formula divides by something that is identically zero.</exception>
    public RationalFunction Convert(Expr formula)
    {
        if (!converted.TryGetValue(formula, out var function))
        {
            converted[formula] = function = formula switch
            {
                Sum => RationalFunction.Sum(formula.Terms.Select(Convert)),
                Constant or Product => formula.Factors.Aggregate(RationalFunction.From(formula.Coefficient), (product, factor) =>
                    product * Convert(factor)
                ),
                Power { WholeExponent: >= -LargestExponent and <= LargestExponent and int exponent } power => Convert(power.Base)
                    .Pow(exponent),
                Power { Exponent: Constant { Value.Sign: < 0 } } power => Convert(Expr.Pow(power.Base, -power.Exponent)).Pow(-1),
                _ => Polynomial.Variable(IndexOf(formula)),
            };
        }

        return function;
    }

    /// <summary>Like <see cref="Convert"/>, with null for a formula that has no value.</summary>
    public RationalFunction? TryConvert(Expr formula)
    {
        try
        {
            return formula.IsUndefined ? null : Convert(formula);
        }
        catch (DivideByZeroException)
        {
            return null;
        }
    }

    /// <summary>Multiplied out, with positive terms first.</summary>
    public Expr ToExpr(Polynomial polynomial)
    {
        bool constantLeads = polynomial.CommonSign > 0 && polynomial.Count == 2;
        return Expr.Add(
            polynomial
                .Terms.OrderBy(term =>
                    term.Coefficient.Sign < 0 ? 2
                    : constantLeads && term.Monomial.IsOne ? 0
                    : 1
                )
                .Select(term => new Rational(term.Coefficient) * ToExpr(term.Monomial))
        );
    }

    public Expr ToExpr(Monomial monomial) =>
        Expr.Multiply(
            Enumerable.Range(0, monomial.Count).Select(k => Expr.Pow(this[monomial.VariableAt(k)], monomial.ExponentAt(k)))
        );

    public Expr ToExpr(RationalFunction function) => ToExpr(function.Numerator) / ToExpr(function.Denominator);
}
