namespace Kermack.Algebra.Polynomials;

/// <summary>A product of powers of numbered variables. The order is lexicographic, with variable 0 the greatest.</summary>
internal sealed class Monomial : IEquatable<Monomial>, IComparable<Monomial>
{
    public static readonly Monomial One = new([]);

    private const int ExponentBits = 14;
    private const int LargestExponent = (1 << ExponentBits) - 1;
    private const int LastVariable = int.MaxValue >> ExponentBits;

    // One entry a variable, packed and sorted so that comparing the arrays compares the monomials.
    private readonly int[] powers;

    private Monomial(int[] powers) => this.powers = powers;

    /// <summary>The number of distinct variables.</summary>
    public int Count => powers.Length;

    public bool IsOne => powers.Length == 0;

    public int TotalDegree
    {
        get
        {
            int degree = 0;
            foreach (int power in powers)
            {
                degree += power & LargestExponent;
            }

            return degree;
        }
    }

    public static Monomial Of(int variable, int exponent = 1) => exponent == 0 ? One : new([Pack(variable, exponent)]);

    public static Monomial operator *(Monomial left, Monomial right) =>
        left.IsOne ? right
        : right.IsOne ? left
        : Combine(left, right, static (a, b) => a + b)!;

    public static Monomial Gcd(Monomial left, Monomial right) => left.IsOne ? left : Combine(left, right, Math.Min)!;

    public static Monomial Lcm(Monomial left, Monomial right) => Combine(left, right, Math.Max)!;

    public int VariableAt(int position) => LastVariable - (powers[position] >> ExponentBits);

    public int ExponentAt(int position) => powers[position] & LargestExponent;

    public int Degree(int variable)
    {
        for (int k = 0; k < powers.Length; k++)
        {
            if (VariableAt(k) == variable)
            {
                return ExponentAt(k);
            }
        }

        return 0;
    }

    /// <summary>The quotient, or null if it is no monomial.</summary>
    public Monomial? DivideBy(Monomial divisor) =>
        divisor.IsOne ? this
        : divisor.Count > Count ? null
        : Combine(this, divisor, static (a, b) => a - b);

    /// <summary>The part made of the variables that pass a test.</summary>
    public Monomial Where(Func<int, bool> keep)
    {
        int[] kept = Array.FindAll(powers, power => keep(LastVariable - (power >> ExponentBits)));
        return kept.Length == powers.Length ? this : new Monomial(kept);
    }

    public int CompareTo(Monomial? other)
    {
        int[] theirs = other!.powers;
        for (int k = 0; k < powers.Length && k < theirs.Length; k++)
        {
            if (powers[k] != theirs[k])
            {
                return powers[k] > theirs[k] ? 1 : -1;
            }
        }

        return powers.Length - theirs.Length;
    }

    public bool Equals(Monomial? other) => other is not null && CompareTo(other) == 0;

    public override bool Equals(object? obj) => Equals(obj as Monomial);

    public override int GetHashCode()
    {
        int hash = 0;
        foreach (int power in powers)
        {
            hash = hash * 1000003 + power;
        }

        return hash;
    }

    private static int Pack(int variable, int exponent) =>
        exponent > LargestExponent ? throw new WorkExceededException() : (LastVariable - variable) << ExponentBits | exponent;

    /// <summary>Combines exponents variable by variable; null if one comes out negative.</summary>
    private static Monomial? Combine(Monomial left, Monomial right, Func<int, int, int> combine)
    {
        var merged = new int[left.Count + right.Count];
        int count = 0;
        for (int i = 0, j = 0; i < left.Count || j < right.Count;)
        {
            int first = i < left.Count ? left.VariableAt(i) : int.MaxValue;
            int second = j < right.Count ? right.VariableAt(j) : int.MaxValue;
            int exponent = combine(first <= second ? left.ExponentAt(i++) : 0, second <= first ? right.ExponentAt(j++) : 0);
            if (exponent < 0)
            {
                return null;
            }

            if (exponent > 0)
            {
                merged[count++] = Pack(Math.Min(first, second), exponent);
            }
        }

        Array.Resize(ref merged, count);
        return new Monomial(merged);
    }
}
