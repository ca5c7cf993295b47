namespace Kermack.Algebra.Expressions;

internal static class Expansion
{
    /// <summary>
    /// Distributes products and whole powers over sums. Divisors and the arguments of functions stay as they are.
    /// </summary>
    public static Expr MultiplyOut(Expr formula) =>
        formula switch
        {
            Sum => Expr.Add(formula.Terms.Select(MultiplyOut)),
            Product => formula.Factors.Select(MultiplyOut).Aggregate((Expr)formula.Coefficient, Distribute),
            Power { Base: Sum, WholeExponent: > 1 and int exponent } power => Enumerable
                .Repeat(MultiplyOut(power.Base), exponent)
                .Aggregate(Distribute),
            _ => formula,
        };

    private static Expr Distribute(Expr left, Expr right)
    {
        WorkBudget.Spend(10L * left.Terms.Count * right.Terms.Count);
        return Expr.Add(left.Terms.SelectMany(first => right.Terms.Select(second => first * second)));
    }
}
