using System.Collections.Concurrent;

namespace Kermack.Algebra.Expressions;

/// <summary>What one rewriting has made of each long sum, and of the divisors of its terms. With groups, a thousand rates can hold the same sum.</summary>
internal sealed class LongSums() : ConcurrentDictionary<Expr, Expr>(ReferenceEqualityComparer.Instance)
{
    public static bool Keeps(Expr node) => IsOne(node) || node is Power { Base: Symbol };

    public static bool IsOne(Expr node) => node is Sum { Operands.Count: >= 8 };
}
