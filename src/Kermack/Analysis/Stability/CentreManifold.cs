using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Analysis.Conservation;

namespace Kermack.Analysis.Stability;

/// <summary>
/// The flow along the direction of a simple zero eigenvalue: y′ is a positive multiple of Coefficient/Pairing times y to the
/// Order. It is found by Lyapunov–Schmidt reduction, whose first term is that of the centre manifold (Golubitsky and Schaeffer,
/// Singularities and Groups in Bifurcation Theory, chapter 1).
/// </summary>
/// <param name="Direction">The right null vector v.</param>
/// <param name="Pivot">A place at which both null vectors are one.</param>
/// <param name="Order">Two at a fold or a transcritical point, three at a pitchfork.</param>
/// <param name="Coefficient">
/// The left null vector w times the first derivative of the rates along the manifold that it does not kill.
/// </param>
/// <param name="Pairing">w·v.</param>
internal sealed record CentreManifold<T>(T[] Direction, int Pivot, int Order, T Coefficient, T Pairing);

internal static class CentreManifold
{
    private const int HighestOrder = 7;

    /// <summary>
    /// Null if the zero eigenvalue is not simple, a value is not known exactly, or no order up to the highest decides.
    /// </summary>
    /// <param name="rates">The rates of change.</param>
    /// <param name="states">Their states.</param>
    /// <param name="valueOf">The exact value of a formula at the equilibrium.</param>
    /// <param name="constants">Further names, which the rates hold as a polynomial does.</param>
    public static CentreManifold<T>? Reduce<T>(
        IReadOnlyList<Expr> rates,
        IReadOnlyList<Symbol> states,
        Func<Expr, T?> valueOf,
        IReadOnlyDictionary<Symbol, T>? constants = null
    )
        where T : class, IField<T>
    {
        var known = new Dictionary<Symbol, T>(constants ?? new Dictionary<Symbol, T>());
        T[]? Values(IEnumerable<Expr> formulas) =>
            formulas.Select(formula => Evaluate(formula, known, valueOf)).ToList() is var values && !values.Contains(null)
                ? [.. values.OfType<T>()]
                : null;

        T[][] jacobian = [.. ConservedClass.JacobianOf(rates, states).Select(Values).OfType<T[]>()];
        if (
            jacobian.Length < states.Count
            || ExactMatrix.NullSpace(jacobian) is not [var right]
            || ExactMatrix.NullSpace(jacobian.Transpose()) is not [var left]
            || ExactMatrix.Dot(left, right).IsZero
        )
        {
            return null;
        }

        int pivot = Enumerable.Range(0, states.Count).First(k => !right[k].IsZero && !left[k].IsZero);
        (right, left) = ([.. right.Select(entry => entry / right[pivot])], [.. left.Select(entry => entry / left[pivot])]);
        var bordered = ExactMatrix.Create(states.Count, states.Count, (i, j) =>
            j == pivot ? jacobian[i][j] + right[i] : jacobian[i][j]
        );

        // The states follow a curve whose derivatives x′, x″, ... are fixed one by one so that the rates vanish along it.
        var next = states.ToDictionary(state => state, Primed);
        Expr[] derivatives = [.. rates.Select(rate => rate.Derivative(next.GetValueOrDefault))];
        Symbol[] highest = [.. states.Select(Primed)];
        var solved = right;
        for (int order = 2; order <= HighestOrder; order++)
        {
            foreach (var (name, value) in highest.Zip(solved))
            {
                (known[name], next[name]) = (value, Primed(name));
                known[next[name]] = T.Zero;
            }

            highest = [.. highest.Select(Primed)];
            derivatives = [.. derivatives.Select(derivative => derivative.Derivative(next.GetValueOrDefault))];
            WorkBudget.Spend(derivatives.Sum(derivative => (long)derivative.Size));
            if (Values(derivatives) is not { } residual)
            {
                return null;
            }

            if (ExactMatrix.Dot(left, residual) is { IsZero: false } coefficient)
            {
                return new CentreManifold<T>(right, pivot, order, coefficient, ExactMatrix.Dot(left, right));
            }

            solved = ExactMatrix.Solve(
                bordered,
                [
                    [.. residual.Select(entry => -entry)],
                ]
            )![0];
        }

        return null;
    }

    /// <summary>A formula that is a polynomial in the known names. Null if some other part has no exact value.</summary>
    public static T? Evaluate<T>(Expr formula, IReadOnlyDictionary<Symbol, T> known, Func<Expr, T?> valueOf)
        where T : class, IField<T>
    {
        if (formula is Constant || !formula.Symbols.Any(known.ContainsKey))
        {
            return formula is Constant number ? T.From(number.Value) : valueOf(formula);
        }

        T?[] operands = [.. formula.Operands.Select(operand => Evaluate(operand, known, valueOf))];
        return operands.Contains(null)
            ? null
            : formula switch
            {
                Symbol name => known[name],
                Sum => operands.Aggregate(T.Zero, (sum, term) => sum + term!),
                Product => operands.Aggregate(T.From(formula.Coefficient), (product, factor) => product * factor!),
                Power { WholeExponent: > 0 and int exponent } => Enumerable
                    .Repeat(operands[0]!, exponent)
                    .Aggregate((left, right) => left * right),
                _ => null,
            };
    }

    private static Symbol Primed(Symbol name) => new(name.Name + " slope");
}
