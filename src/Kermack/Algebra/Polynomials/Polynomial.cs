using System.Numerics;

namespace Kermack.Algebra.Polynomials;

internal sealed record Term(BigInteger Coefficient, Monomial Monomial);

/// <summary>A sparse polynomial in numbered variables, with integer coefficients. Arithmetic draws on the work budget.</summary>
internal sealed partial class Polynomial : IRing<Polynomial>, IEquatable<Polynomial>
{
    private readonly Term[] terms;

    private Polynomial(Term[] terms) => this.terms = terms;

    public static Polynomial Zero { get; } = new([]);

    public static Polynomial One { get; } = new([new Term(1, Monomial.One)]);

    /// <summary>The terms, greatest monomial first.</summary>
    public IReadOnlyList<Term> Terms => terms;

    public int Count => terms.Length;

    public bool IsZero => terms.Length == 0;

    public bool IsConstant => IsZero || terms[0].Monomial.IsOne;

    public bool IsOne => !IsZero && IsConstant && terms[0].Coefficient.IsOne;

    /// <summary>The coefficient of the greatest monomial.</summary>
    public BigInteger Leading => IsZero ? 0 : terms[0].Coefficient;

    /// <summary>The sign that all coefficients share, and so the sign at positive arguments; null if they differ.</summary>
    public int? CommonSign => Array.TrueForAll(terms, term => term.Coefficient.Sign == Leading.Sign) ? Leading.Sign : null;

    /// <summary>The variables that occur, in ascending order.</summary>
    public IReadOnlyList<int> Variables => field ??= FindVariables();

    public int TotalDegree => IsZero ? 0 : terms.Max(term => term.Monomial.TotalDegree);

    /// <summary>The length of the longest coefficient, in 64-bit words.</summary>
    private long Words => IsZero ? 0 : 1 + Math.Max(Leading.GetBitLength(), terms[^1].Coefficient.GetBitLength()) / 64;

    public static implicit operator Polynomial(BigInteger value) => Of(value, Monomial.One);

    public static implicit operator Polynomial(int value) => Of(value, Monomial.One);

    public static Polynomial Of(BigInteger coefficient, Monomial monomial) =>
        coefficient.IsZero ? Zero : new([new Term(coefficient, monomial)]);

    public static Polynomial Variable(int variable, int exponent = 1) => Of(1, Monomial.Of(variable, exponent));

    public static Polynomial Sum(IEnumerable<Polynomial> parts)
    {
        Polynomial[] all = [.. parts];
        return Half(0, all.Length);

        Polynomial Half(int start, int count) =>
            count == 0 ? Zero
            : count == 1 ? all[start]
            : Half(start, count / 2) + Half(start + count / 2, count - count / 2);
    }

    public static Polynomial Sum(IEnumerable<Term> terms) => Sum(terms.Select(term => Of(term.Coefficient, term.Monomial)));

    public static Polynomial operator +(Polynomial left, Polynomial right)
    {
        if (left.IsZero || right.IsZero)
        {
            return left.IsZero ? right : left;
        }

        WorkBudget.Spend(1 + (left.Count + right.Count) / 8);
        var merged = new Term[left.Count + right.Count];
        int count = 0;
        for (int i = 0, j = 0; i < left.Count || j < right.Count;)
        {
            int order =
                i == left.Count ? -1
                : j == right.Count ? 1
                : left.terms[i].Monomial.CompareTo(right.terms[j].Monomial);
            if (order != 0)
            {
                merged[count++] = order > 0 ? left.terms[i++] : right.terms[j++];
            }
            else if (left.terms[i++].Coefficient + right.terms[j++].Coefficient is { IsZero: false } sum)
            {
                merged[count++] = new Term(sum, left.terms[i - 1].Monomial);
            }
        }

        Array.Resize(ref merged, count);
        return new Polynomial(merged);
    }

    public static Polynomial operator -(Polynomial operand) => operand.Times(-1, Monomial.One);

    public static Polynomial operator -(Polynomial left, Polynomial right) => left + -right;

    public static Polynomial operator *(Polynomial left, Polynomial right)
    {
        var (shorter, longer) = left.Count <= right.Count ? (left, right) : (right, left);
        return shorter.Count == 1
            ? longer.Times(shorter.Leading, shorter.terms[0].Monomial)
            : Sum(shorter.terms.Select(term => longer.Times(term.Coefficient, term.Monomial)));
    }

    public Polynomial Times(BigInteger coefficient, Monomial monomial)
    {
        if (coefficient.IsZero || (coefficient.IsOne && monomial.IsOne))
        {
            return coefficient.IsZero ? Zero : this;
        }

        WorkBudget.Spend(Count * ProductCost(Words, 1 + coefficient.GetBitLength() / 64));
        return new Polynomial(
            Array.ConvertAll(terms, term => new Term(term.Coefficient * coefficient, term.Monomial * monomial))
        );
    }

    public Polynomial Pow(int exponent)
    {
        if (exponent < 2)
        {
            return exponent == 0 ? One : this;
        }

        var half = Pow(exponent / 2);
        return exponent % 2 == 0 ? half * half : half * half * this;
    }

    public bool Contains(int variable) => Variables.Contains(variable);

    public int Degree(int variable)
    {
        int degree = 0;
        foreach (var term in terms)
        {
            degree = Math.Max(degree, term.Monomial.Degree(variable));
        }

        return degree;
    }

    /// <summary>The terms that pass a test.</summary>
    public Polynomial Where(Predicate<Term> keep) => new(Array.FindAll(terms, keep));

    /// <summary>The coefficients of the powers of one variable, from the power 0 up.</summary>
    public Polynomial[] Coefficients(int variable)
    {
        var coefficients = new Polynomial[Degree(variable) + 1];
        Array.Fill(coefficients, Zero);
        foreach (var (power, coefficient) in Collect(other => other == variable))
        {
            coefficients[power.TotalDegree] = coefficient;
        }

        return coefficients;
    }

    /// <summary>The polynomial as one in the chosen variables, with coefficients in the others.</summary>
    public List<(Monomial Monomial, Polynomial Coefficient)> Collect(Func<int, bool> chosen)
    {
        WorkBudget.Spend(Count);
        return
        [
            .. terms
                .GroupBy(term => term.Monomial.Where(chosen))
                .Select(group =>
                    (
                        group.Key,
                        new Polynomial([.. group.Select(term => term with { Monomial = term.Monomial.DivideBy(group.Key)! })])
                    )
                ),
        ];
    }

    public Polynomial Derivative(int variable) =>
        new([
            .. terms
                .Where(term => term.Monomial.Degree(variable) > 0)
                .Select(term => new Term(
                    term.Coefficient * term.Monomial.Degree(variable),
                    term.Monomial.DivideBy(Monomial.Of(variable))!
                )),
        ]);

    /// <summary>The value with top/bottom in place of a variable, times bottom to the degree in that variable.</summary>
    public Polynomial Substitute(int variable, Polynomial top, Polynomial bottom)
    {
        if (!Contains(variable))
        {
            return this;
        }

        var coefficients = Coefficients(variable);
        var (result, scale) = (coefficients[^1], One);
        for (int k = coefficients.Length - 2; k >= 0; k--)
        {
            scale *= bottom;
            result = result * top + coefficients[k] * scale;
        }

        return result;
    }

    public T Evaluate<T>(Func<int, T> valueOf)
        where T : IField<T>
    {
        var powers = new Dictionary<int, List<T>>();
        var sum = T.Zero;
        foreach (var (coefficient, monomial) in terms)
        {
            var product = T.From(new Rational(coefficient));
            for (int k = 0; k < monomial.Count; k++)
            {
                if (!powers.TryGetValue(monomial.VariableAt(k), out var known))
                {
                    powers[monomial.VariableAt(k)] = known = [valueOf(monomial.VariableAt(k))];
                }

                while (known.Count < monomial.ExponentAt(k))
                {
                    known.Add(known[^1] * known[0]);
                }

                product *= known[monomial.ExponentAt(k) - 1];
            }

            sum += product;
        }

        return sum;
    }

    public bool Equals(Polynomial? other) => other is not null && terms.SequenceEqual(other.terms);

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() => IsZero ? 0 : terms[0].GetHashCode() * 31 + terms[^1].GetHashCode() + Count;

    private static long ProductCost(long leftWords, long rightWords) => 1 + leftWords * rightWords / 32;

    private int[] FindVariables()
    {
        var found = new HashSet<int>();
        foreach (var term in terms)
        {
            for (int k = 0; k < term.Monomial.Count; k++)
            {
                found.Add(term.Monomial.VariableAt(k));
            }
        }

        int[] sorted = [.. found];
        Array.Sort(sorted);
        return sorted;
    }
}
