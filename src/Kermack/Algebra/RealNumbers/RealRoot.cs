using System.Numerics;
using Kermack.Algebra.Polynomials;

namespace Kermack.Algebra.RealNumbers;

/// <summary>
/// One real root of a square-free polynomial in variable 0, held by an interval with no other root in it. The number never
/// changes, but the interval narrows and the polynomial sheds factors as questions are asked of it.
/// </summary>
internal sealed class RealRoot
{
    private BigInteger[] coefficients = [];

    private RealRoot(Polynomial polynomial, Rational lower, Rational upper)
    {
        (Lower, Upper) = (lower, upper);
        Polynomial = lower == upper ? Linear(lower) : polynomial;
    }

    public Polynomial Polynomial
    {
        get;
        private set => (field, coefficients) = (value, Dense(value));
    }

    /// <summary>The root lies strictly between the ends, neither of which is a root, unless they are equal.</summary>
    public Rational Lower { get; private set; }

    public Rational Upper { get; private set; }

    public Rational? Exact => Lower == Upper ? Lower : null;

    /// <summary>The distinct real roots of a polynomial in one variable, ascending. Rational ones come out exact.</summary>
    public static List<RealRoot> Isolate(Polynomial polynomial)
    {
        if (polynomial.IsConstant)
        {
            return [];
        }

        var renamed =
            polynomial.Variables[0] == 0 ? polynomial : polynomial.Substitute(polynomial.Variables[0], Polynomial.Variable(0), 1);
        var squareFree = (renamed / PolynomialGcd.Of(renamed, renamed.Derivative(0))).Primitive;
        var brackets = Brackets(Dense(squareFree));

        // With the roots that bisection landed on divided out, no end of a bracket is a root.
        var rest = brackets
            .Where(bracket => bracket.Lower == bracket.Upper)
            .Aggregate(squareFree, (left, hit) => left / Linear(hit.Lower));
        List<RealRoot> roots =
        [
            .. brackets
                .OrderBy(bracket => bracket.Lower + bracket.Upper)
                .Select(bracket => new RealRoot(rest, bracket.Lower, bracket.Upper)),
        ];
        foreach (var root in roots.Where(root => root.Exact is null && root.DetectRational()).ToList())
        {
            rest /= root.Polynomial;
        }

        roots.FindAll(root => root.Exact is null).ForEach(root => root.Polynomial = rest);
        return roots;
    }

    /// <summary>
    /// Whether the root is also one of another polynomial in variable 0. Afterwards the two share a factor only if so.
    /// </summary>
    public bool IsRootOf(Polynomial other)
    {
        var common = PolynomialGcd.Of(Polynomial, other);
        if (common.IsConstant)
        {
            return false;
        }

        var dense = Dense(common);
        bool shared = Exact is not null || ValueAt(dense, Lower).Sign != ValueAt(dense, Upper).Sign;
        Polynomial = shared ? common : Polynomial / common;
        return shared;
    }

    /// <summary>
    /// A value of another polynomial at the root, right to at least <paramref name="bits"/> bits. It must not be zero.
    /// </summary>
    public Rational Approximate(Polynomial other, int bits)
    {
        var dense = Dense(other);
        BigInteger[] slopeBound = [.. dense.Skip(1).Select((coefficient, k) => BigInteger.Abs(coefficient) * (k + 1)), 0];
        for (int narrowing = bits + 32; ; narrowing *= 2)
        {
            NarrowTo(narrowing);
            var value = ValueAt(dense, Lower);
            var error = (Upper - Lower) * ValueAt(slopeBound, Lower.Abs() + Upper.Abs());
            if (error * Rationals.Dyadic(1, bits) <= value.Abs())
            {
                return value;
            }
        }
    }

    /// <summary>Narrows the interval until its ends agree to so many bits.</summary>
    public void NarrowTo(int bits) => NarrowWhile(() => (Upper - Lower) * Rationals.Dyadic(1, bits) > (Lower + Upper).Abs());

    private static Polynomial Linear(Rational root) => root.Denominator * Polynomial.Variable(0) - root.Numerator;

    private static BigInteger[] Dense(Polynomial polynomial) =>
        [.. polynomial.Coefficients(0).Select(coefficient => coefficient.Leading)];

    private static Rational ValueAt(BigInteger[] dense, Rational point)
    {
        var (value, scale) = Homogeneous(dense, point.Numerator, point.Denominator);
        return new Rational(value, scale);
    }

    private static (BigInteger Value, BigInteger Scale) Homogeneous(BigInteger[] dense, BigInteger top, BigInteger bottom)
    {
        var (value, scale) = (dense[^1], BigInteger.One);
        for (int k = dense.Length - 2; k >= 0; k--)
        {
            WorkBudget.Spend(1 + value.GetBitLength() * bottom.GetBitLength() / 50_000);
            scale *= bottom;
            value = value * top + dense[k] * scale;
        }

        return (value, scale);
    }

    /// <summary>Bisection with Descartes' rule of signs (Collins and Akritas, 1976).</summary>
    private static List<(Rational Lower, Rational Upper)> Brackets(BigInteger[] dense)
    {
        var brackets = new List<(Rational Lower, Rational Upper)>();
        if (dense[0].IsZero)
        {
            brackets.Add((Rational.Zero, Rational.Zero));
            dense = dense[1..];
        }

        // Fujiwara's bound, as a power of two.
        int degree = dense.Length - 1;
        int bound =
            2
            + Enumerable
                .Range(0, degree)
                .Select(k => (int)(dense[k].GetBitLength() - dense[^1].GetBitLength() + 2) / (degree - k))
                .Append(0)
                .Max();
        foreach (int side in (int[])[1, -1])
        {
            // Each entry is a polynomial whose roots in (0, 1) stand for ours between start and start + width.
            var pending = new Stack<(BigInteger[] Scaled, Rational Start, Rational Width)>();
            pending.Push(
                ([.. dense.Select((c, k) => (k % 2 == 0 ? c : side * c) << (bound * k))], 0, Rationals.Dyadic(side, bound))
            );
            while (pending.TryPop(out var part))
            {
                var (start, width) = (part.Start, part.Width);
                int[] signs = [.. ShiftByOne([.. part.Scaled.Reverse()]).Select(c => c.Sign).Where(sign => sign != 0)];
                int changes = signs.Skip(1).Where((sign, k) => sign != signs[k]).Count();
                if (changes == 1)
                {
                    brackets.Add(side > 0 ? (start, start + width) : (start + width, start));
                }
                else if (changes > 1)
                {
                    BigInteger[] near = [.. part.Scaled.Select((c, k) => c << (degree - k))],
                        far = ShiftByOne([.. near]);
                    var middle = start + width / 2;
                    if (far[0].IsZero)
                    {
                        brackets.Add((middle, middle));
                    }

                    pending.Push((near, start, width / 2));
                    pending.Push((far, middle, width / 2));
                }
            }
        }

        return brackets;
    }

    private static BigInteger[] ShiftByOne(BigInteger[] dense)
    {
        WorkBudget.Spend(dense.Length * dense.Length * (1 + dense[0].GetBitLength() / 1000) / 4);
        for (int i = 0; i < dense.Length; i++)
        {
            for (int k = dense.Length - 2; k >= i; k--)
            {
                dense[k] += dense[k + 1];
            }
        }

        return dense;
    }

    /// <summary>A rational root times the leading coefficient is whole, so a narrow interval leaves one candidate.</summary>
    private bool DetectRational()
    {
        var lead = new Rational(BigInteger.Abs(coefficients[^1]));
        NarrowWhile(() => coefficients.Length > 2 && (Upper - Lower) * lead >= Rational.One);
        var candidate =
            coefficients.Length == 2
                ? new Rational(-coefficients[0], coefficients[1])
                : new Rational(Rationals.Floor(Upper * lead)) / lead;
        if (candidate > Lower && candidate < Upper && ValueAt(coefficients, candidate).IsZero)
        {
            Settle(candidate);
        }

        return Exact is not null;
    }

    /// <summary>
    /// Quadratic interval refinement (Abbott, 2006): a secant picks one of ever more slices, and signs check it.
    /// </summary>
    private void NarrowWhile(Func<bool> tooWide)
    {
        for (int bits = 2; Exact is null && tooWide();)
        {
            var common =
                Lower.Denominator / BigInteger.GreatestCommonDivisor(Lower.Denominator, Upper.Denominator) * Upper.Denominator;
            var (start, end) = (Lower.Numerator * (common / Lower.Denominator), Upper.Numerator * (common / Upper.Denominator));
            var (atStart, atEnd) = (Homogeneous(coefficients, start, common).Value, Homogeneous(coefficients, end, common).Value);
            var slice = (atStart << bits) / (atStart - atEnd);
            Rational Point(BigInteger index) => new((start << bits) + index * (end - start), common << bits);

            var (left, right) = (Point(slice), Point(slice + 1));
            Cut(left, atStart.Sign);
            Cut(right, atStart.Sign);
            bool hit = Lower == left && Upper == right;
            bits = hit ? Math.Min(2 * bits, 1024) : Math.Max(2, bits / 2);
            if (!hit)
            {
                Cut((Lower + Upper) / 2, atStart.Sign);
            }
        }
    }

    private void Cut(Rational point, int signAtLower)
    {
        if (point <= Lower || point >= Upper)
        {
            return;
        }

        int sign = Homogeneous(coefficients, point.Numerator, point.Denominator).Value.Sign;
        if (sign == 0)
        {
            Settle(point);
        }
        else
        {
            (Lower, Upper) = sign == signAtLower ? (point, Upper) : (Lower, point);
        }
    }

    private void Settle(Rational value) => (Lower, Upper, Polynomial) = (value, value, Linear(value));
}
