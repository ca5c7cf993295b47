using System.Numerics;

namespace Kermack.Algebra.Polynomials;

// Contents, exact division and pseudo-division.
internal sealed partial class Polynomial
{
    private static readonly Comparer<Monomial> GreatestFirst = Comparer<Monomial>.Create((left, right) => right.CompareTo(left));

    /// <summary>The greatest common divisor of the coefficients, with the sign of the leading one.</summary>
    public BigInteger Content
    {
        get
        {
            BigInteger content = 0;
            for (int k = 0; k < terms.Length && !content.IsOne; k++)
            {
                WorkBudget.Spend(Words * Words / 4);
                content = BigInteger.GreatestCommonDivisor(content, terms[k].Coefficient);
            }

            return content * Leading.Sign;
        }
    }

    /// <summary>The polynomial without its <see cref="Content"/>: the same for all its non-zero multiples.</summary>
    public Polynomial Primitive => IsZero ? this : DivideBy(Content, Monomial.One)!;

    /// <summary>The greatest monomial that divides every term.</summary>
    public Monomial CommonMonomial =>
        IsZero ? Monomial.One : terms.Aggregate(terms[^1].Monomial, (common, term) => Monomial.Gcd(common, term.Monomial));

    /// <summary>Division that is known to leave no remainder.</summary>
    public static Polynomial operator /(Polynomial dividend, Polynomial divisor) =>
        dividend.DivideBy(divisor) ?? throw new InvalidOperationException("The division leaves a remainder.");

    /// <summary>The quotient over the integers, or null if there is a remainder.</summary>
    public Polynomial? DivideBy(Polynomial divisor)
    {
        var lead = divisor.terms[0];
        if (IsZero || divisor.Count == 1)
        {
            return DivideBy(lead.Coefficient, lead.Monomial);
        }

        if (terms[^1].Monomial.DivideBy(divisor.terms[^1].Monomial) is not { } least)
        {
            return null;
        }

        var remainder = terms.ToDictionary(term => term.Monomial, term => term);
        var pending = new PriorityQueue<Monomial, Monomial>(GreatestFirst);
        Array.ForEach(terms, term => pending.Enqueue(term.Monomial, term.Monomial));
        var quotient = new List<Term>();
        WorkBudget.Spend(Count);
        while (pending.TryDequeue(out var monomial, out _))
        {
            remainder.Remove(monomial, out var top);
            if (top!.Coefficient.IsZero)
            {
                continue;
            }

            var (factor, left) = BigInteger.DivRem(top.Coefficient, lead.Coefficient);
            if (!left.IsZero || monomial.DivideBy(lead.Monomial) is not { } shift || shift.CompareTo(least) < 0)
            {
                return null;
            }

            quotient.Add(new Term(factor, shift));
            WorkBudget.Spend(2 * divisor.Count * ProductCost(divisor.Words, 1 + factor.GetBitLength() / 64));
            for (int k = 1; k < divisor.Count; k++)
            {
                var product = divisor.terms[k].Monomial * shift;
                if (!remainder.TryGetValue(product, out var before))
                {
                    pending.Enqueue(product, product);
                }

                remainder[product] = new Term((before?.Coefficient ?? 0) - factor * divisor.terms[k].Coefficient, product);
            }
        }

        return new Polynomial([.. quotient]);
    }

    /// <summary>Division in one variable without fractions: multiplier · this = quotient · divisor + remainder.</summary>
    public (Polynomial Multiplier, Polynomial Quotient, Polynomial Remainder) PseudoDivide(Polynomial divisor, int variable)
    {
        int degree = divisor.Degree(variable);
        var lead = divisor.Coefficients(variable)[^1];
        var (multiplier, quotient, remainder) = (One, Zero, this);
        while (!remainder.IsZero && remainder.Degree(variable) is var excess && excess >= degree)
        {
            var step = remainder.Coefficients(variable)[^1] * Variable(variable, excess - degree);
            (multiplier, quotient, remainder) = (multiplier * lead, quotient * lead + step, remainder * lead - step * divisor);
        }

        return (multiplier, quotient, remainder);
    }

    /// <summary>The polynomial with a positive leading coefficient whose square this is, if there is one.</summary>
    public Polynomial? SquareRoot()
    {
        if (IsZero)
        {
            return this;
        }

        if (RootOf(terms[0]) is not { } lead || RootOf(terms[^1]) is not { } last)
        {
            return null;
        }

        var root = new Polynomial([lead]);
        for (var rest = this - root * root; !rest.IsZero;)
        {
            var next = new Polynomial([rest.terms[0]]).DivideBy(2 * lead.Coefficient, lead.Monomial);
            if (next is null || next.terms[0].Monomial.CompareTo(last.Monomial) < 0 || root.Count > Count)
            {
                return null;
            }

            rest -= next * (2 * root + next);
            root += next;
        }

        return root;
    }

    private static Term? RootOf(Term term)
    {
        var half = Monomial.One;
        for (int k = 0; k < term.Monomial.Count; k++)
        {
            half *= Monomial.Of(term.Monomial.VariableAt(k), term.Monomial.ExponentAt(k) / 2);
        }

        return (half * half).Equals(term.Monomial) && Rationals.ExactRoot(term.Coefficient, 2) is { } root
            ? new Term(root, half)
            : null;
    }

    private Polynomial? DivideBy(BigInteger coefficient, Monomial monomial)
    {
        if (coefficient.IsOne && monomial.IsOne)
        {
            return this;
        }

        WorkBudget.Spend(Count * ProductCost(Words, 1 + coefficient.GetBitLength() / 64));
        var quotient = new Term[Count];
        for (int k = 0; k < Count; k++)
        {
            var (whole, left) = BigInteger.DivRem(terms[k].Coefficient, coefficient);
            if (!left.IsZero || terms[k].Monomial.DivideBy(monomial) is not { } shifted)
            {
                return null;
            }

            quotient[k] = new Term(whole, shifted);
        }

        return new Polynomial(quotient);
    }
}
