using System.Numerics;

namespace Kermack.Algebra.Expressions;

// Sums, products and powers. Each rule keeps the value wherever the original formula has one.
internal abstract partial class Expr
{
    /// <summary>A power of a number is left unevaluated beyond this many bits.</summary>
    private const long LargestFoldedPower = 20_000;

    public static Expr Add(IEnumerable<Expr> terms)
    {
        if (terms is Expr[] { Length: > 8 } many && AreUnlikeTerms(many))
        {
            return new Sum([.. many]);
        }

        var merged = new OrderedDictionary<Expr, Rational>(terms.TryGetNonEnumeratedCount(out int count) ? count : 0);
        foreach (var term in terms)
        {
            Collect(term, Rational.One);
        }

        Expr[] kept =
        [
            .. merged
                .Where(pair => !pair.Value.IsZero)
                .Select(pair => pair.Value.IsOne ? pair.Key : Scale(pair.Value, pair.Key.Factors)),
        ];
        return kept switch
        {
            [] => Zero,
            [var only] => only,

            // 2(a + b) − (a + b) leaves a sum among the terms.
            _ when kept.Any(term => term is Sum || IsNegatedSum(term)) => Add(kept),
            _ => new Sum(kept),
        };

        void Collect(Expr term, Rational sign)
        {
            if (term is Sum)
            {
                foreach (var inner in term.Operands)
                {
                    Collect(inner, sign);
                }
            }
            else if (IsNegatedSum(term))
            {
                Collect(term.Operands[0], -sign);
            }
            else if (!term.IsZero)
            {
                var key = term.Coefficient.IsOne ? term : Scale(Rational.One, term.Factors);
                var coefficient = sign.IsOne ? term.Coefficient : sign * term.Coefficient;
                if (!merged.TryAdd(key, coefficient))
                {
                    merged[key] += coefficient;
                }
            }
        }
    }

    public static Expr Multiply(IEnumerable<Expr> factors)
    {
        if (factors is Expr[] { Length: > 1 and <= 8 } few && AreUnlike(few))
        {
            return new Product(One, [.. few]);
        }

        var coefficient = Rational.One;
        var exponents = new OrderedDictionary<Expr, Expr>();
        bool dividesByZero = false;
        foreach (var factor in factors)
        {
            coefficient *= factor.Coefficient;
            foreach (var inner in factor.Factors)
            {
                var (@base, exponent) = inner is Power power ? (power.Base, power.Exponent) : (inner, One);
                dividesByZero |= @base.IsZero && exponent is Constant;
                exponents[@base] = exponents.TryGetValue(@base, out var before) ? before + exponent : exponent;
            }
        }

        if (coefficient.IsZero)
        {
            // 0/0 has no value, and must not turn into 0.
            return dividesByZero ? Undefined : Zero;
        }

        Expr[] powers = [.. exponents.Select(pair => Pow(pair.Key, pair.Value)).Where(power => !power.IsOne)];
        bool regrouped =
            powers.Any(power => power is Product or Constant)
            || (
                powers.Length > 1 && powers.DistinctBy(power => power is Power inner ? inner.Base : power).Count() < powers.Length
            );
        return regrouped ? Multiply([coefficient, .. powers]) : Scale(coefficient, powers);
    }

    public static Expr Pow(Expr @base, Expr exponent)
    {
        if (exponent.IsZero || @base.IsOne)
        {
            return One;
        }

        if (exponent.IsOne)
        {
            return @base;
        }

        if (exponent is not Constant { Value: var power })
        {
            return new Power(@base, exponent);
        }

        return @base switch
        {
            Constant { Value.IsZero: true } => power.Sign > 0 ? Zero : Undefined,
            Constant number when FoldPower(number.Value, power) is { } folded => folded,
            Power { Base.IsZero: true, Exponent: Constant } => Undefined,
            Power inner when power.IsInteger => Pow(inner.Base, inner.Exponent * exponent),
            Product when power.IsInteger => Multiply([
                Pow(@base.Coefficient, exponent),
                .. @base.Factors.Select(factor => Pow(factor, exponent)),
            ]),
            _ => new Power(@base, exponent),
        };
    }

    public static Expr Sqrt(Expr radicand) => Pow(radicand, Half);

    /// <summary>Whether the formula divides by an exact zero, outside any <c>if</c>.</summary>
    public bool IsUndefined =>
        this is Power { Base.IsZero: true, Exponent: Constant }
        || (this is not Call { Function: Function.If } && hasUndefinedPart);

    private static Power Undefined => new(Zero, MinusOne);

    /// <summary>Whether factors leave nothing to fold or merge, as most do.</summary>
    private static bool AreUnlike(Expr[] factors)
    {
        static Expr BaseOf(Expr factor) => factor is Power power ? power.Base : factor;
        for (int k = 0; k < factors.Length; k++)
        {
            bool isPlain = BaseOf(factors[k]) is Symbol or Sum or Call;
            for (int earlier = 0; earlier < k; earlier++)
            {
                isPlain &= BaseOf(factors[earlier]) != BaseOf(factors[k]);
            }

            if (!isPlain)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The same for the terms of a sum over an index.</summary>
    private static bool AreUnlikeTerms(Expr[] terms) =>
        Array.TrueForAll(terms, term => term is not (Sum or Constant) && term.Coefficient.IsOne)
        && new HashSet<Expr>(terms).Count == terms.Length;

    private static bool IsNegatedSum(Expr term) => term is Product { Operands: [Sum] } && term.Coefficient == Rational.MinusOne;

    private static Expr Scale(Rational coefficient, IReadOnlyList<Expr> factors) =>
        factors switch
        {
            [] => new Constant(coefficient),
            [var only] when coefficient == Rational.One => only,
            _ => new Product(coefficient.IsOne ? One : new(coefficient), factors as Expr[] ?? [.. factors]),
        };

    private static Rational? FoldPower(Rational value, Rational exponent)
    {
        if (BigInteger.Abs(exponent.Numerator) * value.Bits > LargestFoldedPower || exponent.Denominator > 12)
        {
            return null;
        }

        var root = exponent.IsInteger ? value : Rationals.Root(value, (int)exponent.Denominator);
        return root is { } exact ? Rationals.Power(exact, (int)exponent.Numerator) : null;
    }
}
